import { allocateToFill } from '../../../vector/allocate.js';
import { flat } from '../../../vector/gather.js';
import { fixedVector, type FixedVector, structVector, type StructVector, type Vector } from '../../../vector/vector.js';

/** The states of groups `[start, end)`, of `width` doubles each, as a struct. */
export function statesOfDoubles(state: Float64Array, width: number, start: number, end: number): Vector {
  const fields = Array.from({ length: width }, (_, field) => {
    const values = allocateToFill(Float64Array, end - start);
    for (let i = 0; i < values.length; i++) values[i] = state[(start + i) * width + field];
    return fixedVector(values);
  });
  return structVector(end - start, fields);
}

/** The fields of such a struct. */
export const doublesOfStates = (states: Vector): Float64Array[] =>
  flat<StructVector>(states).children.map((field) => flat<FixedVector<Float64Array>>(field).values);
