import type { Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import type { Batch } from '../vector/batch.js';
import type { MemoryBudget } from '../vector/memory.js';

/** The ids of the columns that a reader will look at. A batch may hold more. */
export type Wanted = ReadonlySet<number>;

/** One run of a query, as its operators see it. */
export interface Execution {
  readonly settings: Settings;
  readonly memory: MemoryBudget;
  /** Whether each node's work is being recorded, so that none may be swapped for a copy. */
  readonly isObserved: boolean;
  /** Streams the rows of an input. */
  readonly batches: (relation: Relation, wanted: Wanted) => Iterable<Batch>;
}

/** About the most that an operator lets the values of one batch grow to. */
export const BATCH_BYTES = 4 << 20;

/** What an operator yields while it has no rows yet, so that the caller can breathe, report progress or stop. */
export const TICK: Batch = { length: 0, columns: new Map() };

/** Changes each batch that has rows, and passes ticks on. */
export function* mapBatches(batches: Iterable<Batch>, change: (batch: Batch) => Batch): Generator<Batch> {
  for (const batch of batches) yield batch.length > 0 ? change(batch) : TICK;
}
