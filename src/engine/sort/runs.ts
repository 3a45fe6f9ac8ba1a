// The sink of a sort or a window: each thread sorts its rows some megabytes at a time.
import { bindCall } from '../../expressions/bind.js';
import type { Evaluator } from '../../expressions/definition.js';
import { compile } from '../../expressions/evaluate.js';
import { constant, referenceTo, TRUE } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch, columnOf, takeRows } from '../../vector/batch.js';
import { type KeptBatch, keptBatch } from '../../vector/kept.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { valueAt } from '../../vector/read.js';
import { selectionOf } from '../../vector/vector.js';
import { type Execution, grainOf, type Working } from '../execution.js';
import type { Sink } from '../flow.js';
import { RowBuffer } from '../memory/row-buffer.js';
import { type Piece, Store } from '../memory/store.js';
import { defineRecipe } from '../recipe.js';
import { orderOf, type SortColumn, type Sorting } from './order.js';

/** Rows that follow one another in the input, in sorted order. */
export type Run = Piece & {
  /** The keys of rows 0, `stride`, 2 × `stride`, …, which stay in memory. */
  readonly samples: KeptBatch;
  readonly stride: number;
};

const MOST_SAMPLES = 1 << 10;
const LEAST_STRIDE = 4;
/** Once there are this many runs they grow with the input, since each range reads a part of every one. */
const MANY_RUNS = 32;

/** A quick test that every row passes which could still be among the best. */
function notWorseThanLast(best: Batch, { id, type, descending }: SortColumn, settings: Settings): Evaluator {
  const last = constant(valueAt(columnOf(best, id), type, best.length - 1), type);
  const key = referenceTo({ id, type, name: 'key', nullable: true });
  return compile(
    bindCall('coalesce', [bindCall(descending ? '>=' : '<=', [key, last], settings), TRUE], settings),
    settings,
  );
}

class Runs implements Sink<Run[]> {
  readonly prefersLongRuns = true;
  private readonly runs: Run[] = [];
  private readonly buffer: RowBuffer;
  private readonly store: Store;
  private storedBytes = 0;
  /** The morsel that is being read, and the one that the buffer began in. */
  private morsel = 0;
  private firstMorsel = 0;
  private contends?: Evaluator;

  constructor(
    private readonly sorting: Sorting,
    private readonly execution: Execution,
  ) {
    this.buffer = new RowBuffer(sorting.ids, execution.budget);
    this.store = new Store(sorting.lease, execution.budget);
  }

  *begin(morsel: number, follows: boolean): Working {
    if (!follows) yield* this.endRun();
    this.morsel = morsel;
  }

  add(batch: Batch): void {
    const { buffer, contends } = this;
    if (buffer.length === 0) this.firstMorsel = this.morsel;
    buffer.add(contends ? takeRows(batch, rowsWhere(truthOf(contends.run(batch))), this.sorting.ids) : batch);
  }

  *settle(): Working {
    const { buffer, execution } = this;
    const { top = Infinity } = this.sorting;
    const bytes = Math.min(Math.max(grainOf(execution), this.storedBytes / MANY_RUNS), execution.budget.share / 2);
    if (buffer.bytes >= bytes) yield* this.endRun();
    else if (buffer.length >= Math.max(4 * top, 2 * execution.settings.batchSize)) {
      const best = keptBatch([yield* this.sorted()], this.sorting.ids);
      buffer.clear();
      buffer.add(best);
    }
  }

  *finish(): Working<Run[]> {
    yield* this.endRun();
    return this.runs;
  }

  close(): void {
    this.buffer.clear();
  }

  private *sorted(): Working<Batch> {
    const { keys, top = Infinity } = this.sorting;
    const rows = this.buffer.rows();
    const order = yield* orderOf(keys, rows);
    const best = takeRows(rows, selectionOf(order.subarray(0, Math.min(top, rows.length))));
    if (rows.length > top && top > 0)
      this.contends = notWorseThanLast(keptBatch([best], [keys[0].id]), keys[0], this.execution.settings);
    return best;
  }

  private *endRun(): Working {
    if (this.buffer.length === 0) return;
    const rows = yield* this.sorted();
    const stride = Math.max(LEAST_STRIDE, Math.ceil(rows.length / MOST_SAMPLES));
    const places = new Int32Array(Math.ceil(rows.length / stride)).map((_, i) => i * stride);
    const keyIds = this.sorting.keys.map(({ id }) => id);
    const samples = keptBatch([takeRows(rows, selectionOf(places), keyIds)], keyIds);
    const piece = this.store.add(rows, this.sorting.ids, this.firstMorsel);
    this.runs.push({ ...piece, samples, stride });
    this.storedBytes += piece.bytes;
    this.buffer.clear();
  }
}

export const RUNS = defineRecipe<Sorting, Sink<Run[]>>('runs', (sorting, execution) => new Runs(sorting, execution));
