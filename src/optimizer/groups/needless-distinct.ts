import { computeOver, mapInputs, type Relation } from '../../plan/relation.js';
import { isUniqueBy } from '../unique-rows.js';

/**
 * Drops a DISTINCT of rows that already differ, such as that of an INTERSECT whose left side has its own.
 *
 *   distinct(k) over (distinct(k) over a) semi join b  →  (distinct(k) over a) semi join b
 *
 * It does not fire on keys that are worked out, as those of floats are.
 */
export function dropNeedlessDistinct(relation: Relation): Relation {
  const node = mapInputs(relation, dropNeedlessDistinct);
  if (node.kind !== 'aggregate' || node.measures.length > 0 || node.keys.length === 0) return node;
  const values = node.keys.map(({ value }) => value);
  if (!values.every((value) => value.kind === 'reference') || !isUniqueBy(node.input, values)) return node;
  return computeOver(
    node.input,
    node.keys.filter(({ attribute }, i) => attribute.id !== values[i].id),
  );
}
