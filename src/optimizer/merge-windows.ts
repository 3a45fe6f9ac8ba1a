import { isVolatile, keyOf, readsAny } from '../plan/bound-tree.js';
import {
  type Assignment,
  computeOver,
  mapInputs,
  readBy,
  type Relation,
  type Window,
  withStackMerged,
} from '../plan/relation.js';
import { containsType, isFloating } from '../types/data-type.js';
import { splitAssignments } from './assignments.js';

type WindowMeasure = Window['measures'][number];

const partitionKey = ({ partitionBy }: Window): string => partitionBy.map((key) => keyOf(key)).join();
const orderKeys = ({ orderBy }: Window): string[] =>
  orderBy.map(({ value, descending, nullsFirst }) => `${keyOf(value)} ${descending} ${nullsFirst}`);

const isWhole = ({ frame }: WindowMeasure): boolean => frame.start === 'unbounded' && frame.end === 'unbounded';

/** Whether it gives the same if the ties of its order are broken as they already lie. */
const ignoresPeers = (measure: WindowMeasure): boolean =>
  ['row_number', 'ntile', 'lag', 'lead'].includes(measure.call.function) ||
  (!/rank$|^cume_dist$/.test(measure.call.function) && (measure.frame.unit === 'rows' || isWhole(measure)));

/** Whether it gives the same for its partition's rows in any order. */
const ignoresOrder = (measure: WindowMeasure): boolean =>
  isWhole(measure) &&
  ['count', 'count_if', 'sum', 'avg', 'min', 'max', 'bool_and', 'bool_or'].includes(measure.call.function) &&
  !measure.call.args.some(({ type }) => containsType(type, isFloating));

/** The order in which both can be worked out, and the rows come as they would have. */
function sharedOrder(lower: Window, upper: Window): Window['orderBy'] | undefined {
  if (partitionKey(lower) !== partitionKey(upper)) return undefined;
  const [first, second] = [orderKeys(lower), orderKeys(upper)];
  if (first.some((key, i) => i < second.length && key !== second[i])) return undefined;
  if (first.length < second.length) return lower.measures.every(ignoresOrder) ? upper.orderBy : undefined;
  return first.length === second.length || upper.measures.every(ignoresPeers) ? lower.orderBy : undefined;
}

/** `upper` and the window beneath it as one, and the assignments between them that must now follow it. */
function merged(upper: Window): [Window, Assignment[]] | undefined {
  const [lower, between] =
    upper.input.kind === 'compute' ? [upper.input.input, upper.input.assignments] : [upper.input, []];
  const orderBy = lower.kind === 'window' && sharedOrder(lower, upper);
  if (!orderBy || between.some(({ value }) => isVolatile(value))) return undefined;
  const made = new Set(lower.measures.map(({ attribute }) => attribute.id));
  const read = readBy(upper);
  const [before, after] = splitAssignments(between, read);
  if ([...read].some((id) => made.has(id)) || before.some(({ value }) => readsAny(value, made))) return undefined;
  const input = withStackMerged(computeOver(lower.input, before));
  return [{ ...lower, input, orderBy, measures: [...lower.measures, ...upper.measures] }, after];
}

function withMerges(node: Window): Relation {
  const both = merged(node);
  return both ? computeOver(withMerges(both[0]), both[1]) : node;
}

/**
 * Has windows in a row share one sort, if they have the same partitions and the order of one begins that of the other.
 *
 *   window(sum(x) by k) over window(rank() by k in order of t)  →  window(rank(), sum(x) by k in order of t)
 *
 * It does not fire if the upper one reads the lower, or if a function would see other peers or another order.
 */
export function mergeWindows(relation: Relation): Relation {
  const node = withStackMerged(mapInputs(relation, mergeWindows));
  return node.kind === 'window' ? withMerges(node) : node;
}
