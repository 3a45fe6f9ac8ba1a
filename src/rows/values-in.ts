import { argumentError } from '../errors/errors.js';
import type { Settings } from '../settings/settings.js';
import { type DataType, field, type Field, structType } from '../types/data-type.js';
import type { Chunk } from '../vector/batch.js';
import type { StructVector } from '../vector/vector.js';
import { kindOfObject } from './classify.js';
import { describe } from './describe.js';
import { Shape } from './infer.js';
import { Misfit } from './misfit.js';
import { type WriterContext, writerOf } from './nested-writers.js';
import { isPlainObject, layoutOf } from './row.js';

const CHUNK_ROWS = 65_536;

export interface Table {
  readonly fields: readonly Field[];
  readonly chunks: Chunk[];
}

/** Anything that is not a row of several values is the only value of its row. */
function asRow(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return [value];
  if (Array.isArray(value) || layoutOf(value)) return value;
  const kind = kindOfObject(value);
  if (kind === 'map') return Object.fromEntries(value as Map<string, unknown>);
  return kind === 'struct' ? value : [value];
}

function inferFields(rows: readonly unknown[]): readonly Field[] {
  const shape = new Shape();
  let i = 0;
  try {
    for (; i < rows.length; i++) {
      const row = asRow(rows[i]);
      if (Array.isArray(row)) shape.seeTuple(row);
      else shape.see(row);
    }
  } catch (error) {
    throw Misfit.report(error, `Row ${i}`);
  }
  const type = shape.type('column');
  if (type.kind === 'struct') return type.fields;
  throw argumentError('CANNOT_INFER_EMPTY_SCHEMA', "With no rows there are no types to infer. Give a schema: 'a int'.");
}

function write(
  rows: Iterable<unknown>,
  fields: readonly Field[],
  toRow: (value: unknown) => unknown,
  context: WriterContext,
): Chunk[] {
  const writer = writerOf(structType(fields), undefined, context);
  const chunks: Chunk[] = [];
  const flush = (): void => {
    const { length, children } = writer.finish() as StructVector;
    chunks.push({ length, columns: children });
  };
  let count = 0;
  try {
    for (const row of rows) {
      writer.add(toRow(row));
      if (++count % CHUNK_ROWS === 0) flush();
    }
  } catch (error) {
    throw Misfit.report(error, `Row ${count}`);
  }
  if (writer.length > 0) flush();
  return chunks;
}

/** Gives the first columns new names, as `createDataFrame(data, names)` does. */
export function renamed(fields: readonly Field[], names: readonly string[]): Field[] {
  if (names.length <= fields.length) return fields.map((column, i) => ({ ...column, name: names[i] ?? column.name }));
  throw argumentError('AXIS_LENGTH_MISMATCH', `There are ${names.length} names for ${fields.length} columns.`);
}

function checkArguments(data: unknown, names: readonly unknown[]): void {
  if (typeof data !== 'object' || data === null || !(Symbol.iterator in data)) {
    throw argumentError(
      'NOT_EXPECTED_TYPE',
      `The data must be an array of rows or an Arrow table, not ${describe(data)}.`,
    );
  }
  for (const name of names) {
    if (typeof name === 'string') continue;
    throw argumentError('NOT_EXPECTED_TYPE', `A column's name must be a string, not ${describe(name)}.`);
  }
}

/** Columns from JavaScript rows. Without a type for `schema`, every row is read twice: once to infer, once to write. */
export function chunksFromRows(
  data: Iterable<unknown>,
  schema: DataType | readonly string[] | undefined,
  settings: Settings,
): Table {
  if (schema && 'kind' in schema) {
    checkArguments(data, []);
    const [fields, toRow] =
      schema.kind === 'struct' ? [schema.fields, asRow] : [[field('value', schema)], (value: unknown) => [value]];
    return { fields, chunks: write(data, fields, toRow, { settings, isInferred: false }) };
  }
  const names = schema ?? [];
  checkArguments(data, names);
  const rows = Array.isArray(data) ? data : Array.from(data);
  let fields = inferFields(rows);
  // The order of an object's keys is rarely meant, so names that are those very keys set the order and rename nothing.
  const named = fields.filter(({ name }) => names.includes(name));
  if (isPlainObject(rows[0]) && named.length === names.length && named.length === fields.length) {
    fields = named.sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
  }
  return { fields: renamed(fields, names), chunks: write(rows, fields, asRow, { settings, isInferred: true }) };
}
