import { take } from './gather.js';
import { elementsOf } from './nested.js';
import type { BytesVector, FlatVector, ListVector, Selection, Vector } from './vector.js';
import type { Chunk } from './batch.js';
import { chosenBytes, longestRange } from './loops.js';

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
  const longest = longestRange(vector.offsets, vector.length);
  return vector.kind === 'bytes' ? longest : (longest * bytesOf(vector.child)) / Math.max(vector.child.length, 1);
}

function bytesOfChosen(base: FlatVector, selection: Selection, start: number, end: number, most: number): number {
  if (base.kind === 'fixed') return (end - start) * base.width;
  if (base.kind === 'struct')
    return bytesOfRows(
      base.children.map((child) => take(child, selection)),
      start,
      end,
      most,
    );
  const { indices } = selection;
  const { offsets } = base;
  let bytes = 4 * (end - start);
  if (base.kind === 'list') {
    for (let i = start; i < end && bytes <= most; i++)
      if (indices[i] >= 0) bytes += bytesOfRange(base.child, offsets[indices[i]], offsets[indices[i] + 1], most);
    return bytes;
  }
  // A small dictionary of short values needs no look at each row.
  const widest = 2 * base.length < end - start ? (end - start) * mostRowBytes(base) : Infinity;
  return bytes + (widest < most / 8 ? widest : chosenBytes(offsets, indices.subarray(start, end), 0, end - start));
}

function bytesOfRange(vector: Vector, start: number, end: number, most: number): number {
  switch (vector.kind) {
    case 'fixed':
      return (end - start) * vector.width;
    case 'bytes':
      return 4 * (end - start) + vector.offsets[end] - vector.offsets[start];
    case 'list':
      return 4 * (end - start) + bytesOfRange(vector.child, vector.offsets[start], vector.offsets[end], most);
    case 'struct':
      return bytesOfRows(vector.children, start, end, most);
    case 'constant':
      return (end - start) * bytesOfRange(vector.base, 0, 1, most);
    case 'indexed':
      return vector.gathered
        ? bytesOfRange(vector.gathered, start, end, most)
        : bytesOfChosen(vector.base, vector.selection, start, end, most);
  }
}

/** What rows `[start, end)` take once laid out flat, however uneven they are. Counting may stop once it is past `most`. */
export function bytesOfRows(vectors: readonly Vector[], start: number, end: number, most: number): number {
  let bytes = 0;
  for (let i = 0; i < vectors.length && bytes <= most; i++) bytes += bytesOfRange(vectors[i], start, end, most);
  return bytes;
}

/** The bytes of the chosen columns, or of all. */
export const bytesOfChunks = (chunks: readonly Chunk[], isChosen: (column: number) => unknown = () => true): number =>
  chunks.reduce(
    (total, { columns }) => columns.reduce((sum, vector, i) => (isChosen(i) ? sum + bytesOf(vector) : sum), total),
    0,
  );
