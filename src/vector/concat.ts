import { allocate, checkedSize, classOf } from './allocate.js';
import { flat, take } from './gather.js';
import { elementsOf } from './nested.js';
import {
  bytesVector,
  type BytesVector,
  constantVector,
  type FixedArray,
  fixedVector,
  type FixedVector,
  type FlatVector,
  type IndexedVector,
  listVector,
  type ListVector,
  selectionOf,
  structVector,
  type StructVector,
  type Validity,
  type Vector,
} from './vector.js';

const totalLength = (parts: readonly { length: number }[]): number => parts.reduce((sum, part) => sum + part.length, 0);

export function joinArrays<T extends FixedArray>(parts: readonly T[]): T {
  const result = allocate(classOf(parts[0]), checkedSize(totalLength(parts)));
  let at = 0;
  for (const part of parts) {
    result.set(part as never, at);
    at += part.length;
  }
  return result;
}

function joinValidity(parts: readonly FlatVector[]): Validity {
  if (!parts.some((part) => part.valid)) return null;
  return joinArrays(parts.map((part) => part.valid ?? allocate(Uint8Array, part.length).fill(1)));
}

function joinOffsets(parts: readonly (BytesVector | ListVector)[]): Int32Array {
  const result = allocate(Int32Array, totalLength(parts) + 1);
  let at = 0;
  for (const { offsets, length } of parts) {
    const shift = result[at] - offsets[0];
    for (let i = 1; i <= length; i++) result[++at] = offsets[i] + shift;
  }
  return result;
}

const isNullConstant = (vector: Vector): boolean => vector.kind === 'constant' && vector.base.valid?.[0] === 0;

/** One or more vectors of a type, end to end in new buffers that hold nothing else. */
export function concat(vectors: readonly Vector[]): Vector {
  const [first] = vectors;
  // Fields that a scan skipped stay weightless.
  if (first.kind === 'constant' && vectors.every(isNullConstant))
    return constantVector(flat(concat([first.base])), totalLength(vectors));
  const parts = vectors.map((vector) => flat(vector));
  const valid = joinValidity(parts);
  switch (parts[0].kind) {
    case 'fixed':
      return fixedVector(joinArrays((parts as FixedVector[]).map((part) => part.values)), valid, parts[0].width);
    case 'bytes': {
      const strings = parts as BytesVector[];
      const data = joinArrays(strings.map(({ data, offsets, length }) => data.subarray(offsets[0], offsets[length])));
      return bytesVector(joinOffsets(strings), data, valid);
    }
    case 'list':
      return listVector(joinOffsets(parts as ListVector[]), concat((parts as ListVector[]).map(elementsOf)), valid);
    case 'struct': {
      const children = parts[0].children.map((_, i) =>
        concat((parts as StructVector[]).map((part) => part.children[i])),
      );
      return structVector(totalLength(parts), children, valid);
    }
  }
}

/** Like `concat`, but rows that were all chosen from one small vector, such as a dictionary, stay chosen from it. */
export function concatLazily(vectors: readonly Vector[]): Vector {
  const [first] = vectors;
  const isShared = (vector: Vector): vector is IndexedVector =>
    vector.kind === 'indexed' && first.kind === 'indexed' && vector.base === first.base;
  if (!vectors.every(isShared) || vectors[0].base.kind !== 'bytes' || vectors[0].base.length > totalLength(vectors))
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
