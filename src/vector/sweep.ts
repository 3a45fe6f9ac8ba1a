// Sorting by a key with few values gives an order that is a few rising runs, each of which crosses the whole column.
// Gathering run by run misses the cache at every row. Taking all runs together, a stretch of the column at a time, does not.
import { allocate, classOf } from './allocate.js';
import { gatherValidity } from './gather.js';
import { fixedVector, type FixedVector, longsOf, selectionOf, type Vector, wordsOf } from './vector.js';

/** Rows in a stretch. */
const STRETCH = 1 << 16;
/** A shorter column stays in the cache anyway. */
const LEAST_ROWS = 8 * STRETCH;
/** With more runs, each has too few rows in a stretch. */
const MOST_RUNS = STRETCH / 16;

/** A rising run of `order`, within one batch. */
interface Run {
  readonly batch: number;
  readonly start: number;
  readonly end: number;
}

/** The runs of an order that is cut into batches, unless sweeping would not pay. */
export function runsToSweep(order: Int32Array, batchSize: number): Run[] | undefined {
  if (order.length < LEAST_ROWS) return undefined;
  const runs: Run[] = [];
  for (let start = 0, end: number; start < order.length; start = end) {
    const batch = Math.floor(start / batchSize);
    const last = Math.min(order.length, (batch + 1) * batchSize);
    for (end = start + 1; end < last && order[end] > order[end - 1];) end++;
    if (runs.push({ batch, start, end }) > MOST_RUNS) return undefined;
  }
  return runs;
}

export const canSweep = (vector: Vector): vector is FixedVector =>
  vector.kind === 'fixed' && (vector.width === 4 || vector.width === 8);

// Each copies from place `at` until it meets a row of a later stretch, and says how far it got.

function copyInts(values: Int32Array, rows: Int32Array, target: Int32Array, at: number, limit: number): number {
  for (; at < rows.length && rows[at] < limit; at++) target[at] = values[rows[at]];
  return at;
}

function copyLongs(values: BigInt64Array, rows: Int32Array, target: BigInt64Array, at: number, limit: number): number {
  for (; at < rows.length && rows[at] < limit; at++) target[at] = values[rows[at]];
  return at;
}

/** The vector's rows in `order`, as one vector for each batch. */
export function sweep(
  { values, valid, width }: FixedVector,
  order: Int32Array,
  runs: readonly Run[],
  batchSize: number,
): FixedVector[] {
  const batches: FixedVector[] = [];
  for (let start = 0; start < order.length; start += batchSize) {
    const rows = order.subarray(start, start + batchSize);
    batches.push(fixedVector(allocate(classOf(values), rows.length), gatherValidity(valid, selectionOf(rows)), width));
  }
  const [view, copy] = width === 4 ? [wordsOf, copyInts] : [longsOf, copyLongs];
  const source = view(values);
  const cursors = runs.map(({ batch, start, end }) => ({
    rows: order.subarray(start, end),
    target: view(batches[batch].values).subarray(start - batch * batchSize),
    at: 0,
  }));
  for (let limit = STRETCH; limit < values.length + STRETCH; limit += STRETCH)
    for (const cursor of cursors)
      cursor.at = copy(source as never, cursor.rows, cursor.target as never, cursor.at, limit);
  return batches;
}
