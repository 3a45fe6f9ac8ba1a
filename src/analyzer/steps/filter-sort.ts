import { analysisError, type SparkError } from '../../errors/errors.js';
import { type Bound, referenceTo } from '../../plan/bound.js';
import type { ColumnName } from '../../plan/expression.js';
import type { PlanOf } from '../../plan/plan.js';
import type { Context } from '../context.js';
import { holds } from '../deferred.js';
import { bind } from '../expressions/bind.js';
import { lookUpIn } from '../expressions/names.js';
import type { Site } from '../expressions/site.js';
import { sortKeyOf } from '../expressions/windows.js';
import { Regrouper } from '../grouping.js';
import { Pipeline } from '../pipeline.js';
import { outputOf, type Resolved, type Scope } from '../scope.js';
import { aggregatedAlias, asCondition, lostInAggregation } from './conditions.js';
import { isKeywordAll, ordinalOf } from './group-keys.js';
import { isOn } from '../../settings/settings.js';

/** Looks in the output, and then in what it was made from. An aggregate's arguments look in its input first. */
function lookUpAfter(name: ColumnName, { scope, context, inside, clause }: Site): Bound | undefined {
  const before = (): Bound | undefined => scope.grouping && lookUpIn(name, scope.grouping.input, context);
  let found = inside === 'aggregate' ? before() : undefined;
  try {
    for (let level: Scope | undefined = scope; level && !found; level = level.below)
      found = lookUpIn(name, level, context);
  } catch (error) {
    // Where two outputs share a name, a sort takes the input column of that name.
    const isAmbiguous = clause === 'ORDER BY' && (error as SparkError).condition === 'AMBIGUOUS_REFERENCE';
    found = isAmbiguous ? (before() ?? (scope.below && lookUpIn(name, scope.below, context))) : undefined;
    if (!found) throw error;
  }
  if (found && scope.grouping && inside === 'aggregate' && !before()) throw aggregatedAlias(found);
  return found ?? before();
}

export const siteAfter = ({ scope }: Resolved, context: Context, clause: string): Site => ({
  context,
  scope,
  clause,
  lookUp: lookUpAfter,
});

/** Readies `values` to be evaluated over `input`, which gains any aggregates that they ask for. */
function over(
  input: Resolved,
  values: readonly Bound[],
  { settings }: Context,
): { pipeline: Pipeline; values: readonly Bound[]; scope: Scope } {
  const { relation, scope } = input;
  if (!scope.grouping) return { pipeline: new Pipeline(relation, settings), values, scope };
  const regrouper = new Regrouper(scope.grouping, settings);
  const rewritten = values.map((value) => regrouper.rewrite(value, lostInAggregation));
  return {
    pipeline: new Pipeline(regrouper.extend(relation), settings),
    values: rewritten,
    scope: { ...scope, grouping: regrouper.grouping },
  };
}

export function analyzeWhere(plan: PlanOf<'where'>, input: Resolved, context: Context): Resolved {
  const condition = asCondition(bind(plan.condition, siteAfter(input, context, 'WHERE')), 'WHERE');
  if (!input.scope.grouping && holds(condition, 'aggregate')) {
    throw analysisError(
      'INVALID_WHERE_CONDITION',
      `WHERE ${condition.label} holds an aggregate. Filter after aggregating, or use HAVING.`,
    );
  }
  const { pipeline, values, scope } = over(input, [condition], context);
  pipeline.filter(values[0]);
  return { relation: pipeline.relation, scope };
}

export function analyzeSort(plan: PlanOf<'sort'>, input: Resolved, context: Context): Resolved {
  const site: Site = {
    ...siteAfter(input, context, 'ORDER BY'),
    windows: plan.input.kind === 'select' ? plan.input.windows : undefined,
  };
  const written = plan.keys.flatMap((key) => {
    if (plan.keys.length === 1 && isKeywordAll(key.child, site) && !lookUpAfter(key.child as ColumnName, site)) {
      return outputOf(input).map((attribute) => sortKeyOf(referenceTo(attribute), key));
    }
    const place = isOn(context.settings, 'spark.sql.orderByOrdinal') ? ordinalOf(key.child) : undefined;
    if (place === undefined) return sortKeyOf(bind(key.child, site), key);
    const output = outputOf(input);
    if (!output[place - 1])
      throw analysisError('ORDER_BY_POS_OUT_OF_RANGE', `ORDER BY ${place} is outside the ${output.length} columns.`);
    return sortKeyOf(referenceTo(output[place - 1]), key);
  });
  const bound = written.map(({ value }) => value);
  context.enclosing?.refuseIn('A sort', bound);
  const { pipeline, values, scope } = over(input, bound, context);
  const keys = written.map((key, i) => ({ ...key, value: pipeline.settled(values[i]) }));
  return { relation: { kind: 'sort', input: pipeline.relation, keys }, scope };
}
