import { hasJoin, mergeComputes, type Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { carryFilters } from './carry-filters.js';
import { joinOnEitherKey } from './either-key.js';
import { dropEmptyParts } from './empty-parts.js';
import { Estimator } from './estimates/estimator.js';
import { readFileNames } from './file-names.js';
import { addImpliedFilters } from './implied-filters.js';
import { mergeWindows } from './merge-windows.js';
import { narrowJoins } from './narrow-joins.js';
import { orderJoins } from './order-joins.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { pushLimits } from './push-limits.js';
import { pushTopRows } from './push-top-rows.js';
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

/** These only save work. Each runs once, in this order. */
const OPTIONAL: readonly Rule[] = [
  pruneColumns,
  forJoins(separateColumns, spellOutKeys, pushFilters, narrowJoins),
  pushFilters,
  forJoins(addImpliedFilters, pushFilters, carryFilters, (relation, _, settings) => dropEmptyParts(relation, settings)),
  forJoins(
    (relation, _, settings) => orderJoins(relation, settings),
    (relation, _, settings) => joinOnEitherKey(relation, new Estimator(settings)),
  ),
  pruneColumns,
  mergeComputes,
  mergeWindows,
  (relation, _, settings) => addScanFilters(relation, settings),
  pushLimits,
  pushTopRows,
  markTopRanks,
  shareExpressions,
];

/** A relation that gives the same `wanted` columns with less work. */
export const optimize = (relation: Relation, wanted: readonly number[], settings: Settings): Relation =>
  [...REQUIRED, ...(settings.optimize ? OPTIONAL : [])].reduce(
    (current, rule) => rule(current, wanted, settings),
    relation,
  );
