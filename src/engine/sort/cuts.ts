// Where the sorted runs are cut into ranges, going by their samples.
import type { Working } from '../../plan/working.js';
import { type KeptBatch, keptBatch } from '../../vector/kept.js';
import { type Execution, morselBytesOf } from '../execution.js';
import { bytesOfSlices, type Slice, wholeOf } from '../memory/store.js';
import { orderOf, type Sorting } from './order.js';
import { type Boundary, type Range, sortRange } from './ranges.js';
import { placeOfSample, type Run } from './runs.js';
import { Workbench } from './workbench.js';

/** One partition of a window, which is too long for a range. */
export interface LongRange {
  readonly length: number;
  /** Each has whole groups of peers: several in one range, or one of `peers` rows in many. */
  readonly stretches: readonly { readonly ranges: readonly Range[]; readonly peers?: number }[];
}

/** A boundary at a sampled row of one run, with how many samples of each run sort before that row. */
interface Cut extends Omit<Boundary, 'row'> {
  readonly run: number;
  readonly before: readonly number[];
}

/** The samples `[from, to)`, in sorted order, with the cuts around their rows. The ends of all the rows need none. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly low?: Cut;
  readonly high?: Cut;
  /** Whether it is one group that stands for more than a range should hold. */
  readonly isLong?: boolean;
}

/** Sorting is cheaper than going over a partition in turn, so a group may be this many ranges long. */
const LONG_GROUP = 1.5;

/** The first row of a run that may lie after the cut. */
const startIn = (run: Run, index: number, cut?: Cut): number =>
  cut && cut.before[index] > 0 ? placeOfSample(run, cut.before[index] - 1) + 1 : 0;

/** The row after the last that may lie before the cut, or be its own. */
function endIn(run: Run, index: number, cut?: Cut): number {
  if (!cut) return run.length;
  if (cut.run !== index) return placeOfSample(run, cut.before[index]);
  return cut.isAfter ? placeOfSample(run, cut.before[index] + 1) : placeOfSample(run, cut.before[index]) + 1;
}

function rangeBetween(runs: readonly Run[], { low, high }: Pick<Span, 'low' | 'high'>): Range {
  const slices: Slice[] = [];
  const boundaries: Boundary[] = [];
  let count = 0;
  runs.forEach((run, index) => {
    const [start, end] = [startIn(run, index, low), endIn(run, index, high)];
    [low, high].forEach((cut, side) => {
      if (cut?.run !== index) return;
      boundaries[side] = {
        row: count + placeOfSample(run, cut.before[index]) - start,
        depth: cut.depth,
        isAfter: cut.isAfter,
      };
    });
    if (start < end) count += end - start;
    if (start < end) slices.push({ piece: run, start, end });
  });
  return { slices, low: boundaries[0], high: boundaries[1] };
}

class Cutter {
  private readonly runOfSample: Int32Array;
  /** How many samples of each run sort before the one numbered `counted`. */
  private readonly before: number[];
  private counted = 0;

  constructor(
    private readonly runs: readonly Run[],
    order: Int32Array,
    private readonly ties: Int32Array,
    private readonly mostBytes: number,
  ) {
    const owners = new Int32Array(order.length);
    runs.reduce((at, { samples }, run) => (owners.fill(run, at, (at += samples?.length ?? 0)), at), 0);
    this.runOfSample = order.map((sample) => owners[sample]);
    this.before = runs.map(() => 0);
  }

  /** Parts of a span, in order, that split no group of rows which tie in `depth` keys. Each is cut only when asked for. */
  *divide(span: Span, depth: number): Generator<Span> {
    const { ties, runOfSample, mostBytes } = this;
    const weights = this.runs.map(({ bytes, samples }) => bytes / (samples?.length ?? 1));
    let { from, low } = span;
    let bytes = 0;
    for (let start = from, end: number; start < span.to; start = end) {
      let size = weights[runOfSample[start]];
      for (end = start + 1; end < span.to && ties[end] >= depth; end++) size += weights[runOfSample[end]];
      const isLong = end > start + 1 && size > LONG_GROUP * mostBytes;
      if (start > 0 && (isLong || bytes >= mostBytes)) {
        const high = this.cutAt(start, depth, false);
        yield { from, to: start, low, high };
        [from, low, bytes] = [start, high, 0];
      }
      if (!isLong) {
        bytes += size;
        continue;
      }
      const high = end < ties.length ? this.cutAt(end - 1, depth, true) : undefined;
      yield { from, to: end, low, high, isLong };
      if (!high) return;
      [from, low] = [end, high];
    }
    yield { from, to: span.to, low, high: span.high };
  }

  private cutAt(sample: number, depth: number, isAfter: boolean): Cut {
    const { before, runOfSample } = this;
    while (this.counted < sample) before[runOfSample[this.counted++]]++;
    while (this.counted > sample) before[runOfSample[--this.counted]]--;
    return { run: runOfSample[sample], before: [...before], depth, isAfter };
  }
}

/** The exact number of rows in a span. */
function* lengthOf({ low, high }: Span, runs: readonly Run[], sorting: Sorting, execution: Execution): Working<number> {
  const keysOnly = { ...sorting, ids: sorting.keys.map(({ id }) => id) };
  const bench = new Workbench(execution.budget);
  function* rowsBefore(cut: Cut): Working<number> {
    const { skipped } = yield* sortRange(rangeBetween(runs, { low: cut, high: cut }), keysOnly, bench, execution);
    return runs.reduce((sum, run, index) => sum + startIn(run, index, cut), skipped);
  }
  try {
    const end = high ? yield* rowsBefore(high) : runs.reduce((sum, { length }) => sum + length, 0);
    return end - (low ? yield* rowsBefore(low) : 0);
  } finally {
    bench.close();
  }
}

/** All the rows, in order. Only a window has long ranges. */
export function* rangesOf(
  runs: readonly Run[],
  sorting: Sorting,
  execution: Execution,
): Working<(Range | LongRange)[]> {
  const { keys, window } = sorting;
  const total = bytesOfSlices(runs.map(wholeOf));
  const most = morselBytesOf(total, execution);
  if (runs.length === 0) return [];
  if (total <= most || !runs[0].samples) return [rangeBetween(runs, {})];
  const samples = keptBatch(
    runs.map((run) => run.samples as KeptBatch),
    keys.map(({ id }) => id),
  );
  const ties = new Int32Array(samples.length);
  const cutter = new Cutter(runs, yield* orderOf(keys, samples, ties), ties, most);
  const rangesIn = (span: Span): Range[] =>
    (span.isLong ? [...cutter.divide(span, Infinity)] : [span]).map((part) => rangeBetween(runs, part));
  const ranges: (Range | LongRange)[] = [];
  for (const span of cutter.divide({ from: 0, to: samples.length }, window?.partitionKeys ?? Infinity)) {
    if (!window || !span.isLong) {
      ranges.push(rangeBetween(runs, span));
      continue;
    }
    const stretches = [];
    for (const part of cutter.divide(span, window.peerKeys))
      stretches.push({
        ranges: rangesIn(part),
        peers: part.isLong ? yield* lengthOf(part, runs, sorting, execution) : undefined,
      });
    ranges.push({ length: yield* lengthOf(span, runs, sorting, execution), stretches });
  }
  return ranges;
}
