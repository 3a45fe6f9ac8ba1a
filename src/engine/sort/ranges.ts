// Sorted runs are merged a range of keys at a time, on any thread.
import type { Working } from '../../plan/working.js';
import { type Batch, mapColumns } from '../../vector/batch.js';
import { flat, take } from '../../vector/gather.js';
import { selectionOf, type Vector } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import { bytesOfSlices, readTogether, type Slice } from '../memory/store.js';
import { keptBatch } from '../../vector/kept.js';
import { orderOf, type Sorting } from './order.js';
import type { Workbench } from './workbench.js';

/** A place among sorted rows: before `row` or after it, and so too for the rows that tie with it in `depth` keys. */
export interface Boundary {
  /** It is counted through the slices. */
  readonly row: number;
  readonly depth: number;
  readonly isAfter: boolean;
}

/**
 * The sorted rows between two boundaries, which lie at sampled rows. Samples place those only roughly in the other runs,
 * so the slices hold a few rows too many, which are dropped once they are sorted.
 */
export interface Range {
  readonly slices: readonly Slice[];
  /** The first range has no `low`, and the last no `high`. */
  readonly low?: Boundary;
  readonly high?: Boundary;
}

interface SortedRows {
  readonly rows: Batch;
  /** Those of the range, in order. */
  readonly order: Int32Array;
  /** Beside `order`. Only a window has any. */
  readonly ties: Int32Array;
  /** How many rows of the slices sort before the range. */
  readonly skipped: number;
}

/**
 * Clears the bench, reads a range's columns `ids` onto it, and sorts them. Rows that tie keep the order of their runs,
 * which is that of the input.
 */
export function* sortRange(
  { slices, low, high }: Range,
  { keys, ids, window }: Pick<Sorting, 'keys' | 'ids' | 'window'>,
  bench: Workbench,
  { budget }: Execution,
): Working<SortedRows> {
  bench.clear();
  bench.makeRoom(bytesOfSlices(slices));
  const read = readTogether(slices, ids, bench.memory, budget);
  const rows = slices.length === 1 && 'rows' in slices[0].piece ? keptBatch([read], ids, bench.memory) : read;
  const ties = bench.memory(Int32Array, window ? rows.length : 0);
  const order = yield* bench.runInSteps(orderOf(keys, rows, window && ties));
  function placeOf({ row, depth, isAfter }: Boundary): number {
    let place = order.indexOf(row) + Number(isAfter);
    while (place > 0 && place < ties.length && ties[place] >= depth) place += isAfter ? 1 : -1;
    return place;
  }
  const [first, end] = [low ? placeOf(low) : 0, high ? placeOf(high) : rows.length];
  return { rows, order: order.subarray(first, end), ties: ties.subarray(first, end), skipped: first };
}

/** The columns `ids` of some rows, laid out flat unless they are constant. */
export function gatherRows(rows: Batch, indices: Int32Array, ids: Iterable<number>): Batch {
  const selection = selectionOf(indices);
  const gather = (vector: Vector): Vector =>
    vector.kind === 'constant' ? take(vector, selection) : flat(take(vector, selection));
  return { length: indices.length, columns: mapColumns(rows, ids, gather) };
}

/** The columns `ids` of sorted rows `[start, end)`, laid out on the bench in place of those before. */
export function gathered(
  { rows, order }: SortedRows,
  start: number,
  end: number,
  ids: Iterable<number>,
  bench: Workbench,
): Batch {
  bench.sweep();
  return bench.run(() => gatherRows(rows, order.subarray(start, end), ids));
}
