import { viewOf } from '../values/byte.js';
import { allocate, allocateToFill } from './allocate.js';
import { flat, gatherValidity, take } from './gather.js';
import { findRows } from './loops.js';
import { withTwin } from './twins.js';
import { type Selection, selectionOf, type Validity, type Vector } from './vector.js';

/** Which rows have a value, found without gathering the values. */
export function validityOf(vector: Vector): Validity {
  if (vector.kind === 'indexed') return gatherValidity(vector.base.valid, vector.selection);
  if (vector.kind !== 'constant') return vector.valid;
  return vector.base.valid?.[0] === 0 ? allocate(Uint8Array, vector.length) : null;
}

const ONES = 0x01010101;

const combineFlags = withTwin(
  'combineFlags',
  1,
  (
    result: Uint8Array,
    a: Uint8Array,
    b: Uint8Array,
    count: number,
    flipA: number,
    flipB: number,
    flip: number,
  ): void => {
    const [x, y, out] = [viewOf(a), viewOf(b), viewOf(result)];
    const [p, q, r] = [flipA * ONES, flipB * ONES, flip * ONES];
    let i = 0;
    for (; i < count - 3; i += 4) out.setInt32(i, ((x.getInt32(i, true) ^ p) & (y.getInt32(i, true) ^ q)) ^ r, true);
    for (; i < count; i++) result[i] = ((a[i] ^ flipA) & (b[i] ^ flipB)) ^ flip;
  },
);

/** `(a ^ flipA) & (b ^ flipB)`, flipped again by `flip`. Each flip is 0 or 1. */
export function combinedFlags(a: Uint8Array, b: Uint8Array, flipA: number, flipB: number, flip: number): Uint8Array {
  const result = allocateToFill(Uint8Array, a.length);
  combineFlags(result, a, b, a.length, flipA, flipB, flip);
  return result;
}

/** Valid where both are. */
export const bothValid = (a: Validity, b: Validity): Validity =>
  !a || !b || a === b ? (a ?? b) : combinedFlags(a, b, 0, 0, 0);

/** Valid where every one of the vectors is. */
export const allValid = (vectors: readonly Vector[]): Validity =>
  vectors.reduce<Validity>((valid, vector) => bothValid(valid, validityOf(vector)), null);

/** The vector with a null wherever `valid` has a zero. */
export function maskNulls(vector: Vector, valid: Validity): Vector {
  if (!valid?.includes(0)) return vector;
  if (vector.kind === 'fixed' || vector.kind === 'bytes' || vector.kind === 'struct') {
    return { ...vector, valid: bothValid(vector.valid, valid) };
  }
  // A null list must be empty, so lists go through a selection too.
  const indices = allocateToFill(Int32Array, valid.length);
  for (let i = 0; i < valid.length; i++) indices[i] = i | (valid[i] - 1);
  return take(vector, selectionOf(indices, true));
}

/**
 * The rows whose flag is set.
 *
 *   [1, 0, 0, 1]  →  [0, 3]
 */
export function rowsWhere(flags: Uint8Array): Selection {
  const indices = allocateToFill(Int32Array, flags.length);
  return selectionOf(indices.subarray(0, findRows(indices, flags, flags.length)));
}

/** 1 where a boolean vector is true, 0 where it is false or null. */
export function truthOf(vector: Vector): Uint8Array {
  const booleans = flat(vector);
  return bothValid((booleans as { values: Uint8Array }).values, booleans.valid) as Uint8Array;
}
