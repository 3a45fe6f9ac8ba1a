// Once a join's build side is whole, its keys go down the probe side, so that rows which cannot match are dropped as
// early as they can be: before other joins and groupings, and by a scan's statistics before they are read.
import type { Bound } from '../../plan/bound.js';
import type { Assignment, Scan } from '../../plan/relation.js';
import type { ScanFilter } from '../../plan/source.js';
import { type DataType, isIntegral } from '../../types/data-type.js';
import { type Batch, columnOf, takeRows } from '../../vector/batch.js';
import { rowsWhere } from '../../vector/nulls.js';
import { selectionOf, type Vector } from '../../vector/vector.js';
import { type Flow, type Step, withStep } from '../flow.js';
import { defineRecipe } from '../recipe.js';
import { flagsOfMatches } from './candidates.js';
import { type Built, indexOf } from './join-index.js';

/** The column `id` must have one of the values of the one key of `built`. It is a hint, which may be ignored. */
export interface KeyFilter {
  readonly id: number;
  readonly built: Built;
  /** Whether nothing lies between here and its join that it would spare any work. */
  readonly isBesideJoin?: boolean;
}

type Filters = readonly KeyFilter[] | undefined;

/** The column that a key is, as it is or widened. A dense index reads whole numbers of any width. */
export function columnUnder(key: Bound, isDense: boolean): number | undefined {
  if (key.kind === 'reference') return key.id;
  const isCast = isDense && key.kind === 'call' && key.function === 'cast' && key.type.kind === 'bigint';
  return isCast && key.args[0].kind === 'reference' && isIntegral(key.args[0].type) ? key.args[0].id : undefined;
}

/** The filters for the key of each of `values`, which probe `built`. */
export function keyFiltersOf(values: readonly Bound[], built: Built): KeyFilter[] {
  return values.flatMap((value, i) => {
    // Of several keys, one that had to be hashed would cost as much again as the join.
    const one =
      values.length === 1 ? built : { rows: built.rows, keys: [built.keys[i]], nullsMatch: [built.nullsMatch[i]] };
    const isDense = indexOf(one).dense !== undefined;
    const id = columnUnder(value, isDense);
    return id !== undefined && (isDense || values.length === 1)
      ? [{ id, built: one, isBesideJoin: values.length === 1 }]
      : [];
  });
}

/** The filters on the columns `ids`, and the others. */
export const splitFilters = (filters: Filters = [], ids: { has(id: number): boolean }): [KeyFilter[], KeyFilter[]] => [
  filters.filter(({ id }) => ids.has(id)),
  filters.filter(({ id }) => !ids.has(id)),
];

/** The filters that can go beneath some assignments, and those that must come after. Other columns pass if `passesOthers`. */
export function filtersThrough(
  assignments: readonly Assignment[],
  filters: Filters = [],
  passesOthers: boolean,
): [KeyFilter[], KeyFilter[]] {
  const [passing, staying]: KeyFilter[][] = [[], []];
  for (const filter of filters) {
    let id: number | undefined = filter.id;
    let isMade = false;
    for (const { attribute, value } of assignments.toReversed()) {
      if (attribute.id !== id || (isMade && !passesOthers)) continue;
      [id, isMade] = [columnUnder(value, indexOf(filter.built).dense !== undefined), true];
    }
    if (id === undefined || !(isMade || passesOthers)) staying.push(filter);
    else passing.push({ ...filter, id, isBesideJoin: filter.isBesideJoin && passesOthers });
  }
  return [passing, staying];
}

const valueOf = (number: number, type: DataType): number | bigint => (type.kind === 'bigint' ? BigInt(number) : number);

/** The least and the greatest key, by which a source can skip data. */
export const scanFiltersOf = ({ columns, source }: Scan, filters: Filters = []): ScanFilter[] =>
  filters.flatMap(({ id, built }): ScanFilter[] => {
    const column = columns.findIndex((each) => each.id === id);
    const { type } = columns[column];
    const [{ least = NaN, most = NaN } = {}] = indexOf(built).bounds;
    if (!source.files || !(isIntegral(type) || type.kind === 'date') || ![least, most].every(Number.isSafeInteger))
      return [];
    return [
      { column, operator: '>=', values: [valueOf(least, type)] },
      { column, operator: '<=', values: [valueOf(most, type)] },
    ];
  });

/** A filter that passes more than this share of its rows rests for some batches. */
const MOST_PASSING = 0.75;
const RESTING_BATCHES = 15;

function rowsWithKey(built: Built, vector: Vector): Int32Array {
  const index = indexOf(built);
  return index.dense?.rowsWithKey([vector]) ?? rowsWhere(flagsOfMatches(index.lookUp([vector], vector.length))).indices;
}

/** The filter that has passed the fewest rows goes first. */
const KEY_FILTERS = defineRecipe<readonly KeyFilter[], Step>('key filters', (filters) => {
  const tests = filters.map((filter) => ({ ...filter, passing: 0, rest: 0 }));
  return (whole): Batch[] => {
    let batch = whole;
    for (const test of tests.sort((a, b) => a.passing - b.passing)) {
      if (batch.length === 0 || test.rest-- > 0) continue;
      const rows = rowsWithKey(test.built, columnOf(batch, test.id));
      test.passing = (test.passing + rows.length / batch.length) / 2;
      test.rest = Math.min(test.passing, rows.length / batch.length) > MOST_PASSING ? RESTING_BATCHES : 0;
      if (rows.length < batch.length) batch = takeRows(batch, selectionOf(rows));
    }
    return [batch];
  };
});

/** The flow with those filters that spare any work. */
export function withKeyFilters(flow: Flow, filters: Filters = []): Flow {
  const useful = filters.filter(({ isBesideJoin }) => !isBesideJoin);
  return useful.length > 0 ? withStep(flow, KEY_FILTERS(useful)) : flow;
}

/** For filters that go beneath an operator whose work they spare. */
export const sparing = (filters: Filters = []): KeyFilter[] =>
  filters.map((filter) => ({ ...filter, isBesideJoin: false }));
