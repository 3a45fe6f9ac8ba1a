import { analysisError } from '../../errors/errors.js';
import { asNullable, sameType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Plan, PlanOf } from '../../plan/plan.js';
import type { Source } from '../../plan/source.js';
import type { Chunk } from '../../vector/batch.js';
import type { Context } from '../context.js';
import { outputOf, type Resolved } from '../scope.js';
import { renamedAll } from './columns.js';
import { RecursionLimits } from './recursion-limits.js';
import { readSource } from './tables.js';

type CommonTable = PlanOf<'with'>['tables'][number];

const withTable = (context: Context, name: string, table: Resolved): Context => ({
  ...context,
  commonTables: new Map(context.commonTables).set(name.toLowerCase(), table),
});

const named = (table: Resolved, columns: CommonTable['columns']): Resolved =>
  columns ? renamedAll(table, columns) : table;

function mentions(node: unknown, name: string): boolean {
  if (typeof node !== 'object' || node === null || ArrayBuffer.isView(node)) return false;
  const plan = node as Plan;
  if (plan.kind === 'table') return plan.name.join('.').toLowerCase() === name.toLowerCase();
  return Object.values(node).some((child) => mentions(child, name));
}

/** `first UNION ALL step`: the step runs on the rows of the round before, until it gives none. */
function recursiveTable(table: CommonTable, isUnlimited: boolean, outside: Context): Resolved {
  const { name, columns, plan } = table;
  if (plan.kind === 'with')
    return recursiveTable({ ...table, plan: plan.body }, isUnlimited, withTables(plan, outside));
  if (plan.kind !== 'setOperation' || plan.operator !== 'union' || mentions(plan.left, name)) {
    throw analysisError(
      'INVALID_RECURSIVE_CTE',
      `A recursive table is a first query, UNION ALL, and a query that reads \`${name}\`.`,
    );
  }
  if (!plan.all)
    throw analysisError('UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE', `The recursive table \`${name}\` needs UNION ALL.`);
  const context = { ...outside, enclosing: undefined };
  const first = named(context.analyze(plan.left, context), columns);
  const fields = outputOf(first).map((column) => ({
    name: column.name,
    type: asNullable(column.type),
    nullable: true,
  }));
  let previous: readonly Chunk[] = [];
  const step = context.analyze(
    plan.right,
    withTable(context, name, readSource({ description: `last round of ${name}`, fields, scan: () => previous })),
  );
  const stepTypes = outputOf(step).map(({ type }) => type);
  if (stepTypes.length !== fields.length)
    throw analysisError('NUM_COLUMNS_MISMATCH', `The two queries of \`${name}\` differ in their number of columns.`);
  const changed = fields.findIndex(({ type }, i) => !sameType(type, stepTypes[i], false));
  if (changed >= 0) {
    throw analysisError(
      'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE',
      `Column ${changed + 1} of \`${name}\` starts as ${typeName(fields[changed].type)} and continues as ${typeName(stepTypes[changed])}. Cast one of them.`,
    );
  }
  const scan: Source['scan'] = function* (request, settings) {
    const limits = new RecursionLimits(table, isUnlimited || request.limit !== undefined, settings);
    const run = (query: Resolved): Chunk[] =>
      limits.round(context.environment.run(query.relation, outputOf(query), settings));
    for (let rows = run(first); rows.length > 0; rows = run(step)) {
      yield* rows;
      previous = rows;
    }
  };
  return readSource({ description: `recursive ${name}`, fields, scan, queries: [first.relation, step.relation] });
}

function withTables({ tables, recursive, isUnlimited = false }: PlanOf<'with'>, outside: Context): Context {
  return tables.reduce((before, table) => {
    const isRecursive = recursive && mentions(table.plan, table.name);
    return withTable(
      before,
      table.name,
      isRecursive
        ? recursiveTable(table, isUnlimited, before)
        : named(before.analyze(table.plan, before), table.columns),
    );
  }, outside);
}

export function analyzeWith(plan: PlanOf<'with'>, outside: Context): Resolved {
  return outside.analyze(plan.body, withTables(plan, outside));
}
