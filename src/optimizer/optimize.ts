import { hasJoin, mergeComputes, type Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { carryFilters } from './carry-filters.js';
import { joinOnEitherKey } from './either-key.js';
import { dropEmptyParts } from './empty-parts.js';
import { Estimator } from './estimates/estimator.js';
import { readFileNames } from './file-names.js';
import { groupBeforeJoins } from './groups/before-joins.js';
import { cascadeSets } from './groups/cascade-sets.js';
import { holdDistinctMatches } from './groups/distinct-matches.js';
import { groupDistinctMeasures } from './groups/distinct-measures.js';
import { groupBeneathSets } from './groups/grouping-sets.js';
import { dropNeedlessDistinct } from './groups/needless-distinct.js';
import { addImpliedFilters } from './implied-filters.js';
import { mergeWindows } from './merge-windows.js';
import { narrowJoins } from './narrow-joins.js';
import { orderJoins } from './order-joins.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { pushLimits } from './push-limits.js';
import { pushTopRows } from './push-top-rows.js';
import { planWithReuse } from './reuse/reuse-parts.js';
import { addScanFilters } from './scan-filters.js';
import { separateColumns } from './separate-columns.js';
import { shareExpressions } from './share-expressions.js';
import { spellOutKeys } from './spell-out-keys.js';
import { markTopRanks } from './top-ranks.js';

type Rule = (relation: Relation, wanted: readonly number[], settings: Settings) => Relation;

/** The engine needs these. */
const REQUIRED: readonly Rule[] = [mergeComputes, readFileNames];

/** Rules that a plan without a join can do without. */
const forJoins =
  (...rules: Rule[]): Rule =>
  (relation, wanted, settings) =>
    hasJoin(relation) ? rules.reduce((current, rule) => rule(current, wanted, settings), relation) : relation;

const byEstimates =
  (rule: (relation: Relation, estimator: Estimator) => Relation): Rule =>
  (relation, _, settings) =>
    rule(relation, new Estimator(settings));

/** The other rules only save work. Each runs once, in this order. `Planner` says what the stages are for. */
const SIMPLIFYING: readonly Rule[] = [
  pruneColumns,
  forJoins(separateColumns, spellOutKeys, pushFilters, narrowJoins),
  pushFilters,
  forJoins(addImpliedFilters, pushFilters, carryFilters, (relation, _, settings) => dropEmptyParts(relation, settings)),
];

const ARRANGING: readonly Rule[] = [
  forJoins((relation, _, settings) => orderJoins(relation, settings), byEstimates(joinOnEitherKey)),
  forJoins(pruneColumns, mergeComputes, byEstimates(holdDistinctMatches)),
  byEstimates(groupDistinctMeasures),
  byEstimates(groupBeneathSets),
  forJoins(byEstimates(groupBeforeJoins)),
  dropNeedlessDistinct,
  pruneColumns,
  mergeComputes,
];

const FINISHING: readonly Rule[] = [
  mergeWindows,
  (relation, _, settings) => addScanFilters(relation, settings),
  pushLimits,
  pushTopRows,
  markTopRanks,
  shareExpressions,
  byEstimates(cascadeSets),
];

/** A relation that gives the same `wanted` columns with less work. */
export function optimize(relation: Relation, wanted: readonly number[], settings: Settings): Relation {
  const stageOf =
    (optional: readonly Rule[], required: readonly Rule[] = []) =>
    (part: Relation, ids: readonly number[]): Relation =>
      [...required, ...(settings.optimize ? optional : [])].reduce(
        (current, rule) => rule(current, ids, settings),
        part,
      );
  return planWithReuse(relation, wanted, {
    estimator: new Estimator(settings),
    simplify: stageOf(SIMPLIFYING, REQUIRED),
    arrange: stageOf(ARRANGING),
    finish: stageOf(FINISHING),
  });
}
