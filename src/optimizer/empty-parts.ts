import { referenceTo } from '../plan/bound.js';
import { computeOver, mapInputs, type Relation, type Union } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { builtInConstantOf } from './constants.js';

const isEmpty = (node: Relation): boolean => node.kind === 'limit' && node.count === 0;
const emptied = (input: Relation): Relation => ({ kind: 'limit', input, offset: 0, count: 0 });

function withoutEmptyBranches(union: Union): Relation {
  const branches = union.branches.filter(({ input }) => !isEmpty(input));
  if (branches.length === 0) return emptied(union);
  if (branches.length > 1) return { ...union, branches };
  const [{ input, ids }] = branches;
  return computeOver(
    input,
    union.columns.map((attribute, i) => ({ attribute, value: referenceTo({ ...attribute, id: ids[i] }) })),
  );
}

function givesNothing(node: Exclude<Relation, { kind: 'scan' | 'union' }>): boolean {
  if (node.kind === 'aggregate') return node.keys.length > 0 && isEmpty(node.input);
  if (node.kind !== 'join') return isEmpty(node.input) && !isEmpty(node);
  const [needsLeft, needsRight] = [
    !['right', 'full'].includes(node.type),
    ['inner', 'semi', 'right'].includes(node.type),
  ];
  return (needsLeft && isEmpty(node.input)) || (needsRight && isEmpty(node.right));
}

/**
 * Settles the filters that read no column, and drops whatever is then known to give no rows. Such filters are left
 * where one on a label has passed into the branches of a union.
 *
 *   union(filter('a' = 'a') over x, filter('b' = 'a') over y)  →  x
 *
 * It needs `separateColumns` before it, since a union may share its ids with a branch.
 */
export function dropEmptyParts(relation: Relation, settings: Settings): Relation {
  const node = mapInputs(relation, (input) => dropEmptyParts(input, settings));
  if (node.kind === 'scan') return node;
  if (node.kind === 'union') return withoutEmptyBranches(node);
  const truth = node.kind === 'filter' ? builtInConstantOf(node.condition, settings) : undefined;
  if (truth !== undefined) return truth ? node.input : emptied(node.input);
  return givesNothing(node) ? emptied(node) : node;
}
