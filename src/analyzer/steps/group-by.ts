import { analysisError } from '../../errors/errors.js';
import { bindCall } from '../../expressions/bind.js';
import { type Attribute, type Bound, constant, newAttribute, referenceTo } from '../../plan/bound.js';
import { keyOf } from '../../plan/bound-tree.js';
import type { Expression } from '../../plan/expression.js';
import type { GroupingItem } from '../../plan/plan.js';
import type { Assignment, Relation } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { BIGINT, containsType, INT, isFloating, isOrderable } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Grouping } from '../grouping.js';
import { Pipeline } from '../pipeline.js';
import { reachableIn, type Resolved } from '../scope.js';
import { multiplyRows } from './generators.js';

const MOST_SETS = 4096;

export const usesSets = (items: readonly GroupingItem[]): boolean => items.some((item) => 'sets' in item);

function checkSetCount(count: number): void {
  if (count > MOST_SETS)
    throw analysisError('GROUPING_SIZE_LIMIT_EXCEEDED', `GROUP BY may make at most ${MOST_SETS} grouping sets.`);
}

function setsOf(item: GroupingItem | readonly Expression[]): (readonly Expression[])[] {
  if (!('kind' in item)) return [item];
  if (!('sets' in item)) return [[item]];
  if (item.kind === 'groupingSets') return item.sets.flatMap(setsOf);
  const { sets } = item;
  if (item.kind === 'rollup') return [...sets.map((_, i) => sets.slice(0, sets.length - i).flat()), []];
  checkSetCount(2 ** sets.length);
  return Array.from({ length: 2 ** sets.length }, (_, absent) =>
    sets.filter((_set, i) => !(absent & (1 << (sets.length - 1 - i)))).flat(),
  );
}

/**
 *   a, ROLLUP(b, c)  →  (a, b, c), (a, b), (a)
 */
export function groupingSetsOf(items: readonly GroupingItem[]): (readonly Expression[])[] {
  return items.map(setsOf).reduce(
    (product, sets) => {
      checkSetCount(product.length * sets.length);
      return product.flatMap((first) => sets.map((second) => [...first, ...second]));
    },
    [[]],
  );
}

/** Equal keys need one form: no negative zero, and a map's entries in order. */
export function canonicalKey(key: Bound, settings: Settings): Bound {
  const { type } = key;
  const apply = (value: Bound, name: string): Bound => bindCall(name, [value], settings);
  if (isFloating(type)) return bindCall('+', [key, constant(0, type)], settings);
  if (type.kind !== 'map' || !isOrderable(type.key) || !isOrderable(type.value)) return key;
  return ['map_entries', 'sort_array', 'map_from_entries'].reduce(apply, key);
}

function checkKey(key: Bound): void {
  if (containsType(key.type, ({ kind }) => kind === 'variant')) {
    throw analysisError(
      'GROUP_EXPRESSION_TYPE_IS_NOT_ORDERABLE',
      `Cannot group by ${key.label}, which is ${typeName(key.type)}.`,
    );
  }
}

/** Repeats each row once a set, with the keys that the set leaves out made null, its mask, and its number. */
function expandSets(
  below: Pipeline,
  keys: ReadonlyMap<string, Bound>,
  sets: readonly (readonly Bound[])[],
  settings: Settings,
): Attribute[] {
  if (keys.size > 64)
    throw analysisError('GROUPING_SIZE_LIMIT_EXCEEDED', 'Grouping sets may hold at most 64 different keys.');
  const columns = [...keys].map(([text, key]) => ({ text, value: referenceTo(below.column(key)) }));
  const rows = sets.map((set, number) => {
    const present = new Set(set.map((key) => keyOf(key)));
    const mask = columns.reduce((bits, { text }) => (bits << 1n) | (present.has(text) ? 0n : 1n), 0n);
    const values = columns.map(({ text, value }) => (present.has(text) ? value : constant(null, value.type)));
    return [...values, constant(BigInt.asIntN(64, mask), BIGINT), constant(number, INT)];
  });
  const fields = [
    ...columns.map(({ value }) => ({ ...value, name: value.label, nullable: true })),
    { name: 'grouping_id', type: BIGINT, nullable: false },
    { name: 'set', type: INT, nullable: false },
  ];
  return multiplyRows(below, fields, rows, settings);
}

/** An aggregation by `keys`, as yet without measures. */
export function groupBy(
  input: Resolved,
  written: readonly Bound[],
  sets: readonly (readonly Bound[])[] | undefined,
  settings: Settings,
): { relation: Relation; grouping: Grouping } {
  written.forEach(checkKey);
  const distinct = new Map(written.map((key) => [keyOf(key), key]));
  const below = new Pipeline(input.relation, settings);
  const values = sets ? expandSets(below, distinct, sets, settings).map(referenceTo) : [...distinct.values()];
  const keys = values.map((value): Assignment => {
    const attribute = newAttribute({ ...value, name: value.label });
    // A column that is its own key keeps its id, and so stays the column of the DataFrame that it came from.
    return {
      attribute: value.kind === 'reference' ? { ...attribute, id: value.id } : attribute,
      value: below.settled(canonicalKey(value, settings)),
    };
  });
  const grouping: Grouping = {
    input: input.scope,
    inputIds: new Set(reachableIn(input.scope).map(({ attribute }) => attribute.id)),
    keys: new Map([...distinct.keys()].map((text, i) => [text, keys[i].attribute])),
    measures: new Map(),
    setMask: sets && keys[distinct.size].attribute,
  };
  return { relation: { kind: 'aggregate', input: below.relation, keys, measures: [] }, grouping };
}
