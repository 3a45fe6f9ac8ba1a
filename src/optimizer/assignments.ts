import type { Bound } from '../plan/bound.js';
import { childrenOf, inputsOf, substitute } from '../plan/bound-tree.js';
import type { Assignment } from '../plan/relation.js';

export const idsReadBy = (expressions: readonly Bound[]): Set<number> =>
  expressions.reduce((ids, bound) => inputsOf(bound, ids), new Set<number>());

/** The assignments that the columns `ids` need, directly or not, and the others. */
export function splitAssignments(
  assignments: readonly Assignment[],
  ids: Iterable<number>,
): [needed: Assignment[], others: Assignment[]] {
  const read = new Set(ids);
  for (const { attribute, value } of assignments.toReversed()) if (read.has(attribute.id)) inputsOf(value, read);
  const isNeeded = ({ attribute }: Assignment): boolean => read.has(attribute.id);
  return [assignments.filter(isNeeded), assignments.filter((assignment) => !isNeeded(assignment))];
}

/** Puts the assignments into an expression that reads them. Each may be used twice by the next: see `isShort`. */
export function inliner(assignments: readonly Assignment[]): (bound: Bound) => Bound {
  const values = new Map<number, Bound>();
  for (const { attribute, value } of assignments) values.set(attribute.id, substitute(value, values));
  return (bound) => substitute(bound, values);
}

const MOST_NODES = 300;

/** Whether an expression is small enough to be walked and worked out as it stands. */
export function isShort(bound: Bound): boolean {
  let left = MOST_NODES;
  const fits = (node: Bound): boolean => left-- > 0 && childrenOf(node).every(fits);
  return fits(bound);
}
