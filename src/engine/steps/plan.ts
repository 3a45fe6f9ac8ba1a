// The flows of the operators that hold nothing.
import { mayRunOnAll } from '../../functions/operators/guarded.js';
import {
  type Compute,
  type Filter,
  type Generate,
  generatedBy,
  idsOf,
  type Limit,
  readBy,
  type Relation,
  type Union,
} from '../../plan/relation.js';
import type { Bound } from '../../plan/bound.js';
import { inTicks, type Working } from '../../plan/working.js';
import { type Batch, sliceRows } from '../../vector/batch.js';
import { TICK, type Wanted } from '../execution.js';
import { flowOfPieces, storeRows } from '../feeds/stored.js';
import { carriedBy, EMPTY_FLOW, endToEnd, type Flow, ownFlow, type Step, withRepeats, withStep } from '../flow.js';
import { filtersThrough, sparing, splitFilters, withKeyFilters } from '../join/key-filter.js';
import { rowsOf } from '../pipeline/run.js';
import { type Need, needCaller, type Planner } from '../planner.js';
import type { Recipe } from '../recipe.js';
import { orderedFlowOf } from '../sort/plan.js';
import { withOwnStep } from './chain.js';
import { GENERATE } from './generate.js';
import { COMPUTE, FILTER, readByAssignments, RENAME } from './streaming.js';

interface Streaming {
  readonly input: Relation;
  readonly values: readonly Bound[];
  /** What it needs of its input. */
  readonly below: Need;
  readonly step: (wanted: Wanted) => Recipe<Step>;
  /** The filters on its own columns. */
  readonly after?: Need['keyFilters'];
}

function* streamed({ input, values, below, step, after = [] }: Streaming, need: Need, planner: Planner): Working<Flow> {
  if (needCaller(values)) {
    const flow = yield* orderedFlowOf(input, { wanted: below.wanted, mayStop: need.mayStop }, planner);
    return withKeyFilters(withOwnStep(flow, step(need.wanted), below.wanted, planner), need.keyFilters);
  }
  const flow = yield* planner.flowOf(input, { ...need, ...below });
  return withKeyFilters(withStep(flow, step(carriedBy(flow, need.wanted))), after);
}

export function compute({ input, assignments }: Compute, need: Need, planner: Planner): Working<Flow> {
  const [keyFilters, after] = filtersThrough(assignments, need.keyFilters, true);
  const below = { wanted: readByAssignments(assignments, need.wanted), keyFilters };
  const values = assignments.map(({ value }) => value);
  return streamed({ input, values, below, after, step: (wanted) => COMPUTE({ assignments, wanted }) }, need, planner);
}

/** Cheap filters that follow one another are one step, unless each must have its own rows counted. */
export function filter(node: Filter, need: Need, planner: Planner): Working<Flow> {
  const nodes = [node];
  let { input } = node;
  if (!planner.isProfiled && mayRunOnAll(node.condition))
    for (; input.kind === 'filter' && mayRunOnAll(input.condition); input = input.input) nodes.push(input);
  const conditions = nodes.map(({ condition }) => condition).reverse();
  const read = nodes.reduce((ids, each) => readBy(each, ids), new Set(need.wanted));
  const below = { wanted: read, keyFilters: sparing(need.keyFilters) };
  return streamed(
    { input, values: conditions, below, step: (wanted) => FILTER({ conditions, wanted }) },
    need,
    planner,
  );
}

export function* generate(whole: Generate, need: Need, planner: Planner): Working<Flow> {
  const { input, ...node } = whole;
  const made = new Set(idsOf(generatedBy(node)));
  const [after, keyFilters] = splitFilters(need.keyFilters, made);
  const below = {
    wanted: readBy(whole, new Set([...need.wanted].filter((id) => !made.has(id)))),
    keyFilters: sparing(keyFilters),
  };
  return withRepeats(
    yield* streamed(
      { input, values: [node.call], below, after, step: (wanted) => GENERATE({ node, wanted }) },
      need,
      planner,
    ),
  );
}

/** A relation's rows in order on the calling thread. Nothing runs until the first is asked for. */
function* lazyRowsOf(relation: Relation, need: Need, planner: Planner): Generator<Batch> {
  yield* rowsOf(yield* inTicks(orderedFlowOf(relation, need, planner), TICK), need.wanted, planner);
}

function* lastRows(batches: Iterable<Batch>, count: number): Generator<Batch> {
  const kept: Batch[] = [];
  let extra = -count;
  for (const batch of batches) {
    if (batch.length > 0) kept.push(batch);
    extra += batch.length;
    while (kept.length > 0 && kept[0].length <= extra) extra -= (kept.shift() as Batch).length;
    yield TICK;
  }
  yield* kept.map((batch, i) => (i === 0 && extra > 0 ? sliceRows(batch, extra, batch.length) : batch));
}

export function* rowsBetween(batches: Iterable<Batch>, first: number, last: number): Generator<Batch> {
  let seen = 0;
  for (const batch of batches) {
    const [start, end] = [Math.max(first - seen, 0), Math.min(last - seen, batch.length)];
    yield start < end ? sliceRows(batch, start, end) : TICK;
    seen += batch.length;
    if (seen >= last) return;
  }
}

const HOLDER = { name: 'A limit in a very deep query', advice: 'Ask for fewer rows' };

export function* limit(
  { input, offset, count, fromEnd }: Limit,
  { wanted, keyFilters }: Need,
  planner: Planner,
): Working<Flow> {
  if (count === 0) return EMPTY_FLOW;
  const all = yield* orderedFlowOf(input, { wanted, mayStop: !fromEnd && count !== Infinity }, planner);
  const rows = rowsOf(all, wanted, planner);
  const flow = ownFlow(() => (fromEnd ? lastRows(rows, count) : rowsBetween(rows, offset, offset + count)));
  if (!planner.isDeep) return withKeyFilters(flow, keyFilters);
  const [ids, lease] = [[...wanted], planner.leases.lease(HOLDER)];
  return withKeyFilters(flowOfPieces(yield* storeRows(flow, ids, lease, planner), ids, [lease], planner), keyFilters);
}

export function* union({ columns, branches }: Union, need: Need, planner: Planner): Working<Flow> {
  const flows: Flow[] = [];
  for (const { input, ids } of branches) {
    const pairs = columns.flatMap(({ id }, i) => (need.wanted.has(id) ? [[id, ids[i]] as const] : []));
    const inner = new Map(pairs);
    const keyFilters = need.keyFilters?.map((each) => ({ ...each, id: inner.get(each.id) as number }));
    const below = { ...need, wanted: new Set(inner.values()), keyFilters };
    const flow =
      need.mayStop && !planner.isDeep
        ? ownFlow(() => lazyRowsOf(input, below, planner))
        : yield* orderedFlowOf(input, below, planner);
    flows.push(withStep(flow, RENAME(pairs)));
  }
  return endToEnd(flows);
}
