import { argumentError } from '../errors/errors.js';
import type { Settings } from '../settings/settings.js';
import { type DataType, field, type Field, structType } from '../types/data-type.js';
import type { Chunk } from '../vector/batch.js';
import { nullVector } from '../vector/build.js';
import type { StructVector, Vector } from '../vector/vector.js';
import { kindOfObject } from './classify.js';
import { describe } from './describe.js';
import { Shape } from './infer.js';
import { Misfit } from './misfit.js';
import { type WriterContext, writerOf } from './nested-writers.js';
import { isPlainObject, layoutOf } from './row.js';
import { publicValues } from './values-out.js';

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

function write(
  rows: Iterable<unknown>,
  fields: readonly Field[],
  toRow: (value: unknown) => unknown,
  context: WriterContext,
  firstRow: number,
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
    throw Misfit.report(error, `Row ${firstRow + count}`);
  }
  if (writer.length > 0) flush();
  return chunks;
}

/** Gives the first columns new names, as `createDataFrame(data, names)` does. */
export function renamed(fields: readonly Field[], names: readonly string[]): Field[] {
  if (names.length <= fields.length) return fields.map((column, i) => ({ ...column, name: names[i] ?? column.name }));
  throw argumentError('AXIS_LENGTH_MISMATCH', `There are ${names.length} names for ${fields.length} columns.`);
}

/** What `createDataFrame` was told of the columns: a type, their names, or nothing. */
export type GivenSchema = DataType | readonly string[] | undefined;

/** Turns JavaScript rows into columns, all at once or some at a time. Without a type, it infers from all that it has seen. */
export class RowIntake {
  /** The columns so far, in the order in which they were met. */
  fields: readonly Field[] = [];
  readonly #names: readonly string[] = [];
  readonly #shape?: Shape;
  readonly #toRow: (value: unknown) => unknown = asRow;
  readonly #context: WriterContext;
  #count = 0;
  #hasObjects?: boolean;

  constructor(schema: GivenSchema, settings: Settings) {
    const isTyped = schema !== undefined && 'kind' in schema;
    this.#context = { settings, isInferred: !isTyped };
    if (!isTyped) [this.#names, this.#shape] = [schema ?? [], new Shape()];
    else if (schema.kind === 'struct') this.fields = schema.fields;
    else [this.fields, this.#toRow] = [[field('value', schema)], (value) => [value]];
    for (const name of this.#names) {
      if (typeof name === 'string') continue;
      throw argumentError('NOT_EXPECTED_TYPE', `A column's name must be a string, not ${describe(name)}.`);
    }
  }

  #infer(shape: Shape, rows: readonly unknown[]): void {
    let i = 0;
    try {
      for (; i < rows.length; i++) {
        const row = asRow(rows[i]);
        if (Array.isArray(row)) shape.seeTuple(row);
        else shape.see(row);
      }
    } catch (error) {
      throw Misfit.report(error, `Row ${this.#count + i}`);
    }
    const type = shape.type('column');
    if (type.kind !== 'struct')
      throw argumentError(
        'CANNOT_INFER_EMPTY_SCHEMA',
        "With no rows there are no types to infer. Give a schema: 'a int'.",
      );
    this.fields = type.fields;
    this.#hasObjects ??= isPlainObject(rows[0]);
  }

  /** The next rows, as the columns that are known by then. Without a type, each is read twice: to infer, and to write. */
  take(data: Iterable<unknown>): Table {
    const rows = this.#shape && !Array.isArray(data) ? Array.from(data) : data;
    if (this.#shape) this.#infer(this.#shape, rows as unknown[]);
    const chunks = write(rows, this.fields, this.#toRow, this.#context, this.#count);
    for (const { length } of chunks) this.#count += length;
    return { fields: this.fields, chunks };
  }

  /** Values that were taken as the type `from`, as they would have been had their column had its present type then. */
  widened(vector: Vector, from: DataType, column: number): Vector {
    const { name, type } = this.fields[column];
    if (from.kind === 'void') return nullVector(type, vector.length);
    const writer = writerOf(type, undefined, this.#context);
    try {
      for (const value of publicValues(vector, from, this.#context.settings)) writer.add(value);
    } catch (error) {
      throw Misfit.report(error, `A value of \`${name}\``);
    }
    return writer.finish();
  }

  /** The final order of the columns, and their names. */
  arrangement(): { readonly order: readonly number[]; readonly named: readonly Field[] } {
    const [{ fields }, names] = [this, this.#names];
    // The order of an object's keys is rarely meant, so names that are those very keys set the order and rename nothing.
    const areKeys =
      this.#hasObjects && names.length === fields.length && fields.every(({ name }) => names.includes(name));
    const placeOf = (column: number): number => (areKeys ? names.indexOf(fields[column].name) : column);
    const order = [...fields.keys()].sort((a, b) => placeOf(a) - placeOf(b));
    return {
      order,
      named: renamed(
        order.map((column) => fields[column]),
        names,
      ),
    };
  }
}

export function chunksFromRows(data: Iterable<unknown>, schema: GivenSchema, settings: Settings): Table {
  if (typeof data !== 'object' || data === null || !(Symbol.iterator in data)) {
    const isAsync = typeof data === 'object' && data !== null && Symbol.asyncIterator in data;
    const advice = isAsync ? ' For a stream, use createDataFrameAsync.' : '';
    throw argumentError(
      'NOT_EXPECTED_TYPE',
      `The data must be an array of rows or an Arrow table, not ${describe(data)}.${advice}`,
    );
  }
  const intake = new RowIntake(schema, settings);
  const { chunks } = intake.take(data);
  const { order, named } = intake.arrangement();
  return {
    fields: named,
    chunks: chunks.map(({ length, columns }) => ({ length, columns: order.map((i) => columns[i]) })),
  };
}
