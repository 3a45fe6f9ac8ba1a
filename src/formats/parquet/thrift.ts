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

/** A shape, in the form that is quickest to follow. */
interface Layout {
  readonly name: string;
  readonly wire: number;
  readonly isText: boolean;
  /** A struct's fields by number, or a list's one item. */
  readonly parts: readonly (Layout | undefined)[];
  /** For a shape that is remembered: the bytes that were last decoded, and their value. */
  readonly latest: { bytes?: Uint8Array; value?: unknown } | undefined;
}

const layouts = new Map<Shape, Layout>();
const memories = new Map<Shape, Layout['latest']>();

/** Marks a part that files tend to share. The same bytes twice in a row are decoded once, and give the same object. */
export function remembered<S extends Shape>(shape: S): S {
  memories.set(shape, {});
  return shape;
}

function layoutOf(shape: Shape, name = ''): Layout {
  const parts: Layout[] = [];
  if (isList(shape)) parts.push(layoutOf(shape[0]));
  else if (typeof shape !== 'string')
    for (const [key, [id, field]] of Object.entries(shape)) parts[id] = layoutOf(field, key);
  return { name, wire: wireOf(shape), isText: shape === 'text', parts, latest: memories.get(shape) };
}

const endsInside = (): RangeError => new RangeError('The data ends inside a value');

class Reader {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  private skip(count: number): number {
    if (count > this.bytes.length - this.at) throw endsInside();
    return (this.at += count) - count;
  }

  private byte(): number {
    if (this.at >= this.bytes.length) throw endsInside();
    return this.bytes[this.at++];
  }

  private unsigned(): number {
    let byte = this.byte();
    let value = byte & 127;
    for (let scale = 128; byte >= 128; scale *= 128) {
      if (scale >= 2 ** 70) throw new TypeError('A number is too long');
      value += ((byte = this.byte()) & 127) * scale;
    }
    return value;
  }

  private signed(): number {
    const folded = this.unsigned();
    if (folded < 2 ** 30) return (folded >> 1) ^ -(folded & 1);
    return folded % 2 ? -(folded + 1) / 2 : folded / 2;
  }

  private lengthOfList(header: number): number {
    return header >> 4 === LONG_LIST ? this.unsigned() : header >> 4;
  }

  private passOver(wire: number): void {
    if (wire >= Wire.i16 && wire <= Wire.i64) this.unsigned();
    else if (wire === Wire.bytes) this.skip(this.unsigned());
    else if (wire === Wire.struct) {
      for (let header; (header = this.byte()) !== 0; this.passOver(header & 15)) if (header < 16) this.unsigned();
    } else if (wire === Wire.list || wire === Wire.set) {
      const header = this.byte();
      // A boolean in a list takes a byte.
      for (let left = this.lengthOfList(header); left > 0; left--) this.passOver(Math.max(header & 15, Wire.i8));
    } else if (wire === Wire.i8 || wire === Wire.double) this.skip(wire === Wire.i8 ? 1 : 8);
    else if (wire !== Wire.true && wire !== Wire.false) throw new TypeError('A field has an unknown type');
  }

  private list({ parts }: Layout): unknown[] {
    const header = this.byte();
    const items = [];
    for (let left = this.lengthOfList(header); left > 0; left--)
      items.push(this.value(header & 15, parts[0] as Layout));
    return items;
  }

  private struct({ parts }: Layout): object {
    const result: Record<string, unknown> = {};
    for (let id = 0, header; (header = this.byte()) !== 0;) {
      id = header >> 4 ? id + (header >> 4) : this.signed();
      const field = id < parts.length ? parts[id] : undefined;
      if (!field) this.passOver(header & 15);
      else result[field.name] = field.latest ? this.recalled(header & 15, field) : this.value(header & 15, field);
    }
    return result;
  }

  private goesOnWith(expected: Uint8Array): boolean {
    const { bytes, at } = this;
    if (expected.length > bytes.length - at) return false;
    for (let i = 0; i < expected.length; i++) if (bytes[at + i] !== expected[i]) return false;
    return true;
  }

  private recalled(wire: number, layout: Layout): unknown {
    const { latest = {} } = layout;
    const start = this.at;
    if (wire === layout.wire && latest.bytes && this.goesOnWith(latest.bytes)) this.at += latest.bytes.length;
    else [latest.value, latest.bytes] = [this.value(wire, layout), new Uint8Array(this.bytes.subarray(start, this.at))];
    return latest.value;
  }

  value(wire: number, layout: Layout): unknown {
    if (layout.wire !== (wire === Wire.false ? Wire.true : wire)) throw new TypeError('A field is mistyped');
    if (wire === Wire.i32 || wire === Wire.i64) return this.signed();
    if (wire === Wire.struct) return this.struct(layout);
    if (wire === Wire.list) return this.list(layout);
    if (wire !== Wire.bytes) return wire === Wire.i8 ? this.byte() : wire === Wire.true;
    const bytes = this.bytes.subarray(this.skip(this.unsigned()), this.at);
    // A view would take the whole footer along to a worker.
    return layout.isText ? decodeUtf8(bytes) : new Uint8Array(bytes);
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
  let layout = layouts.get(shape);
  if (!layout) layouts.set(shape, (layout = layoutOf(shape)));
  return { value: reader.value(Wire.struct, layout) as Decoded<S>, length: reader.at };
}

/** A shape must list its fields in the order of their numbers. */
export function encodeThrift<S extends StructShape>(value: Decoded<S>, shape: S): Uint8Array {
  const writer = new Writer();
  writer.value(value, shape);
  return writer.bytes.subarray(0, writer.size);
}
