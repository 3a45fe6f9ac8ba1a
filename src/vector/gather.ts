import { viewOf } from '../values/byte.js';
import { allocate, allocateToFill, checkedSize, classOf } from './allocate.js';
import { compareIntsWith, gatherFlagsInto, gatherIntsInto, gatherLongsInto } from './loops.js';
import {
  bytesVector,
  type BytesVector,
  constantVector,
  fixedVector,
  type FixedVector,
  type FlatVector,
  listVector,
  type ListVector,
  longsOf,
  type NumberArray,
  type Selection,
  selectionOf,
  structVector,
  type Validity,
  type Vector,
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
      return gatherFixed(vector, selection, valid);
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
  const result = allocateToFill(Uint8Array, indices.length);
  if (valid) gatherFlagsInto(result, valid, indices, indices.length);
  else compareIntsWith(result, indices, indices.length, -1, 0b100);
  return result;
}

/** `values[indices[i]]` for each `i`, with `missing` where an index is -1. */
export function gatherInts(values: Int32Array, indices: Int32Array, missing = 0): Int32Array {
  const result = allocateToFill(Int32Array, indices.length);
  gatherIntsInto(result, values, indices, indices.length, missing);
  return result;
}

function gatherStrided(values: NumberArray, indices: Int32Array, result: NumberArray, stride: number): void {
  for (let i = 0; i < indices.length; i++) {
    const at = indices[i] * stride;
    if (at >= 0) for (let part = 0; part < stride; part++) result[i * stride + part] = values[at + part];
  }
}

function gatherFixed({ values, width }: FixedVector, selection: Selection, valid: Validity): FixedVector {
  const { indices } = selection;
  const Class = classOf(values);
  if (width === 4) {
    const words = gatherInts(wordsOf(values), indices);
    return fixedVector(new Class(words.buffer, words.byteOffset, words.length), valid);
  }
  const result = (selection.hasNulls ? allocate : allocateToFill)(
    Class,
    (indices.length * width) / Class.BYTES_PER_ELEMENT,
  );
  if (width === 8) gatherLongsInto(longsOf(result), longsOf(values), indices, indices.length);
  else if (width === 16) gatherStrided(wordsOf(values), indices, wordsOf(result), 4);
  else if (values instanceof Uint8Array) gatherFlagsInto(result as Uint8Array, values, indices, indices.length);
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
const SHORT_STRING = 160;
/** The most bytes that one step copies. */
const SPILL = 16;

function gatherBytes({ offsets, data }: BytesVector, indices: Int32Array, valid: Validity): BytesVector {
  const ends = gatherOffsets(offsets, indices);
  const size = ends[indices.length];
  // Whole words may spill past a string: the next string overwrites the spill, and the last spills into padding.
  const bytes = allocate(Uint8Array, size + SPILL);
  copyStrings(data, offsets, indices, bytes, ends);
  return bytesVector(ends, bytes.subarray(0, size), valid);
}

/** Fills `[start, end)` with copies of `text`, doubling what is there with each call. */
function repeatBytes(text: Uint8Array, bytes: Uint8Array, start: number, end: number): void {
  bytes.set(text, start);
  for (let done = text.length; start + done < end; done *= 2)
    bytes.copyWithin(start + done, start, Math.min(start + done, end - done));
}

function copyStrings(
  data: Uint8Array,
  offsets: Int32Array,
  indices: Int32Array,
  bytes: Uint8Array,
  ends: Int32Array,
): void {
  const source = viewOf(data);
  const target = viewOf(bytes);
  const lastSafeEnd = data.length - SPILL;
  for (let i = 0, to = 0; i < indices.length; i++) {
    const length = (ends[i + 1] - to) | 0;
    if (length === 0) continue;
    const from = offsets[indices[i]];
    if (length > SHORT_STRING) {
      while (i + 1 < indices.length && indices[i + 1] === indices[i]) i++;
      repeatBytes(data.subarray(from, from + length), bytes, to, (to = ends[i + 1]));
      continue;
    }
    if (((from + length) | 0) > lastSafeEnd) for (let at = 0; at < length; at++) bytes[to + at] = data[from + at];
    else {
      for (let at = 0; at < length; at = (at + SPILL) | 0) {
        const put = (to + at) | 0;
        const get = (from + at) | 0;
        target.setInt32(put, source.getInt32(get, true), true);
        target.setInt32((put + 4) | 0, source.getInt32((get + 4) | 0, true), true);
        if (length - at <= 8) break;
        target.setInt32((put + 8) | 0, source.getInt32((get + 8) | 0, true), true);
        target.setInt32((put + 12) | 0, source.getInt32((get + 12) | 0, true), true);
      }
    }
    to = (to + length) | 0;
  }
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
