import { analysisError, type SparkError } from '../../errors/errors.js';
import { bindDefinition, requireFunction } from '../../expressions/bind.js';
import type { Definition } from '../../expressions/definition.js';
import { definitionOf } from '../../expressions/registry.js';
import type { Bound, BoundCall, Modifiers } from '../../plan/bound.js';
import { replaceIn } from '../../plan/bound-tree.js';
import type { FunctionCall } from '../../plan/expression.js';
import type { Context } from '../context.js';
import { defer, deferAggregate, deferredIn, draws, holds } from '../deferred.js';
import { bindArguments } from './arguments.js';
import { asWritten } from './as-written.js';
import type { Bind, Site } from './site.js';

export const definitionFor = ({ name, definition }: FunctionCall, { environment }: Context): Definition =>
  (definition as Definition | undefined) ?? environment.userFunction(name) ?? requireFunction(name);

const unsupportedSyntax = (name: string, syntax: string): SparkError =>
  analysisError('INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX', `${name} does not take ${syntax}.`);

function modifiersOf(
  { name, distinct, ignoreNulls, withinGroup, filter }: FunctionCall,
  definition: Definition,
): Modifiers | undefined {
  const ordering = definition.kind === 'aggregate' ? definition.withinGroup : undefined;
  if (definition.kind !== 'aggregate' && (distinct || filter))
    throw unsupportedSyntax(name, distinct ? 'DISTINCT' : 'FILTER');
  if (ignoreNulls && !('ignoreNulls' in definition && definition.ignoreNulls))
    throw unsupportedSyntax(name, 'IGNORE NULLS');
  if (withinGroup && !ordering) throw unsupportedSyntax(name, 'WITHIN GROUP');
  if (ordering === 'required' && !withinGroup) {
    throw analysisError(
      'INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING',
      `${name} needs WITHIN GROUP (ORDER BY …).`,
    );
  }
  if (!distinct && ignoreNulls === undefined && !withinGroup) return undefined;
  const order = withinGroup?.map(({ descending, nullsFirst }) => ({ descending, nullsFirst }));
  return { ...(distinct && { distinct }), ...(ignoreNulls !== undefined && { ignoreNulls }), ...(order && { order }) };
}

/** A call of any kind, just as its definition makes it. */
export function bindBareCall(call: FunctionCall, definition: Definition, site: Site, bind: Bind): Bound {
  const modifiers = modifiersOf(call, definition);
  return asWritten(call, () => {
    const args = bindArguments(call, definition, site, bind);
    for (const { child } of call.withinGroup ?? []) args.push(bind(child, site));
    return bindDefinition(definition, call.name.toLowerCase(), args, site.context.settings, modifiers);
  });
}

export function bindAggregateFilter({ filter }: FunctionCall, site: Site, bind: Bind): Bound | undefined {
  const bound = filter && bind(filter, site);
  if (!bound) return undefined;
  const refuse = (kind: string, problem: string): SparkError =>
    analysisError(`INVALID_AGGREGATE_FILTER.${kind}`, `The filter ${bound.label} ${problem}.`);
  if (holds(bound, 'aggregate')) throw refuse('CONTAINS_AGGREGATE', 'holds an aggregate');
  if (holds(bound, 'window')) throw refuse('CONTAINS_WINDOW_FUNCTION', 'holds a window function');
  if (bound.type.kind !== 'boolean') throw refuse('NOT_BOOLEAN', 'is not a condition');
  if (draws(bound)) throw refuse('NON_DETERMINISTIC', 'differs from run to run');
  return bound;
}

export const withFilterLabel = (label: string, filter: Bound | undefined): string =>
  filter ? `${label} FILTER (WHERE ${filter.label})` : label;

/** Changes each aggregate or window function in a bare call. A rewrite may have made several. */
export const replaceMeasures = (bare: Bound, change: (call: BoundCall) => Bound): Bound =>
  replaceIn(bare, (node) => {
    if (node.kind !== 'call' || deferredIn(node)) return node;
    return ['aggregate', 'window'].includes(definitionOf(node).kind) ? change(node) : undefined;
  });

function bindAggregate(call: FunctionCall, definition: Definition, site: Site, bind: Bind): Bound {
  const { enclosing } = site.context;
  const known = enclosing?.parameters.length ?? 0;
  const inner: Site = { ...site, inside: 'aggregate' };
  const bare = bindBareCall(call, definition, inner, bind);
  if (holds(bare, 'aggregate'))
    throw analysisError(
      'NESTED_AGGREGATE_FUNCTION',
      `${bare.label} holds another aggregate. Compute the inner one in a step of its own.`,
    );
  if (holds(bare, 'window'))
    throw analysisError(
      'WINDOW_FUNCTION_IN_AGGREGATE',
      `${bare.label} holds a window function. Compute that in a step of its own.`,
    );
  if (draws(bare))
    throw analysisError(
      'AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION',
      `${bare.label} holds a value that differs from run to run. Select that as a column first.`,
    );
  const filter = bindAggregateFilter(call, inner, bind);
  const aggregate = {
    ...replaceMeasures(bare, (measure) => deferAggregate(measure, filter)),
    label: withFilterLabel(bare.label, filter),
  };
  return enclosing?.claimAggregate(aggregate, known) ?? aggregate;
}

function bindGrouping(call: FunctionCall, definition: Definition, site: Site, bind: Bind): Bound {
  const bare = bindBareCall(call, definition, { ...site, inside: 'aggregate' }, bind) as BoundCall;
  return defer({ kind: 'grouping', name: definition.name }, bare.args, bare);
}

const GENERATOR_CONDITIONS: Readonly<Record<string, string>> = {
  SELECT: 'UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS',
  FROM: 'UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS',
  LATERAL: 'UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS',
  'LATERAL VIEW': 'UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS',
  'GROUP BY': 'UNSUPPORTED_EXPR_FOR_OPERATOR',
  VALUES: 'INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
};

export const misplacedGenerator = ({ label }: Bound, { clause }: Site): SparkError =>
  analysisError(
    GENERATOR_CONDITIONS[clause] ?? 'UNSUPPORTED_GENERATOR.OUTSIDE_SELECT',
    `${label} makes rows, so it must stand alone in a select. Give it a name there and use that name.`,
  );

export function bindFunctionCall(call: FunctionCall, site: Site, bind: Bind): Bound {
  const definition = definitionFor(call, site.context);
  if (definition.name === 'grouping' || definition.name === 'grouping_id')
    return bindGrouping(call, definition, site, bind);
  if (definition.kind === 'aggregate') return bindAggregate(call, definition, site, bind);
  const bound = bindBareCall(call, definition, site, bind);
  if (definition.kind === 'window')
    throw analysisError(
      'WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE',
      `${bound.label} needs a window: add OVER (…) or .over(…).`,
    );
  if (call.isRow && bound.kind === 'call' && bound.type.kind === 'struct') {
    return {
      ...bound,
      label: `named_struct(${bound.type.fields.map(({ name }, i) => `${name}, ${bound.args[i].label}`).join(', ')})`,
    };
  }
  if (definition.kind !== 'generator') return bound;
  throw misplacedGenerator(bound, site);
}
