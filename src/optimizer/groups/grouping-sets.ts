import { mayFail } from '../../expressions/may-fail.js';
import type { Bound, Constant } from '../../plan/bound.js';
import { isVolatile, readsAny } from '../../plan/bound-tree.js';
import {
  type Aggregate,
  expressionsOf,
  filterOver,
  type Generate,
  idsOf,
  mapInputs,
  type Relation,
} from '../../plan/relation.js';
import { isFloating } from '../../types/data-type.js';
import type { Estimator } from '../estimates/estimator.js';
import { hasFewRows } from '../few-rows.js';
import { groupsExactly, keysRead, mergingParts, splitMeasures } from './split-measures.js';

/** The `stack` that repeats an aggregation's rows once for each grouping set. */
export interface GroupingSets {
  readonly stack: Generate;
  /** For each set, the values of the stack's columns. */
  readonly sets: readonly (readonly Bound[])[];
  /** The tests between the stack and the aggregation. */
  readonly tests: readonly Bound[];
}

export function groupingSetsUnder(node: Aggregate): GroupingSets | undefined {
  const tests: Bound[] = [];
  let stack = node.input;
  for (; stack.kind === 'filter'; stack = stack.input) tests.unshift(stack.condition);
  if (stack.kind !== 'generate' || stack.call.function !== 'stack' || stack.position) return undefined;
  const [count, ...values] = stack.call.args;
  const [length, width] = [(count as Constant).value as number, stack.columns.length];
  if (values.length !== length * width || values.some(({ kind }) => kind === 'call')) return undefined;
  const made = new Set(idsOf(stack.columns));
  if (expressionsOf({ ...node, keys: [] }).some((bound) => readsAny(bound, made))) return undefined;
  if ([...tests, ...expressionsOf(node)].some(isVolatile)) return undefined;
  return { stack, sets: Array.from({ length }, (_, i) => values.slice(i * width, (i + 1) * width)), tests };
}

/** A key as the analyzer writes it: a column, to which zero is added if it is a float. */
const isPlainKey = (key: Bound): boolean =>
  key.kind === 'reference'
    ? groupsExactly(key)
    : key.kind === 'call' &&
      key.function === '__add' &&
      isFloating(key.type) &&
      key.args.every(({ kind }) => kind !== 'call');

function groupedFirst(node: Aggregate, { stack, sets, tests }: GroupingSets, estimator: Estimator): Relation {
  const made = new Set(idsOf(stack.columns));
  const read = [...node.keys.map(({ value }) => value), ...tests];
  const keys = keysRead([...stack.call.args, ...read], (id) => !made.has(id));
  const isExact = keys.every(({ value }) => groupsExactly(value)) || (tests.length === 0 && read.every(isPlainKey));
  // Tests on the sets may guard the measures.
  const isGuarded = tests.length > 0 && expressionsOf({ ...node, keys: [] }).some(mayFail);
  const stacked = keysRead(stack.call.args, () => true).length;
  const isASet = sets.some((set) => keysRead(set, () => true).length === stacked);
  const split = splitMeasures(node.measures, estimator.settings, { partsAreResults: isASet && tests.length === 0 });
  if (!split || !isExact || isGuarded || keys.length === 0) return node;
  const finest: Aggregate = { kind: 'aggregate', input: stack.input, keys, measures: split.parts };
  if (!isASet && 2 * estimator.of(finest).rows > estimator.of(stack.input).rows) return node;
  return mergingParts(node, filterOver({ ...stack, input: finest }, tests), split);
}

/**
 * Groups by all the keys of a rollup, a cube or grouping sets first, so that groups are repeated in place of rows.
 *
 *   sum(x) by a, b over stack  →  sum(s) by a, b over stack over (sum(x) AS s by a, b)
 *
 * It does not fire on few rows, or if a measure cannot be merged.
 */
export function groupBeneathSets(relation: Relation, estimator: Estimator): Relation {
  const node = mapInputs(relation, (input) => groupBeneathSets(input, estimator));
  const found = node.kind === 'aggregate' && groupingSetsUnder(node);
  return found && found.sets.length > 1 && !hasFewRows(found.stack.input, estimator)
    ? groupedFirst(node, found, estimator)
    : node;
}
