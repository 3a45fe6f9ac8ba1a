import { runtimeError } from '../errors/errors.js';
import type { DataType } from '../types/data-type.js';
import { ByteSink } from './byte-sink.js';
import { encodeUtf8 } from './utf8.js';
import type { Value } from './value.js';
import { BasicType, Primitive, VariantNode } from './variant.js';

/** Spark's limit on the encoded size of one value. */
const MAX_VARIANT_BYTES = 128 * 2 ** 20;
const LONGEST_SHORT_STRING = 63;

/** The name of a field, encoded once for all the variants that a builder makes. */
export class VariantKey {
  readonly bytes: Uint8Array;
  /** Its place in the dictionary of the last variant that used it. */
  id = 0;

  constructor(readonly name: string) {
    this.bytes = encodeUtf8(name);
  }
}

/** A child that has been written, and where it begins in the builder. */
export interface Member {
  readonly start: number;
  readonly key: VariantKey;
}

/** What the elements of an array have in place of a key. */
const NO_KEY = new VariantKey('');
const LONGEST_INSERTION_SORT = 16;
/** Keys are forgotten beyond this many, for objects that are really maps. */
const MOST_KEYS_KEPT = 1 << 16;

/** A stable sort. The built-in one takes longer to start than a small object takes to sort. */
function sortByKey(members: Member[]): void {
  if (members.length > LONGEST_INSERTION_SORT) {
    members.sort(({ key: a }, { key: b }) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0));
    return;
  }
  for (let i = 1; i < members.length; i++) {
    const member = members[i];
    let j = i;
    for (; j > 0 && members[j - 1].key.name > member.key.name; j--) members[j] = members[j - 1];
    members[j] = member;
  }
}

const widthOf = (value: number): number => (value < 1 << 8 ? 1 : value < 1 << 16 ? 2 : value < 1 << 24 ? 3 : 4);

function putUnsigned(bytes: Uint8Array, at: number, value: number, width: number): number {
  for (let i = 0; i < width; i++) bytes[at + i] = value >> (8 * i);
  return at + width;
}

/** Writes variants in turn. The children of a container come first, and its header is then put before them. */
export class VariantBuilder {
  private readonly sink = new ByteSink();
  private readonly keys = new Map<string, VariantKey>();
  private dictionary: VariantKey[] = [];

  get position(): number {
    return this.sink.size;
  }

  /** Begins a variant, dropping what is left of the last. */
  reset(): void {
    this.sink.size = 0;
    this.dictionary = [];
    if (this.keys.size > MOST_KEYS_KEPT) this.keys.clear();
  }

  keyFor(name: string): VariantKey {
    let key = this.keys.get(name);
    if (!key) this.keys.set(name, (key = new VariantKey(name)));
    return key;
  }

  /** Call it before writing the child. Keys are numbered in the order in which they appear, as in Spark. */
  member(key = NO_KEY): Member {
    const { dictionary } = this;
    if (key !== NO_KEY && (key.id >= dictionary.length || dictionary[key.id] !== key))
      key.id = dictionary.push(key) - 1;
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

  addDecimal(unscaled: number | bigint, scale: number): void {
    const size = unscaled < 0 ? -unscaled : unscaled;
    const step = size < 1e9 && scale <= 9 ? 0 : size < 1e18 && scale <= 18 ? 1 : 2;
    const at = this.header(Primitive.decimal4 + step, 1 + (4 << step));
    this.sink.bytes[at] = scale;
    if (step === 0) putUnsigned(this.sink.bytes, at + 1, Number(unscaled), 4);
    else this.signed(at + 1, BigInt(unscaled), 4 << step);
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
  endObject(start: number, members: Member[]): string | undefined {
    sortByKey(members);
    let twice: string | undefined;
    for (let i = 1; i < members.length; i++)
      if (members[i].key.name === members[i - 1].key.name) twice = members[i].key.name;
    const isLast = ({ key }: Member, i: number): boolean => key.name !== members.at(i + 1)?.key.name;
    this.endContainer(start, twice === undefined ? members : members.filter(isLast), true);
    return twice;
  }

  private endContainer(start: number, members: readonly Member[], isObject: boolean): void {
    const { sink } = this;
    const size = sink.size - start;
    let largestId = 0;
    for (const { key } of members) largestId = Math.max(largestId, key.id);
    const idWidth = isObject ? widthOf(largestId) : 0;
    const offsetWidth = widthOf(size);
    const isLarge = members.length > 0xff;
    const headerSize = (isLarge ? 5 : 2) + members.length * idWidth + (members.length + 1) * offsetWidth;
    sink.reserve(headerSize);
    const { bytes } = sink;
    bytes.copyWithin(start + headerSize, start, sink.size);
    sink.size += headerSize;
    const info = (isObject ? (Number(isLarge) << 4) | ((idWidth - 1) << 2) : Number(isLarge) << 2) | (offsetWidth - 1);
    bytes[start] = (info << 2) | (isObject ? BasicType.object : BasicType.array);
    let at = putUnsigned(bytes, start + 1, members.length, isLarge ? 4 : 1);
    for (const { key } of members) at = putUnsigned(bytes, at, key.id, idWidth);
    for (const member of members) at = putUnsigned(bytes, at, member.start - start, offsetWidth);
    putUnsigned(bytes, at, size, offsetWidth);
  }

  /** Writes an array or, given keys, an object. */
  private addAll(count: number, addChild: (index: number) => void, keyOf?: (index: number) => string): void {
    const start = this.position;
    const members: Member[] = [];
    for (let i = 0; i < count; i++) {
      members.push(this.member(keyOf && this.keyFor(keyOf(i))));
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

  /** Appends the metadata and then the value. */
  writeTo(target: ByteSink): void {
    const { dictionary, sink } = this;
    let namesSize = 0;
    for (const { bytes } of dictionary) namesSize += bytes.length;
    if (Math.max(namesSize, sink.size) > MAX_VARIANT_BYTES) {
      throw runtimeError('VARIANT_SIZE_LIMIT', `A variant may take at most ${MAX_VARIANT_BYTES / 2 ** 20} MiB.`);
    }
    const width = widthOf(Math.max(namesSize, dictionary.length));
    target.push(1 | ((width - 1) << 6));
    target.reserve((dictionary.length + 2) * width);
    let at = putUnsigned(target.bytes, target.size, dictionary.length, width);
    let end = 0;
    at = putUnsigned(target.bytes, at, end, width);
    for (const { bytes } of dictionary) at = putUnsigned(target.bytes, at, (end += bytes.length), width);
    target.size = at;
    for (const { bytes } of dictionary) target.append(bytes);
    target.append(sink.bytes, 0, sink.size);
  }
}

/** Turns values of a type into variants. */
export function variantMaker(type: DataType): (value: Value) => Uint8Array {
  const [builder, sink] = [new VariantBuilder(), new ByteSink()];
  return (value) => {
    builder.reset();
    builder.addValue(value, type);
    sink.size = 0;
    builder.writeTo(sink);
    return sink.toBytes();
  };
}
