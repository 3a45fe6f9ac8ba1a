import type { DataType, DecimalType } from '../../types/data-type.js';
import { ByteSink } from '../../values/byte-sink.js';
import { Byte } from '../../values/byte.js';
import type { Value } from '../../values/value.js';
import { checkedSize, copyOf, withRoom } from '../../vector/allocate.js';
import { vectorOf } from '../../vector/build.js';
import { strideOf } from '../../vector/decimal-words.js';
import { bytesVector, fixedVector, longsOf, type Validity, type Vector } from '../../vector/vector.js';
import { JsonColumn } from './column.js';
import type { Conversion } from './conversions.js';
import { doubleAt, EXACT_DIGITS, nonNumericValue, POWERS_OF_TEN, storeLong, storeLongAt } from './numbers.js';
import {
  continuesNumber,
  FAILED,
  integerEnd,
  isDigit,
  isFalse,
  isNull,
  isTrue,
  type JsonText,
  startsNumber,
  valueEnd,
} from './scan.js';
import { appendCompact, appendString, stringAt } from './strings.js';

export class BooleanColumn extends JsonColumn {
  private values = new Uint8Array(0);

  read(text: JsonText, at: number, row: number): number {
    if (row !== this.length || row === this.capacity) this.seek(row);
    const value = isTrue(text, at);
    if (!value && !isFalse(text, at)) return this.reject(text, at);
    this.values[this.length++] = Number(value);
    return at + (value ? 4 : 5);
  }

  protected grow(capacity: number): void {
    this.values = withRoom(this.values, capacity);
  }

  protected build(length: number, valid: Validity): Vector {
    return fixedVector(copyOf(this.values, length), valid);
  }
}

/** Spark's parser lets a tinyint run to 255, and wraps it. */
export const INTEGER_RANGES = {
  tinyint: [-128, 255],
  smallint: [-32768, 32767],
  int: [-(2 ** 31), 2 ** 31 - 1],
} as const;

export class IntColumn extends JsonColumn {
  private values = new Int32Array(0);
  private readonly least: number;
  private readonly most: number;

  constructor(private readonly kind: keyof typeof INTEGER_RANGES) {
    super();
    [this.least, this.most] = INTEGER_RANGES[kind];
  }

  read(text: JsonText, at: number, row: number): number {
    if (row !== this.length || row === this.capacity) this.seek(row);
    const { bytes } = text;
    const first = bytes[at] === Byte.minus ? at + 1 : at;
    let end = first;
    let value = 0;
    for (let byte = bytes[end]; isDigit(byte); byte = bytes[++end]) value = value * 10 + byte - Byte.zero;
    if (first > at) value = 0 - value;
    const isPlain = end > first && (bytes[first] !== Byte.zero || end === first + 1) && !continuesNumber(bytes[end]);
    if (!isPlain || value < this.least || value > this.most) return this.reject(text, at);
    this.values[row] = value;
    this.length = row + 1;
    return end;
  }

  protected grow(capacity: number): void {
    this.values = withRoom(this.values, capacity);
  }

  protected build(length: number, valid: Validity): Vector {
    const values = this.values.subarray(0, length);
    if (this.kind === 'int') return fixedVector(copyOf(values, length), valid);
    return fixedVector(this.kind === 'tinyint' ? new Int8Array(values) : new Int16Array(values), valid);
  }
}

export class LongColumn extends JsonColumn {
  private words = new Int32Array(0);

  read(text: JsonText, at: number, row: number): number {
    if (row !== this.length || row === this.capacity) this.seek(row);
    const end = integerEnd(text, at);
    const fits = end !== FAILED && !continuesNumber(text.bytes[end]) && storeLongAt(text, at, end, this.words, 2 * row);
    if (!fits) return this.reject(text, at);
    this.length = row + 1;
    return end;
  }

  protected grow(capacity: number): void {
    this.words = withRoom(this.words, 2 * capacity);
  }

  protected build(length: number, valid: Validity): Vector {
    return fixedVector(longsOf(copyOf(this.words, 2 * length)), valid);
  }
}

export class DoubleColumn extends JsonColumn {
  private values = new Float64Array(0);

  constructor(private readonly isFloat: boolean) {
    super();
  }

  read(text: JsonText, at: number, row: number): number {
    if (row !== this.length || row === this.capacity) this.seek(row);
    const { bytes } = text;
    const first = bytes[at] === Byte.minus ? at + 1 : at;
    let end = first;
    let digits = 0;
    let byte = bytes[end];
    for (; isDigit(byte); byte = bytes[++end]) digits = digits * 10 + byte - Byte.zero;
    const point = end;
    if (byte === Byte.point)
      for (byte = bytes[++end]; isDigit(byte); byte = bytes[++end]) digits = digits * 10 + byte - Byte.zero;
    const isValid = point > first && (bytes[first] !== Byte.zero || point === first + 1) && end !== point + 1;
    if (!isValid || end - first > EXACT_DIGITS || continuesNumber(byte)) return this.readUnusual(text, at, row);
    // `-0` is an integer, and so has no sign.
    if (end === point) this.values[row] = first > at ? 0 - digits : digits;
    else this.values[row] = (first > at ? -digits : digits) / POWERS_OF_TEN[end - point - 1];
    this.length = row + 1;
    return end;
  }

  private readUnusual(text: JsonText, at: number, row: number): number {
    const end = valueEnd(text, at);
    const byte = text.bytes[at];
    if (end === FAILED) return FAILED;
    if (startsNumber(text, at)) {
      this.values[row] = doubleAt(text, at, end);
    } else if (byte === Byte.quote) {
      const isWord = text.allowsNonNumeric && /^(NaN|[+-]INF|[+-]?Infinity)$/.test(stringAt(text, at));
      if (!isWord) return this.reject(text, at);
      this.values[row] = nonNumericValue(text, at + 1);
    } else if (byte < Byte.openArray) {
      this.values[row] = nonNumericValue(text, at);
    } else {
      return this.reject(text, at);
    }
    this.length = row + 1;
    return end;
  }

  protected grow(capacity: number): void {
    this.values = withRoom(this.values, capacity);
  }

  protected build(length: number, valid: Validity): Vector {
    const values = this.values.subarray(0, length);
    return fixedVector(this.isFloat ? new Float32Array(values) : copyOf(values, length), valid);
  }
}

export class DecimalColumn extends JsonColumn {
  private words = new Int32Array(0);
  private halves = new BigInt64Array(0);
  private readonly stride: number;

  constructor(
    private readonly type: DecimalType,
    private readonly convert: Conversion,
  ) {
    super();
    this.stride = strideOf(type);
  }

  read(text: JsonText, at: number, row: number): number {
    if (row !== this.length || row === this.capacity) this.seek(row);
    if (isNull(text, at)) return at + 4;
    const end = valueEnd(text, at);
    if (end === FAILED) return FAILED;
    if (!this.storeShort(text, at, end, row)) {
      const value = this.convert(text, at, end) as bigint | null | undefined;
      if (value === undefined) return this.reject(text, at);
      if (value === null) return end;
      this.halves[(row * this.stride) / 2] = value;
      if (this.stride === 4) this.halves[2 * row + 1] = value >> 64n;
    }
    this.length = row + 1;
    return end;
  }

  /** Stores a number that needs no rounding and whose digits a double holds. */
  private storeShort({ bytes }: JsonText, at: number, end: number, row: number): boolean {
    let [digits, padding] = [0, this.type.scale];
    for (let i = bytes[at] === Byte.minus ? at + 1 : at; i < end; i++) {
      if (bytes[i] === Byte.point) padding -= end - i - 1;
      else if (isDigit(bytes[i])) digits = digits * 10 + bytes[i] - Byte.zero;
      else return false;
    }
    if (padding < 0 || padding > EXACT_DIGITS) return false;
    digits *= POWERS_OF_TEN[padding];
    if (digits >= POWERS_OF_TEN[Math.min(this.type.precision, EXACT_DIGITS)]) return false;
    const { words } = this;
    storeLong(words, this.stride * row, bytes[at] === Byte.minus ? -digits : digits);
    if (this.stride === 4) words[4 * row + 2] = words[4 * row + 3] = words[4 * row + 1] >> 31;
    return true;
  }

  protected grow(capacity: number): void {
    this.words = withRoom(this.words, this.stride * capacity);
    this.halves = new BigInt64Array(this.words.buffer);
  }

  protected build(length: number, valid: Validity): Vector {
    return fixedVector(copyOf(this.halves, (length * this.stride) / 2), valid, 4 * this.stride);
  }
}

/** Any value but null fits: one that is not a string gives its JSON. */
export class StringColumn extends JsonColumn {
  private offsets = new Int32Array(1);
  private readonly sink = new ByteSink();

  /** Spark keeps the exact text of such a value when it reads a file, and writes it again in a function. */
  constructor(private readonly keepsSource: boolean) {
    super();
  }

  read(text: JsonText, at: number, row: number): number {
    if (row !== this.length || row === this.capacity) this.seek(row);
    const { sink } = this;
    let end: number;
    if (text.bytes[at] === Byte.quote) {
      end = appendString(text, at, sink);
    } else {
      if (isNull(text, at)) return at + 4;
      end = valueEnd(text, at);
      if (end === FAILED) return FAILED;
      if (this.keepsSource) sink.append(text.bytes, at, end);
      else appendCompact(text, at, end, sink);
    }
    this.offsets[(this.length = row + 1)] = sink.size;
    return end;
  }

  /** Sets a row to bytes that are not read as JSON. */
  put(row: number, bytes: Uint8Array): void {
    this.seek(row);
    this.sink.append(bytes);
    this.offsets[++this.length] = this.sink.size;
  }

  protected override resize(from: number, to: number): void {
    const { offsets } = this;
    for (let row = from; row < to; row++) offsets[row + 1] = offsets[from];
    this.sink.size = offsets[to];
  }

  protected grow(capacity: number): void {
    this.offsets = withRoom(this.offsets, capacity + 1);
  }

  protected build(length: number, valid: Validity): Vector {
    return bytesVector(copyOf(this.offsets, length + 1), copyOf(this.sink.bytes, checkedSize(this.sink.size)), valid);
  }
}

/** The rarer types, a JavaScript value at a time. */
export class ConvertedColumn extends JsonColumn {
  private readonly values: Value[] = [];

  constructor(
    private readonly type: DataType,
    private readonly convert: Conversion,
  ) {
    super();
  }

  read(text: JsonText, at: number, row: number): number {
    if (row !== this.length || row === this.capacity) this.seek(row);
    if (isNull(text, at) && this.type.kind !== 'variant') return at + 4;
    const end = valueEnd(text, at);
    if (end === FAILED) return FAILED;
    const value = this.convert(text, at, end);
    if (value === undefined) return this.reject(text, at);
    this.values[this.length++] = value;
    return end;
  }

  protected override resize(from: number, to: number): void {
    for (let row = from; row < to; row++) this.values.push(null);
    this.values.length = to;
  }

  protected grow(): void {
    // A JavaScript array grows by itself.
  }

  protected build(): Vector {
    return vectorOf(this.type, this.values);
  }
}
