import type { Relation } from '../plan/relation.js';
import type { Estimator } from './estimates/estimator.js';

/** Whether it gives too few rows for a cleverer plan to matter. Such a part keeps its order, and its sums their digits. */
export const hasFewRows = (node: Relation, estimator: Estimator): boolean =>
  estimator.of(node).rows < estimator.settings.leastJoinCost / 4;
