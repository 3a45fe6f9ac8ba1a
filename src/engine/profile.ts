import type { Relation } from '../plan/relation.js';
import type { Batch } from '../vector/batch.js';
import type { Observer } from './execute.js';

/** What an operator gave, and the milliseconds that it and its inputs took. */
export interface Work {
  rows: number;
  milliseconds: number;
}

/** Records each operator's work in `profile`. */
export const profileInto = (profile: Map<Relation, Work>): Observer =>
  function* (node, batches): Generator<Batch> {
    const work = profile.get(node) ?? { rows: 0, milliseconds: 0 };
    profile.set(node, work);
    let since = performance.now();
    for (const batch of batches) {
      work.rows += batch.length;
      work.milliseconds += performance.now() - since;
      yield batch;
      since = performance.now();
    }
    work.milliseconds += performance.now() - since;
  };
