import { allocate } from './allocate.js';
import { flat, take } from './gather.js';
import { findParents } from './loops.js';
import { maskNulls } from './nulls.js';
import { slice } from './slice.js';
import { constantVector, type ListVector, type Selection, selectionOf, type Vector } from './vector.js';

/** One field of a struct vector, null wherever the struct is. */
export function fieldOf(vector: Vector, index: number): Vector {
  if (vector.kind === 'indexed') return take(fieldOf(vector.base, index), vector.selection);
  if (vector.kind === 'constant') return constantVector(flat(fieldOf(vector.base, index)), vector.length);
  if (vector.kind !== 'struct') throw new TypeError(`A ${vector.kind} vector has no fields`);
  return maskNulls(vector.children[index], vector.valid);
}

/** Exactly the elements that the rows of a list refer to. They line up with `zeroBased(list.offsets)`. */
export const elementsOf = ({ child, offsets, length }: ListVector): Vector => slice(child, offsets[0], offsets[length]);

/**
 *   [4, 6, 6, 9]  →  [0, 2, 2, 5]
 */
export function zeroBased(offsets: Int32Array): Int32Array {
  const first = offsets[0];
  if (first === 0) return offsets;
  const result = allocate(Int32Array, offsets.length);
  for (let i = 0; i < offsets.length; i++) result[i] = offsets[i] - first;
  return result;
}

/**
 * The parent row of each element in `[start, end)`, given that `start` lies in `firstRow` or after it.
 *
 *   offsets [0, 2, 2, 5]  →  [0, 0, 2, 2, 2]
 */
export function parentsOf(
  offsets: Int32Array,
  start = offsets[0],
  end = offsets[offsets.length - 1],
  firstRow = 0,
): Selection {
  const parents = allocate(Int32Array, end - start);
  if (end === start) return selectionOf(parents, false, true);
  let row = firstRow + 1;
  while (offsets[row] <= start) row++;
  findParents(parents, offsets, offsets.length, row, start, end);
  return selectionOf(parents, false, true);
}

/**
 * The place of each element in its list, given its parent and where the first of them lies.
 *
 *   offsets [0, 2, 2, 5], parents [0, 0, 2, 2, 2]  →  [0, 1, 0, 1, 2]
 */
export function positionsOf(offsets: Int32Array, parents: Int32Array, start = offsets[0]): Int32Array {
  const positions = allocate(Int32Array, parents.length);
  for (let i = 0; i < parents.length; i++) positions[i] = start + i - offsets[parents[i]];
  return positions;
}

/** Offsets for `rows` lists of `size` elements each. */
export function evenOffsets(rows: number, size: number): Int32Array {
  const offsets = allocate(Int32Array, rows + 1);
  for (let i = 1; i <= rows; i++) offsets[i] = i * size;
  return offsets;
}
