import { fromPortable, type PortableError, toPortable } from '../../errors/portable.js';
import { SparkError } from '../../errors/errors.js';
import { bindCall } from '../../expressions/bind.js';
import { type Bound, constant } from '../../plan/bound.js';
import { inputsOf } from '../../plan/bound-tree.js';
import { computeOver, idsOf, type Join } from '../../plan/relation.js';
import type { Working } from '../../plan/working.js';
import { sharedWords } from '../../platform/threads.js';
import { fixedLayoutOf, sequenceOf } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { keptBatch } from '../../vector/kept.js';
import type { Wanted } from '../execution.js';
import { flowOfPieces, storeRows } from '../feeds/stored.js';
import { carriedBy, EMPTY_FLOW, endToEnd, type Flow, ownFlow, type Step, withRepeats, withStep } from '../flow.js';
import { Arena } from '../memory/arena.js';
import { type Lease, reserve } from '../memory/budget.js';
import { bytesOfSlices, type Piece, readTogether, wholeOf } from '../memory/store.js';
import { type Need, needCaller, type Planner } from '../planner.js';
import { defineRecipe } from '../recipe.js';
import { inOrder, orderedFlowOf } from '../sort/plan.js';
import { asColumns, withOwnStep } from '../steps/chain.js';
import { isWhole } from './dense-keys.js';
import { type Built, indexOf } from './join-index.js';
import { columnUnder, type KeyFilter, keyFiltersOf, sparing, splitFilters, withKeyFilters } from './key-filter.js';
import { type Keyed, partitionedJoin } from './partitioned.js';
import { leftoversOf, Probe, type Target } from './probe.js';
import { type Matching, type Side, sidesOf } from './sides.js';

const HOLDER = { name: 'One side of a join', advice: 'Filter it or select fewer columns first' };

/** What each thread's index takes for a row, about. */
const INDEX_BYTES = 32;
/** A join is partitioned if its build side is larger than this, or if the other threads' copies of its index would be. */
const MOST_BUILT_BYTES = 1 << 29;

/** A hash table of more keys takes too long to grow for one turn of the event loop. */
const MOST_PACED_ROWS = 1 << 20;

const MOST_KEY_FILTERS = 24;

interface Probing extends Target {
  readonly matching: Matching;
  readonly keys: readonly Bound[];
  readonly wanted: Wanted;
  /** What the build side raised. It counts only once a probing row needs that side. */
  readonly failure?: PortableError;
}

const PROBE = defineRecipe<Probing, Step>('probe', (probing, { settings }) => {
  const { matching, keys, wanted, failure } = probing;
  const probe = new Probe(matching, keys, wanted, settings);
  probe.aimAt(probing);
  return (batch): Iterable<Batch> => {
    if (failure && probe.guards.passing(batch, sequenceOf(batch.length)).length > 0) throw fromPortable(failure);
    return probe.run(batch);
  };
});

/** A side's flow with a column for each key. */
function* keyedFlowOf(
  { relation, keys: values, wanted }: Side,
  keyFilters: readonly KeyFilter[],
  planner: Planner,
): Working<Keyed & { flow: Flow }> {
  const { columns: keys, assignments } = asColumns(values);
  const ids = [...new Set([...wanted, ...idsOf(keys)])];
  const flow = yield* planner.flowOf(computeOver(relation, assignments), { wanted: new Set(ids), keyFilters });
  return { flow, ids, keys };
}

/** Where the filters from joins further on go: to either side, or after this one. */
function routed(
  { probe, build, matching }: ReturnType<typeof sidesOf>,
  filters: Need['keyFilters'],
): Record<'probe' | 'build' | 'after', KeyFilter[]> {
  const { givesPairs, ofProbe, ofBuild } = matching;
  const [onProbe, others] = splitFilters(filters, givesPairs && ofBuild !== 'none' ? new Set() : probe.wanted);
  const [onBuild, after] = splitFilters(others, ofProbe === 'none' ? build.wanted : new Set());
  // Where only matches come out, a filter on one side's key holds of the other's too.
  const givesMisses = [ofProbe, ofBuild].some((which) => which === 'unmatched' || which === 'marked');
  const across = (givesMisses ? [] : onProbe).flatMap((filter) => {
    const key = build.keys[probe.keys.findIndex((each) => columnUnder(each, false) === filter.id)];
    return key?.kind === 'reference' ? [{ ...filter, id: key.id }] : [];
  });
  return { probe: sparing(onProbe), build: sparing([...onBuild, ...across]), after };
}

/** The pieces as one batch that every thread can index, if there is room for that. */
function builtOf(
  pieces: readonly Piece[],
  { ids, keys }: Keyed,
  matching: Matching,
  lease: Lease,
  { budget, settings }: Planner,
): Target | undefined {
  if (pieces.length === 0) return {};
  const slices = pieces.map(wholeOf);
  const [length, bytes] = [pieces.reduce((sum, piece) => sum + piece.length, 0), bytesOfSlices(slices)];
  // An index copies keys of no fixed width, which may be most of the bytes.
  const indexBytes = INDEX_BYTES * length + (keys.every(({ type }) => fixedLayoutOf(type)) ? 0 : bytes);
  const needed = bytes + indexBytes * settings.threads;
  const isHuge = Math.max(bytes, indexBytes * (settings.threads - 1)) > MOST_BUILT_BYTES;
  const growsSlowly = settings.isPaced && length > MOST_PACED_ROWS && !keys.every(({ type }) => isWhole(type));
  if (isHuge || growsSlowly || !(reserve(needed, lease, budget) || needed <= budget.share / 4)) return undefined;
  const { allocate } = new Arena(budget, lease.words);
  const read = readTogether(slices, ids, allocate, budget);
  const rows = pieces.length === 1 && 'rows' in pieces[0] ? keptBatch([read], ids, allocate) : read;
  const matched = matching.ofBuild === 'none' ? undefined : sharedFlags(length);
  return { built: { rows, keys, nullsMatch: matching.nullsMatch }, matched };
}

const sharedFlags = (length: number): Uint8Array =>
  new Uint8Array(sharedWords(Math.ceil(length / 4)).buffer, 0, length);

function* probedFlow(side: Side, probing: Omit<Probing, 'keys'>, need: Need, planner: Planner): Working<Flow> {
  const { matching, built, matched } = probing;
  const { keys } = side;
  const wanted = keys.reduce((ids, key) => inputsOf(key, ids), new Set(side.wanted));
  const dropsMisses = matching.ofProbe === 'none' || matching.ofProbe === 'matched';
  if (dropsMisses && !built && !probing.failure) return EMPTY_FLOW;
  if (needCaller([...keys, ...matching.guards, ...matching.residual])) {
    const flow = yield* orderedFlowOf(side.relation, { ...need, wanted }, planner);
    return withOwnStep(flow, PROBE({ ...probing, keys }), wanted, planner);
  }
  const own = dropsMisses && built && planner.settings.optimize ? keyFiltersOf(keys, built) : [];
  let flow = yield* planner.flowOf(side.relation, {
    ...need,
    wanted,
    keyFilters: [...own, ...(need.keyFilters ?? [])].slice(0, MOST_KEY_FILTERS),
  });
  if (matched) flow = matching.givesPairs ? yield* inOrder(flow, wanted, planner) : { ...flow, ordinal: undefined };
  const joined = withStep(flow, PROBE({ ...probing, keys, wanted: carriedBy(flow, probing.wanted) }));
  return matching.givesPairs && !matching.isSingle ? withRepeats(joined) : joined;
}

/** Whether a side is a grouping by its keys, or by some of them, so that no key has two rows. */
function isKeyedBy({ relation, keys }: Side): boolean {
  const ids = new Set(keys.map((key) => columnUnder(key, false)));
  let node = relation;
  for (; node.kind === 'compute' || node.kind === 'filter'; node = node.input)
    for (const { attribute, value } of node.kind === 'compute' ? node.assignments.toReversed() : [])
      if (ids.has(attribute.id) && value.kind === 'reference') ids.add(value.id);
  return node.kind === 'aggregate' && node.keys.every(({ attribute }) => ids.has(attribute.id));
}

/** A guard may keep a key from raising an error, so the key is null where the guards fail. */
const guarded = ({ keys, ...side }: Side, { guards }: Matching, { settings }: Planner): Side => ({
  ...side,
  keys: keys.map((key) =>
    key.kind === 'reference'
      ? key
      : guards.reduceRight((value, guard) => bindCall('if', [guard, value, constant(null, key.type)], settings), key),
  ),
});

/** Rows come in the order of the probe side, and then the built rows that come out alone. */
export function* join(node: Join, need: Need, planner: Planner): Working<Flow> {
  const { wanted } = need;
  const sides = sidesOf(node, wanted);
  const { probe, matching } = sides;
  const filters = routed(sides, need.keyFilters);
  const { leases } = planner;
  const [gathered, lease] = [leases.lease(HOLDER), leases.lease(HOLDER)];
  let target: (Target & Pick<Probing, 'failure'>) | undefined;
  let build: (Keyed & { pieces: Piece[] }) | undefined;
  try {
    const { flow, ids, keys } = yield* keyedFlowOf(sides.build, filters.build, planner);
    // The order of rows that only answer whether there is a match cannot show.
    const showsOrder =
      (matching.givesPairs && !matching.isSingle && !isKeyedBy(sides.build)) || matching.ofBuild !== 'none';
    build = {
      ids,
      keys,
      pieces: yield* storeRows(showsOrder ? yield* inOrder(flow, new Set(ids), planner) : flow, ids, gathered, planner),
    };
  } catch (error) {
    if (matching.ofBuild !== 'none' || !(error instanceof SparkError)) throw error;
    target = { failure: toPortable(error) };
  }
  const whole = build ? builtOf(build.pieces, build, matching, lease, planner) : target;
  if (!whole && build) {
    const keyed = yield* keyedFlowOf(guarded(probe, matching, planner), filters.probe, planner);
    const probing = { ...keyed, flow: yield* inOrder(keyed.flow, new Set(keyed.ids), planner) };
    const building = { ...build, flow: flowOfPieces(build.pieces, build.ids, [gathered], planner) };
    return withKeyFilters(yield* partitionedJoin(probing, building, matching, wanted, lease, planner), filters.after);
  }
  leases.release(gathered);
  const { built, matched } = whole as Target;
  if (built && planner.settings.isPaced) yield* indexOf(built).prepare();
  const below = { wanted, keyFilters: filters.probe, mayStop: need.mayStop && matching.ofBuild === 'none' };
  const flow = yield* probedFlow(probe, { ...whole, matching, wanted }, below, planner);
  const rest =
    matched &&
    ownFlow(() => [
      leftoversOf((built as Built).rows, matched.slice(), matching.ofBuild, matching.probeColumns, matching.mark),
    ]);
  const all = rest ? endToEnd([flow, rest]) : flow;
  return withKeyFilters({ ...all, leases: [...all.leases, lease] }, filters.after);
}
