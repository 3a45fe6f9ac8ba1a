import { mergeComputes, type Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { readFileNames } from './file-names.js';
import { mergeWindows } from './merge-windows.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { pushLimits } from './push-limits.js';
import { pushTopRows } from './push-top-rows.js';
import { addScanFilters } from './scan-filters.js';
import { shareExpressions } from './share-expressions.js';
import { markTopRanks } from './top-ranks.js';

type Rule = (relation: Relation, wanted: readonly number[], settings: Settings) => Relation;

/** The engine needs these. */
const REQUIRED: readonly Rule[] = [mergeComputes, readFileNames];

/** These only save work. Each runs once, in this order. */
const OPTIONAL: readonly Rule[] = [
  pruneColumns,
  pushFilters,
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
