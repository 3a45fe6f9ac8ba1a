// An ordinal is a row's place in a flow, known on any thread: its morsel, and then a count that only rises.
import { type Attribute, newAttribute } from '../../plan/bound.js';
import { DOUBLE } from '../../types/data-type.js';
import { allocateToFill } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { fixedVector } from '../../vector/vector.js';

/** Doubles are exact up to 2^53, which leaves room for 2^17 morsels. */
const MORSEL_STEP = 2 ** 36;

export const newOrdinal = (): Attribute => newAttribute({ name: 'ordinal', type: DOUBLE, nullable: false });

export const ordinalAt = (morsel: number, count: number): number => morsel * MORSEL_STEP + count;

export const newOrdinals = (length: number): Float64Array => allocateToFill(Float64Array, length);

/** `[first, first + 1, …]`, in place. */
export function countUp(ordinals: Float64Array, first: number): Float64Array {
  for (let i = 0; i < ordinals.length; i++) ordinals[i] = first + i;
  return ordinals;
}

export const withOrdinals = ({ length, columns }: Batch, id: number, ordinals: Float64Array): Batch => ({
  length,
  columns: new Map(columns).set(id, fixedVector(ordinals)),
});
