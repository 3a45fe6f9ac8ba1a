import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import { withRoom } from '../../vector/allocate.js';

// Thrift's compact protocol, as far as Parquet's footers and page headers need it.

/** What a value is: a scalar, `[item]` for a list, or a struct's fields by name, each with its number. */
export type Shape = keyof Scalars | readonly [Shape] | StructShape;
interface StructShape {
  readonly [name: string]: readonly [number, Shape];
}

/** An `i64` is a size or a count here, so a number holds it. */
interface Scalars {
  bool: boolean;
  i8: number;
  i32: number;
  i64: number;
  text: string;
  bytes: Uint8Array;
}

export type Decoded<S> = S extends keyof Scalars
  ? Scalars[S]
  : S extends readonly [infer Item]
    ? readonly Decoded<Item>[]
    : { readonly [Name in keyof S]?: S[Name] extends readonly [number, infer Field] ? Decoded<Field> : never };

const Wire = { true: 1, false: 2, i8: 3, i16: 4, i32: 5, i64: 6, double: 7, bytes: 8, list: 9, set: 10, struct: 12 };
const SCALAR_WIRES = {
  bool: Wire.true,
  i8: Wire.i8,
  i32: Wire.i32,
  i64: Wire.i64,
  text: Wire.bytes,
  bytes: Wire.bytes,
};
const LONG_LIST = 15;

const isList = (shape: Shape): shape is readonly [Shape] => Array.isArray(shape);
const wireOf = (shape: Shape): number =>
  typeof shape === 'string' ? SCALAR_WIRES[shape] : isList(shape) ? Wire.list : Wire.struct;

const fieldTables = new Map<StructShape, (readonly [string, Shape] | undefined)[]>();

function fieldsByNumber(shape: StructShape): (readonly [string, Shape] | undefined)[] {
  let table = fieldTables.get(shape);
  if (table) return table;
  fieldTables.set(shape, (table = []));
  for (const [name, [id, field]] of Object.entries(shape)) table[id] = [name, field];
  return table;
}

const NO_FIELDS: StructShape = {};

class Reader {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  private skip(count: number): number {
    if (count > this.bytes.length - this.at) throw new RangeError('The data ends inside a value');
    return (this.at += count) - count;
  }

  private byte(): number {
    return this.bytes[this.skip(1)];
  }

  private unsigned(): number {
    for (let value = 0, scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new TypeError('A number is too long');
  }

  private signed(): number {
    const folded = this.unsigned();
    return folded % 2 ? -(folded + 1) / 2 : folded / 2;
  }

  private list(item?: Shape): unknown[] {
    const header = this.byte();
    const wire = header & 15;
    const items = [];
    for (let left = header >> 4 === LONG_LIST ? this.unsigned() : header >> 4; left > 0; left--) {
      items.push(wire <= Wire.false && !item ? this.byte() : this.value(wire, item));
    }
    return items;
  }

  private struct(shape = NO_FIELDS): object {
    const fields = fieldsByNumber(shape);
    const result: Record<string, unknown> = {};
    for (let id = 0, header; (header = this.byte()) !== 0;) {
      id = header >> 4 ? id + (header >> 4) : this.signed();
      const known = fields[id];
      const value = this.value(header & 15, known?.[1]);
      if (known) result[known[0]] = value;
    }
    return result;
  }

  /** Without a shape, the value is only passed over. */
  value(wire: number, shape?: Shape): unknown {
    if (shape && wireOf(shape) !== (wire === Wire.false ? Wire.true : wire)) throw new TypeError('A field is mistyped');
    if (wire === Wire.true || wire === Wire.false) return wire === Wire.true;
    if (wire === Wire.i8) return this.byte();
    if (wire >= Wire.i16 && wire <= Wire.i64) return this.signed();
    if (wire === Wire.double) return this.skip(8);
    if (wire === Wire.list || wire === Wire.set) return this.list((shape as [Shape] | undefined)?.[0]);
    if (wire === Wire.struct) return this.struct(shape as StructShape | undefined);
    if (wire !== Wire.bytes) throw new TypeError('A field has an unknown type');
    const bytes = this.bytes.subarray(this.skip(this.unsigned()), this.at);
    // A view would take the whole footer along to a worker.
    return shape === 'text' ? decodeUtf8(bytes) : shape && new Uint8Array(bytes);
  }
}

class Writer {
  bytes = new Uint8Array(1024);
  size = 0;

  private byte(byte: number): void {
    this.bytes = withRoom(this.bytes, this.size + 1);
    this.bytes[this.size++] = byte;
  }

  private unsigned(value: number): void {
    for (; value >= 128; value = Math.floor(value / 128)) this.byte((value % 128) + 128);
    this.byte(value);
  }

  private struct(value: Record<string, unknown>, shape: StructShape): void {
    let last = 0;
    for (const [name, [id, field]] of Object.entries(shape)) {
      if (value[name] === undefined) continue;
      const wire = value[name] === false ? Wire.false : wireOf(field);
      const isNear = id - last < 16;
      this.byte(isNear ? ((id - last) << 4) | wire : wire);
      if (!isNear) this.unsigned(2 * id);
      if (field !== 'bool') this.value(value[name], field);
      last = id;
    }
    this.byte(0);
  }

  value(value: unknown, shape: Shape): void {
    if (isList(shape)) {
      const items = value as unknown[];
      this.byte((Math.min(items.length, LONG_LIST) << 4) | wireOf(shape[0]));
      if (items.length >= LONG_LIST) this.unsigned(items.length);
      for (const item of items) this.value(item, shape[0]);
    } else if (typeof shape !== 'string') {
      this.struct(value as Record<string, unknown>, shape);
    } else if (typeof value === 'number') {
      if (shape === 'i8') this.byte(value);
      else this.unsigned(value < 0 ? -2 * value - 1 : 2 * value);
    } else {
      const bytes = typeof value === 'string' ? encodeUtf8(value) : (value as Uint8Array);
      this.unsigned(bytes.length);
      this.bytes = withRoom(this.bytes, this.size + bytes.length);
      this.bytes.set(bytes, this.size);
      this.size += bytes.length;
    }
  }
}

/** The struct at the start of the bytes, and how many of them it takes. Fields that the shape does not name are left out. */
export function decodeThrift<S extends StructShape>(
  bytes: Uint8Array,
  shape: S,
): { value: Decoded<S>; length: number } {
  const reader = new Reader(bytes);
  return { value: reader.value(Wire.struct, shape) as Decoded<S>, length: reader.at };
}

/** A shape must list its fields in the order of their numbers. */
export function encodeThrift<S extends StructShape>(value: Decoded<S>, shape: S): Uint8Array {
  const writer = new Writer();
  writer.value(value, shape);
  return writer.bytes.subarray(0, writer.size);
}
