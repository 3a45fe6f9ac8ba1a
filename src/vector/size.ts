import { elementsOf } from './nested.js';
import type { BytesVector, FlatVector, ListVector, Vector } from './vector.js';
import type { Chunk } from './batch.js';

function bytesOfFlat(vector: FlatVector): number {
  const nulls = vector.valid ? vector.length : 0;
  switch (vector.kind) {
    case 'fixed':
      return nulls + vector.values.byteLength;
    case 'bytes':
      return nulls + 4 * vector.length + vector.offsets[vector.length] - vector.offsets[0];
    case 'list':
      return nulls + 4 * vector.length + bytesOf(elementsOf(vector));
    case 'struct':
      return vector.children.reduce((sum, child) => sum + bytesOf(child), nulls);
  }
}

/** About how many bytes the vector takes once it is laid out flat. */
export function bytesOf(vector: Vector): number {
  if (vector.kind !== 'constant' && vector.kind !== 'indexed') return bytesOfFlat(vector);
  if (vector.kind === 'indexed' && vector.gathered) return bytesOfFlat(vector.gathered);
  return (bytesOfFlat(vector.base) / Math.max(vector.base.length, 1)) * vector.length;
}

function addRanges(
  { offsets }: BytesVector | ListVector,
  rows: Int32Array | null,
  unit: number,
  sizes: Float64Array,
): void {
  if (!rows) for (let i = 0; i < sizes.length; i++) sizes[i] += (offsets[i + 1] - offsets[i]) * unit;
  else
    for (let i = 0; i < sizes.length; i++)
      if (rows[i] >= 0) sizes[i] += (offsets[rows[i] + 1] - offsets[rows[i]]) * unit;
}

/** Adds to `sizes` the bytes of each row that vary from row to row: text, and elements of lists. */
export function addRowBytes(vector: Vector, sizes: Float64Array, rows: Int32Array | null = null): void {
  switch (vector.kind) {
    case 'fixed':
      return;
    case 'bytes':
      return addRanges(vector, rows, 1, sizes);
    case 'list':
      return addRanges(vector, rows, bytesOf(vector.child) / Math.max(vector.child.length, 1), sizes);
    case 'struct':
      return vector.children.forEach((child) => addRowBytes(child, sizes, rows));
    case 'constant':
      return addRowBytes(vector.base, sizes, new Int32Array(sizes.length));
    case 'indexed': {
      const { indices } = vector.selection;
      return addRowBytes(vector.base, sizes, rows ? rows.map((row) => (row < 0 ? row : indices[row])) : indices);
    }
  }
}

/** The most that `addRowBytes` could give for any row. */
export function mostRowBytes(vector: Vector): number {
  if (vector.kind === 'fixed') return 0;
  if (vector.kind === 'struct') return vector.children.reduce((sum, child) => sum + mostRowBytes(child), 0);
  if (vector.kind === 'constant') return mostRowBytes(vector.base);
  if (vector.kind === 'indexed') {
    if (vector.base.length <= vector.length || vector.base.kind === 'fixed') return mostRowBytes(vector.base);
    return vector.gathered ? mostRowBytes(vector.gathered) : Infinity;
  }
  const { offsets, length } = vector;
  let longest = 0;
  for (let i = 0; i < length; i++) longest = Math.max(longest, offsets[i + 1] - offsets[i]);
  return vector.kind === 'bytes' ? longest : (longest * bytesOf(vector.child)) / Math.max(vector.child.length, 1);
}

/** The bytes of the chosen columns, or of all. */
export const bytesOfChunks = (chunks: readonly Chunk[], isChosen: (column: number) => unknown = () => true): number =>
  chunks.reduce(
    (total, { columns }) => columns.reduce((sum, vector, i) => (isChosen(i) ? sum + bytesOf(vector) : sum), total),
    0,
  );
