import { runtimeError } from '../errors/errors.js';
import type { DataType } from '../types/data-type.js';
import { ByteSink } from './byte-sink.js';
import { digitCount } from './decimal.js';
import { encodeUtf8 } from './utf8.js';
import type { Value } from './value.js';
import { BasicType, Primitive, VariantNode } from './variant.js';

/** Spark's limit on the encoded size of one value. */
const MAX_VARIANT_BYTES = 128 * 2 ** 20;
const LONGEST_SHORT_STRING = 63;

/** A child that has been written, and where it begins in the builder. */
export interface Member {
  readonly start: number;
  readonly key?: string;
}

const widthOf = (value: number): number => (value < 1 << 8 ? 1 : value < 1 << 16 ? 2 : value < 1 << 24 ? 3 : 4);

function putUnsigned(bytes: Uint8Array, at: number, value: number, width: number): number {
  for (let i = 0; i < width; i++) bytes[at + i] = value >> (8 * i);
  return at + width;
}

/** Writes one variant. The children of a container come first, and its header is then put before them. */
export class VariantBuilder {
  private readonly sink = new ByteSink();
  private readonly ids = new Map<string, number>();

  get position(): number {
    return this.sink.size;
  }

  /** Call it before writing the child. Keys are numbered in the order in which they appear, as in Spark. */
  member(key?: string): Member {
    if (key !== undefined && !this.ids.has(key)) this.ids.set(key, this.ids.size);
    return { start: this.sink.size, key };
  }

  /** Writes a header, and returns where the `size` bytes after it begin. */
  private header(primitive: number, size = 0): number {
    const { sink } = this;
    sink.reserve(1 + size);
    sink.bytes[sink.size] = primitive << 2;
    return (sink.size += 1 + size) - size;
  }

  private signed(at: number, value: bigint, width: number): void {
    for (let i = 0; i < width; i++, value >>= 8n) this.sink.bytes[at + i] = Number(value & 0xffn);
  }

  addNull(): void {
    this.header(Primitive.null);
  }

  addBoolean(value: boolean): void {
    this.header(value ? Primitive.true : Primitive.false);
  }

  addInteger(value: number | bigint): void {
    const number = Number(value);
    if (number !== (number | 0)) return this.signed(this.header(Primitive.int64, 8), BigInt(value), 8);
    const step = number === (number << 24) >> 24 ? 0 : number === (number << 16) >> 16 ? 1 : 2;
    const at = this.header(Primitive.int8 + step, 1 << step);
    putUnsigned(this.sink.bytes, at, number, 1 << step);
  }

  addDouble(value: number): void {
    const at = this.header(Primitive.double, 8);
    this.sink.view.setFloat64(at, value, true);
  }

  addDecimal(unscaled: bigint, scale: number): void {
    const digits = Math.max(digitCount(unscaled), scale);
    const step = digits <= 9 ? 0 : digits <= 18 ? 1 : 2;
    const at = this.header(Primitive.decimal4 + step, 1 + (4 << step));
    this.sink.bytes[at] = scale;
    this.signed(at + 1, unscaled, 4 << step);
  }

  addBytes(bytes: Uint8Array, length: number, primitive: number = Primitive.string): void {
    if (primitive === Primitive.string && length <= LONGEST_SHORT_STRING) {
      this.sink.push((length << 2) | BasicType.shortString);
    } else {
      const at = this.header(primitive, 4);
      putUnsigned(this.sink.bytes, at, length, 4);
    }
    this.sink.append(bytes, 0, length);
  }

  /** Makes an array of what was written since `start`. */
  endArray(start: number, members: readonly Member[]): void {
    this.endContainer(start, members, false);
  }

  /** Makes an object of what was written since `start`. Returns a key that came twice, if one did; its last value wins. */
  endObject(start: number, members: readonly Member[]): string | undefined {
    const sorted = members.toSorted(({ key: a = '' }, { key: b = '' }) => (a < b ? -1 : a > b ? 1 : 0));
    const distinct = sorted.filter(({ key }, i) => key !== sorted[i + 1]?.key);
    this.endContainer(start, distinct, true);
    return distinct.length < sorted.length ? sorted.find(({ key }, i) => key === sorted[i + 1].key)?.key : undefined;
  }

  private endContainer(start: number, members: readonly Member[], isObject: boolean): void {
    const { sink } = this;
    const size = sink.size - start;
    const ids = isObject ? members.map(({ key }) => this.ids.get(key as string) as number) : [];
    const idWidth = widthOf(ids.reduce((most, id) => Math.max(most, id), 0));
    const [offsetWidth, isLarge] = [widthOf(size), members.length > 0xff];
    const headerSize = (isLarge ? 5 : 2) + ids.length * idWidth + (members.length + 1) * offsetWidth;
    sink.reserve(headerSize);
    const { bytes } = sink;
    bytes.copyWithin(start + headerSize, start, sink.size);
    sink.size += headerSize;
    const info = (isObject ? (Number(isLarge) << 4) | ((idWidth - 1) << 2) : Number(isLarge) << 2) | (offsetWidth - 1);
    bytes[start] = (info << 2) | (isObject ? BasicType.object : BasicType.array);
    let at = putUnsigned(bytes, start + 1, members.length, isLarge ? 4 : 1);
    for (const id of ids) at = putUnsigned(bytes, at, id, idWidth);
    for (const member of members) at = putUnsigned(bytes, at, member.start - start, offsetWidth);
    putUnsigned(bytes, at, size, offsetWidth);
  }

  /** Writes an array or, given keys, an object. */
  private addAll(count: number, addChild: (index: number) => void, keyOf?: (index: number) => string): void {
    const start = this.position;
    const members: Member[] = [];
    for (let i = 0; i < count; i++) {
      members.push(this.member(keyOf?.(i)));
      addChild(i);
    }
    if (!keyOf) return this.endArray(start, members);
    const twice = this.endObject(start, members);
    if (twice !== undefined) throw runtimeError('VARIANT_DUPLICATE_KEY', `An object has the key '${twice}' twice.`);
  }

  private addNode(node: VariantNode): void {
    if (node.kind !== 'object' && node.kind !== 'array') return this.sink.append(node.encoded);
    this.addAll(
      node.count,
      (i) => this.addNode(node.child(i)),
      node.kind === 'object' ? (i) => node.key(i) : undefined,
    );
  }

  /** Writes a SQL value. Structs and maps become objects. */
  addValue(value: Value, type: DataType): void {
    if (value === null) return this.addNull();
    const parts = value as readonly Value[];
    switch (type.kind) {
      case 'array':
        return this.addAll(parts.length, (i) => this.addValue(parts[i], type.element));
      case 'struct':
        return this.addAll(
          parts.length,
          (i) => this.addValue(parts[i], type.fields[i].type),
          (i) => type.fields[i].name,
        );
      case 'map': {
        const entries = value as readonly [string, Value][];
        return this.addAll(
          entries.length,
          (i) => this.addValue(entries[i][1], type.value),
          (i) => entries[i][0],
        );
      }
      case 'variant':
        return this.addNode(new VariantNode(value as Uint8Array));
      case 'boolean':
        return this.addBoolean(value as boolean);
      case 'double':
        return this.addDouble(value as number);
      case 'float': {
        const at = this.header(Primitive.float, 4);
        return this.sink.view.setFloat32(at, value as number, true);
      }
      case 'decimal':
        return this.addDecimal(value as bigint, type.scale);
      case 'string':
      case 'binary': {
        const bytes = typeof value === 'string' ? encodeUtf8(value) : (value as Uint8Array);
        return this.addBytes(bytes, bytes.length, Primitive[type.kind]);
      }
      case 'date':
        return this.signed(this.header(Primitive.date, 4), BigInt(value as number), 4);
      case 'timestamp':
        return this.signed(this.header(Primitive.timestamp, 8), value as bigint, 8);
      case 'timestamp_ntz':
        return this.signed(this.header(Primitive.timestampNtz, 8), value as bigint, 8);
      default:
        return this.addInteger(value as number | bigint);
    }
  }

  /** The metadata and then the value. */
  finish(): Uint8Array {
    const names = new ByteSink();
    const ends = [...this.ids.keys()].map((key) => (names.appendText(key), names.size));
    if (Math.max(names.size, this.sink.size) > MAX_VARIANT_BYTES) {
      throw runtimeError('VARIANT_SIZE_LIMIT', `A variant may take at most ${MAX_VARIANT_BYTES / 2 ** 20} MiB.`);
    }
    const width = widthOf(Math.max(names.size, ends.length));
    const bytes = new Uint8Array(1 + (ends.length + 2) * width + names.size + this.sink.size);
    bytes[0] = 1 | ((width - 1) << 6);
    let at = putUnsigned(bytes, 1, ends.length, width) + width;
    for (const end of ends) at = putUnsigned(bytes, at, end, width);
    bytes.set(names.bytes.subarray(0, names.size), at);
    bytes.set(this.sink.bytes.subarray(0, this.sink.size), at + names.size);
    return bytes;
  }
}

export function toVariant(value: Value, type: DataType): Uint8Array {
  const builder = new VariantBuilder();
  builder.addValue(value, type);
  return builder.finish();
}
