import { analysisError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { bindCall } from '../../expressions/bind.js';
import { type Bound, referenceTo } from '../../plan/bound.js';
import { conjunctsOf } from '../../plan/bound-tree.js';
import type { Expression } from '../../plan/expression.js';
import type { Plan, PlanOf } from '../../plan/plan.js';
import { type Join, type Relation } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import type { Context } from '../context.js';
import { asRightSide } from '../decorrelate.js';
import { draws, holds } from '../deferred.js';
import { Enclosing } from '../enclosing.js';
import { bind, outerNamesAt } from '../expressions/bind.js';
import { lookUpIn, matchIn } from '../expressions/names.js';
import type { Site } from '../expressions/site.js';
import { Pipeline } from '../pipeline.js';
import {
  asNullableColumn,
  Columns,
  mapScope,
  reachableIn,
  type Resolved,
  type Scope,
  type ScopeColumn,
  unqualified,
} from '../scope.js';
import { asCondition } from './conditions.js';
import { bindGenerator, columnsOf, isGenerator, withGenerated } from './generators.js';
import { withSubqueriesLifted } from './join-subqueries.js';

type JoinPlan = PlanOf<'join'>;

const sideBySide = (left: Scope, right: Scope): Scope => ({
  columns: Columns.of([...left.columns.all, ...right.columns.all]),
  hidden: [...(left.hidden ?? []), ...(right.hidden ?? [])],
});

const cameThrough = (side: Plan, column: ScopeColumn, attribute = column.attribute): ScopeColumn => ({
  ...column,
  attribute,
  lineage: { side, id: column.attribute.id, earlier: column.lineage },
});

/** `LATERAL explode(…)` needs no join: it is the generator itself. */
function lateralGenerator(
  { right, type, condition }: JoinPlan,
  left: Resolved,
  context: Context,
): Resolved | undefined {
  const alias = right.kind === 'alias' ? right : undefined;
  const table = alias?.input ?? right;
  const isPlain = !condition || (condition.kind === 'literal' && condition.value === true);
  if (
    table.kind !== 'tableFunction' ||
    table.call.name.toLowerCase() === 'range' ||
    !isPlain ||
    !isGenerator(table.call, context)
  )
    return undefined;
  const site: Site = { context, scope: left.scope, clause: 'LATERAL' };
  const { length } = columnsOf(bindGenerator(table.call, site));
  if (alias?.columns && alias.columns.length !== length) return undefined;
  return withGenerated(
    left,
    bindGenerator(table.call, site, alias?.columns, type === 'left'),
    alias?.name,
    context.settings,
  );
}

function usingKeys({ using }: JoinPlan, left: Scope, right: Scope, settings: Settings): [ScopeColumn, ScopeColumn][] {
  const namesIn = (scope: Scope): string[] => scope.columns.all.map(({ attribute }) => attribute.name);
  const shared = (): string[] =>
    [...new Set(namesIn(left))].filter((name) => right.columns.named(name, settings.caseSensitive).length > 0);
  const find = (name: string, scope: Scope, side: string): ScopeColumn => {
    const match = matchIn(scope, [name], settings);
    if (match) return match.column;
    throw analysisError(
      'UNRESOLVED_USING_COLUMN_FOR_JOIN',
      `The ${side} side of the join has no column \`${name}\`.${suggest(name, namesIn(scope))}`,
    );
  };
  return (using === 'natural' ? shared() : (using ?? [])).map((name) => [
    find(name, left, 'left'),
    find(name, right, 'right'),
  ]);
}

/** Each pair of USING keys becomes one column at the front, and the others are hidden. */
function mergeKeys(
  join: Join,
  pairs: readonly [ScopeColumn, ScopeColumn][],
  scope: Scope,
  settings: Settings,
): Resolved {
  const all = scope.columns.all;
  const now = (column: ScopeColumn): ScopeColumn =>
    all.find(({ attribute }) => attribute.id === column.attribute.id) ?? column;
  const pipeline = new Pipeline(join, settings);
  const merged = pairs.map(([left, right]) => {
    if (join.type !== 'full') return now(join.type === 'right' ? right : left);
    const either = bindCall(
      'coalesce',
      [left, right].map((column) => referenceTo(now(column).attribute)),
      settings,
    );
    return unqualified(pipeline.column(either, left.attribute.name));
  });
  const keys = new Set(pairs.flat().map(now));
  const columns = Columns.of([...merged, ...all.filter((column) => !keys.has(column))]);
  const hidden = [...all.filter((column) => keys.has(column) && !merged.includes(column)), ...(scope.hidden ?? [])];
  return { relation: pipeline.relation, scope: { columns, hidden } };
}

/** `df.join(df, df.col('a').eq(df.col('a')))` can only mean one from each side. */
function bindSelfEqualities(condition: Expression, sides: readonly Scope[], site: Site): Bound {
  const { context } = site;
  if (condition.kind !== 'call') return bind(condition, site);
  const [a, b] = condition.args;
  const isSame =
    ['=', '<=>'].includes(condition.name) &&
    a.kind === 'column' &&
    b.kind === 'column' &&
    a.origin &&
    a.origin === b.origin &&
    a.path.join() === b.path.join();
  const args = isSame
    ? sides.map((side) => lookUpIn(a, side, context))
    : condition.name === 'and'
      ? condition.args.map((arg) => bindSelfEqualities(arg, sides, site))
      : [undefined];
  return args.every((arg) => arg !== undefined)
    ? bindCall(condition.name, args, context.settings)
    : bind(condition, site);
}

function withCondition(join: Join, condition: Bound, settings: Settings): Relation {
  const tests = conjunctsOf(condition);
  const hasSubquery = (test: Bound): boolean => holds(test, 'subquery');
  if (holds(condition, 'aggregate'))
    throw analysisError('UNSUPPORTED_EXPR_FOR_OPERATOR', `The join condition ${condition.label} holds an aggregate.`);
  if (draws(condition))
    throw analysisError(
      'INVALID_NON_DETERMINISTIC_EXPRESSIONS',
      `The join condition ${condition.label} differs from run to run. Select it as a column first.`,
    );
  if (join.type !== 'inner') return withSubqueriesLifted(join, tests, settings);
  const pipeline = new Pipeline(
    { ...join, conditions: [...join.conditions, ...tests.filter((test) => !hasSubquery(test))] },
    settings,
  );
  for (const test of tests.filter(hasSubquery)) pipeline.filter(test);
  return pipeline.relation;
}

export function analyzeJoin(plan: JoinPlan, context: Context): Resolved {
  const { settings } = context;
  const type = plan.type === 'cross' ? 'inner' : plan.type;
  if (plan.lateral && type !== 'inner' && type !== 'left')
    throw analysisError('INVALID_LATERAL_JOIN_TYPE', `A lateral join is inner, cross or left, not ${type}.`);
  const left = context.analyze(plan.left, context);
  const generated = plan.lateral && lateralGenerator(plan, left, context);
  if (generated) return generated;
  const enclosing = plan.lateral
    ? new Enclosing(outerNamesAt({ context, scope: left.scope, clause: 'FROM' }))
    : undefined;
  const right = context.analyze(plan.right, enclosing ? { ...context, enclosing } : context);
  const reachable = reachableIn(right.scope).map(({ attribute }) => attribute);
  const side = asRightSide(right.relation, reachable, enclosing?.parameters ?? [], left.relation, settings);
  const copies = new Map(reachable.map((attribute, i) => [attribute.id, side.rightColumns[i].id]));
  const leftScope = mapScope(left.scope, (column) => cameThrough(plan.left, column));
  const rightScope = mapScope(right.scope, (column) =>
    cameThrough(plan.right, column, { ...column.attribute, id: copies.get(column.attribute.id) as number }),
  );
  const padded = (scope: Scope, by: string): Scope =>
    type === by || type === 'full' ? mapScope(scope, asNullableColumn) : scope;
  const scope =
    type === 'semi' || type === 'anti' ? leftScope : sideBySide(padded(leftScope, 'right'), padded(rightScope, 'left'));
  const join: Join = {
    kind: 'join',
    type,
    input: left.relation,
    leftColumns: reachableIn(left.scope).map(({ attribute }) => attribute),
    ...side,
  };
  if (plan.using) {
    const pairs = usingKeys(plan, leftScope, rightScope, settings);
    const conditions = pairs.map((pair) =>
      bindCall(
        '=',
        pair.map(({ attribute }) => referenceTo(attribute)),
        settings,
      ),
    );
    return mergeKeys({ ...join, conditions }, pairs, scope, settings);
  }
  if (!plan.condition) return { relation: join, scope };
  const condition = bindSelfEqualities(plan.condition, [leftScope, rightScope], {
    context,
    scope: sideBySide(leftScope, rightScope),
    clause: 'ON',
  });
  return { relation: withCondition(join, asCondition(condition, 'ON'), settings), scope };
}
