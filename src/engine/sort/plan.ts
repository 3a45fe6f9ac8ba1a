import type { Bound } from '../../plan/bound.js';
import { computeOver, type Relation, type Sort, type SortKey } from '../../plan/relation.js';
import { inTicks, type Working } from '../../plan/working.js';
import type { Batch } from '../../vector/batch.js';
import type { Holder } from '../../vector/memory.js';
import { TICK, type Wanted } from '../execution.js';
import { batchesOfSlices } from '../feeds/stored.js';
import { type Feed, type Flow, flowFrom, type Reader } from '../flow.js';
import { sparing, withKeyFilters } from '../join/key-filter.js';
import { inMorselOrder } from '../memory/store.js';
import { runInto } from '../pipeline/run.js';
import type { Need, Planner } from '../planner.js';
import { defineRecipe } from '../recipe.js';
import { asColumns } from '../steps/chain.js';
import { rangesOf } from './cuts.js';
import { ASCENDING, type SortColumn, type Sorting } from './order.js';
import { gathered, type Range, sortRange } from './ranges.js';
import { RUNS } from './runs.js';
import { Workbench } from './workbench.js';

const HOLDER = { name: 'A sort', advice: 'Add a limit, filter first' };

const SORTED = defineRecipe<{ sorting: Sorting; wanted: Wanted }, Reader<Range>>(
  'sorted',
  ({ sorting, wanted }, execution) =>
    function* (ranges): Generator<Batch> {
      const { batchSize } = execution.settings;
      const bench = new Workbench(execution.budget);
      try {
        for (const range of ranges) {
          const { slices, low, high } = range;
          if (slices.length === 1) {
            const [{ piece, start, end }] = slices;
            const exact = { piece, start: start + (low?.row ?? 0), end: high ? start + high.row : end };
            yield* batchesOfSlices([exact], [...wanted], execution);
            continue;
          }
          const sorted = yield* inTicks(sortRange(range, sorting, bench, execution), TICK);
          for (let start = 0; start < sorted.order.length; start += batchSize)
            yield gathered(sorted, start, start + batchSize, wanted, bench);
        }
      } finally {
        bench.close();
      }
    },
);

/** The flow of `input` with a column for each key. */
export function* keyedFlowOf(
  input: Relation,
  keys: readonly SortKey[],
  need: Need,
  planner: Planner,
): Working<[Flow, SortColumn[]]> {
  const { columns, assignments } = asColumns(keys.map(({ value }): Bound => value));
  const wanted = new Set([...need.wanted, ...columns.map(({ id }) => id)]);
  const flow = yield* planner.flowOf(computeOver(input, assignments), { wanted, keyFilters: need.keyFilters });
  return [
    flow,
    keys.map(({ descending, nullsFirst }, i) => ({ id: columns[i].id, type: columns[i].type, descending, nullsFirst })),
  ];
}

/** Stores a flow in sorted runs, and gives its ranges as a feed's morsels. Rows that tie keep their order. */
export function* sortedRanges(
  flow: Flow,
  given: Omit<Sorting, 'ids' | 'lease'>,
  wanted: Wanted,
  holder: Holder,
  planner: Planner,
): Working<[Sorting, Omit<Feed, 'reader'>]> {
  const last = flow.ordinal?.attribute;
  const keys = last ? [...given.keys, { id: last.id, type: last.type, ...ASCENDING }] : given.keys;
  const ids = [...new Set([...wanted, ...keys.map(({ id }) => id)])];
  const sorting = { ...given, keys, ids, lease: planner.leases.lease(holder) };
  const runs = inMorselOrder(yield* runInto(RUNS(sorting), flow, planner));
  const morsels = yield* rangesOf(runs, sorting, planner);
  return [sorting, { morsels, rows: runs.reduce((sum, { length }) => sum + length, 0) }];
}

function* sortedFlow(
  flow: Flow,
  keys: readonly SortColumn[],
  top: number | undefined,
  wanted: Wanted,
  planner: Planner,
): Working<Flow> {
  const [sorting, feed] = yield* sortedRanges(flow, { keys, top }, wanted, HOLDER, planner);
  return flowFrom({ ...feed, reader: SORTED({ sorting, wanted }) }, [sorting.lease]);
}

/** The flow with its rows in order, if they were not. */
export function* inOrder(flow: Flow, wanted: Wanted, planner: Planner): Working<Flow> {
  return flow.ordinal ? yield* sortedFlow(flow, [], undefined, wanted, planner) : flow;
}

export function* orderedFlowOf(relation: Relation, need: Need, planner: Planner): Working<Flow> {
  return yield* inOrder(yield* planner.flowOf(relation, need), need.wanted, planner);
}

export function* sort({ input, keys, top }: Sort, { wanted, keyFilters }: Need, planner: Planner): Working<Flow> {
  const passes = top === undefined;
  const [flow, columns] = yield* keyedFlowOf(
    input,
    keys,
    { wanted, keyFilters: passes ? sparing(keyFilters) : [] },
    planner,
  );
  return withKeyFilters(yield* sortedFlow(flow, columns, top, wanted, planner), passes ? [] : keyFilters);
}
