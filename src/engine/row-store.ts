import { type Batch, takeRows } from '../vector/batch.js';
import { concat, concatLazily } from '../vector/concat.js';
import { bytesOf } from '../vector/size.js';
import { selectionOf, type Vector } from '../vector/vector.js';
import { canSweep, runsToSweep, sweep } from '../vector/sweep.js';
import { TICK, type Wanted } from './execution.js';

/** Text in shared memory belongs to a cache, which holds it anyway. */
const isShared = (base: Vector): boolean => base.kind === 'bytes' && !(base.data.buffer instanceof ArrayBuffer);

/** Gathers batches into one, for an operator that needs all of its input at once. */
export class RowStore {
  length = 0;
  bytes = 0;
  private readonly pieces = new Map<number, Vector[]>();

  /** `perRow` is what the operator will need beside the rows themselves. */
  constructor(
    private readonly account: (bytes: number) => void,
    private readonly perRow: number,
  ) {}

  /** Keeps those of `ids` that the batch has. */
  add(batch: Batch, ids: Iterable<number> = batch.columns.keys()): void {
    if (batch.length === 0) return;
    this.length += batch.length;
    for (const id of ids) {
      const vector = batch.columns.get(id);
      if (!vector) continue;
      // A copy, since a few chosen rows would otherwise keep their whole batch alive.
      const isSparse = vector.kind === 'indexed' && vector.length * 2 < vector.base.length && !isShared(vector.base);
      const piece = isSparse ? concat([vector]) : vector;
      if (!this.pieces.get(id)?.push(piece)) this.pieces.set(id, [piece]);
      this.bytes += bytesOf(piece);
    }
    // Joining the pieces takes as much again.
    this.account(2 * this.bytes + this.perRow * this.length);
  }

  /** Everything so far. The store is empty after this, though its account stands. */
  drain(): Batch {
    const columns = new Map<number, Vector>();
    for (const [id, pieces] of this.pieces) {
      this.pieces.delete(id);
      columns.set(id, concatLazily(pieces));
    }
    const { length } = this;
    this.length = this.bytes = 0;
    return { length, columns };
  }
}

/** The rows of `all` in the given order, a batch at a time. Only `wanted` columns are worth copying ahead. */
export function* inOrder(all: Batch, order: Int32Array, wanted: Wanted, batchSize: number): Generator<Batch> {
  const runs = runsToSweep(order, batchSize);
  const swept = new Map<number, Vector[]>();
  for (const [id, vector] of all.columns) {
    if (!runs || !wanted.has(id) || !canSweep(vector)) continue;
    swept.set(id, sweep(vector, order, runs, batchSize).reverse());
    yield TICK;
  }
  for (let start = 0; start < order.length; start += batchSize) {
    const { length, columns } = takeRows(all, selectionOf(order.subarray(start, start + batchSize)));
    yield {
      length,
      columns: new Map([...columns, ...[...swept].map(([id, parts]) => [id, parts.pop() as Vector] as const)]),
    };
  }
}
