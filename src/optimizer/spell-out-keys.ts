import { plainTestsOf } from '../expressions/plain-tests.js';
import { isVolatile } from '../plan/bound-tree.js';
import { allOf } from '../plan/logic.js';
import { filterOver, mapInputs, type Relation } from '../plan/relation.js';

/**
 * Spells filters and conditions so that a join can find its keys among them.
 *
 *   (a = b AND x) OR (a = b AND y)    →  a = b, x OR y
 *   NOT (a <> b)                      →  a = b
 *   rand() < 0.5 AND a = b over join  →  rand() < 0.5 over a = b over join
 *
 * As in Spark, a test goes before a random one only over a join. Elsewhere it would change which rows draw.
 */
export function spellOutKeys(relation: Relation): Relation {
  const node = mapInputs(relation, spellOutKeys);
  if (node.kind === 'join') return { ...node, conditions: node.conditions.flatMap(plainTestsOf) };
  if (node.kind !== 'filter' || (isVolatile(node.condition) && node.input.kind !== 'join')) return node;
  const tests = plainTestsOf(node.condition);
  const groups = [tests.filter((test) => !isVolatile(test)), tests.filter(isVolatile)];
  return filterOver(node.input, groups.filter(({ length }) => length > 0).map(allOf));
}
