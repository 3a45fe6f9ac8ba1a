import type { Settings } from '../settings/settings.js';
import type { Batch } from '../vector/batch.js';
import type { Budget } from './memory/budget.js';

/** The ids of the columns that a reader will look at. A batch may hold more. */
export type Wanted = ReadonlySet<number>;

/** One run of a query, as each of its threads sees it. */
export interface Execution {
  readonly settings: Settings;
  readonly budget: Budget;
}

/** About the most that an operator lets the values of one batch grow to. */
export const BATCH_BYTES = 4 << 20;

/** What an operator yields while it has no rows yet, so that the caller can breathe, report progress or stop. */
export const TICK: Batch = { length: 0, columns: new Map() };

/** The most bytes of rows that one thread works on at once. Under a tiny budget it is still a few megabytes. */
export const roomOf = ({ settings, budget }: Execution): number =>
  Math.max(budget.share / 2, settings.leastSharedBytes / 4);

/** The bytes of rows that one thread reorders at a time: few enough for its cache, or for one turn of the event loop. */
export const grainOf = (execution: Execution): number =>
  Math.min(execution.settings.leastSharedBytes / (execution.settings.isPaced ? 4 : 1), roomOf(execution));

/** How many of `total` stored bytes make a morsel. More bytes make larger ones, since each reads a part of every piece. */
export const morselBytesOf = (total: number, execution: Execution): number =>
  Math.min(Math.max(execution.settings.leastSharedBytes / 2, total / 64), roomOf(execution));
