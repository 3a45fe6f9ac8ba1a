import { runtimeError } from '../errors/errors.js';
import type { DataType } from '../types/data-type.js';
import { floorDivide } from '../values/calendar.js';
import { allocate, type ArrayClass, checkedSize, type FixedLayout, fixedLayoutOf } from '../vector/allocate.js';
import { decimalsFrom } from '../vector/decimal-words.js';
import { type BytesVector, bytesVector, type FixedArray, type Validity, wordsOf } from '../vector/vector.js';
import { type ArrowData, itemsAs, TypeId } from './arrow-data.js';
import { unpackBits } from './bits.js';

const HALF_PRECISION = 0;
const MILLIS_PER_DAY = 86_400_000n;
/** For seconds and milliseconds, which Arrow numbers 0 and 1. */
const MICROS_PER_UNIT = [1_000_000n, 1000n];
const [MICROSECONDS, NANOSECONDS] = [2, 3];

function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits & 0x8000 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

/** Little-endian integers at another width in bytes. A narrower one must already fit. */
function resized({ values, length }: ArrowData, from: number, to: number, isSigned: boolean): ArrayBuffer {
  const source = itemsAs(Uint8Array, values, length * from);
  const target = new Uint8Array(length * to);
  for (let i = 0; i < length; i++) {
    const fill = isSigned && source[(i + 1) * from - 1] > 127 ? 255 : 0;
    for (let byte = 0; byte < to; byte++) target[i * to + byte] = byte < from ? source[i * from + byte] : fill;
  }
  return target.buffer;
}

/** Converts the 64-bit values that some row refers to, refusing any that no longer fits. */
function converted(data: ArrowData, live: Validity, bits: number, convert: (value: bigint) => bigint): BigInt64Array {
  const source = itemsAs(BigInt64Array, data.values, data.length);
  const result = allocate(BigInt64Array, data.length);
  for (let i = 0; i < source.length; i++) {
    if (live && !live[i]) continue;
    const value = (result[i] = convert(source[i]));
    if (BigInt.asIntN(bits, value) === value) continue;
    throw runtimeError(
      'DATETIME_OVERFLOW',
      `The date, timestamp or duration stored as ${source[i]} is beyond Spark's range.`,
    );
  }
  return result;
}

function microsOf(data: ArrowData, live: Validity): BigInt64Array {
  const { unit = 0, typeId } = data.type;
  if (unit !== NANOSECONDS) return converted(data, live, 64, (value) => value * MICROS_PER_UNIT[unit]);
  return converted(data, live, 64, (nanos) => (typeId === TypeId.duration ? nanos / 1000n : floorDivide(nanos, 1000n)));
}

function dayTimesOf(data: ArrowData, live: Validity): BigInt64Array {
  // The days are in the low word, and the milliseconds in the high one.
  return converted(data, live, 64, (both) => (BigInt.asIntN(32, both) * MILLIS_PER_DAY + (both >> 32n)) * 1000n);
}

function daysOf(data: ArrowData, live: Validity): Int32Array {
  const words = wordsOf(converted(data, live, 32, (millis) => floorDivide(millis, MILLIS_PER_DAY)));
  return allocate(Int32Array, data.length).map((_, i) => words[2 * i]);
}

const UUID_LENGTH = 36;
const [DASH, ZERO, LETTER_A] = [45, 48, 97];

/** Values of 16 bytes as UUIDs in their usual form. */
export function uuidTextsOf({ length, offsets, data, valid }: BytesVector): BytesVector {
  const ends = allocate(Int32Array, length + 1);
  const text = allocate(Uint8Array, checkedSize(UUID_LENGTH * length));
  const digit = (value: number): number => (value < 10 ? ZERO + value : LETTER_A + value - 10);
  for (let i = 0, at = 0; i < length; ends[++i] = at) {
    for (let byte = 0; byte < 16 && valid?.[i] !== 0; byte++) {
      if (byte >= 4 && byte <= 10 && byte % 2 === 0) text[at++] = DASH;
      text[at++] = digit(data[offsets[i] + byte] >> 4);
      text[at++] = digit(data[offsets[i] + byte] & 15);
    }
  }
  return bytesVector(ends, text, valid);
}

/** The values of a column of fixed width: Arrow's own buffer wherever it has the engine's layout. */
export function fixedValuesOf(data: ArrowData, type: DataType, live: Validity): FixedArray {
  const { Class, width } = fixedLayoutOf(type) as FixedLayout;
  const { length, values } = data;
  const { typeId, unit, precision, isSigned, bitWidth = 128 } = data.type;
  const count = (length * width) / Class.BYTES_PER_ELEMENT;
  const read = <T>(As: ArrayClass<T>, items = count): T => itemsAs(As, values, items);
  switch (typeId) {
    case TypeId.bool:
      return unpackBits(read(Uint8Array, length && (data.offset + length + 7) >> 3), length && data.offset, length);
    case TypeId.int:
    case TypeId.decimal:
      if (bitWidth === 8 * width) break;
      if (type.kind === 'decimal' && isSigned !== false && bitWidth > 0 && bitWidth % 32 === 0)
        return decimalsFrom(read(Int32Array, (length * bitWidth) / 32), bitWidth / 32, type, live);
      return new Class(resized(data, bitWidth / 8, width, isSigned ?? true), 0, count);
    case TypeId.float:
      if (precision === HALF_PRECISION) return Float32Array.from(read(Uint16Array), fromHalf);
      break;
    case TypeId.date:
      if (unit) return daysOf(data, live);
      break;
    case TypeId.timestamp:
    case TypeId.duration:
      if (unit !== MICROSECONDS) return microsOf(data, live);
      break;
    case TypeId.interval:
      if (type.kind === 'dayTime') return dayTimesOf(data, live);
      if (type.kind === 'calendarInterval') return read(BigInt64Array).map((half, i) => (i % 2 ? half / 1000n : half));
  }
  return read(Class);
}
