import { mayFail } from '../../expressions/may-fail.js';
import type { Bound } from '../../plan/bound.js';
import { inputsOf } from '../../plan/bound-tree.js';
import { allOf, isCallOf } from '../../plan/logic.js';
import {
  allColumnsOf,
  expressionsOf,
  filterOver,
  idsOf,
  inputRelationsOf,
  nodesOf,
  type Relation,
} from '../../plan/relation.js';
import type { Usage } from '../../plan/source.js';
import type { Settings } from '../../settings/settings.js';
import { mergeUsage, pruneColumns } from '../prune-columns.js';
import { movingWork, workOf } from '../work.js';
import { eitherOf, impliedByEither, splitCommon } from './either.js';
import { type Planner, trialOf, workOfEach } from './planner.js';
import { type Reader, streams } from './readers.js';
import type { RepeatedPart } from './repeated-parts.js';

/** What is kept of a part, so that it serves all its readers. */
interface Sharing {
  readonly usage: readonly Usage[];
  readonly tests: readonly Bound[];
}

export const usedOf = <T>(items: readonly T[], usage: readonly Usage[]): T[] => items.filter((_, i) => usage[i]);

const usageOfAll = (readers: readonly Reader[]): Usage[] =>
  readers[0].usage.map((_, i) => readers.reduce<Usage>((all, { usage }) => mergeUsage(all, usage[i]), false));

/** The readers' tests, as one filter that lets through all that any of them keeps. */
interface SharedTests {
  readonly tests: readonly Bound[];
  /** If the readers on their own would meet all the rows that it does: for each set of those rows, the columns read. */
  readonly demands?: readonly (readonly Usage[])[];
  /** Whether it spares about as much work as the readers' own tests would. */
  readonly isTight: boolean;
}

function testsForAll(readers: readonly Reader[], settings: Settings): SharedTests {
  const [common, rests] = splitCommon(readers.map(({ tests }) => tests));
  const safe = rests.map((tests) => tests.filter((test) => !mayFail(test)));
  if (safe.some((tests) => tests.length === 0)) {
    const widest = readers.filter((_, i) => rests[i].length === 0);
    return widest.length > 0
      ? { tests: common, demands: [usageOfAll(widest)], isTight: true }
      : { tests: common, isTight: false };
  }
  const implied = impliedByEither(safe, settings);
  // Tests of one column all go equally far down the part.
  const isOneColumn = !rests.flat().some(mayFail) && inputsOf(allOf(rests.flat())).size === 1;
  const isAllSaid =
    isOneColumn && rests.every((tests) => tests.length === 1) && !implied.some((test) => isCallOf(test, '>=', '<='));
  const tests = [...common, ...implied, ...(isAllSaid ? [] : [eitherOf(safe)])];
  return { tests, demands: isOneColumn ? readers.map(({ usage }) => usage) : undefined, isTight: implied.length > 0 };
}

/** Whether sharing might raise an error, by working something out for rows for which no reader wanted it. */
function risksError(relation: Relation, usage: readonly Usage[], { demands }: SharedTests): boolean {
  const columns = allColumnsOf(relation);
  const risksFor = (used: readonly Usage[]): number =>
    nodesOf(pruneColumns(relation, idsOf(usedOf(columns, used))))
      .flatMap(expressionsOf)
      .filter(mayFail).length;
  const risks = risksFor(usage);
  return risks > 0 && (!demands || demands.some((used) => risksFor(used) < risks));
}

/** Whether its rows are groups, and so cheaper to keep than to make again. */
function isGrouped(node: Relation): boolean {
  if (node.kind === 'scan' || node.kind === 'join' || node.kind === 'generate') return false;
  return node.kind === 'aggregate' || inputRelationsOf(node).every(isGrouped);
}

/** Estimates are rough, and a reader on its own gains from the joins around it, so the gain must be clear. */
const MARGIN = 1.2;

function pays(relation: Relation, readers: readonly Reader[], sharing: Sharing, planner: Planner): boolean {
  const { estimator } = planner;
  const columns = allColumnsOf(relation);
  const planOf = ({ tests, usage }: Sharing): Relation =>
    trialOf(filterOver(relation, tests), usedOf(columns, usage), planner);
  const whole = streams(relation) ? readers.filter(({ stopsEarly }) => !stopsEarly) : readers;
  if (whole.length < 2) return false;
  const plan = planOf(sharing);
  const keeping = estimator.of(plan).rows * movingWork(usedOf(columns, sharing.usage)) * (2 + readers.length / 2);
  return MARGIN * (workOf(plan, estimator) + keeping) < workOfEach(whole, planOf, estimator);
}

/** How a part is run once for these readers, or `undefined` if each should run it for itself. */
export function sharingOf(
  { relation, isForced }: RepeatedPart,
  readers: readonly Reader[],
  planner: Planner,
): Sharing | undefined {
  if (readers.length < 2) return undefined;
  const { settings } = planner.estimator;
  const usage = usageOfAll(readers);
  if (!settings.optimize || (relation.kind === 'aggregate' && relation.keys.length === 0)) return { usage, tests: [] };
  const shared = testsForAll(readers, settings);
  const sharing = { usage, tests: shared.tests };
  if (isForced) return sharing;
  if (risksError(relation, usage, shared)) return undefined;
  return (shared.isTight && isGrouped(relation)) || pays(relation, readers, sharing, planner) ? sharing : undefined;
}
