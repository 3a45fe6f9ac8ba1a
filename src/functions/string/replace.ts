import { Column, type ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { constant } from '../../plan/bound.js';
import { STRING } from '../../types/data-type.js';
import { mismatch, requireConstant } from '../core/checks.js';
import type { Call, RowFunction } from '../core/definition.js';
import { defineScalar } from '../core/registry.js';
import { cacheLast, checkedLength } from './text-support.js';

defineScalar({
  name: 'replace',
  parameters: [STRING, STRING, STRING],
  defaults: [constant('', STRING)],
  returns: STRING,
  value(value: string, search: string, replacement: string): string {
    if (search === '') return value;
    const pieces = value.split(search);
    checkedLength('replace', (pieces.length - 1) * replacement.length);
    return pieces.join(replacement);
  },
});
/**
 * Replaces each occurrence of a plain text, or removes it if `replace` is absent.
 * @example replace(lit('a.b.c'), lit('.'), lit('::')) // 'a::b::c'
 */
export const replace = (src: ColumnOrName, search: ColumnOrName, replace?: ColumnOrName): Column =>
  invoke('replace', src, search, replace);

function mapCharacters(value: string, convert: (character: string) => string): string {
  let result = '';
  for (const character of value) result += convert(character);
  return result;
}

function translationOf(matching: string, replacements: string): (character: string) => string {
  const targets = [...replacements];
  // Reversed, so that the first mention of a character wins.
  const table = new Map([...matching].map((character, i) => [character, targets[i] ?? ''] as const).reverse());
  return (character) => table.get(character) ?? character;
}

defineScalar({
  name: 'translate',
  parameters: [STRING, STRING, STRING],
  returns: STRING,
  prepare(): RowFunction {
    const translations = cacheLast((matching) => cacheLast((replacements) => translationOf(matching, replacements)));
    return (value: string, matching: string, replacements: string) =>
      mapCharacters(value, translations(matching)(replacements));
  },
});
/**
 * Swaps each character of `matching` for the one at the same place in `replace`, or drops it if there is none.
 * @example translate(lit('a-b_c'), 'ab_', 'AB') // 'A-Bc'
 */
export const translate = (srcCol: ColumnOrName, matching: Column | string, replace: Column | string): Column =>
  invoke('translate', srcCol, text(matching), text(replace));

const MASKED_KINDS = [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u, /[^]/u];

function masker(call: Call): RowFunction {
  const masks = MASKED_KINDS.map((_, i) => call.constant(i + 1) as string | null);
  const maskOne = (character: string): string =>
    masks[MASKED_KINDS.findIndex((kind) => kind.test(character))] ?? character;
  return (value: string | null) => value && mapCharacters(value, maskOne);
}

defineScalar({
  name: 'mask',
  parameters: [STRING, STRING, STRING, STRING, STRING],
  parameterNames: ['str', 'upperChar', 'lowerChar', 'digitChar', 'otherChar'],
  defaults: ['X', 'x', 'n', null].map((mask) => constant(mask, STRING)),
  check(call): void {
    for (let i = 1; i < call.args.length; i++) {
      const mask = requireConstant(call, i) as string | null;
      if (mask !== null && [...mask].length !== 1) {
        throw mismatch(call, 'INPUT_SIZE_NOT_ONE', `argument ${i + 1} must be one character, or null`);
      }
    }
  },
  strict: true,
  returns: STRING,
  nullable: true,
  acceptsNulls: true,
  prepare: masker,
});
/**
 * Hides capitals, small letters, digits and other characters behind one character each. Null keeps a kind as it is.
 * @example mask(lit('Ab-12')) // 'Xx-nn'
 */
export const mask = (
  col: ColumnOrName,
  upperChar: ColumnOrName = Column.literal('X'),
  lowerChar: ColumnOrName = Column.literal('x'),
  digitChar: ColumnOrName = Column.literal('n'),
  otherChar: ColumnOrName = Column.literal(null),
): Column => invoke('mask', col, upperChar, lowerChar, digitChar, otherChar);

defineScalar({
  name: 'quote',
  parameters: [STRING],
  returns: STRING,
  nullable: true,
  value: (value: string) => `'${value.replaceAll("'", "\\'")}'`,
});
/**
 * The string in single quotes, with a backslash before each quote inside it.
 * @example quote(lit("it's")) // "'it\\'s'"
 */
export const quote = (col: ColumnOrName): Column => invoke('quote', col);
