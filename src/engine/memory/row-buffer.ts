import type { Batch } from '../../vector/batch.js';
import { type KeptBatch, keptBatch } from '../../vector/kept.js';
import { Arena } from './arena.js';
import type { Budget } from './budget.js';
import { bytesOfBatch } from './store.js';

/** Gathers batches that will be reordered together, in memory that it uses again and again. */
export class RowBuffer {
  length = 0;
  bytes = 0;
  private batches: KeptBatch[] = [];
  private readonly arena: Arena;

  constructor(
    private readonly ids: readonly number[],
    budget: Budget,
  ) {
    this.arena = new Arena(budget);
  }

  add(batch: Batch): void {
    if (batch.length === 0) return;
    const copy = keptBatch([batch], this.ids, this.arena.allocate);
    this.batches.push(copy);
    this.length += copy.length;
    this.bytes += bytesOfBatch(copy, this.ids);
  }

  /** All of its rows, of which it must have some. They last until it is cleared. */
  rows(): KeptBatch {
    if (this.batches.length > 1) this.batches = [keptBatch(this.batches, this.ids, this.arena.allocate)];
    return this.batches[0];
  }

  clear(): void {
    [this.batches, this.length, this.bytes] = [[], 0, 0];
    this.arena.clear();
  }
}
