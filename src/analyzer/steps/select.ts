import { analysisError, type SparkError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import { inputsOf, readsAny, someNode } from '../../plan/bound-tree.js';
import type { ColumnName, Expression } from '../../plan/expression.js';
import type { GroupingItem, PlanOf } from '../../plan/plan.js';
import type { Context } from '../context.js';
import { deferredIn, draws, holds } from '../deferred.js';
import { bind } from '../expressions/bind.js';
import { findColumn, lookUpIn } from '../expressions/names.js';
import type { Site } from '../expressions/site.js';
import { keysScope, Regrouper } from '../grouping.js';
import { Pipeline } from '../pipeline.js';
import { asNullableColumn, Columns, mapScope, type Resolved, scopeOf, unqualified } from '../scope.js';
import { liftTimeWindow } from '../time-windows.js';
import { aggregatedAlias, asCondition, lostInAggregation } from './conditions.js';
import { groupBy, usesSets } from './group-by.js';
import { bindGroupKeys, type GroupKeys } from './group-keys.js';
import { qualify } from './qualify.js';
import { attributesOf, columnsFor, type Item, place, SelectList } from './select-list.js';
import { bindCast } from '../../functions/cast/bind-cast.js';
import { BOOLEAN } from '../../types/data-type.js';

export const isAggregate = ({ value }: Item): boolean => holds(value, 'aggregate');

function ungroupedError({ label }: Bound, { keys, sets, inferred }: GroupKeys): SparkError {
  if (inferred && keys.length === 0)
    return analysisError(
      'UNRESOLVED_ALL_IN_GROUP_BY',
      `GROUP BY ALL cannot tell the keys, since ${label} stands only beside an aggregate. List them.`,
    );
  const condition = keys.length > 0 || sets ? 'MISSING_AGGREGATION' : 'MISSING_GROUP_BY';
  return analysisError(
    condition,
    `\`${label}\` has no single value in a group. Group by it, or put it inside an aggregate such as any_value.`,
  );
}

function ungroupedIn(item: Bound, column: Bound, keys: GroupKeys): SparkError {
  const isOuterColumn = (node: Bound): boolean => {
    const deferred = deferredIn(node);
    return deferred?.kind === 'subquery' && deferred.form === 'scalar' && readsAny(node, inputsOf(column));
  };
  if (keys.inferred || !someNode(item, isOuterColumn)) return ungroupedError(column, keys);
  return analysisError(
    'SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION',
    `A subquery reads \`${column.label}\`, which has no single value in a group. Put the subquery inside an aggregate.`,
  );
}

/** In HAVING, a name is a grouping column first, then an item of the select, then any column of the input. */
function bindHaving(having: Expression, items: readonly Item[], keys: readonly Bound[], plain: Site): Bound {
  const { scope, context } = plain;
  const output = scopeOf(items.flatMap(attributesOf).map(unqualified));
  const grouped = keys.reduce((ids, key) => inputsOf(key, ids), new Set<number>());
  const lookUp = (name: ColumnName, { inside }: Site): Bound | undefined => {
    const match = findColumn(name, scope, context);
    const isInput =
      match &&
      (inside === 'aggregate' ||
        (grouped.has(match.column.attribute.id) &&
          (match.fields.length > 0 ||
            keys.some((key) => key.kind === 'reference' && key.id === match.column.attribute.id))));
    const item = isInput || name.origin ? undefined : lookUpIn(name, output, context);
    if (item && inside === 'aggregate') throw aggregatedAlias(item);
    return item ?? lookUpIn(name, scope, context);
  };
  const condition = bind(having, { ...plain, clause: 'HAVING', lookUp });
  return asCondition(
    condition.type.kind === 'boolean' ? condition : bindCast(condition, BOOLEAN, false, context.settings),
    'HAVING',
  );
}

/** The items that must wait for HAVING: windows, generators, and whatever reads those. */
function lateItems(items: readonly Item[]): Set<Item> {
  const late = new Set<Item>();
  const ids = new Set<number>();
  for (const item of items) {
    if (!item.generator && !holds(item.value, 'window') && !readsAny(item.value, ids)) continue;
    late.add(item);
    for (const { id } of attributesOf(item)) ids.add(id);
  }
  return late;
}

function aggregateItems(
  plan: PlanOf<'select'>,
  items: readonly Item[],
  input: Resolved,
  site: Site,
  isSql: boolean,
): Resolved {
  const { settings } = site.context;
  if (items.filter(({ generator }) => generator).length > 1)
    throw analysisError(
      'UNSUPPORTED_GENERATOR.MULTI_GENERATOR',
      'A select that aggregates takes one generator. Put the others in a select after it.',
    );
  const groupKeys = bindGroupKeys(plan, items, site, isSql);
  if (!items.some(({ value }) => holds(value, 'window')))
    site.context.enclosing?.refuseIn('An aggregation', [...groupKeys.keys, ...items.map(({ value }) => value)]);
  const { relation, grouping } = groupBy(input, groupKeys.keys, groupKeys.sets, settings);
  const regrouper = new Regrouper(grouping, settings);
  const values = items.map(({ value }) => regrouper.rewrite(value, (column) => ungroupedIn(value, column, groupKeys)));
  const having =
    plan.having && regrouper.rewrite(bindHaving(plan.having, items, groupKeys.keys, site), lostInAggregation);
  const pipeline = new Pipeline(regrouper.extend(relation), settings);
  const late = lateItems(items);
  if (having && readsAny(having, new Set([...late].flatMap(attributesOf).map(({ id }) => id)))) late.clear();
  items.forEach((item, i) => late.has(item) || place(item, values[i], pipeline));
  if (having) pipeline.filter(having);
  items.forEach((item, i) => late.has(item) && place(item, values[i], pipeline));
  const columns = Columns.of(items.flatMap((item, i) => columnsFor(item, values[i], input.scope, pipeline)));
  if (!items.some(({ value }) => holds(value, 'window')))
    return { relation: pipeline.relation, scope: { columns, grouping: regrouper.grouping } };
  // Past a window, Spark lets a sort reach the grouping columns but no further aggregates.
  return { relation: pipeline.relation, scope: { columns, below: keysScope(grouping) } };
}

/** Places items in order, except that random values are drawn before any window reorders the rows, as in Spark. */
function placeAroundWindows(items: readonly Item[], pipeline: Pipeline): void {
  const hasWindow = ({ value }: Item): boolean => holds(value, 'window');
  const made = new Set(items.flatMap(attributesOf).map(({ id }) => id));
  const drawsFirst = items.some(hasWindow) && !items.some(({ generator }) => generator);
  const isEarly = ({ value }: Item): boolean => drawsFirst && draws(value) && !readsAny(value, made);
  const early = new Set(items.filter((item) => isEarly(item) && !hasWindow(item)));
  for (const item of early) place(item, item.value, pipeline);
  const rest = items.filter((item) => !early.has(item));
  const values = rest.map((item) => (isEarly(item) ? pipeline.drawForWindows(item.value) : item.value));
  rest.forEach((item, i) => place(item, values[i], pipeline));
}

/** Computes items that hold no aggregate. Each gives its output columns. */
export function projectItems(items: readonly Item[], input: Resolved, context: Context) {
  const pipeline = new Pipeline(input.relation, context.settings);
  // Generators go first, so that windows and random values see the generated rows.
  const computed = new Set(items.flatMap(({ attribute }) => attribute?.id ?? []));
  const generators = items.filter(({ generator }) => generator);
  const first = new Set(generators.some(({ value }) => readsAny(value, computed)) ? [] : generators);
  for (const item of first) place(item, item.value, pipeline);
  placeAroundWindows(
    items.filter((item) => !first.has(item)),
    pipeline,
  );
  const columns = items.map((item) => columnsFor(item, item.value, input.scope, pipeline));
  return { relation: pipeline.relation, columns };
}

function project(items: readonly Item[], input: Resolved, context: Context): Resolved {
  const { relation, columns } = projectItems(items, input, context);
  return { relation, scope: { columns: Columns.of(columns.flat()), below: input.scope } };
}

export function analyzeSelect(step: PlanOf<'select'>, source: Resolved, context: Context, isSql = true): Resolved {
  const [plan, given] = liftTimeWindow(step, source, context);
  // Grouping sets put nulls in the keys, which the expressions over them must expect.
  const input =
    plan.groupBy && usesSets(plan.groupBy) ? { ...given, scope: mapScope(given.scope, asNullableColumn) } : given;
  const site: Site = { context, scope: input.scope, clause: 'SELECT', windows: plan.windows };
  const { items } = new SelectList(plan.items, site, plan.crosses);
  const aggregates = plan.groupBy || plan.having || items.some(isAggregate);
  const selected = aggregates ? aggregateItems(plan, items, input, site, isSql) : project(items, input, context);
  return plan.qualify ? qualify(plan.qualify, items, selected, site) : selected;
}

export function analyzeAggregate(
  { input: inputPlan, keys: written, aggregates, sets }: PlanOf<'aggregate'>,
  input: Resolved,
  context: Context,
): Resolved {
  const keys = written.flatMap((key): Expression[] =>
    key.kind === 'star' && key.path.length === 0
      ? input.scope.columns.all.map(({ attribute }) => ({ kind: 'column', path: [attribute.name] }))
      : [key],
  );
  const groupBy: readonly GroupingItem[] = !sets
    ? keys
    : [typeof sets === 'string' ? { kind: sets, sets: keys.map((key) => [key]) } : { kind: 'groupingSets', sets }];
  return analyzeSelect(
    { kind: 'select', input: inputPlan, items: [...keys, ...aggregates], groupBy, groupKeys: keys },
    input,
    context,
    false,
  );
}
