import { definitionOf } from '../expressions/registry.js';
import type { Bound } from '../plan/bound.js';
import { childrenOf } from '../plan/bound-tree.js';
import { fixedLayoutOf } from '../vector/allocate.js';

/** About what a call on text or nested values costs, where one on numbers costs 1. */
export const DEAR = 10;

function ownCost(bound: Bound): number {
  if (bound.kind !== 'call' || definitionOf<'scalar'>(bound).isView) return 0;
  if (bound.definition) return 10 * DEAR;
  const isTest = ['=', '<=>', '<', '<=', '>', '>=', 'in', 'isnull', 'isnotnull', 'size'].includes(bound.function);
  return isTest || [bound, ...bound.args].every(({ type }) => fixedLayoutOf(type)) ? 1 : DEAR;
}

/** A rough measure of the work for one row. */
export const expressionCost = (bound: Bound): number =>
  childrenOf(bound).reduce((sum, child) => sum + expressionCost(child), ownCost(bound));
