import { bindCall } from '../../expressions/bind.js';
import { mayFail } from '../../expressions/may-fail.js';
import { type Bound, type BoundCall, constant, newAttribute, referenceTo } from '../../plan/bound.js';
import { isVolatile, keyOf } from '../../plan/bound-tree.js';
import {
  type Aggregate,
  type Assignment,
  computeOver,
  expressionsOf,
  mapInputs,
  type Measure,
  type Relation,
} from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { BOOLEAN, INT } from '../../types/data-type.js';
import type { Estimator } from '../estimates/estimator.js';
import { hasFewRows } from '../few-rows.js';
import { splitMeasures } from './split-measures.js';

/** These pass over nulls, and take their values in any order. */
const REGROUPED = new Set(['count', 'sum', 'try_sum', 'avg', 'try_avg', 'min', 'max']);

const isDistinct = ({ call }: Measure): boolean => Boolean(call.modifiers?.distinct);
const columnFor = (value: Bound): Assignment => ({
  attribute: newAttribute({ name: value.label, type: value.type, nullable: true }),
  value,
});

/** The arguments will run on all rows, so a filter that may guard them moves into them. */
function guarded(measure: Measure, settings: Settings): Measure {
  const { attribute, call, filter } = measure;
  if (!filter || !call.args.some(mayFail)) return measure;
  const args = call.args.map((arg) => bindCall('if', [filter, arg, constant(null, arg.type)], settings));
  return { attribute, call: { ...call, args } };
}

/** The rows once for each list of arguments, with the other lists null, and a test for the first copy of a row. */
function stacked(
  input: Relation,
  lists: readonly (readonly Bound[])[],
  settings: Settings,
): { input: Relation; lists: Bound[][]; isFirst: Bound } {
  const rows = lists.map((_, row) => [
    ...lists.flatMap((list, i) => list.map((arg) => (i === row ? arg : constant(null, arg.type)))),
    constant(row === 0, BOOLEAN),
  ]);
  const call = bindCall('stack', [constant(rows.length, INT), ...rows.flat()], settings) as BoundCall;
  const made = lists.map((list) => list.map((arg) => columnFor(arg).attribute));
  const first = newAttribute({ name: 'first copy', type: BOOLEAN, nullable: false });
  return {
    input: { kind: 'generate', input, call, outer: false, columns: [...made.flat(), first] },
    lists: made.map((list) => list.map(referenceTo)),
    isFirst: referenceTo(first),
  };
}

function regrouped(node: Aggregate, settings: Settings): Relation {
  const distinct = node.measures.filter(isDistinct).map((measure) => guarded(measure, settings));
  const plain = splitMeasures(
    node.measures.filter((measure) => !isDistinct(measure)),
    settings,
  );
  if (!plain || !distinct.every(({ call }) => REGROUPED.has(call.function))) return node;
  const listKey = ({ call }: Measure): string => call.args.map((arg) => keyOf(arg)).join();
  const written = new Map(distinct.map((measure) => [listKey(measure), measure.call.args]));
  const stack = written.size > 1 ? stacked(node.input, [...written.values()], settings) : undefined;
  const lists = (stack?.lists ?? [...written.values()]).map((list) => list.map(columnFor));
  const parts = plain.parts.map((part): Measure => {
    if (!stack) return part;
    return { ...part, filter: part.filter ? bindCall('and', [stack.isFirst, part.filter], settings) : stack.isFirst };
  });
  const measures = distinct.map((measure): Measure => {
    const args = lists[[...written.keys()].indexOf(listKey(measure))].map(({ attribute }) => referenceTo(attribute));
    const call = { ...measure.call, args, modifiers: undefined, label: measure.call.label.replace('DISTINCT ', '') };
    if (!measure.filter) return { ...measure, call };
    const passes = columnFor(bindCall('bool_or', [measure.filter], settings));
    parts.push({ attribute: passes.attribute, call: passes.value as BoundCall });
    return { ...measure, call, filter: referenceTo(passes.attribute) };
  });
  const input: Aggregate = {
    ...node,
    input: stack?.input ?? node.input,
    keys: [...node.keys, ...lists.flat()],
    measures: parts,
  };
  const keys = node.keys.map(({ attribute }) => ({ attribute, value: referenceTo(attribute) }));
  return computeOver({ kind: 'aggregate', input, keys, measures: [...measures, ...plain.merges] }, plain.results);
}

/**
 * Turns DISTINCT aggregates into two groupings, which threads can share and which can spill however few the keys are.
 *
 *   count(DISTINCT x), sum(y) by k  →  count(x), sum(s) by k, over (sum(y) AS s by k, x)
 *
 * Several different arguments go through `stack`. It does not fire on few rows, or beside a measure that cannot be merged.
 */
export function groupDistinctMeasures(relation: Relation, estimator: Estimator): Relation {
  const node = mapInputs(relation, (input) => groupDistinctMeasures(input, estimator));
  if (node.kind !== 'aggregate' || !node.measures.some(isDistinct)) return node;
  return hasFewRows(node.input, estimator) || expressionsOf(node).some(isVolatile)
    ? node
    : regrouped(node, estimator.settings);
}
