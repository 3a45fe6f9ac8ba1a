import { type Aggregate, readBy } from '../../plan/relation.js';
import { inTicks, type Working } from '../../plan/working.js';
import { onHeap } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { morselBytesOf, TICK, type Wanted } from '../execution.js';
import { type Flow, flowFrom, type Ordinal, ownFlow, type Reading } from '../flow.js';
import { filtersThrough, withKeyFilters } from '../join/key-filter.js';
import { type Bucketed, bucketRanges, slicesIn } from '../memory/buckets.js';
import { newOrdinal } from '../memory/ordinals.js';
import { bytesOfSlices, inMorselOrder, wholeOf } from '../memory/store.js';
import { rowsOf, runInto } from '../pipeline/run.js';
import { type Need, needCaller, type Planner } from '../planner.js';
import { inOrder, orderedFlowOf } from '../sort/plan.js';
import { rowsBetween } from '../steps/plan.js';
import { Groups, valuesOf } from './groups.js';
import { earliestOf, MERGED } from './merge.js';
import { type Aggregation, GROUPS, GroupSink } from './sink.js';

const HOLDER = { name: 'An aggregation', advice: 'Group by fewer or coarser keys' };

function* resultsOf(groups: Groups, { memory }: Reading, { settings }: Planner): Generator<Batch> {
  yield* groups.results(settings.batchSize, memory);
  groups.release();
}

/** The flow of the groups, from what the sinks gave. `given` is the ordinal that one of the measures makes. */
function groupsFlow(
  outputs: readonly (Groups | Bucketed[])[],
  aggregation: Aggregation,
  planner: Planner,
  given?: Ordinal,
): Flow {
  const { keys, lease } = aggregation;
  const [own] = outputs;
  if (own instanceof Groups) return { ...ownFlow((reading) => resultsOf(own, reading, planner)), ordinal: given };
  const pieces = inMorselOrder(outputs as Bucketed[][]);
  const ranges = bucketRanges(pieces, morselBytesOf(bytesOfSlices(pieces.map(wholeOf)), planner));
  const feed = {
    reader: MERGED(aggregation),
    morsels: ranges.map((range) => slicesIn(pieces, range)),
    rows: pieces.reduce((sum, { length }) => sum + length, 0),
    isOwn: keys.length === 0 || needCaller(valuesOf(aggregation)),
  };
  return {
    ...flowFrom(feed, [lease]),
    ordinal: aggregation.ordinal ? { attribute: aggregation.ordinal, isUnique: true } : given,
  };
}

/** Fills a sink on the calling thread, outside any scratch. */
function* fillAlone(sink: GroupSink, batches: Iterable<Batch>): Working {
  for (const batch of batches) {
    if (batch.length > 0) sink.add(batch);
    yield;
    yield* sink.settle();
  }
}

/** Without measures, each group can come out as soon as it is met, until the first are stored. */
function* distinctRows(
  batches: Iterable<Batch>,
  aggregation: Aggregation,
  wanted: Wanted,
  planner: Planner,
): Generator<Batch> {
  const sink = new GroupSink(aggregation, planner);
  let given = 0;
  for (const _ of fillAlone(sink, batches)) {
    yield TICK;
    if (sink.hasStored) continue;
    yield* sink.groups.results(planner.settings.batchSize, onHeap, given);
    given = sink.groups.count;
  }
  if (!sink.hasStored) return sink.groups.release();
  const stored = groupsFlow([yield* inTicks(sink.finish(true), TICK)], aggregation, planner);
  yield* rowsBetween(rowsOf(yield* inTicks(inOrder(stored, wanted, planner), TICK), wanted, planner), given, Infinity);
}

/** Groups come in the order of their first rows, however many threads and spills there are. */
export function* aggregate(node: Aggregate, need: Need, planner: Planner): Working<Flow> {
  const { input, keys, measures } = node;
  const [keyFilters, after] = filtersThrough(keys, need.keyFilters, false);
  const isBound = needCaller(valuesOf(node));
  const below = { wanted: readBy(node), keyFilters };
  const plain = {
    keys,
    measures,
    wanted: need.wanted,
    lease: planner.leases.lease(HOLDER),
    ordinal: keys.length > 0 ? newOrdinal() : undefined,
  };
  if (need.mayStop && !planner.isDeep && keys.length > 0 && measures.length === 0) {
    const batches = rowsOf(yield* orderedFlowOf(input, { ...below, mayStop: true }, planner), below.wanted, planner);
    return withKeyFilters(
      ownFlow(() => distinctRows(batches, plain, need.wanted, planner)),
      after,
    );
  }
  if (isBound) {
    const sink = new GroupSink(plain, planner);
    yield* fillAlone(sink, rowsOf(yield* orderedFlowOf(input, below, planner), below.wanted, planner));
    return withKeyFilters(groupsFlow([yield* sink.finish(true)], plain, planner), after);
  }
  let flow = yield* planner.flowOf(input, below);
  const takesAnyOrder =
    flow.ordinal && (keys.length === 0 || flow.ordinal.isUnique) && !new GroupSink(plain, planner).prefersLongRuns;
  if (!takesAnyOrder) flow = yield* inOrder(flow, below.wanted, planner);
  // Rows that are out of order need not be sorted: their groups can be, and those are fewer.
  const earliest = flow.ordinal && plain.ordinal && earliestOf(flow.ordinal.attribute, plain.ordinal, planner.settings);
  const aggregation = earliest ? { ...plain, measures: [...measures, earliest], ordinal: undefined } : plain;
  const outputs = yield* runInto(GROUPS(aggregation), flow, planner);
  return withKeyFilters(
    groupsFlow(outputs, aggregation, planner, earliest && { attribute: earliest.attribute, isUnique: true }),
    after,
  );
}
