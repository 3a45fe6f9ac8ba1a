import type { Batch } from '../../vector/batch.js';
import { TICK } from '../execution.js';
import type { Reader } from '../flow.js';
import { checkWhole } from '../memory/budget.js';
import { defineRecipe } from '../recipe.js';
import type { LongRange } from '../sort/cuts.js';
import type { Sorting } from '../sort/order.js';
import { gathered, type Range, sortRange } from '../sort/ranges.js';
import { Workbench } from '../sort/workbench.js';
import { LongPartition, type Stretch } from './long-partition.js';
import { type Block, compileMeasures, type WindowShape, withMeasures } from './measures.js';

interface Windowing {
  readonly sorting: Sorting;
  readonly window: WindowShape;
  /** The stored columns that the measures or later steps read. */
  readonly ids: readonly number[];
  /** Whether a measure calls a user's function, which may keep what it is given. */
  readonly isOwn: boolean;
}

/** Sorts each range, and adds the window's columns. */
export const WINDOWED = defineRecipe<Windowing, Reader<Range | LongRange>>(
  'windowed',
  ({ sorting, window, ids, isOwn }, execution) => {
    const { settings, budget } = execution;
    const measures = compileMeasures(window, settings);
    const partitionKeys = window.partitionBy.length;
    const peerKeys = partitionKeys + window.orderBy.length;
    const bench = new Workbench(budget, isOwn);

    /** No block splits rows that tie in `depth` keys. `undefined` stands for a pause. */
    function* blocksOf(range: Range, depth: number): Generator<Block | undefined> {
      const steps = sortRange(range, sorting, bench, execution);
      let step = steps.next();
      for (; !step.done; step = steps.next()) yield;
      const { ties } = step.value;
      for (let start = 0, end: number; start < ties.length; start = end) {
        const last = Math.min(ties.length, start + settings.batchSize);
        // A block ends a little early if it can, so that it is one batch.
        for (end = last; end > start && end < ties.length && ties[end] >= depth;) end--;
        if (end === start) for (end = last; end < ties.length && ties[end] >= depth;) end++;
        yield { rows: gathered(step.value, start, end, ids, bench), ties: ties.subarray(start, end) };
      }
    }

    const stretchOf = ({ ranges, peers }: LongRange['stretches'][number]): Stretch => ({
      peers,
      *blocks(): Generator<Block | undefined> {
        let isFirst = true;
        for (const range of ranges) {
          for (const block of blocksOf(range, peers ? Infinity : peerKeys)) {
            // The row before a range's first is in another range.
            if (block && (isFirst || peers)) block.ties[0] = isFirst ? partitionKeys : peerKeys;
            isFirst &&= !block;
            yield block;
          }
        }
      },
    });

    function* batchesOf(range: Range | LongRange): Generator<Batch> {
      if ('stretches' in range) {
        const check = (bytes: number): void => checkWhole(bytes, sorting.lease, budget);
        const stretches = range.stretches.map(stretchOf);
        return yield* new LongPartition(stretches, range.length, window, measures, ids, bench, check).batches();
      }
      for (const block of blocksOf(range, partitionKeys))
        yield block ? bench.run(() => withMeasures(block, window, measures)) : TICK;
    }

    return function* (ranges): Generator<Batch> {
      try {
        for (const range of ranges) yield* batchesOf(range);
      } finally {
        bench.close();
      }
    };
  },
);
