import { allocate, allocateToFill, type Allocator, checkedSize, classOf } from './allocate.js';
import { bytesIn, copyBytes, isShared } from './copy.js';
import { flat, take } from './gather.js';
import { elementsOf } from './nested.js';
import {
  type BytesVector,
  bytesVector,
  constantVector,
  type FixedArray,
  fixedVector,
  type FixedVector,
  type FlatVector,
  type IndexedVector,
  listVector,
  type ListVector,
  selectionOf,
  type StructVector,
  structVector,
  type Validity,
  type Vector,
} from './vector.js';

const totalLength = (parts: readonly { length: number }[]): number => parts.reduce((sum, part) => sum + part.length, 0);

export function joinArrays<T extends FixedArray>(parts: readonly T[], memory: Allocator = allocateToFill): T {
  const result = memory(classOf(parts[0]), checkedSize(totalLength(parts)));
  let at = 0;
  for (const part of parts) {
    if (isShared(result) || isShared(part)) copyBytes(bytesIn(result.subarray(at)), bytesIn(part));
    else result.set(part as never, at);
    at += part.length;
  }
  return result;
}

function joinValidity(parts: readonly FlatVector[], memory: Allocator): Validity {
  if (!parts.some((part) => part.valid)) return null;
  const result = memory(Uint8Array, totalLength(parts));
  let at = 0;
  for (const { valid, length } of parts) {
    if (valid) result.set(valid, at);
    else result.fill(1, at, at + length);
    at += length;
  }
  return result;
}

function joinOffsets(parts: readonly (BytesVector | ListVector)[], memory: Allocator): Int32Array {
  const result = memory(Int32Array, totalLength(parts) + 1);
  let at = (result[0] = 0);
  for (const { offsets, length } of parts) {
    const shift = result[at] - offsets[0];
    if (shift === 0) result.set(offsets, at);
    else shiftInto(result, at, offsets, shift);
    at += length;
  }
  return result;
}

function shiftInto(result: Int32Array, at: number, offsets: Int32Array, shift: number): void {
  for (let i = 1; i < offsets.length; i++) result[at + i] = offsets[i] + shift;
}

const isNullConstant = (vector: Vector): boolean => vector.kind === 'constant' && vector.base.valid?.[0] === 0;

/** One or more vectors of a type, end to end in new arrays from `memory`. */
export function concat(vectors: readonly Vector[], memory: Allocator = allocateToFill): Vector {
  const [first] = vectors;
  // Fields that a scan skipped stay weightless.
  if (first.kind === 'constant' && vectors.every(isNullConstant))
    return constantVector(concat([first.base], memory) as FlatVector, totalLength(vectors));
  const parts = vectors.map((vector) => flat(vector));
  const valid = joinValidity(parts, memory);
  switch (parts[0].kind) {
    case 'fixed': {
      const values = (parts as FixedVector[]).map((part) => part.values);
      return fixedVector(joinArrays(values, memory), valid, parts[0].width);
    }
    case 'bytes': {
      const strings = parts as BytesVector[];
      const texts = strings.map(({ data, offsets, length }) => data.subarray(offsets[0], offsets[length]));
      const data = joinArrays(texts, memory);
      return bytesVector(joinOffsets(strings, memory), data, valid);
    }
    case 'list': {
      const lists = parts as ListVector[];
      return listVector(joinOffsets(lists, memory), concat(lists.map(elementsOf), memory), valid);
    }
    case 'struct': {
      const fieldAt = (i: number): Vector[] => (parts as StructVector[]).map((part) => part.children[i]);
      const children = parts[0].children.map((_, i) => concat(fieldAt(i), memory));
      return structVector(totalLength(parts), children, valid);
    }
  }
}

/** Like `concat`, but rows that were all chosen from one small vector, such as a dictionary, stay chosen from it. */
export function concatLazily(vectors: readonly Vector[]): Vector {
  const [first] = vectors;
  const isChosenAlike = (vector: Vector): vector is IndexedVector =>
    vector.kind === 'indexed' && first.kind === 'indexed' && vector.base === first.base;
  if (
    !vectors.every(isChosenAlike) ||
    vectors[0].base.kind !== 'bytes' ||
    vectors[0].base.length > totalLength(vectors)
  )
    return concat(vectors);
  const indices = joinArrays(vectors.map(({ selection }) => selection.indices));
  return take(
    vectors[0].base,
    selectionOf(
      indices,
      vectors.some(({ selection }) => selection.hasNulls),
    ),
  );
}

/**
 * Takes a row from each vector in turn.
 *
 *   [a, b], [x, y]  →  [a, x, b, y]
 */
export function interleave(vectors: readonly Vector[]): Vector {
  if (vectors.length === 1) return vectors[0];
  const rows = vectors[0].length;
  const indices = allocate(Int32Array, checkedSize(rows * vectors.length));
  for (let row = 0, at = 0; row < rows; row++) {
    for (let part = 0; part < vectors.length; part++) indices[at++] = part * rows + row;
  }
  return take(concat(vectors), selectionOf(indices));
}
