import { bindCall, castTo } from '../../expressions/bind.js';
import { type Attribute, type Bound, type BoundCall, newAttribute, referenceTo } from '../../plan/bound.js';
import { type Aggregate, type Assignment, computeOver, type Measure, type Relation } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { DOUBLE } from '../../types/data-type.js';

/** For each aggregate that can be done in parts, the aggregate that merges the parts. */
const MERGED_BY: Readonly<Record<string, string>> = {
  count: 'sum',
  count_if: 'sum',
  sum: 'sum',
  min: 'min',
  max: 'max',
  bool_and: 'bool_and',
  bool_or: 'bool_or',
  bit_and: 'bit_and',
  bit_or: 'bit_or',
  bit_xor: 'bit_xor',
};

/** A decimal sum that overflows in one part may be null there, and the merge would pass over it. */
const splitsSafely = ({ call }: Measure, { ansi }: Settings): boolean =>
  !call.modifiers?.distinct &&
  (call.function === 'avg'
    ? call.type.kind === 'double'
    : call.function in MERGED_BY && (ansi || call.type.kind !== 'decimal'));

interface SplitAggregate {
  readonly partial: Aggregate;
  readonly columns: readonly Attribute[];
  /** Finishes the aggregation from the rows of all the parts. */
  readonly merge: (parts: Relation) => Relation;
}

/**
 * An aggregation in two steps, or `undefined` if it cannot be split.
 *
 *   avg(x) by k  →  sum(s) / sum(n) by k, over the parts' (sum(x) AS s, count(x) AS n by k)
 */
export function splitAggregate(node: Aggregate, settings: Settings): SplitAggregate | undefined {
  if (node.measures.length === 0 || !node.measures.every((measure) => splitsSafely(measure, settings)))
    return undefined;
  const [partials, finals]: Measure[][] = [[], []];
  const bind = (name: string, ...args: Bound[]): BoundCall => bindCall(name, args, settings) as BoundCall;
  const measure = (list: Measure[], call: BoundCall, filter?: Bound): Bound => {
    const attribute = newAttribute({ ...call, name: call.label });
    list.push({ attribute, call, filter });
    return referenceTo(attribute);
  };
  const results = node.measures.map(({ attribute, call, filter }): Assignment => {
    const inParts = (part: BoundCall): Bound =>
      measure(finals, bind(MERGED_BY[part.function], measure(partials, part, filter)));
    if (call.function !== 'avg') return { attribute, value: castTo(inParts(call), call.type) };
    return {
      attribute,
      value: bind(
        'try_divide',
        inParts(bind('sum', castTo(call.args[0], DOUBLE))),
        inParts(bind('count', call.args[0])),
      ),
    };
  });
  const keys = node.keys.map(({ attribute }) => ({ attribute, value: referenceTo(attribute) }));
  return {
    partial: { ...node, measures: partials },
    columns: [...node.keys, ...partials].map(({ attribute }) => attribute),
    merge: (input) => computeOver({ kind: 'aggregate', input, keys, measures: finals }, results),
  };
}
