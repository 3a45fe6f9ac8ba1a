import { type DataType, isFloating, isIntegral } from '../../types/data-type.js';
import { powerOfTen } from '../../values/decimal.js';
import { allocate, allocateToFill, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { digitsAt, restrided } from '../../vector/decimal-words.js';
import { flat } from '../../vector/gather.js';
import {
  bytesVector,
  type BytesVector,
  fixedVector,
  type FixedVector,
  type FlatVector,
  type NumberArray,
  type Validity,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { INTEGER_BITS } from './from-number.js';
import { MOST_EXACT_SCALE } from './number-kernels.js';

/*
 * The common casts between numbers and text, through typed arrays. Each step gives `undefined` on meeting a value that
 * it cannot do exactly; the batch then goes value by value, which is also where errors are raised.
 */

const WORD = 2 ** 32;
const SAFE = 2 ** 53;
const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];

function nearestDoubles({ values, length }: FixedVector): Float64Array {
  const result = allocateToFill(Float64Array, length);
  const words = wordsOf(values);
  for (let i = 0; i < length; i++) result[i] = digitsAt(words, 2 * i, 2);
  return result;
}

/** The integers of 64 or 128 bits as doubles, if all are exact. */
function wideToDoubles({ values, valid, length, width }: FixedVector): Float64Array | undefined {
  const words = wordsOf(values);
  const stride = width >> 2;
  const result = allocate(Float64Array, length);
  for (let i = 0, at = 0; i < length; i++, at += stride) {
    if (valid && !valid[i]) continue;
    const value = digitsAt(words, at, stride);
    if (!(Math.abs(value) < SAFE)) return undefined;
    result[i] = value;
  }
  return result;
}

/** Reads text of the form `-12.5`, with at most 15 digits. */
function textToDoubles({ data, offsets, valid, length }: BytesVector, fractions: boolean): Float64Array | undefined {
  const result = allocate(Float64Array, length);
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) continue;
    const end = offsets[i + 1];
    const negative = data[offsets[i]] === MINUS;
    const start = offsets[i] + (negative ? 1 : 0);
    if (end <= start || end - start > 15) return undefined;
    let digits = 0;
    let divisor = 0;
    for (let at = start; at < end; at++) {
      const digit = data[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
        divisor *= 10;
      } else if (fractions && data[at] === POINT && divisor === 0 && at > start) divisor = 1;
      else return undefined;
    }
    result[i] = (negative ? -digits : digits) / (divisor || 1);
  }
  return result;
}

function intsToLongs(values: NumberArray, valid: Validity): FlatVector {
  return fixedVector(restrided(values instanceof Int32Array ? values : new Int32Array(values), 1, 2), valid);
}

function doublesToLongs(numbers: NumberArray, valid: Validity): FlatVector | undefined {
  const result = allocate(BigInt64Array, numbers.length);
  const words = wordsOf(result);
  for (let i = 0; i < numbers.length; i++) {
    if (valid && !valid[i]) continue;
    const value = Math.trunc(numbers[i]);
    if (!(Math.abs(value) < SAFE)) return undefined;
    words[2 * i] = value;
    words[2 * i + 1] = Math.floor(value / WORD);
  }
  return fixedVector(result, valid);
}

function allWithin(numbers: NumberArray, valid: Validity, low: number, high: number): boolean {
  for (let i = 0; i < numbers.length; i++) {
    if (!(numbers[i] >= low && numbers[i] <= high) && (!valid || valid[i])) return false;
  }
  return true;
}

/** `set` converts between kinds of array several times more slowly than a loop does. */
function intsToDoubles(ints: Int32Array, doubles: Float64Array): void {
  let i = 0;
  for (const end = ints.length - 3; i < end; i += 4) {
    doubles[i] = ints[i];
    doubles[i + 1] = ints[i + 1];
    doubles[i + 2] = ints[i + 2];
    doubles[i + 3] = ints[i + 3];
  }
  for (; i < ints.length; i++) doubles[i] = ints[i];
}

function copyAs(type: DataType, numbers: NumberArray, valid: Validity): FlatVector {
  const result = allocateToFill((fixedLayoutOf(type) as FixedLayout).Class, numbers.length) as NumberArray;
  if (numbers instanceof Int32Array && result instanceof Float64Array) intsToDoubles(numbers, result);
  else result.set(numbers);
  return fixedVector(result, valid);
}

function integersToText(numbers: NumberArray, valid: Validity): FlatVector {
  const offsets = allocate(Int32Array, numbers.length + 1);
  for (let i = 0, size = 0; i < numbers.length; i++) {
    size += numbers[i] < 0 ? 2 : 1;
    for (let power = 10, value = Math.abs(numbers[i]); power <= value; power *= 10) size++;
    offsets[i + 1] = size;
  }
  const data = allocate(Uint8Array, offsets[numbers.length]);
  for (let i = 0; i < numbers.length; i++) {
    for (let at = offsets[i + 1] - 1, rest = Math.abs(numbers[i]); at >= offsets[i]; at--) {
      const tens = Math.floor(rest / 10);
      data[at] = ZERO + (rest - tens * 10);
      rest = tens;
    }
    if (numbers[i] < 0) data[offsets[i]] = MINUS;
  }
  return bytesVector(offsets, data, valid);
}

type Reader = (vector: FlatVector) => NumberArray | undefined;
type Writer = (numbers: NumberArray, valid: Validity) => FlatVector | undefined;

/** A decimal is read as its digits. */
function readerOf(from: DataType, to: DataType): Reader | undefined {
  if (from.kind === 'string') {
    if (!isIntegral(to) && to.kind !== 'double') return undefined;
    return (vector) => textToDoubles(vector as BytesVector, to.kind === 'double');
  }
  if (from.kind === 'bigint' && to.kind === 'double') return (vector) => nearestDoubles(vector as FixedVector);
  if (from.kind === 'bigint' || from.kind === 'decimal') return (vector) => wideToDoubles(vector as FixedVector);
  if (!isIntegral(from) && !isFloating(from) && from.kind !== 'boolean') return undefined;
  return (vector) => (vector as FixedVector<NumberArray>).values;
}

function writerOf(from: DataType, to: DataType): Writer | undefined {
  const scale = from.kind === 'decimal' ? from.scale : 0;
  if (scale > 0) {
    if (to.kind !== 'double' || scale > MOST_EXACT_SCALE) return undefined;
    const divisor = Number(powerOfTen(scale));
    return (numbers, valid) => {
      for (let i = 0; i < numbers.length; i++) numbers[i] /= divisor;
      return fixedVector(numbers, valid);
    };
  }
  if (to.kind === 'string') return isIntegral(from) ? integersToText : undefined;
  if (isFloating(to)) {
    const isDone = (numbers: NumberArray): boolean => to.kind === 'double' && numbers instanceof Float64Array;
    return (numbers, valid) => (isDone(numbers) ? fixedVector(numbers, valid) : copyAs(to, numbers, valid));
  }
  if (!isIntegral(to)) return undefined;
  if (to.kind === 'bigint') return isIntegral(from) ? intsToLongs : doublesToLongs;
  const limit = 2 ** (INTEGER_BITS[to.kind] - 1);
  return (numbers, valid) => (allWithin(numbers, valid, -limit, limit - 1) ? copyAs(to, numbers, valid) : undefined);
}

/** A loop for a cast between two different types, if there is one. It gives `undefined` for a batch that it cannot do. */
export function numberLoop(from: DataType, to: DataType): ((vector: Vector) => Vector | undefined) | undefined {
  const read = readerOf(from, to);
  const write = read && writerOf(from, to);
  if (!read || !write) return undefined;
  return (vector) => {
    const rows = flat(vector);
    const numbers = read(rows);
    return numbers && write(numbers, rows.valid);
  };
}
