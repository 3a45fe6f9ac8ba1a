import { viewOf } from '../values/byte.js';
import { allocate, allocateToFill } from './allocate.js';
import { flat, gatherValidity, take } from './gather.js';
import { findRows } from './loops.js';
import { type Selection, selectionOf, type Validity, type Vector } from './vector.js';

/** Which rows have a value, found without gathering the values. */
export function validityOf(vector: Vector): Validity {
  if (vector.kind === 'indexed') return gatherValidity(vector.base.valid, vector.selection);
  if (vector.kind !== 'constant') return vector.valid;
  return vector.base.valid?.[0] === 0 ? allocate(Uint8Array, vector.length) : null;
}

/** Valid where both are. */
export function bothValid(a: Validity, b: Validity): Validity {
  if (!a || !b || a === b) return a ?? b;
  const result = allocateToFill(Uint8Array, a.length);
  const [left, right, both] = [viewOf(a), viewOf(b), viewOf(result)];
  let i = 0;
  for (const end = a.length - 7; i < end; i += 8) {
    both.setInt32(i, left.getInt32(i, true) & right.getInt32(i, true), true);
    both.setInt32(i + 4, left.getInt32(i + 4, true) & right.getInt32(i + 4, true), true);
  }
  for (; i < a.length; i++) result[i] = a[i] & b[i];
  return result;
}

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
