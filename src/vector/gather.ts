import { allocate, checkedSize, classOf } from './allocate.js';
import {
  bytesVector,
  type BytesVector,
  constantVector,
  fixedVector,
  type FixedVector,
  type FlatVector,
  listVector,
  type ListVector,
  type NumberArray,
  type Selection,
  selectionOf,
  structVector,
  type Validity,
  type Vector,
  viewOf,
  wordsOf,
} from './vector.js';

/**
 * One selection that does the work of two. Columns that shared `inner` share the result.
 *
 *   inner [5, 7, 9], outer [2, 2, 0]  →  [9, 9, 5]
 */
function compose(inner: Selection, outer: Selection): Selection {
  const known = ((outer.derived ??= {}).compositions ??= new Map<Selection, Selection>());
  let composed = known.get(inner);
  if (!composed) {
    const indices = gatherInts(inner.indices, outer.indices, -1);
    composed = selectionOf(indices, inner.hasNulls || outer.hasNulls, inner.repeats || outer.repeats);
    known.set(inner, composed);
  }
  return composed;
}

/** The chosen rows of a vector. No value is copied until something calls `flat`. */
export function take(vector: Vector, selection: Selection): Vector {
  const { length } = selection.indices;
  if (vector.kind === 'indexed') return take(vector.base, compose(vector.selection, selection));
  if (vector.kind !== 'constant') return { kind: 'indexed', length, base: vector, selection, gathered: undefined };
  if (!selection.hasNulls) return constantVector(vector.base, length);
  return take(
    vector.base,
    selectionOf(
      selection.indices.map((row) => row >> 31),
      true,
      true,
    ),
  );
}

/** The vector with its own buffers laid out row by row. Its children may still be lazy. */
export function flat<T extends FlatVector = FlatVector>(vector: Vector): T {
  if (vector.kind === 'indexed') return (vector.gathered ??= gather(vector.base, vector.selection)) as T;
  if (vector.kind !== 'constant') return vector as T;
  if (vector.length === 1) return vector.base as T;
  return gather(vector.base, selectionOf(allocate(Int32Array, vector.length), false, true)) as T;
}

function gather(vector: FlatVector, selection: Selection): FlatVector {
  const valid = gatherValidity(vector.valid, selection);
  switch (vector.kind) {
    case 'fixed':
      return gatherFixed(vector, selection.indices, valid);
    case 'bytes':
      return gatherBytes(vector, selection.indices, valid);
    case 'list':
      return gatherLists(vector, selection.indices, valid);
    case 'struct':
      return structVector(
        selection.indices.length,
        vector.children.map((child) => take(child, selection)),
        valid,
      );
  }
}

export function gatherValidity(valid: Validity, { indices, hasNulls }: Selection): Validity {
  if (!valid && !hasNulls) return null;
  const result = allocate(Uint8Array, indices.length);
  if (valid) for (let i = 0; i < indices.length; i++) result[i] = indices[i] < 0 ? 0 : valid[indices[i]];
  else for (let i = 0; i < indices.length; i++) result[i] = ~indices[i] >>> 31;
  return result;
}

/** `values[indices[i]]` for each `i`, or `missing` where the index is -1. */
export function gatherInts(values: Int32Array, indices: Int32Array, missing = 0): Int32Array {
  const result = allocate(Int32Array, indices.length);
  for (let i = 0; i < indices.length; i++) {
    const row = indices[i];
    result[i] = row < 0 ? missing : values[row];
  }
  return result;
}

function gatherPairs(words: Int32Array, indices: Int32Array, result: Int32Array): void {
  for (let i = 0; i < indices.length; i++) {
    const at = indices[i] << 1;
    if (at < 0) continue;
    result[2 * i] = words[at];
    result[2 * i + 1] = words[at + 1];
  }
}

function gatherStrided(values: NumberArray, indices: Int32Array, result: NumberArray, stride: number): void {
  for (let i = 0; i < indices.length; i++) {
    const at = indices[i] * stride;
    if (at >= 0) for (let part = 0; part < stride; part++) result[i * stride + part] = values[at + part];
  }
}

function gatherFixed({ values, width }: FixedVector, indices: Int32Array, valid: Validity): FixedVector {
  const Class = classOf(values);
  if (width === 4) {
    const words = gatherInts(wordsOf(values), indices);
    return fixedVector(new Class(words.buffer, words.byteOffset, words.length), valid);
  }
  const result = allocate(Class, (indices.length * width) / Class.BYTES_PER_ELEMENT);
  if (width === 8) gatherPairs(wordsOf(values), indices, wordsOf(result));
  else if (width === 16) gatherStrided(wordsOf(values), indices, wordsOf(result), 4);
  else gatherStrided(values as NumberArray, indices, result as NumberArray, 1);
  return fixedVector(result, valid, width);
}

/**
 * The offsets of the chosen ranges when laid end to end.
 *
 *   offsets [0, 2, 2, 5], indices [2, 0]  →  [0, 3, 5]
 */
function gatherOffsets(offsets: Int32Array, indices: Int32Array): Int32Array {
  const result = allocate(Int32Array, indices.length + 1);
  let size = 0;
  for (let i = 0; i < indices.length; i++) {
    const row = indices[i];
    if (row >= 0) size += offsets[row + 1] - offsets[row];
    result[i + 1] = size;
  }
  checkedSize(size);
  return result;
}

/** Up to this many bytes, copying by words beats a call to `set`. */
const SHORT_STRING = 96;

function gatherBytes({ offsets, data }: BytesVector, indices: Int32Array, valid: Validity): BytesVector {
  const ends = gatherOffsets(offsets, indices);
  const size = ends[indices.length];
  // Whole words may spill past a string: the next string overwrites the spill, and the last spills into padding.
  const bytes = allocate(Uint8Array, size + 8);
  const source = viewOf(data);
  const target = viewOf(bytes);
  const lastSafeEnd = data.length - 8;
  for (let i = 0; i < indices.length; i++) {
    const to = ends[i];
    const length = ends[i + 1] - to;
    if (length === 0) continue;
    const from = offsets[indices[i]];
    if (length > SHORT_STRING) {
      bytes.set(data.subarray(from, from + length), to);
      continue;
    }
    if (from + length > lastSafeEnd) {
      for (let at = 0; at < length; at++) bytes[to + at] = data[from + at];
      continue;
    }
    for (let at = 0; at < length; at += 8) {
      target.setInt32(to + at, source.getInt32(from + at, true), true);
      target.setInt32(to + at + 4, source.getInt32(from + at + 4, true), true);
    }
  }
  return bytesVector(ends, bytes.subarray(0, size), valid);
}

function gatherLists({ offsets, child }: ListVector, indices: Int32Array, valid: Validity): ListVector {
  const ends = gatherOffsets(offsets, indices);
  const elements = allocate(Int32Array, ends[indices.length]);
  for (let i = 0; i < indices.length; i++) {
    const end = ends[i + 1];
    let to = ends[i];
    if (to < end) for (let from = offsets[indices[i]]; to < end;) elements[to++] = from++;
  }
  return listVector(ends, take(child, selectionOf(elements)), valid);
}
