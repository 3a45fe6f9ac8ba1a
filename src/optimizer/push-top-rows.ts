import { isVolatile } from '../plan/bound-tree.js';
import { computeOver, idsOf, mapInputs, readBy, type Relation, type Sort } from '../plan/relation.js';
import { splitAssignments } from './assignments.js';
import { keepsLeftRows } from './push-limits.js';

function sink(sort: Sort, count: number): Relation {
  const { input } = sort;
  const read = readBy(sort);
  const firstOf = (below: Relation): Relation => ({
    kind: 'limit',
    input: sink({ ...sort, input: below }, count),
    offset: 0,
    count,
  });
  if (input.kind === 'compute' && !input.assignments.some(({ value }) => isVolatile(value))) {
    const [before, after] = splitAssignments(input.assignments, read);
    const isWork = after.some(({ value }) => value.kind === 'call' && value.function !== '__field');
    if (isWork || (before.length === 0 && input.input.kind === 'join'))
      return computeOver(firstOf(computeOver(input.input, before)), after);
  }
  if (input.kind === 'join' && keepsLeftRows(input)) {
    const added = idsOf(input.mark ? [input.mark] : input.rightColumns);
    if (!added.some((id) => read.has(id))) return { ...sort, input: { ...input, input: firstOf(input.input) } };
  }
  return sort;
}

/** Above this, the rows that a sort holds cost more than the work that is spared. */
const MOST_ROWS = 10_000;

/**
 * Picks the first rows of a sort before the work that its keys do not need.
 *
 *   sort(a, top 5) over compute(f(b))  →  compute(f(b)) over limit 5 over sort(a, top 5)
 *   sort(a, top 5) over (l LEFT JOIN r)  →  sort(a, top 5) over ((limit 5 over sort(a, top 5) over l) LEFT JOIN r)
 *
 * It does not pass a random value, or a join that can drop rows.
 */
export function pushTopRows(relation: Relation): Relation {
  const node = mapInputs(relation, pushTopRows);
  return node.kind === 'sort' && node.top !== undefined && node.top <= MOST_ROWS ? sink(node, node.top) : node;
}
