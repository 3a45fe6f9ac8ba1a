import { analysisError } from '../../errors/errors.js';
import { bindCall } from '../../expressions/bind.js';
import { definitionOf, findFunction, functionNames } from '../../expressions/registry.js';
import { type Attribute, type Bound, type BoundCall, constant, newAttribute } from '../../plan/bound.js';
import type { Expression, FunctionCall } from '../../plan/expression.js';
import type { PlanOf } from '../../plan/plan.js';
import type { Generate } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type ArrayType, field, type Field, INT, type StructType } from '../../types/data-type.js';
import type { Context } from '../context.js';
import { bind } from '../expressions/bind.js';
import { bindBareCall, definitionFor } from '../expressions/calls.js';
import type { Site } from '../expressions/site.js';
import { Pipeline } from '../pipeline.js';
import type { Resolved } from '../scope.js';
import { suggest } from '../../errors/suggest.js';

export type BoundGenerator = Omit<Generate, 'kind' | 'input'>;

export const isGenerator = (expression: Expression, context: Context): expression is FunctionCall =>
  expression.kind === 'call' && definitionFor(expression, context).kind === 'generator';

export const columnsOf = ({ position, columns }: BoundGenerator): readonly Attribute[] =>
  position ? [position, ...columns] : columns;

/** Binds a generator and gives its columns their names, or the default ones. */
export function bindGenerator(
  written: FunctionCall,
  site: Site,
  names: readonly string[] = [],
  forceOuter = false,
): BoundGenerator {
  const call = bindBareCall(written, definitionFor(written, site.context), site, bind) as BoundCall;
  const definition = definitionOf<'generator'>(call);
  const outer = forceOuter || Boolean(definition.outer);
  const { fields: generated } = (call.type as ArrayType).element as StructType;
  const fields = definition.position ? [field('pos', INT, false), ...generated] : generated;
  if (names.length > 0 && names.length !== fields.length) {
    const columns = fields.map(({ name }) => name).join(', ');
    throw analysisError(
      'UDTF_ALIAS_NUMBER_MISMATCH',
      `${call.label} gives ${fields.length} columns (${columns}), but was given ${names.length} names. Name them all, in a select.`,
    );
  }
  const columns = fields.map((column, i) =>
    newAttribute({ ...column, name: names[i] ?? column.name, nullable: column.nullable || outer }),
  );
  return definition.position
    ? { call, outer, position: columns[0], columns: columns.slice(1) }
    : { call, outer, columns };
}

/** Adds a generator's rows and columns to those of `input`. */
export function withGenerated(
  input: Resolved,
  generator: BoundGenerator,
  table: string | undefined,
  settings: Settings,
): Resolved {
  const pipeline = new Pipeline(input.relation, settings);
  pipeline.generate(generator);
  const columns = columnsOf(generator).map((attribute) => ({ attribute, qualifier: table ? [table] : [] }));
  return {
    relation: pipeline.relation,
    scope: { columns: input.scope.columns.plus(columns), hidden: input.scope.hidden },
  };
}

export function analyzeLateralView(
  { call, columns, outer, name }: PlanOf<'lateralView'>,
  input: Resolved,
  context: Context,
): Resolved {
  const { name: written } = call;
  if (!call.definition && !context.environment.userFunction(written) && !findFunction(written))
    throw analysisError(
      'ROUTINE_NOT_FOUND',
      `There is no generator \`${written}\`.${suggest(written, functionNames(), 3)}`,
    );
  if (!isGenerator(call, context))
    throw analysisError(
      'UNSUPPORTED_GENERATOR.NOT_GENERATOR',
      `LATERAL VIEW needs a generator such as explode, and ${written} is not one.`,
    );
  const generator = bindGenerator(call, { context, scope: input.scope, clause: 'LATERAL VIEW' }, columns, outer);
  return withGenerated(input, generator, name, context.settings);
}

/** Repeats each row once for each of `rows`, whose values become new columns. */
export function multiplyRows(
  pipeline: Pipeline,
  fields: readonly Field[],
  rows: readonly (readonly Bound[])[],
  settings: Settings,
): Attribute[] {
  const columns = fields.map(newAttribute);
  const call = bindCall('stack', [constant(rows.length, INT), ...rows.flat()], settings) as BoundCall;
  pipeline.generate({ call, outer: false, columns });
  return columns;
}
