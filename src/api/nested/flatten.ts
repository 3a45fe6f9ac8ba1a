import { wrongType } from '../../column/checks.js';
import type { Column } from '../../column/column.js';
import { invoke, lambda } from '../../column/invoke.js';
import { analysisError, argumentError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { pathOf } from '../../plan/column-name.js';
import { sameName, type Settings } from '../../settings/settings.js';
import { type DataType, itemType } from '../../types/data-type.js';
import { columnList, named, textArgument, wholeNumber } from '../arguments.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import { columnCalled, listOfNames, type Names } from '../dataframe/frame-columns.js';
import { isPlainObject } from '../../rows/row.js';

/** How {@link DataFrame.flatten} goes about it. */
export interface FlattenOptions {
  /** What joins the parts of a path into a column's name: `_` unless given. */
  separator?: string;
  /** How many levels to open, where each struct, array and map is one: all unless given. */
  depth?: number;
  /** Which arrays and maps to explode: all, none, or those at these dotted paths and on the way to them. */
  explode?: boolean | Names;
  /** Adds each element's place from zero, as `tags_pos`. A string replaces the word `pos`. */
  positions?: boolean | string;
  /** Whether the arrays of one row give every combination of their elements (the default), or pair them by place. */
  siblings?: 'cross' | 'zip';
}

type Path = readonly string[];

/** What becomes of one value. */
type Part = Leaf | Struct | List;
interface Leaf {
  readonly kind: 'leaf';
  readonly path: Path;
}
interface Struct {
  readonly kind: 'struct';
  readonly path: Path;
  readonly fields: readonly (readonly [string, Part])[];
}
interface List {
  readonly kind: 'array' | 'map';
  readonly path: Path;
  readonly position?: Leaf;
  readonly item: Part;
}

/** A column of the result, or a list that is yet to be exploded. */
interface Slot<P = Leaf | List> {
  readonly part: P;
  readonly value: Column;
}

interface Choices {
  readonly depth: number;
  readonly position?: string;
  readonly explodes: (path: Path) => boolean;
}

/** `lists` counts the arrays directly above, which share this path. */
function partOf(type: DataType, path: Path, depth: number, choices: Choices, lists = 0): Part {
  const leaf: Leaf = { kind: 'leaf', path };
  if (depth >= choices.depth) return leaf;
  // A struct without fields would vanish, and with it the fact that it was or was not null.
  if (type.kind === 'struct' && type.fields.length > 0) {
    const fields = type.fields.map(
      ({ name, type }) => [name, partOf(type, [...path, name], depth + 1, choices)] as const,
    );
    return { kind: 'struct', path, fields };
  }
  if ((type.kind !== 'array' && type.kind !== 'map') || !choices.explodes(path)) return leaf;
  const word = choices.position && `${choices.position}${lists > 0 ? lists + 1 : ''}`;
  return {
    kind: type.kind,
    path,
    position: word ? { kind: 'leaf', path: [...path, word] } : undefined,
    item: partOf(itemType(type), path, type.kind === 'map' ? depth : depth + 1, choices, lists + 1),
  };
}

function leavesOf(part: Part): Leaf[] {
  if (part.kind === 'leaf') return [part];
  if (part.kind === 'struct') return part.fields.flatMap(([, field]) => leavesOf(field));
  return [...(part.position ? [part.position] : []), ...leavesOf(part.item)];
}

function listPaths(type: DataType, path: Path): Path[] {
  if (type.kind === 'struct') return type.fields.flatMap((field) => listPaths(field.type, [...path, field.name]));
  return type.kind === 'array' || type.kind === 'map' ? [path, ...listPaths(itemType(type), path)] : [];
}

function explodedPaths(df: DataFrame, explode: boolean | Names, settings: Settings): Choices['explodes'] {
  if (typeof explode === 'boolean') return () => explode;
  const leadsTo = (path: Path, target: Path): boolean =>
    path.length <= target.length && path.every((name, i) => sameName(name, target[i], settings));
  const known = listPaths({ kind: 'struct', fields: df.fields }, []);
  const wanted = listOfNames(explode, 'explode').map((name) => {
    const path = pathOf(name);
    if (known.some((other) => other.length === path.length && leadsTo(other, path))) return path;
    const hint = suggest(name, [...new Set(known.map((other) => other.join('.')))]);
    throw analysisError(
      'UNRESOLVED_COLUMN.WITH_SUGGESTION',
      `There is no array or map at \`${name}\` to explode.${hint}`,
    );
  });
  return (path) => wanted.some((target) => leadsTo(path, target));
}

function checkNames(leaves: readonly Leaf[], separator: string, { caseSensitive }: Settings): void {
  const seen = new Map<string, Path>();
  for (const { path } of leaves) {
    const name = path.join(separator);
    const key = caseSensitive ? name : name.toLowerCase();
    const earlier = seen.get(key);
    if (earlier)
      throw analysisError(
        'COLUMN_ALREADY_EXISTS',
        `flatten would name both \`${earlier.join('.')}\` and \`${path.join('.')}\` \`${name}\`. Choose another separator, or another word for positions, or rename or drop one of them first.`,
      );
    seen.set(key, path);
  }
}

const slotsOf = (part: Part, value: Column): Slot[] =>
  part.kind === 'struct'
    ? part.fields.flatMap(([name, field]) => slotsOf(field, value.getField(name)))
    : [{ part, value }];

const isList = (slot: Slot): slot is Slot<List> => slot.part.kind !== 'leaf';
/** What exploding a list gives a column for. */
const madeFrom = ({ part }: Slot<List>): Part[] => (part.position ? [part.position, part.item] : [part.item]);
const itemsOf = ({ part, value }: Slot<List>): Column => (part.kind === 'map' ? invoke('map_entries', value) : value);

/** A generator with a column for the position of each list that wants one, and a column for its item. */
function generatorOf(lists: readonly Slot<List>[]): Column {
  if (lists.length === 1)
    return invoke(lists[0].part.position ? 'posexplode_outer' : 'explode_outer', itemsOf(lists[0]));
  // arrays_zip gives null if any array is null, which would lose the others.
  const arrays = lists.flatMap((list) => {
    const items = invoke('coalesce', itemsOf(list), invoke('array'));
    return list.part.position
      ? [
          invoke(
            'transform',
            items,
            lambda((_, at) => at),
          ),
          items,
        ]
      : [items];
  });
  return invoke('inline_outer', invoke('arrays_zip', ...arrays));
}

/**
 * One select for each level of lists, and a last one that names the columns. A select for each list would take three times as
 * many of the rounds that Spark's analyzer allows itself.
 *
 *   id, items array<struct<sku>>  →  select('*', explode_outer(items) AS item).select(id, item.sku AS items_sku)
 */
export function flatten(df: DataFrame, given: unknown): DataFrame {
  if (given !== undefined && !isPlainObject(given)) throw wrongType('The argument of flatten', 'an object of options');
  const options = named<FlattenOptions>('flatten', ['separator', 'depth', 'explode', 'positions', 'siblings'], [given]);
  const { separator = '_', depth = Infinity, explode = true, positions = false, siblings = 'cross' } = options;
  const { settings } = df.backend;
  if (siblings !== 'cross' && siblings !== 'zip')
    throw argumentError('VALUE_NOT_ALLOWED', `siblings is 'cross' or 'zip', not '${siblings}'.`);
  if (depth !== Infinity && wholeNumber('depth', depth) < 0)
    throw argumentError('NEGATIVE_VALUE', 'depth cannot be negative.');
  if (typeof positions !== 'boolean' && (typeof positions !== 'string' || positions === ''))
    throw wrongType('positions', 'true, false or a word');
  const choices: Choices = {
    depth,
    position: positions === true ? 'pos' : positions || undefined,
    explodes: explodedPaths(df, explode, settings),
  };
  const parts = df.fields.map(({ name, type }) => partOf(type, [name], 0, choices));
  checkNames(parts.flatMap(leavesOf), textArgument('separator', separator), settings);

  // Steps on the way are numbered so that they cannot clash, and keep their path for whoever reads the plan.
  let count = 0;
  const stepName = ({ path }: Part): string => `${path.join('.')}#${++count}`;
  const inputs = parts.map(stepName);
  let frame: DataFrame = df.toDF(inputs);
  let slots = parts.flatMap((part, i) => slotsOf(part, columnCalled(inputs[i])));
  while (slots.some(isList)) {
    const lists = slots.filter(isList);
    const names = new Map(lists.map((list) => [list, madeFrom(list).map(stepName)]));
    const generators = (siblings === 'zip' ? [lists] : lists.map((list) => [list])).map((group) =>
      generatorOf(group).alias(group.flatMap((list) => names.get(list) ?? [])),
    );
    frame = frame.derive({ kind: 'select', input: frame.plan, items: columnList(['*', generators]), crosses: true });
    slots = slots.flatMap((slot) =>
      isList(slot)
        ? madeFrom(slot).flatMap((part, i) => slotsOf(part, columnCalled((names.get(slot) as string[])[i])))
        : slot,
    );
  }
  return frame.select((slots as Slot<Leaf>[]).map(({ part, value }) => value.alias(part.path.join(separator))));
}
