import { onHeap } from '../../vector/allocate.js';
import type { Chunk } from '../../vector/batch.js';
import { joinArrays } from '../../vector/concat.js';
import { isShared } from '../../vector/copy.js';
import { flat } from '../../vector/gather.js';
import { elementsOf, zeroBased } from '../../vector/nested.js';
import { Scratch } from '../../vector/scratch.js';
import {
  bytesVector,
  constantVector,
  type FixedArray,
  type FlatVector,
  listVector,
  structVector,
  type Vector,
} from '../../vector/vector.js';
import { bytesOfChunks } from '../../vector/size.js';

/** A chunk ready to post, the buffers to move with it, and its size. */
export interface Parcel {
  readonly chunk: Chunk;
  readonly transfer: ArrayBuffer[];
  readonly bytes: number;
}

/**
 * Lays a chunk out flat, in buffers that can cross threads without a copy. Shared memory crosses as it is, unless
 * it may be a block that is used again. A buffer that was gathered just now is moved. Any other may still be in use
 * here, so the part that is needed is copied and moved.
 */
export function parcelOf({ length, columns }: Chunk, copiesShared: boolean): Parcel {
  const transfer: ArrayBuffer[] = [];
  let bytes = 0;
  function pack(vector: Vector): Vector {
    if (vector.kind === 'constant' && vector.base.valid?.[0] === 0)
      return constantVector(pack(vector.base) as FlatVector, vector.length);
    const isFresh = vector.kind === 'indexed' && !vector.gathered;
    const rows = flat(isFresh ? { ...vector } : vector);
    const own = <T extends FixedArray>(array: T, fresh = isFresh): T => {
      bytes += array.byteLength;
      if (isShared(array) && !copiesShared) return array;
      const moved = fresh && array.buffer !== Scratch.current?.buffer ? array : joinArrays([array], onHeap);
      transfer.push(moved.buffer as ArrayBuffer);
      return moved;
    };
    const valid = rows.valid && own(rows.valid);
    if (rows.kind === 'fixed') return { ...rows, valid, values: own(rows.values) };
    if (rows.kind === 'struct') return structVector(rows.length, rows.children.map(pack), valid);
    const { offsets } = rows;
    if (rows.kind === 'list') return listVector(own(zeroBased(offsets)), pack(elementsOf(rows)), valid);
    const data = own(rows.data.subarray(offsets[0], offsets[rows.length]));
    return bytesVector(own(zeroBased(offsets), isFresh || offsets[0] !== 0), data, valid);
  }
  const chunk = { length, columns: columns.map(pack) };
  return { chunk, transfer, bytes };
}

/** For a chunk that stays on its thread. */
export const unpacked = (chunk: Chunk): Parcel => ({
  chunk,
  transfer: [],
  bytes: Math.ceil(bytesOfChunks([chunk])),
});

export const NO_PARCEL = unpacked({ length: 0, columns: [] });
