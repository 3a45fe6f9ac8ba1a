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

/** The cost, or `undefined` for what reads no column and so is worked out only once. */
function costIfAny(bound: Bound): number | undefined {
  if (bound.kind === 'reference') return 0;
  const costs = childrenOf(bound)
    .map(costIfAny)
    .filter((cost) => cost !== undefined);
  return costs.length > 0 ? costs.reduce((sum, cost) => sum + cost, ownCost(bound)) : undefined;
}

/** A rough measure of the work for one row. */
export const expressionCost = (bound: Bound): number => costIfAny(bound) ?? 0;
