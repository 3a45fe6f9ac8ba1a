import { mayFail } from '../expressions/may-fail.js';
import type { Bound } from '../plan/bound.js';
import { conjunctsOf, inputsOf } from '../plan/bound-tree.js';
import { allOf, anyOf, disjunctsOf, isCallOf } from '../plan/logic.js';
import { allColumnsOf, filterOver, idsOf, mapInputs, type Relation } from '../plan/relation.js';

/** The most that a test says of these columns alone. */
function impliedOf(test: Bound, ids: ReadonlySet<number>): Bound | undefined {
  const inputs = [...inputsOf(test)];
  if (!inputs.some((id) => ids.has(id))) return undefined;
  if (inputs.every((id) => ids.has(id)) && !mayFail(test)) return test;
  if (isCallOf(test, 'and')) {
    const parts = conjunctsOf(test).flatMap((part) => impliedOf(part, ids) ?? []);
    return parts.length > 0 ? allOf(parts) : undefined;
  }
  if (!isCallOf(test, 'or')) return undefined;
  const branches = disjunctsOf(test).map((branch) => impliedOf(branch, ids));
  return branches.every((branch) => branch !== undefined) ? anyOf(branches) : undefined;
}

/** `choices` are the ORs across joins above, which the node's rows must pass. */
function imply(node: Relation, choices: readonly Bound[]): Relation {
  if (node.kind === 'join') {
    const { type } = node;
    const own = node.conditions.filter((test) => isCallOf(test, 'or'));
    const keepsRight = type === 'right' || type === 'full';
    const ofLeft = [...(keepsRight ? [] : choices), ...(['inner', 'semi', 'right'].includes(type) ? own : [])];
    const ofRight = [...(type === 'inner' || type === 'right' ? choices : []), ...(keepsRight ? [] : own)];
    return { ...node, input: imply(node.input, ofLeft), right: imply(node.right, ofRight) };
  }
  const table = mapInputs(node, (input) => imply(input, []));
  if (choices.length === 0) return table;
  const ids = new Set(idsOf(allColumnsOf(node)));
  return filterOver(
    table,
    choices.flatMap((test) => impliedOf(test, ids) ?? []),
  );
}

/**
 * Filters each table by what an OR across a join requires of it. The OR stays.
 *
 *   a join b on (a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)  →  a where x = 1 OR x = 3, b where y = 2 OR y = 4
 *
 * It leaves out tests that may fail, and sides whose unmatched rows are kept.
 */
export const addImpliedFilters = (relation: Relation): Relation => imply(relation, []);
