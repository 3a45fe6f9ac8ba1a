import { allocate, allocateToFill, checkedSize, classOf } from './allocate.js';
import { gatherEnds, gatherStrings } from './gather-strings.js';
import { compareIntsWith, gatherFlagsInto, gatherIntsInto, gatherLongsInto, gatherWidesInto } from './loops.js';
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

function gatherNarrow(values: NumberArray, indices: Int32Array, result: NumberArray): void {
  for (let i = 0; i < indices.length; i++) if (indices[i] >= 0) result[i] = values[indices[i]];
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
  else if (width === 16) gatherWidesInto(wordsOf(result), wordsOf(values), indices, indices.length);
  else if (values instanceof Uint8Array) gatherFlagsInto(result as Uint8Array, values, indices, indices.length);
  else gatherNarrow(values as NumberArray, indices, result as NumberArray);
  return fixedVector(result, valid, width);
}

/**
 * The offsets of the chosen ranges when laid end to end.
 *
 *   offsets [0, 2, 2, 5], indices [2, 0]  →  [0, 3, 5]
 */
function gatherOffsets(offsets: Int32Array, indices: Int32Array): Int32Array {
  const result = allocateToFill(Int32Array, indices.length + 1);
  checkedSize(gatherEnds(result, offsets, indices, indices.length));
  return result;
}

function gatherBytes(strings: BytesVector, indices: Int32Array, valid: Validity): BytesVector {
  const ends = gatherOffsets(strings.offsets, indices);
  return bytesVector(ends, gatherStrings(strings, indices, ends), valid);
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
