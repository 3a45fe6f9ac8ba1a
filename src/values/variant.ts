import { runtimeError, type SparkError } from '../errors/errors.js';
import { type DataType, decimalType, STRING } from '../types/data-type.js';
import { digitCount } from './decimal.js';
import { decodeUtf8 } from './utf8.js';
import type { Value } from './value.js';

/** The low two bits of a value's first byte. */
export const BasicType = { primitive: 0, shortString: 1, object: 2, array: 3 } as const;

/** The upper six bits of a primitive's first byte. */
export const Primitive = {
  null: 0,
  true: 1,
  false: 2,
  int8: 3,
  int16: 4,
  int32: 5,
  int64: 6,
  double: 7,
  decimal4: 8,
  decimal8: 9,
  decimal16: 10,
  date: 11,
  timestamp: 12,
  timestampNtz: 13,
  float: 14,
  binary: 15,
  string: 16,
  uuid: 20,
} as const;

type VariantKind =
  | 'void'
  | 'boolean'
  | 'bigint'
  | 'double'
  | 'decimal'
  | 'date'
  | 'timestamp'
  | 'timestamp_ntz'
  | 'float'
  | 'binary'
  | 'string'
  | 'uuid'
  | 'object'
  | 'array';

/** For each primitive, its kind and the bytes after its header. Text and binary add the length that those give. */
const PRIMITIVES: Readonly<Record<number, readonly [VariantKind, number]>> = {
  [Primitive.null]: ['void', 0],
  [Primitive.true]: ['boolean', 0],
  [Primitive.false]: ['boolean', 0],
  [Primitive.int8]: ['bigint', 1],
  [Primitive.int16]: ['bigint', 2],
  [Primitive.int32]: ['bigint', 4],
  [Primitive.int64]: ['bigint', 8],
  [Primitive.double]: ['double', 8],
  [Primitive.decimal4]: ['decimal', 5],
  [Primitive.decimal8]: ['decimal', 9],
  [Primitive.decimal16]: ['decimal', 17],
  [Primitive.date]: ['date', 4],
  [Primitive.timestamp]: ['timestamp', 8],
  [Primitive.timestampNtz]: ['timestamp_ntz', 8],
  [Primitive.float]: ['float', 4],
  [Primitive.binary]: ['binary', 4],
  [Primitive.string]: ['string', 4],
  [Primitive.uuid]: ['uuid', 16],
};

const malformed = (): SparkError => runtimeError('MALFORMED_VARIANT', 'These bytes are not a valid variant.');

function unsignedAt(bytes: Uint8Array, start: number, width: number): number {
  if (start + width > bytes.length) throw malformed();
  let value = 0;
  for (let i = width - 1; i >= 0; i--) value = value * 256 + bytes[start + i];
  return value;
}

/** The bytes of a dictionary entry. Asking for the one after the last gives where the metadata ends. */
function keyStart(bytes: Uint8Array, id: number, start = 0): number {
  const width = (bytes[start] >> 6) + 1;
  const count = unsignedAt(bytes, start + 1, width);
  if (id > count) throw malformed();
  return 1 + (count + 2) * width + unsignedAt(bytes, start + 1 + (id + 1) * width, width);
}

/** Of the variant that begins at `start`. */
export const metadataSize = (bytes: Uint8Array, start = 0): number =>
  keyStart(bytes, unsignedAt(bytes, start + 1, (bytes[start] >> 6) + 1), start);

/** The engine keeps a variant as Spark's two binaries in one: the metadata, then the value. */
export function joinVariant(metadata: Uint8Array, value: Uint8Array): Uint8Array {
  const size = metadataSize(metadata);
  const bytes = new Uint8Array(size + value.length);
  bytes.set(metadata.subarray(0, size));
  bytes.set(value, size);
  return bytes;
}

export function splitVariant(bytes: Uint8Array): { metadata: Uint8Array; value: Uint8Array } {
  const size = metadataSize(bytes);
  return { metadata: bytes.subarray(0, size), value: bytes.subarray(size) };
}

/** A place inside a variant, read without copying. */
export class VariantNode {
  readonly kind: VariantKind;
  /** The number of fields or elements. */
  readonly count: number = 0;
  private readonly idWidth: number = 0;
  private readonly offsetWidth: number = 0;
  /** Where a container's field ids begin. Its offsets follow them, and then its values. */
  private readonly table: number = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly at = metadataSize(bytes),
  ) {
    const header = unsignedAt(bytes, at, 1);
    const [basic, info] = [header & 3, header >> 2];
    if (basic === BasicType.shortString) {
      this.kind = 'string';
    } else if (basic === BasicType.primitive) {
      if (!PRIMITIVES[info] || at + PRIMITIVES[info][1] >= bytes.length) throw malformed();
      this.kind = PRIMITIVES[info][0];
    } else {
      const isObject = basic === BasicType.object;
      const countWidth = info & (isObject ? 16 : 4) ? 4 : 1;
      this.kind = isObject ? 'object' : 'array';
      this.count = unsignedAt(bytes, at + 1, countWidth);
      this.idWidth = isObject ? ((info >> 2) & 3) + 1 : 0;
      this.offsetWidth = (info & 3) + 1;
      this.table = at + 1 + countWidth;
      if (this.count > bytes.length) throw malformed();
    }
  }

  private childStart(index: number): number {
    const offsets = this.table + this.count * this.idWidth;
    const offset = unsignedAt(this.bytes, offsets + index * this.offsetWidth, this.offsetWidth);
    return offsets + (this.count + 1) * this.offsetWidth + offset;
  }

  private get end(): number {
    if (this.offsetWidth) return this.childStart(this.count);
    const { bytes, at } = this;
    if ((bytes[at] & 3) === BasicType.shortString) return at + 1 + (bytes[at] >> 2);
    const length = this.kind === 'string' || this.kind === 'binary' ? unsignedAt(bytes, at + 1, 4) : 0;
    return at + 1 + PRIMITIVES[bytes[at] >> 2][1] + length;
  }

  /** An element of an array, or the value of an object's field. Fields are in the order of their keys. */
  child(index: number): VariantNode {
    return new VariantNode(this.bytes, this.childStart(index));
  }

  private keyId(index: number): number {
    return unsignedAt(this.bytes, this.table + index * this.idWidth, this.idWidth);
  }

  key(index: number): string {
    const id = this.keyId(index);
    return decodeUtf8(this.bytes.subarray(keyStart(this.bytes, id), keyStart(this.bytes, id + 1)));
  }

  /** The value of the field whose name has these UTF-8 bytes. */
  field(name: Uint8Array): VariantNode | undefined {
    const { bytes } = this;
    // Writers disagree on the order of keys beyond the basic plane, so a binary search could miss one.
    for (let i = 0; i < this.count; i++) {
      const id = this.keyId(i);
      const start = keyStart(bytes, id);
      if (keyStart(bytes, id + 1) - start !== name.length) continue;
      let same = 0;
      while (same < name.length && bytes[start + same] === name[same]) same++;
      if (same === name.length) return this.child(i);
    }
    return undefined;
  }

  children(): VariantNode[] {
    return Array.from({ length: this.count }, (_, i) => this.child(i));
  }

  /** What follows the header and any length. */
  get payload(): Uint8Array {
    const hasLength =
      (this.bytes[this.at] & 3) === BasicType.primitive && (this.kind === 'string' || this.kind === 'binary');
    return this.bytes.subarray(this.at + (hasLength ? 5 : 1), this.end);
  }

  get boolean(): boolean {
    return this.bytes[this.at] >> 2 === Primitive.true;
  }

  /** An integer, a date's days, a timestamp's microseconds, or a decimal's digits. */
  get integer(): bigint {
    const [start, end] = [this.at + (this.kind === 'decimal' ? 2 : 1), this.end];
    let value = BigInt((this.bytes[end - 1] << 24) >> 24);
    for (let i = end - 2; i >= start; i--) value = (value << 8n) | BigInt(this.bytes[i]);
    return value;
  }

  /** A decimal without trailing zeros in its fraction, as Spark reads it. */
  get decimal(): { unscaled: bigint; scale: number } {
    let [unscaled, scale] = [this.integer, this.bytes[this.at + 1]];
    for (; scale > 0 && unscaled % 10n === 0n; scale--) unscaled /= 10n;
    return { unscaled, scale };
  }

  /** A float or a double. */
  get number(): number {
    const view = new DataView(this.bytes.buffer, this.bytes.byteOffset + this.at + 1);
    return this.kind === 'float' ? view.getFloat32(0, true) : view.getFloat64(0, true);
  }

  /** A string, or a UUID in its usual form. */
  get text(): string {
    if (this.kind === 'string') return decodeUtf8(this.payload);
    const digits = Array.from(this.payload, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  }

  /** A part that is neither an object nor an array, as a SQL value. A UUID is a string. */
  get scalar(): { type: DataType; value: Value } {
    const { kind } = this;
    switch (kind) {
      case 'object':
      case 'array':
        throw new TypeError(`An ${kind} is not a scalar`);
      case 'decimal': {
        const { unscaled, scale } = this.decimal;
        return { type: decimalType(Math.max(digitCount(unscaled), scale), scale), value: unscaled };
      }
      case 'string':
      case 'uuid':
        return { type: STRING, value: this.text };
      case 'void':
        return { type: { kind }, value: null };
      case 'boolean':
        return { type: { kind }, value: this.boolean };
      case 'binary':
        return { type: { kind }, value: this.payload };
      case 'float':
      case 'double':
        return { type: { kind }, value: this.number };
      default:
        return { type: { kind }, value: kind === 'date' ? Number(this.integer) : this.integer };
    }
  }

  /** The bytes of this part, header included. */
  get encoded(): Uint8Array {
    return this.bytes.subarray(this.at, this.end);
  }

  /** This part as a variant of its own. */
  toBytes(): Uint8Array {
    return joinVariant(this.bytes, this.encoded);
  }
}
