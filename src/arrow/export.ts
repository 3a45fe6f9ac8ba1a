import type * as Arrow from 'apache-arrow';
import { runtimeError } from '../errors/errors.js';
import { inColumn } from '../errors/in-column.js';
import { arrowLibrary } from '../platform/packages.js';
import { BINARY, type DataType, entryType, type Field, VARIANT } from '../types/data-type.js';
import { splitVariant } from '../values/variant.js';
import type { Chunk } from '../vector/batch.js';
import { vectorOf } from '../vector/build.js';
import { restrided } from '../vector/decimal-words.js';
import { flat } from '../vector/gather.js';
import { elementsOf, zeroBased } from '../vector/nested.js';
import { valuesOf } from '../vector/read.js';
import { allocatingIn } from '../vector/scratch.js';
import { type FixedVector, structVector, type Vector, wordsOf } from '../vector/vector.js';
import { METADATA_KEY } from './arrow-data.js';
import { packBits } from './bits.js';

const NO_BITS = new Uint8Array();

/** Spark's own mapping, so that a table from here reads as one from a cluster does. */
function arrowTypeOf(type: DataType): Arrow.DataType {
  const A = arrowLibrary();
  switch (type.kind) {
    case 'void':
      return new A.Null();
    case 'boolean':
      return new A.Bool();
    case 'tinyint':
      return new A.Int8();
    case 'smallint':
      return new A.Int16();
    case 'int':
      return new A.Int32();
    case 'bigint':
      return new A.Int64();
    case 'float':
      return new A.Float32();
    case 'double':
      return new A.Float64();
    case 'decimal':
      return new A.Decimal(type.scale, type.precision, 128);
    case 'string':
      return new A.Utf8();
    case 'binary':
      return new A.Binary();
    case 'date':
      return new A.DateDay();
    case 'timestamp':
      return new A.TimestampMicrosecond('UTC');
    case 'timestamp_ntz':
      return new A.TimestampMicrosecond();
    case 'yearMonth':
      return new A.IntervalYearMonth();
    case 'dayTime':
      return new A.DurationMicrosecond();
    case 'calendarInterval':
      return new A.IntervalMonthDayNano();
    case 'variant':
      return new A.Struct([
        new A.Field('value', new A.Binary(), false),
        new A.Field('metadata', new A.Binary(), false, new Map([['variant', 'true']])),
      ]);
    case 'array':
      return new A.List(new A.Field('element', arrowTypeOf(type.element), type.containsNull));
    case 'map':
      return new A.Map_(new A.Field('entries', arrowTypeOf(entryType(type)) as Arrow.Struct, false));
    case 'struct':
      return new A.Struct(type.fields.map(arrowFieldOf));
  }
}

function arrowFieldOf({ name, type, nullable, metadata = {} }: Field): Arrow.Field {
  const notes = new Map(Object.keys(metadata).length > 0 ? [[METADATA_KEY, JSON.stringify(metadata)]] : []);
  return new (arrowLibrary().Field)(name, arrowTypeOf(type), nullable || type.kind === 'void', notes);
}

const schemas = new WeakMap<readonly Field[], Arrow.Schema>();

export function toArrowSchema(fields: readonly Field[]): Arrow.Schema {
  let schema = schemas.get(fields);
  if (!schema) schemas.set(fields, (schema = new (arrowLibrary().Schema)(fields.map(arrowFieldOf))));
  return schema;
}

function splitVariants(vector: Vector): Vector {
  const variants = valuesOf<Uint8Array | null>(vector, VARIANT).map((bytes) => bytes && splitVariant(bytes));
  const part = (name: 'value' | 'metadata'): Vector =>
    vectorOf(
      BINARY,
      variants.map((variant) => variant?.[name] ?? new Uint8Array()),
    );
  return structVector(vector.length, [part('value'), part('metadata')], flat(vector).valid);
}

/** Arrow's calendar interval counts nanoseconds where Spark's counts microseconds. */
function withNanos({ values, valid, length }: FixedVector): Int32Array {
  const halves = (values as BigInt64Array).slice();
  for (let i = 0; i < length; i++) {
    const nanos = valid && !valid[i] ? 0n : halves[2 * i + 1] * 1000n;
    halves[2 * i + 1] = nanos;
    if (halves[2 * i + 1] === nanos) continue;
    throw runtimeError('DATETIME_OVERFLOW', 'Arrow cannot hold a calendar interval of over 292 years of hours.');
  }
  return new Int32Array(halves.buffer);
}

function fixedBuffer(vector: FixedVector, type: Arrow.DataType): ArrayBufferView {
  const { DataType, IntervalUnit } = arrowLibrary();
  const { values } = vector;
  if (DataType.isBool(type)) return packBits(values as Uint8Array).bits;
  if (DataType.isDecimal(type)) {
    const wide = vector.width === 16 ? values : allocatingIn(undefined, () => restrided(wordsOf(values), 2, 4));
    return new Uint32Array(wide.buffer, wide.byteOffset, 4 * vector.length);
  }
  return DataType.isInterval(type) && type.unit === IntervalUnit.MONTH_DAY_NANO ? withNanos(vector) : values;
}

/** Values and offsets are shared with the vector. Only flags, narrow decimals and lazily chosen rows are copied. */
function dataOf(source: Vector, type: Arrow.DataType, isRow = false): Arrow.Data {
  const { Data, DataType } = arrowLibrary();
  const { length } = source;
  if (DataType.isNull(type)) {
    // Without a bitmap, a slice cannot count its nulls, and IPC gets -1, which other readers refuse.
    return new Data(type, 0, length, length, [undefined, undefined, new Uint8Array((length + 7) >> 3)] as never);
  }
  const vector = flat(source);
  if (vector.kind === 'bytes' && DataType.isStruct(type)) return dataOf(splitVariants(vector), type);

  const { bits, count } = vector.valid ? packBits(vector.valid) : { bits: undefined, count: length };
  const data = (offsets?: Int32Array, values?: ArrayBufferView, children: readonly Vector[] = []): Arrow.Data =>
    new Data(
      type,
      0,
      length,
      length - count,
      [offsets, values, count < length ? bits : NO_BITS] as never,
      children.map((child, i) => {
        const { name, type: own } = type.children[i];
        return isRow ? inColumn(name, () => dataOf(child, own)) : dataOf(child, own);
      }),
    );
  switch (vector.kind) {
    case 'fixed':
      return data(undefined, fixedBuffer(vector, type));
    case 'bytes':
      return data(vector.offsets, vector.data);
    case 'list':
      return data(zeroBased(vector.offsets), undefined, [elementsOf(vector)]);
    case 'struct':
      return data(undefined, undefined, vector.children);
  }
}

export function toRecordBatch(fields: readonly Field[], { length, columns }: Chunk): Arrow.RecordBatch {
  const { RecordBatch, Struct } = arrowLibrary();
  const schema = toArrowSchema(fields);
  const rows = dataOf(structVector(length, columns), new Struct(schema.fields), true) as Arrow.Data<Arrow.Struct>;
  // The constructor merges fields that share a name, so the schema is put back after it.
  return Object.assign(new RecordBatch(schema, rows), { schema });
}

export function tableOfBatches(fields: readonly Field[], batches: readonly Arrow.RecordBatch[]): Arrow.Table {
  // An empty batch still gives each column a vector of its type.
  const empty = (): Chunk => ({ length: 0, columns: fields.map(({ type }) => vectorOf(type, [])) });
  return new (arrowLibrary().Table)(
    toArrowSchema(fields),
    batches.length > 0 ? [...batches] : [toRecordBatch(fields, empty())],
  );
}

export const toArrowTable = (fields: readonly Field[], chunks: readonly Chunk[]): Arrow.Table =>
  tableOfBatches(
    fields,
    chunks.map((chunk) => toRecordBatch(fields, chunk)),
  );
