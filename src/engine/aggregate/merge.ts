// Stored groups are merged a range of buckets at a time, on any thread.
import { bindCall } from '../../expressions/bind.js';
import { type Attribute, type BoundCall, referenceTo } from '../../plan/bound.js';
import type { Measure } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch, columnOf, takeRows } from '../../vector/batch.js';
import { rowsWhere } from '../../vector/nulls.js';
import { withTemporaries } from '../../vector/scratch.js';
import { roomOf, TICK } from '../execution.js';
import { batchesOfSlices } from '../feeds/stored.js';
import type { Reader } from '../flow.js';
import { hashesOf } from '../memory/buckets.js';
import { checkWhole } from '../memory/budget.js';
import { bytesOfBatch, bytesOfSlices, type Slice } from '../memory/store.js';
import { defineRecipe } from '../recipe.js';
import { Groups } from './groups.js';
import { type Aggregation, storedIdsOf } from './sink.js';

/** A bucket that is too large is read several times, for some of its keys each time. */
const MOST_PASSES = 64;

/** A group is as early as the earliest of its rows. */
export const earliestOf = (ordinal: Attribute, attribute: Attribute, settings: Settings): Measure => ({
  attribute,
  call: bindCall('min', [referenceTo(ordinal)], settings) as BoundCall,
});

export const MERGED = defineRecipe<Aggregation, Reader<readonly Slice[]>>('merged', (aggregation, execution) => {
  const { settings, budget } = execution;
  const { measures, ordinal, lease } = aggregation;
  const all = ordinal ? [...measures, earliestOf(ordinal, ordinal, settings)] : measures;
  const groups = new Groups({ ...aggregation, measures: all }, settings, false);
  const keys = aggregation.keys.map(({ attribute, value }) => ({ id: attribute.id, type: value.type }));

  const stateIds = measures.map(({ attribute }) => attribute.id);

  /** Gives the bytes of the states that it took. */
  function absorb(whole: Batch, pass: number, passes: number): number {
    const isInPass = (hash: number): number => Number((hash & 0xffffff) % passes === pass);
    const batch = passes === 1 ? whole : takeRows(whole, rowsWhere(Uint8Array.from(hashesOf(whole, keys), isInPass)));
    if (batch.length === 0) return 0;
    const ids = groups.groupsIn(batch);
    measures.forEach(({ attribute }, i) => groups.measures[i].absorb(ids, columnOf(batch, attribute.id)));
    if (ordinal) groups.measures[measures.length].add(batch, ids);
    return bytesOfBatch(batch, stateIds);
  }

  return function* (morsels, { memory }): Generator<Batch> {
    for (const slices of morsels) {
      const needed = Math.ceil(bytesOfSlices(slices) / roomOf(execution));
      const passes = keys.length > 0 ? Math.min(MOST_PASSES, Math.max(needed, 1)) : 1;
      for (let pass = 0; pass < passes; pass++) {
        let taken = 0;
        for (const batch of batchesOfSlices(slices, storedIdsOf(aggregation), execution)) {
          taken += withTemporaries(batch.length, () => absorb(batch, pass, passes));
          // Only what single groups hold can be too much. A table of many key columns is large even when empty.
          checkWhole(Math.min(groups.bytes, 2 * taken), lease, budget);
          yield TICK;
        }
        yield* groups.results(settings.batchSize, memory);
        groups.clear();
      }
    }
  };
});
