// The sink of a sort or a window: each thread sorts its rows some megabytes at a time.
import type { Working } from '../../plan/working.js';
import { type Batch, takeRows } from '../../vector/batch.js';
import { type KeptBatch, keptBatch } from '../../vector/kept.js';
import { selectionOf } from '../../vector/vector.js';
import { type Execution, grainOf, roomOf } from '../execution.js';
import type { Sink } from '../flow.js';
import { bytesOfBatch, type Piece, Store } from '../memory/store.js';
import { defineRecipe } from '../recipe.js';
import { Contenders } from './contenders.js';
import { orderOf, type Sorting } from './order.js';
import { gatherRows } from './ranges.js';
import { Workbench } from './workbench.js';

/** Rows that follow one another in the input, in sorted order. A window's only run may be left as it came. */
export type Run = Piece & {
  /** The keys of the rows that `placeOfSample` gives, which stay in memory. A run that is not sorted has none. */
  readonly samples?: KeptBatch;
  readonly stride: number;
};

const MOST_SAMPLES = 1 << 10;
const LEAST_STRIDE = 4;
/** Once there are this many runs they grow with the input, since each range reads a part of every one. */
const MANY_RUNS = 48;

const sampleCountOf = (length: number, stride: number): number => Math.ceil((length - 1) / stride) + 1;

/** Every `stride`th row is sampled, and the last. Past the samples it gives the run's length. */
export const placeOfSample = ({ length, stride }: Pick<Run, 'length' | 'stride'>, sample: number): number =>
  sample < sampleCountOf(length, stride) ? Math.min(sample * stride, length - 1) : length;

class Runs implements Sink<Run[]> {
  readonly prefersLongRuns = true;
  private readonly runs: Run[] = [];
  private readonly bench: Workbench;
  private readonly store: Store;
  private readonly contenders: Contenders;
  /** The rows of the next run, which lie on the bench. */
  private batches: KeptBatch[] = [];
  private length = 0;
  private bytes = 0;
  private storedBytes = 0;
  /** The morsel that is being read, and the one that the run began in. */
  private morsel = 0;
  private firstMorsel = 0;

  constructor(
    private readonly sorting: Sorting,
    private readonly execution: Execution,
  ) {
    this.bench = new Workbench(execution.budget);
    this.store = new Store(sorting.lease, execution.budget);
    this.contenders = new Contenders(sorting, execution.budget);
  }

  *begin(morsel: number, follows: boolean): Working {
    if (!follows) yield* this.endRun();
    this.morsel = morsel;
  }

  add(batch: Batch): void {
    if (this.length === 0) this.firstMorsel = this.morsel;
    this.hold(this.contenders.learn(batch));
  }

  *settle(): Working {
    const { execution, sorting, length } = this;
    const most = Math.min(Math.max(grainOf(execution), this.storedBytes / MANY_RUNS), roomOf(execution));
    const first = sorting.window ? Infinity : (sorting.top ?? Infinity);
    if (this.bytes < most && length < Math.max(4 * first, 2 * execution.settings.batchSize)) return;
    const rows = this.contending();
    const best = rows.length > 2 * first ? yield* this.sorted(rows) : rows;
    if (2 * best.length > length) return yield* this.addRun(best);
    // So few are left that the run goes on.
    const left = keptBatch([best], sorting.ids);
    this.clear();
    this.hold(left);
  }

  *finish(isAlone: boolean): Working<Run[]> {
    const { sorting, execution, store } = this;
    // A window sorts again, to find its ties.
    if (!isAlone || !sorting.window || this.runs.length > 0 || this.bytes > grainOf(execution)) yield* this.endRun();
    else if (this.length > 0) return [{ ...store.add(this.contending(), sorting.ids, 0), stride: 1 }];
    return this.runs;
  }

  close(): void {
    this.bench.close();
    this.contenders.close();
  }

  private hold(batch: Batch): void {
    if (batch.length === 0) return;
    const copy = keptBatch([batch], this.sorting.ids, this.bench.memory);
    this.batches.push(copy);
    this.length += copy.length;
    this.bytes += bytesOfBatch(copy, this.sorting.ids);
  }

  private clear(): void {
    [this.batches, this.length, this.bytes] = [[], 0, 0];
    this.bench.clear();
  }

  /** The held rows as one batch, without those that have been beaten since. */
  private contending(): Batch {
    const { batches, bench } = this;
    const rows = batches.length === 1 ? batches[0] : keptBatch(batches, this.sorting.ids, bench.memory);
    return bench.run(() => this.contenders.judge(rows));
  }

  private *sorted(rows: Batch): Working<Batch> {
    const { keys, ids, window, top } = this.sorting;
    const order = yield* this.bench.runInSteps(orderOf(keys, rows));
    const best = this.bench.run(() => gatherRows(rows, window ? order : order.subarray(0, top), ids));
    if (best.length === top) this.contenders.bound(best);
    return best;
  }

  private *endRun(): Working {
    if (this.length > 0) yield* this.addRun(this.contending());
  }

  private *addRun(unsorted: Batch): Working {
    const rows = yield* this.sorted(unsorted);
    if (rows.length > 0) {
      const piece = this.bench.run(() => this.store.add(rows, this.sorting.ids, this.firstMorsel));
      this.runs.push({ ...piece, ...this.bench.run(() => this.sample(rows, piece.bytes)) });
      this.storedBytes += piece.bytes;
    }
    this.clear();
  }

  private sample(rows: Batch, bytes: number): Pick<Run, 'samples' | 'stride'> {
    const { length } = rows;
    const ids = this.sorting.keys.map(({ id }) => id);
    // More samples take more memory, and fewer make the ranges overlap more.
    const count = Math.min(3 * Math.sqrt((length * bytes) / (1 + bytesOfBatch(rows, ids))), MOST_SAMPLES);
    const stride = Math.max(LEAST_STRIDE, Math.ceil(length / Math.max(count, 1)));
    const places = new Int32Array(sampleCountOf(length, stride)).map((_, i) => placeOfSample({ length, stride }, i));
    return { samples: keptBatch([takeRows(rows, selectionOf(places), ids)], ids), stride };
  }
}

export const RUNS = defineRecipe<Sorting, Sink<Run[]>>('runs', (sorting, execution) => new Runs(sorting, execution));
