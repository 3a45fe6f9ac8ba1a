import { analysisError, type SparkError } from '../../errors/errors.js';
import { canCast } from '../../expressions/cast/rules.js';
import { bindCall, castTo } from '../../expressions/bind.js';
import { evaluateConstant } from '../../expressions/evaluate.js';
import { type Bound, type BoundCall, constant, newAttribute, referenceTo, TRUE } from '../../plan/bound.js';
import { inputsOf, isFoldable, replaceIn } from '../../plan/bound-tree.js';
import type { Expression } from '../../plan/expression.js';
import type { PlanOf } from '../../plan/plan.js';
import { isOrderable, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Context } from '../context.js';
import { deferredIn, holds } from '../deferred.js';
import { bind } from '../expressions/bind.js';
import type { Site } from '../expressions/site.js';
import { Regrouper } from '../grouping.js';
import { Pipeline } from '../pipeline.js';
import { outputOf, type Resolved, resolvedOf } from '../scope.js';
import { groupBy } from './group-by.js';
import { SelectList } from './select-list.js';

/** One value of the pivot column, as a constant of the column's type, and the name that its columns get. */
function pivotValue(written: Expression, column: Bound, site: Site): { value: Bound; name: string } {
  const { settings } = site.context;
  const bound = bind(written, site);
  if (!isFoldable(bound))
    throw analysisError('NON_LITERAL_PIVOT_VALUES', `The pivot value ${bound.label} is not a constant.`);
  if (!canCast(bound.type, column.type, 'ansi')) {
    throw analysisError(
      'PIVOT_VALUE_DATA_TYPE_MISMATCH',
      `The pivot value ${bound.label} is ${typeName(bound.type)}, and its column is ${typeName(column.type)}.`,
    );
  }
  const text =
    written.kind === 'alias' ? written.names[0] : (evaluateConstant(castTo(bound, STRING), settings) as string | null);
  return { value: constant(evaluateConstant(castTo(bound, column.type), settings), column.type), name: text ?? 'null' };
}

/** Each aggregate once for each value, filtered to the rows that have it. With no such row, the result is null. */
export function analyzePivot(plan: PlanOf<'pivot'>, input: Resolved, context: Context): Resolved {
  const { settings } = context;
  const site: Site = { context, scope: input.scope, clause: 'PIVOT' };
  const column = bind(plan.column, site);
  if (!isOrderable(column.type))
    throw analysisError(
      'INCOMPARABLE_PIVOT_COLUMN',
      `Cannot pivot on ${column.label}, which is ${typeName(column.type)}.`,
    );
  const aggregates = plan.aggregates.map((aggregate) => bind(aggregate, site));
  const notAggregate = ({ label }: Bound): SparkError =>
    analysisError(
      'AGGREGATE_EXPRESSION_REQUIRED_FOR_PIVOT',
      `A pivot needs aggregates, and ${label} is outside of any.`,
    );
  for (const aggregate of aggregates) if (!holds(aggregate, 'aggregate')) throw notAggregate(aggregate);
  const used = [column, ...aggregates].reduce((ids, bound) => inputsOf(bound, ids), new Set<number>());
  const keys = plan.keys
    ? new SelectList(plan.keys, site).items.map(({ value, attribute }) => ({
        ...value,
        name: attribute?.name ?? value.name,
      }))
    : outputOf(input)
        .filter(({ id }) => !used.has(id))
        .map(referenceTo);
  const { relation, grouping } = groupBy(input, keys, undefined, settings);
  const regrouper = new Regrouper(grouping, settings);
  const call = (name: string, ...args: Bound[]): Bound => bindCall(name, args, settings);
  const count = bind({ kind: 'call', name: 'count', args: [{ kind: 'star', path: [] }] }, site);
  // Spark's quick path, which gives null rather than the aggregate of no rows, takes only these types.
  const nullsIfAbsent = aggregates.every(({ type }) => /^(boolean|\w*int|float|double|decimal)$/.test(type.kind));
  const cells = plan.values.flatMap((written) => {
    const { value, name } = pivotValue(written, column, site);
    const test = call('<=>', column, value);
    const filtered = (bound: Bound): Bound =>
      replaceIn(bound, (node) => {
        if (deferredIn(node)?.kind !== 'aggregate') return undefined;
        const { args } = node as BoundCall;
        return {
          ...node,
          args: args.with(-1, args.at(-1) === TRUE ? test : call('and', test, args.at(-1) as Bound)),
        } as Bound;
      });
    return aggregates.map((aggregate, i) => {
      const cell = nullsIfAbsent
        ? call('when', call('>', filtered(count), constant(0n, count.type)), filtered(aggregate))
        : filtered(aggregate);
      const suffix = plan.aggregates[i].kind === 'alias' ? aggregate.name : aggregate.label;
      return { ...cell, name: aggregates.length === 1 ? name : `${name}_${suffix}` };
    });
  });
  const values = [...keys, ...cells].map((value) => ({ ...regrouper.rewrite(value, notAggregate), name: value.name }));
  const pipeline = new Pipeline(regrouper.extend(relation), settings);
  const columns = values.map((value, i) =>
    i < keys.length
      ? pipeline.column(value)
      : pipeline.assign(newAttribute({ ...value, name: value.name as string }), value),
  );
  return resolvedOf(pipeline.relation, columns);
}
