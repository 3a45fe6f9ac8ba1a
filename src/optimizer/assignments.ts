import { inputsOf } from '../plan/bound-tree.js';
import type { Assignment } from '../plan/relation.js';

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
