import { type Allocator, onHeap } from './allocate.js';
import { type Batch, columnOf } from './batch.js';
import { concat } from './concat.js';
import { withoutMemory } from './renew.js';
import { withTemporaries } from './scratch.js';
import type { Vector } from './vector.js';

declare const lasting: unique symbol;

/** A vector in memory of its own, which may be held after the batch that it came from is gone. */
export type Kept<T extends Vector = Vector> = T & { readonly [lasting]: true };

export interface KeptBatch extends Batch {
  readonly columns: ReadonlyMap<number, Kept>;
}

/** A copy of one or more vectors of a type, end to end. It lasts as long as `memory` does. */
export const keptTogether = (vectors: readonly Vector[], memory: Allocator = onHeap): Kept =>
  concat(vectors, memory) as Kept;

export const kept = (vector: Vector, memory?: Allocator): Kept => keptTogether([vector], memory);

/** A copy of the columns `ids` of one or more batches, end to end. */
export function keptBatch(batches: readonly Batch[], ids: readonly number[], memory?: Allocator): KeptBatch {
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  const copyOf = (id: number): Kept => {
    const vectors = batches.map((batch) => columnOf(batch, id));
    return withTemporaries(length, (isOwn) => keptTogether(isOwn ? withoutMemory(vectors) : vectors, memory));
  };
  return { length, columns: new Map(ids.map((id) => [id, copyOf(id)])) };
}
