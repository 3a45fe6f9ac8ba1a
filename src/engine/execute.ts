import { inputRelationsOf, type Relation } from '../plan/relation.js';
import { inTicks, type Working } from '../plan/working.js';
import type { Settings } from '../settings/settings.js';
import type { Chunk } from '../vector/batch.js';
import { aggregate } from './aggregate/plan.js';
import { reusedScan } from './feeds/reused.js';
import { scan } from './feeds/scan.js';
import type { Flow } from './flow.js';
import { join } from './join/plan.js';
import { Leases } from './memory/budget.js';
import { startHelpFor } from './pipeline/help.js';
import type { Ending } from './pipeline/job.js';
import { run } from './pipeline/run.js';
import type { Need, Planner } from './planner.js';
import type { Profile } from './profile.js';
import { orderedFlowOf, sort } from './sort/plan.js';
import { compute, filter, generate, limit, union } from './steps/plan.js';
import { window } from './window/plan.js';

const NO_ROWS: Chunk = { length: 0, columns: [] };

type Operator<Node> = (node: Node, need: Need, planner: Planner) => Flow | Working<Flow>;

const OPERATORS: { readonly [Node in Relation as Node['kind']]: Operator<Node> } = {
  scan: (node, need, planner) => (node.source.reused ? reusedScan : scan)(node, need, planner),
  compute,
  filter,
  generate,
  aggregate,
  window,
  sort,
  limit,
  join,
  union,
};

function* flowOf(node: Relation, need: Need, planner: Planner): Working<Flow> {
  const planned = (OPERATORS[node.kind] as Operator<Relation>)(node, need, planner);
  return 'branches' in planned ? planned : yield* planned;
}

const isChain = (node: Relation): boolean =>
  node.kind === 'scan' ||
  ((node.kind === 'compute' || node.kind === 'filter' || node.kind === 'generate' || node.kind === 'join') &&
    isChain(node.input));

const GREAT_DEPTH = 100;

function depthOf(relation: Relation): number {
  let depth = 0;
  for (let level = [relation]; level.length > 0; depth++) level = [...new Set(level.flatMap(inputRelationsOf))];
  return depth;
}

/** A thread needs about this much to work well. */
const THREAD_BYTES = 32 << 20;

function tunedFor(relation: Relation, { flatten }: Ending, settings: Settings): Settings {
  const threads = Math.min(settings.threads, Math.max(2, Math.floor(settings.memoryBudget / THREAD_BYTES)));
  // Each batch that is handed out flat costs some objects and perhaps a message, so those of a plain chain are longer.
  const isLonger = flatten && !settings.isPaced && !settings.all['flintframe.batchSize'] && isChain(relation);
  if (!isLonger) return { ...settings, threads };
  // It then counts as set, so that no scan lengthens it again.
  const batchSize = 4 * settings.batchSize;
  return { ...settings, threads, batchSize, all: { ...settings.all, 'flintframe.batchSize': String(batchSize) } };
}

/** Streams a relation's rows as the columns `ids`. A chunk without rows only says that work goes on. */
export function* execute(
  relation: Relation,
  ending: Omit<Ending, 'sink'>,
  given: Settings,
  profile?: Profile,
): Generator<Chunk> {
  const settings = profile ? { ...given, threads: 1 } : tunedFor(relation, ending, given);
  const leases = new Leases(settings);
  const planner: Planner = {
    settings,
    budget: leases.budget,
    leases,
    isProfiled: profile !== undefined,
    isDeep: depthOf(relation) > GREAT_DEPTH,
    hasHelp: false,
    flowOf: (node, need) => profile?.observe(node, flowOf(node, need, planner)) ?? flowOf(node, need, planner),
  };
  try {
    const need = { wanted: new Set(ending.ids), isFlat: ending.flatten };
    startHelpFor(relation, planner);
    yield* run(yield* inTicks(orderedFlowOf(relation, need, planner), NO_ROWS), ending, planner);
  } finally {
    leases.close();
  }
}
