import { argumentError } from '../errors/errors.js';
import { editDistance, suggest } from '../errors/suggest.js';
import { isPlainObject } from '../rows/row.js';

/** The parameters of a function, by their names in PySpark. */
export interface Signature {
  readonly required?: readonly string[];
  readonly optional?: readonly string[];
  /** Any number of arguments may follow. They have no names, and an object among them is a struct. */
  readonly rest?: true;
  /** Here an object is always a struct, whatever its keys: `when(c, { value: 1 })`. */
  readonly struct?: string;
  /** Here an object is a struct or a map of options, unless it names this parameter or a later one. */
  readonly objects?: readonly string[];
}

/** Throws if the object has a key that is none of the names. */
export function checkKeywords(callee: string, names: readonly string[], keywords: object): void {
  const unknown = Object.keys(keywords).find((key) => !names.includes(key));
  if (unknown === undefined) return;
  const problem = `${callee} has no option \`${unknown}\`.${suggest(unknown, names)}`;
  throw argumentError('UNRECOGNIZED_PARAMETER_NAME', problem);
}

const namesOf = ({ required = [], optional = [] }: Signature): string[] => [...required, ...optional];

const isLike = (key: string, name: string): boolean =>
  editDistance(key.toLowerCase(), name.toLowerCase()) <= name.length / 2;

/** Whether an object, which stands last and at this place, is an argument itself. */
function isValue(object: object, place: number, signature: Signature): boolean {
  const names = namesOf(signature);
  const hasNoneOf = (some: readonly string[]): boolean => !some.some((name) => Object.hasOwn(object, name));
  if (place >= names.length) return signature.rest === true && hasNoneOf(names);
  if (names[place] === signature.struct) return true;
  if (Object.keys(object).length === 0 && signature.optional?.includes(names[place])) return false;
  if (signature.objects?.includes(names[place])) return hasNoneOf(names.slice(place));
  // Any column may be a struct: `max({ k: 1 })`.
  const keys = Object.keys(object);
  const isLastRequired = place === (signature.required?.length ?? 0) - 1;
  return isLastRequired && keys.length > 0 && !keys.some((key) => names.some((name) => isLike(key, name)));
}

/**
 * Moves the keywords of a last object to their places. What is skipped is undefined, and so takes its default.
 *
 *   lag(col, offset, default), ['a', { default: 0 }]  →  ['a', undefined, 0]
 */
export function byPosition(callee: string, signature: Signature, args: readonly unknown[]): readonly unknown[] {
  const keywords = args.at(-1);
  if (!isPlainObject(keywords) || isValue(keywords, args.length - 1, signature)) return args;
  const names = namesOf(signature);
  checkKeywords(callee, names, keywords);

  const placed = args.slice(0, -1);
  for (const [place, name] of names.entries()) {
    const isRequired = place < (signature.required?.length ?? 0);
    // Null is Python's None, with which an optional parameter is left out.
    const value = isRequired ? keywords[name] : (keywords[name] ?? undefined);
    if (value !== undefined && placed[place] !== undefined) {
      const problem = `${callee} was given \`${name}\` both by position and by name.`;
      throw argumentError('DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.BOTH_POSITIONAL_AND_NAMED', problem);
    }
    if (value !== undefined) placed[place] = value;
    else if (isRequired && place >= args.length - 1 && !Object.hasOwn(keywords, name))
      throw argumentError('REQUIRED_PARAMETER_NOT_FOUND', `${callee} needs a value for \`${name}\`.`);
  }
  return placed;
}
