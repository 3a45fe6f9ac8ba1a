import { type ArrowData, type ArrowType, TypeId } from '../../arrow/arrow-data.js';
import { fixedValuesOf } from '../../arrow/import-fixed.js';
import { scalarType } from '../../arrow/import-type.js';
import { type DataType, TIMESTAMP, VOID } from '../../types/data-type.js';
import { MICROS_PER_DAY } from '../../values/calendar.js';
import { allocate, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { nullVector } from '../../vector/build.js';
import { evenOffsets } from '../../vector/nested.js';
import { bytesVector, fixedVector, type Validity, type Vector, viewOf } from '../../vector/vector.js';
import { type LogicalType, Physical, type SchemaElement } from './footer.js';

/** A column of single values: how they are stored, and what they mean. */
export interface LeafType {
  readonly physical: number;
  /** Bytes a value, or 0 if that varies. A boolean counts as 1. */
  readonly width: number;
  readonly meaning: ArrowType;
  /** Missing where no type here can hold the values. */
  readonly type?: DataType;
  /** Whether the writer had only nulls, and no type for them. They can be read as any. */
  readonly isUntyped: boolean;
}

/** Stored values. Only those of varying width have offsets, and booleans take a bit each. */
interface RawValues {
  readonly length: number;
  readonly valid: Validity;
  readonly data: Uint8Array;
  readonly offsets?: Int32Array;
}

const WIDTHS = [1, 4, 8, 12, 4, 8, 0];
const [MILLISECONDS, MICROSECONDS, NANOSECONDS] = [1, 2, 3];
const [HALF, SINGLE, DOUBLE] = [0, 1, 2];
const ARROW_TIME = 9;
const JULIAN_DAY_OF_EPOCH = 2_440_588;

const integers = (isSigned: boolean): LogicalType[] => [8, 16, 32, 64].map((bits) => ({ integer: { bits, isSigned } }));

/** The annotations of older files, by number. */
const CONVERTED_TYPES: readonly LogicalType[] = [
  ...(['string', 'map', 'map', 'list', 'enum', 'decimal', 'date', 'time', 'time'].map((name) => ({
    [name]: {},
  })) as LogicalType[]),
  { timestamp: { isUtc: true, unit: { millis: {} } } },
  { timestamp: { isUtc: true, unit: { micros: {} } } },
  ...integers(false),
  ...integers(true),
  { json: {} },
];

export const logicalTypeOf = ({ logical, converted = -1 }: SchemaElement): LogicalType =>
  logical ?? CONVERTED_TYPES[converted] ?? {};

/** Arrow has a type for every annotation, so its conversions serve here too. */
function meaningOf(element: SchemaElement): ArrowType {
  const { physical, precision, scale = 0 } = element;
  const logical = logicalTypeOf(element);
  const { integer, timestamp, decimal } = logical;
  if (physical === Physical.boolean) return { typeId: TypeId.bool };
  if (physical === Physical.float) return { typeId: TypeId.float, precision: SINGLE };
  if (physical === Physical.double) return { typeId: TypeId.float, precision: DOUBLE };
  if (decimal) return { typeId: TypeId.decimal, precision, scale, ...decimal };
  if (logical.time) return { typeId: ARROW_TIME };
  if (physical === Physical.int32 && logical.date) return { typeId: TypeId.date };
  if (physical === Physical.int64 && timestamp) {
    const unit = timestamp.unit?.millis ? MILLISECONDS : timestamp.unit?.nanos ? NANOSECONDS : MICROSECONDS;
    return { typeId: TypeId.timestamp, unit, timezone: timestamp.isUtc ? 'UTC' : null };
  }
  if (physical === Physical.int32 || physical === Physical.int64) {
    return { typeId: TypeId.int, bitWidth: integer?.bits ?? 8 * WIDTHS[physical], isSigned: integer?.isSigned ?? true };
  }
  if (logical.float16) return { typeId: TypeId.float, precision: HALF };
  return { typeId: (logical.string ?? logical.enum ?? logical.json) ? TypeId.utf8 : TypeId.binary };
}

export function leafTypeOf(element: SchemaElement): LeafType {
  const { physical = Physical.bytes } = element;
  const width = WIDTHS[physical] ?? element.width ?? 0;
  const meaning = meaningOf(element);
  const type = physical === Physical.int96 ? TIMESTAMP : scalarType(meaning);
  return {
    physical,
    width,
    meaning: { ...meaning, bitWidth: 8 * width },
    type,
    isUntyped: Boolean(element.logical?.unknown),
  };
}

/** Nanoseconds into the day, and then a Julian day. The sum may wrap, as it did when Spark wrote it. */
function microsOfInt96({ length, data }: RawValues): BigInt64Array {
  const view = viewOf(data);
  const micros = allocate(BigInt64Array, length);
  for (let i = 0; i < length; i++) {
    const days = view.getInt32(12 * i + 8, true) - JULIAN_DAY_OF_EPOCH;
    micros[i] = BigInt(days) * MICROS_PER_DAY + view.getBigInt64(12 * i, true) / 1000n;
  }
  return micros;
}

/** Big-endian integers of any length, as little-endian ones of 16 bytes. */
function decimalsOf(data: Uint8Array, offsets: Int32Array): BigInt64Array {
  const length = offsets.length - 1;
  const decimals = allocate(BigInt64Array, 2 * length);
  const bytes = new Uint8Array(decimals.buffer, decimals.byteOffset, 16 * length);
  for (let i = 0; i < length; i++) {
    const last = offsets[i + 1] - 1;
    const size = last + 1 - offsets[i];
    const sign = size > 0 && data[offsets[i]] > 127 ? 255 : 0;
    for (let byte = 0; byte < 16; byte++) bytes[16 * i + byte] = byte < size ? data[last - byte] : sign;
  }
  return decimals;
}

export function leafVector({ physical, width, meaning, type }: LeafType, raw: RawValues): Vector {
  const { length, valid, data } = raw;
  if (!type || type.kind === 'void') return nullVector(VOID, length);
  if (physical === Physical.int96) return fixedVector(microsOfInt96(raw), valid);
  if (physical >= Physical.bytes && type.kind !== 'float') {
    const offsets = raw.offsets ?? evenOffsets(length, width);
    return type.kind === 'decimal'
      ? fixedVector(decimalsOf(data, offsets), valid, 16)
      : bytesVector(offsets, data, valid);
  }
  const values = { type: meaning, offset: 0, length, values: data } as unknown as ArrowData;
  return fixedVector(fixedValuesOf(values, type, valid), valid, (fixedLayoutOf(type) as FixedLayout).width);
}
