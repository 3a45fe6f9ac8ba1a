// Sorted runs are merged a range of keys at a time, on any thread.
import type { Batch } from '../../vector/batch.js';
import { keptBatch } from '../../vector/kept.js';
import { type Execution, morselBytesOf, type Working } from '../execution.js';
import type { Arena } from '../memory/arena.js';
import { checkWhole } from '../memory/budget.js';
import { bytesOfSlices, readTogether, type Slice, wholeOf } from '../memory/store.js';
import { orderOf, type Sorting } from './order.js';
import type { Run } from './runs.js';

/**
 * The sorted rows from one sampled row up to another. Samples place those only roughly in the other runs, so the slices
 * hold a few rows too many, which are dropped once they are sorted.
 */
export interface Range {
  readonly slices: readonly Slice[];
  /** Those two rows, counted through the slices. The first range has no `first`, and the last no `end`. */
  readonly first?: number;
  readonly end?: number;
}

/** A sampled row of one run, and how many samples of each run sort before it. */
interface Cut {
  readonly run: number;
  readonly before: readonly number[];
}

function rangeBetween(runs: readonly Run[], low?: Cut, high?: Cut): Range {
  const slices: Slice[] = [];
  let [first, end, count]: [number | undefined, number | undefined, number] = [undefined, undefined, 0];
  runs.forEach(({ length, stride }, run) => {
    const start = low ? Math.max(0, (low.before[run] - 1) * stride) : 0;
    const stop = high ? Math.min(length, high.before[run] * stride + 1) : length;
    if (low?.run === run) first = count + low.before[run] * stride - start;
    if (high?.run === run) end = count + high.before[run] * stride - start;
    slices.push({ piece: runs[run], start, end: stop });
    count += stop - start;
  });
  return { slices, first, end };
}

export function* rangesOf(
  runs: readonly Run[],
  { keys, partitionKeys }: Sorting,
  execution: Execution,
): Working<Range[]> {
  const total = bytesOfSlices(runs.map(wholeOf));
  const most = morselBytesOf(total, execution);
  if (total <= most) return runs.length > 0 ? [rangeBetween(runs)] : [];
  const samples = keptBatch(
    runs.map((run) => run.samples),
    keys.map(({ id }) => id),
  );
  const runOfSample = runs.flatMap((run, i) => new Array<number>(run.samples.length).fill(i));
  const ties = new Int32Array(samples.length);
  const order = yield* orderOf(keys, samples, ties);
  const before = runs.map(() => 0);
  const cuts: Cut[] = [];
  let bytes = 0;
  order.forEach((sample, i) => {
    const run = runOfSample[sample];
    if (bytes >= most && ties[i] < (partitionKeys ?? Infinity)) {
      cuts.push({ run, before: [...before] });
      bytes = 0;
    }
    before[run]++;
    bytes += runs[run].bytes / runs[run].samples.length;
  });
  return [undefined, ...cuts].map((low, i) => rangeBetween(runs, low, cuts[i]));
}

export interface SortedRows {
  readonly rows: Batch;
  /** Those of the range, in order. */
  readonly order: Int32Array;
  /** For a window, beside `order`. */
  readonly ties?: Int32Array;
}

/** Reads a range into `arena`, and sorts it. Rows that tie keep the order of their runs, which is that of the input. */
export function* sortRange(range: Range, sorting: Sorting, arena: Arena, { budget }: Execution): Working<SortedRows> {
  const { keys, ids, partitionKeys, lease } = sorting;
  if (partitionKeys !== undefined) checkWhole(2 * bytesOfSlices(range.slices), lease, budget);
  const rows = readTogether(range.slices, ids, arena.allocate, budget);
  const ties = partitionKeys === undefined ? undefined : new Int32Array(rows.length);
  const order = yield* orderOf(keys, rows, ties);
  function placeOf(row: number): number {
    let place = order.indexOf(row);
    while (ties && place > 0 && ties[place] >= (partitionKeys as number)) place--;
    return place;
  }
  const [first, end] = [
    range.first === undefined ? 0 : placeOf(range.first),
    range.end === undefined ? rows.length : placeOf(range.end),
  ];
  return { rows, order: order.subarray(first, end), ties: ties?.subarray(first, end) };
}
