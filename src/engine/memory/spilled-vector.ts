// A vector in a file: its arrays lie there as they do in memory, so any range of rows can be read back alone.
import { fileSystem } from '../../platform/platform.js';
import { type Allocator, classOf } from '../../vector/allocate.js';
import { bytesIn } from '../../vector/copy.js';
import { flat } from '../../vector/gather.js';
import { type Kept, kept } from '../../vector/kept.js';
import { elementsOf } from '../../vector/nested.js';
import {
  bytesVector,
  constantVector,
  type FixedArray,
  fixedVector,
  type FlatVector,
  listVector,
  structVector,
  type Vector,
} from '../../vector/vector.js';

/** Each number is the place of an array in the file. */
export type SpilledVector =
  | { readonly kind: 'constant'; readonly base: FlatVector }
  | ({ readonly valid?: number } & (
      | { readonly kind: 'fixed'; readonly values: number; readonly width: number; readonly like: FixedArray }
      | { readonly kind: 'bytes'; readonly offsets: number; readonly first: number; readonly data: number }
      | { readonly kind: 'list'; readonly offsets: number; readonly first: number; readonly child: SpilledVector }
      | { readonly kind: 'struct'; readonly children: readonly SpilledVector[] }
    ));

/** Appends arrays to an open file. */
export class SpillWriter {
  constructor(
    private readonly descriptor: number,
    public size: number,
  ) {}

  private put(array: FixedArray): number {
    const place = this.size;
    const bytes = bytesIn(array);
    for (let done = 0; done < bytes.length;) done += fileSystem().writeSync(this.descriptor, bytes, done);
    this.size += bytes.length;
    return place;
  }

  write(vector: Vector): SpilledVector {
    if (vector.kind === 'constant' && vector.base.valid?.[0] === 0)
      return { kind: 'constant', base: kept(vector.base) as FlatVector };
    const rows = flat(vector);
    const valid = rows.valid ? this.put(rows.valid) : undefined;
    if (rows.kind === 'fixed')
      return {
        kind: 'fixed',
        valid,
        values: this.put(rows.values),
        width: rows.width,
        like: new (classOf(rows.values))(0),
      };
    if (rows.kind === 'struct')
      return { kind: 'struct', valid, children: rows.children.map((child) => this.write(child)) };
    const [offsets, first] = [this.put(rows.offsets), rows.offsets[0]];
    if (rows.kind === 'list') return { kind: 'list', valid, offsets, first, child: this.write(elementsOf(rows)) };
    return {
      kind: 'bytes',
      valid,
      offsets,
      first,
      data: this.put(rows.data.subarray(first, rows.offsets[rows.length])),
    };
  }
}

/** Rows `[start, end)` of a vector in an open file. */
export function readSpilled(
  descriptor: number,
  spilled: SpilledVector,
  start: number,
  end: number,
  memory: Allocator,
): Kept {
  function fill<T extends FixedArray>(array: T, place: number): T {
    const bytes = bytesIn(array);
    for (let done = 0, count; done < bytes.length; done += count) {
      count = fileSystem().readSync(descriptor, bytes, done, bytes.length - done, place + done);
      if (count === 0) throw Object.assign(new Error('a file was cut short'), { code: 'EIO' });
    }
    return array;
  }
  function read(vector: SpilledVector, from: number, count: number): Vector {
    if (vector.kind === 'constant') return constantVector(vector.base, count);
    const valid = vector.valid === undefined ? null : fill(memory(Uint8Array, count), vector.valid + from);
    if (vector.kind === 'fixed') {
      const { like, width } = vector;
      const values = memory(classOf(like), (count * width) / like.BYTES_PER_ELEMENT);
      return fixedVector(fill(values, vector.values + from * width), valid, width);
    }
    if (vector.kind === 'struct')
      return structVector(
        count,
        vector.children.map((child) => read(child, from, count)),
        valid,
      );
    const offsets = fill(memory(Int32Array, count + 1), vector.offsets + 4 * from);
    const [skipped, size] = [offsets[0] - vector.first, offsets[count] - offsets[0]];
    for (let i = count; i >= 0; i--) offsets[i] -= offsets[0];
    if (vector.kind === 'list') return listVector(offsets, read(vector.child, skipped, size), valid);
    return bytesVector(offsets, fill(memory(Uint8Array, size), vector.data + skipped), valid);
  }
  return read(spilled, start, end - start) as Kept;
}
