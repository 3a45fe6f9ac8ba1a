import { outputOf, type Resolved } from '../analyzer/scope.js';
import { readSource, tableNotFound } from '../analyzer/steps/tables.js';
import { analysisError } from '../errors/errors.js';
import { call, type Expression, literal } from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import type { StatementOf } from '../plan/statement.js';
import { sameName } from '../settings/settings.js';
import { asNullable, type Field, STRING } from '../types/data-type.js';
import { isAssignable } from '../types/parameters.js';
import { typeName } from '../types/type-names.js';
import type { Chunk } from '../vector/batch.js';
import { keepRows } from './cache.js';
import { type Entry, MemoryTable } from './catalog.js';
import type { SessionState } from './session-state.js';

export function requireEntry(name: readonly string[], state: SessionState): Entry {
  const entry = state.catalog.find(name);
  if (!entry) throw tableNotFound(name, state.tableNames());
  return entry;
}

function requireTable(name: readonly string[], state: SessionState): MemoryTable {
  const { table } = requireEntry(name, state);
  if (!table)
    throw analysisError(
      'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
      `\`${name.join('.')}\` is a view, and only a table holds rows of its own.`,
    );
  return table;
}

/** All of the rows, or an error. A table changes only after this, so a failed statement loses nothing. */
function allRows(query: Resolved, state: SessionState): Chunk[] {
  const kept: Chunk[] = [];
  for (const steps = keepRows(state.rows(query), outputOf(query), kept, state.settings); !steps.next().done;);
  return kept;
}

const sameFields = (a: readonly Field[], b: readonly Field[]): boolean => JSON.stringify(a) === JSON.stringify(b);

export function createTable(
  { name, onExisting, fields: declared, partitionBy, plan: written }: StatementOf<'createTable'>,
  state: SessionState,
): void {
  state.catalog.add(name, 'default', onExisting, () => {
    const query = written && state.analyze(written);
    const given: readonly Field[] = query
      ? outputOf(query).map(({ name, type }) => ({ name, type, nullable: true }))
      : (declared ?? []);
    const placeOf = (column: string): number =>
      given.findIndex((field) => sameName(field.name, column, state.settings));
    const repeated = given.find((field, i) => placeOf(field.name) < i);
    if (repeated)
      throw analysisError('COLUMN_ALREADY_EXISTS', `A table cannot have two columns named \`${repeated.name}\`.`);
    const unknown = partitionBy.find((column) => placeOf(column) < 0);
    if (unknown)
      throw analysisError('COLUMN_NOT_DEFINED_IN_TABLE', `The table has no column \`${unknown}\` to partition by.`);
    // Partition columns come last, as in Spark.
    const last = partitionBy.map(placeOf);
    const order = [...given.keys()].filter((i) => !last.includes(i)).concat(last);
    const fields = order.map((i) => ({ ...given[i], type: asNullable(given[i].type) }));
    // DataFrames that read the table see the rows that replace it, if its columns stay.
    const old = state.catalog.find(['default', name[name.length - 1]])?.table;
    const table = old && sameFields(old.fields, fields) ? old : new MemoryTable(`table ${name.join('.')}`, fields);
    table.rows = (query ? allRows(query, state) : []).map(({ length, columns }) => ({
      length,
      columns: order.map((i) => columns[i]),
    }));
    return { table, resolve: () => readSource(table) };
  });
}

/** The query's columns as those of the table: in its order, of its types, and null where they are left out. */
function fitToTable(
  { plan, columns, partition }: StatementOf<'insert'>,
  fields: readonly Field[],
  state: SessionState,
): Plan {
  const output = outputOf(state.analyze(plan));
  const isNamed = (name: string) => (other: string) => sameName(name, other, state.settings);
  const fixed = partition.map(([name]) => name);
  const free = fields.map(({ name }) => name).filter((name) => !fixed.some(isNamed(name)));
  const targets = columns === 'byName' ? output.map(({ name }) => name) : (columns ?? free);
  const unknown = [...targets, ...fixed].find((name) => !fields.some((field) => isNamed(name)(field.name)));
  if (unknown)
    throw analysisError(
      'UNRESOLVED_COLUMN.WITH_SUGGESTION',
      `The table has no column \`${unknown}\`. It has ${fields.map(({ name }) => name).join(', ')}.`,
    );
  const repeated = targets.find((name, i) => targets.findIndex(isNamed(name)) < i);
  if (repeated) throw analysisError('COLUMN_ALREADY_EXISTS', `INSERT names \`${repeated}\` twice.`);
  if (targets.length !== output.length) {
    const kind = output.length > targets.length ? 'TOO_MANY' : 'NOT_ENOUGH';
    throw analysisError(
      `INSERT_COLUMN_ARITY_MISMATCH.${kind}_DATA_COLUMNS`,
      `INSERT fills ${targets.length} columns, but was given ${output.length}.`,
    );
  }
  const items = fields.map(({ name, type, nullable }): Expression => {
    const place = targets.findIndex(isNamed(name));
    if (place >= 0 && !isAssignable(output[place].type, type)) {
      throw analysisError(
        'INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST',
        `\`${name}\` is ${typeName(type)}, and cannot take ${typeName(output[place].type)} without a cast.`,
      );
    }
    const child: Expression =
      place >= 0
        ? { kind: 'column', path: [String(place)] }
        : (partition[fixed.findIndex(isNamed(name))]?.[1] ?? literal(null, type));
    const value: Expression = { kind: 'cast', child, type, isTry: false };
    return nullable ? value : call('__not_null', value, literal(name, STRING));
  });
  return { kind: 'select', input: { kind: 'toDF', input: plan, names: output.map((_, i) => String(i)) }, items };
}

export function insert(statement: StatementOf<'insert'>, state: SessionState): void {
  const { name, overwrite, partition } = statement;
  const table = requireTable(name, state);
  const added = allRows(state.analyze(fitToTable(statement, table.fields, state)), state);
  let kept = overwrite ? [] : table.rows;
  if (overwrite && partition.length > 0) {
    const tests = partition.map(([column, value]) => call('<=>', { kind: 'column', path: [column] }, value));
    const condition = call(
      'not',
      tests.reduce((a, b) => call('and', a, b)),
    );
    kept = allRows(state.analyze({ kind: 'where', input: { kind: 'table', name }, condition }), state);
  }
  table.rows = [...kept, ...added];
}

export function truncate(name: readonly string[], state: SessionState): void {
  requireTable(name, state).rows = [];
}

export function drop({ name, what, ifExists }: StatementOf<'drop'>, state: SessionState): void {
  if (ifExists && !state.catalog.find(name)) return;
  const entry = requireEntry(name, state);
  if (entry.namespace === 'default' && (what === 'table') !== Boolean(entry.table)) {
    throw analysisError(
      'WRONG_COMMAND_FOR_OBJECT_TYPE',
      `\`${entry.name}\` is not a ${what}. Use DROP ${entry.table ? 'TABLE' : 'VIEW'}.`,
    );
  }
  state.catalog.remove(entry);
}
