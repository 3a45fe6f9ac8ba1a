import { someNode } from '../plan/bound-tree.js';
import { expressionsOf, mapInputs, type Relation, type Scan } from '../plan/relation.js';
import type { Source } from '../plan/source.js';

/** Whether it calls a user's function, which may keep what it is given, or one that must see all rows in order. */
export const isBoundToCaller = (node: Relation): boolean =>
  (node.kind === 'generate' && node.call.definition !== undefined) ||
  expressionsOf(node).some((bound) =>
    someNode(bound, (part) => part.kind === 'call' && (part.definition !== undefined || part.volatileId !== undefined)),
  );

/** The scan under a chain of operators that keep nothing from one batch to the next, if that is what `node` is. */
export function scanUnder(node: Relation): Scan | undefined {
  if (node.kind === 'scan') return node;
  return (node.kind === 'compute' || node.kind === 'filter' || node.kind === 'generate') && !isBoundToCaller(node)
    ? scanUnder(node.input)
    : undefined;
}

export const withSource = (node: Relation, source: Source | undefined): Relation =>
  node.kind === 'scan' ? { ...node, source: source as Source } : mapInputs(node, (input) => withSource(input, source));
