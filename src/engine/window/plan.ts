import { expressionsOf, readBy, type Window } from '../../plan/relation.js';
import { type Batch, sliceRows, takeRows } from '../../vector/batch.js';
import { selectionOf } from '../../vector/vector.js';
import { inTicks, type Working } from '../execution.js';
import { type Flow, flowFrom, type Reader } from '../flow.js';
import { withKeyFilters } from '../join/key-filter.js';
import { Arena } from '../memory/arena.js';
import { type Need, needCaller, type Planner } from '../planner.js';
import { defineRecipe } from '../recipe.js';
import { ASCENDING, type Sorting } from '../sort/order.js';
import { keyedFlowOf, sortedRanges } from '../sort/plan.js';
import { type Range, type SortedRows, sortRange } from '../sort/ranges.js';
import { withMeasures } from './window.js';

const HOLDER = { name: 'A window', advice: 'Filter or select fewer columns first' };

const WINDOWED = defineRecipe<{ sorting: Sorting; node: Omit<Window, 'input'> }, Reader<Range>>(
  'windowed',
  ({ sorting, node }, execution) => {
    const { settings, budget } = execution;
    const { batchSize } = settings;
    function* batchesOf({ rows: all, order, ties }: Required<SortedRows>): Generator<Batch> {
      for (let start = 0, end: number; start < order.length; start = end) {
        for (
          end = Math.min(order.length, start + batchSize);
          end < order.length && ties[end] >= node.partitionBy.length;
        )
          end++;
        const rows = withMeasures(
          node,
          takeRows(all, selectionOf(order.subarray(start, end))),
          ties.subarray(start, end),
          settings,
        );
        // The last partition runs a little past a batch, and halves make better batches than a whole and a crumb.
        const size = Math.ceil(rows.length / Math.ceil(rows.length / batchSize));
        for (let at = 0; at < rows.length; at += size) yield sliceRows(rows, at, Math.min(rows.length, at + size));
      }
    }
    return function* (ranges): Generator<Batch> {
      const arena = new Arena(budget);
      try {
        for (const range of ranges) {
          yield* batchesOf((yield* inTicks(sortRange(range, sorting, arena, execution))) as Required<SortedRows>);
          arena.clear();
        }
      } finally {
        arena.clear();
      }
    };
  },
);

/** Rows come out sorted by partition and order, as they do in Spark. */
export function* window(whole: Window, need: Need, planner: Planner): Working<Flow> {
  const { input, ...node } = whole;
  const { partitionBy, orderBy, measures } = node;
  const wanted = readBy({ ...whole, partitionBy: [] }, new Set(need.wanted));
  for (const { attribute } of measures) wanted.delete(attribute.id);
  const [flow, keys] = yield* keyedFlowOf(
    input,
    [...partitionBy.map((value) => ({ value, ...ASCENDING })), ...orderBy],
    { wanted },
    planner,
  );
  const [sorting, feed] = yield* sortedRanges(
    flow,
    { keys, partitionKeys: partitionBy.length },
    wanted,
    HOLDER,
    planner,
  );
  const reader = WINDOWED({ sorting, node });
  return withKeyFilters(
    flowFrom({ ...feed, reader, isOwn: needCaller(expressionsOf(whole)) }, [sorting.lease]),
    need.keyFilters,
  );
}
