// Hashes by which rows are dealt out. Rows that a `KeyTable` finds equal hash alike, on every thread.
import { type DataType, isFloating, itemType } from '../../types/data-type.js';
import { allocate } from '../allocate.js';
import { flat } from '../gather.js';
import { elementsOf, fieldOf, zeroBased } from '../nested.js';
import { withTwin } from '../twins.js';
import { type NumberArray, type Vector, wordsOf } from '../vector.js';
import { canonicalDoubles } from './key-table.js';

function stir(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x7feb352d);
  return Math.imul(product ^ (product >>> 15), 0x846ca68b) ^ (product >>> 16);
}

/** Stirs `stride` words of each row into its hash. A null leaves the hash as it is. */
export const hashWords = withTwin(
  'hashWords',
  1,
  (hashes: Int32Array, words: Int32Array, stride: number, valid: Uint8Array | 0, count: number): void => {
    for (let row = 0; row < count; row++) {
      if (valid !== 0 && valid[row] === 0) continue;
      for (let at = row * stride; at < (row + 1) * stride; at++) hashes[row] = stir(hashes[row] + 1, words[at]);
    }
  },
);

/** The same with each row's bytes, four at a time. `data` begins at the first offset. */
export const hashBytes = withTwin(
  'hashBytes',
  1,
  (hashes: Int32Array, offsets: Int32Array, data: Uint8Array, valid: Uint8Array | 0, count: number): void => {
    for (let row = 0; row < count; row++) {
      if (valid !== 0 && valid[row] === 0) continue;
      const end = offsets[row + 1] - offsets[0];
      let at = offsets[row] - offsets[0];
      let hash = hashes[row] + end - at;
      for (; at + 4 <= end; at += 4)
        hash = stir(hash, data[at] | (data[at + 1] << 8) | (data[at + 2] << 16) | (data[at + 3] << 24));
      let rest = 0;
      for (let shift = 0; at < end; shift += 8) rest |= data[at++] << shift;
      hashes[row] = stir(hash + 1, rest);
    }
  },
);

function stirColumn(hashes: Int32Array, vector: Vector, type: DataType): void {
  const rows = flat(vector);
  const { length } = rows;
  const valid = rows.valid ?? 0;
  if (rows.kind === 'fixed') {
    const values = isFloating(type) ? canonicalDoubles(rows.values as NumberArray) : rows.values;
    const words = values.BYTES_PER_ELEMENT < 4 ? new Int32Array(values as NumberArray) : wordsOf(values);
    hashWords(hashes, words, words.length / length, valid, length);
  } else if (rows.kind === 'bytes') {
    hashBytes(hashes, rows.offsets, rows.data.subarray(rows.offsets[0], rows.offsets[length]), valid, length);
  } else if (rows.kind === 'list') {
    // A list is the byte string of its elements' hashes.
    const elements = elementsOf(rows);
    const items = hashRows([elements], [itemType(type as Parameters<typeof itemType>[0])], elements.length);
    const offsets = zeroBased(rows.offsets).map((offset) => 4 * offset);
    hashBytes(hashes, offsets, new Uint8Array(items.buffer, items.byteOffset, items.byteLength), valid, length);
  } else if (type.kind === 'struct') {
    type.fields.forEach((field, i) => stirColumn(hashes, fieldOf(rows, i), field.type));
  }
}

export function hashRows(vectors: readonly Vector[], types: readonly DataType[], length: number): Int32Array {
  const hashes = allocate(Int32Array, length);
  if (length > 0) vectors.forEach((vector, i) => stirColumn(hashes, vector, types[i]));
  return hashes;
}
