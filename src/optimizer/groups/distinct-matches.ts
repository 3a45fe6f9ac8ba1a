import { type Aggregate, allColumnsOf, idsOf, mapInputs, type Relation } from '../../plan/relation.js';
import type { Estimator } from '../estimates/estimator.js';
import { hasFewRows } from '../few-rows.js';
import { groupsExactly, keysRead } from './split-measures.js';

/**
 * Has a join that only asks whether there is a match, as INTERSECT and EXCEPT do, hold each key once.
 *
 *   a semi join b on k  →  a semi join (b grouped by k) on k
 *
 * It fires where most of the rows are repeats.
 */
export function holdDistinctMatches(relation: Relation, estimator: Estimator): Relation {
  const node = mapInputs(relation, (input) => holdDistinctMatches(input, estimator));
  if (node.kind !== 'join' || !['semi', 'anti', 'mark'].includes(node.type) || node.buildsLeft) return node;
  if (hasFewRows(node.right, estimator)) return node;
  const ids = new Set(idsOf(node.rightColumns));
  const keys = keysRead(node.conditions, (id) => ids.has(id));
  if (keys.length === 0 || !keys.every(({ value }) => groupsExactly(value))) return node;
  const right: Aggregate = { kind: 'aggregate', input: node.right, keys, measures: [] };
  return 3 * estimator.of(right).rows <= estimator.of(node.right).rows
    ? { ...node, right, rightColumns: allColumnsOf(right) }
    : node;
}
