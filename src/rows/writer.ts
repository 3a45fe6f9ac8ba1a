import type { DataType } from '../types/data-type.js';
import { writeUtf8 } from '../values/utf8.js';
import type { Value } from '../values/value.js';
import { checkedSize, type FixedLayout, withRoom } from '../vector/allocate.js';
import { vectorOf } from '../vector/build.js';
import { bytesVector, fixedVector, type FlatVector, type NumberArray, type Validity } from '../vector/vector.js';
import { Misfit } from './misfit.js';
import type { Converter } from './scalars-in.js';

/** Appends JavaScript values to one column's buffers, which are kept from one chunk to the next. */
export abstract class Writer {
  length = 0;
  private nulls: number[] = [];

  /** @param whenNull The condition to raise for a null, if nulls are not allowed here. */
  constructor(private readonly whenNull: string | undefined) {}

  add(value: unknown): void {
    if (value !== null && value !== undefined) {
      this.put(value, this.length++);
      return;
    }
    if (this.whenNull) throw new Misfit(this.whenNull, 'null is not allowed here.');
    this.addNull();
  }

  /** Unchecked, since even a field that is never null has no value under a null struct. */
  addNull(): void {
    this.nulls.push(this.length);
    this.skip(this.length++);
  }

  /** Hands over the rows so far, and starts again. */
  finish(): FlatVector {
    const valid = this.nulls.length > 0 ? new Uint8Array(this.length).fill(1) : null;
    if (valid) for (const row of this.nulls) valid[row] = 0;
    const vector = this.build(valid);
    this.length = 0;
    this.nulls = [];
    return vector;
  }

  protected abstract put(value: unknown, row: number): void;
  protected abstract skip(row: number): void;
  protected abstract build(valid: Validity): FlatVector;
}

/** Types that fit a JavaScript number. They gather as doubles, which keeps every such column on one compiled path. */
export class NumberWriter extends Writer {
  private values = new Float64Array(4);
  private readonly takesAnyNumber: boolean;
  private readonly takesAnyInt: boolean;

  constructor(
    whenNull: string | undefined,
    type: DataType,
    private readonly layout: FixedLayout,
    private readonly convert: Converter,
  ) {
    super(whenNull);
    this.takesAnyNumber = type.kind === 'double' || type.kind === 'float';
    this.takesAnyInt = type.kind === 'int';
  }

  protected put(value: unknown, row: number): void {
    if (row >= this.values.length) this.values = withRoom(this.values, row + 1);
    const fits = typeof value === 'number' && (this.takesAnyNumber || (this.takesAnyInt && (value | 0) === value));
    this.values[row] = (fits ? value : this.convert(value)) as number;
  }

  protected skip(row: number): void {
    this.values = withRoom(this.values, row + 1);
    this.values[row] = 0;
  }

  protected build(valid: Validity): FlatVector {
    const values = new this.layout.Class(this.length) as NumberArray;
    values.set(this.values.subarray(0, this.length));
    return fixedVector(values, valid);
  }
}

/** 64-bit types, written as two words so that a number never becomes a `BigInt`. */
export class LongWriter extends Writer {
  private words = new Int32Array(8);

  constructor(
    whenNull: string | undefined,
    private readonly takesAnyInt: boolean,
    private readonly convert: Converter,
  ) {
    super(whenNull);
  }

  protected put(value: unknown, row: number): void {
    if (this.takesAnyInt && typeof value === 'number' && (value | 0) === value) {
      this.write(row, value, value >> 31);
      return;
    }
    const long = this.convert(value) as number | bigint;
    if (typeof long === 'number') this.write(row, long | 0, Math.floor(long / 2 ** 32));
    else this.write(row, Number(BigInt.asIntN(32, long)), Number(long >> 32n));
  }

  private write(row: number, low: number, high: number): void {
    if (2 * row >= this.words.length) this.words = withRoom(this.words, 2 * row + 2);
    this.words[2 * row] = low;
    this.words[2 * row + 1] = high;
  }

  protected skip(row: number): void {
    this.write(row, 0, 0);
  }

  protected build(valid: Validity): FlatVector {
    return fixedVector(new BigInt64Array(this.words.slice(0, 2 * this.length).buffer), valid);
  }
}

/** The rare 16-byte types, which go by way of the engine's own values. */
export class WideWriter extends Writer {
  private readonly values: Value[] = [];

  constructor(
    whenNull: string | undefined,
    private readonly type: DataType,
    private readonly convert: Converter,
  ) {
    super(whenNull);
  }

  protected put(value: unknown): void {
    this.values.push(this.convert(value));
  }

  protected skip(): void {
    this.values.push(null);
  }

  protected build(): FlatVector {
    return vectorOf(this.type, this.values.splice(0));
  }
}

/** Values of varying length. */
export abstract class OffsetWriter extends Writer {
  private offsets = new Int32Array(4);

  protected endRow(row: number, end: number): void {
    if (row + 1 >= this.offsets.length) this.offsets = withRoom(this.offsets, row + 2);
    this.offsets[row + 1] = end;
  }

  protected skip(row: number): void {
    this.endRow(row, this.offsets[row]);
  }

  protected ownOffsets(): Int32Array {
    return this.offsets.slice(0, this.length + 1);
  }
}

export class BytesWriter extends OffsetWriter {
  private data = new Uint8Array(64);
  private size = 0;

  constructor(
    whenNull: string | undefined,
    private readonly isText: boolean,
    private readonly convert: Converter,
  ) {
    super(whenNull);
  }

  protected put(value: unknown, row: number): void {
    const content = typeof value === 'string' && this.isText ? value : (this.convert(value) as string | Uint8Array);
    if (typeof content === 'string') {
      this.reserve(3 * content.length);
      this.size = writeUtf8(content, this.data, this.size);
    } else {
      this.reserve(content.length);
      this.data.set(content, this.size);
      this.size += content.length;
    }
    this.endRow(row, this.size);
  }

  private reserve(bytes: number): void {
    if (this.size + bytes > this.data.length) this.data = withRoom(this.data, checkedSize(this.size + bytes));
  }

  protected build(valid: Validity): FlatVector {
    const data = this.data.slice(0, this.size);
    this.size = 0;
    return bytesVector(this.ownOffsets(), data, valid);
  }
}
