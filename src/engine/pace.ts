import type { Bound } from '../plan/bound.js';
import { someNode } from '../plan/bound-tree.js';
import { type Batch, sliceRows } from '../vector/batch.js';
import { bytesOf } from '../vector/size.js';
import type { Vector } from '../vector/vector.js';
import { BATCH_BYTES } from './execution.js';

/** Functions whose result can be far larger than their arguments. */
const GROWING = /^(sequence|array_repeat|array_insert|repeat|lpad|rpad|space|randstr)$/;

/** Feeds expressions that build large values a few rows at first, and then as many as have been seen to fit a batch. */
export class Pace {
  private rows: number;
  private bytes = 0;

  constructor(values: readonly Bound[]) {
    const grows = values.some((value) =>
      someNode(value, (node) => node.kind === 'call' && GROWING.test(node.function)),
    );
    this.rows = grows ? 16 : Infinity;
  }

  /** Counts a result of the latest piece. */
  note(result: Vector): void {
    if (this.rows !== Infinity && result.kind !== 'constant') this.bytes += bytesOf(result);
  }

  cut(batches: Iterable<Batch>): Iterable<Batch> {
    return this.rows === Infinity ? batches : this.pieces(batches);
  }

  private *pieces(batches: Iterable<Batch>): Generator<Batch> {
    for (const batch of batches) {
      if (batch.length === 0) yield batch;
      for (let start = 0, end: number; start < batch.length; start = end) {
        end = Math.min(batch.length, start + this.rows);
        this.bytes = 0;
        yield sliceRows(batch, start, end);
        const fitting = Math.ceil((BATCH_BYTES * (end - start)) / (this.bytes + 1));
        this.rows = Math.min(fitting, 16 * this.rows, 2 ** 30);
      }
    }
  }
}
