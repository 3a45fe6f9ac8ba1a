import { allocateToFill, withRoom } from '../../../vector/allocate.js';
import { vectorOf } from '../../../vector/build.js';
import { flat } from '../../../vector/gather.js';
import {
  fixedVector,
  type FixedVector,
  structVector,
  type StructVector,
  type Validity,
  type Vector,
} from '../../../vector/vector.js';
import type { Accumulator, TypedCall } from '../../../expressions/definition.js';
import { completeRows, doublesOf } from './inputs.js';
import { resultsOf } from './results.js';

/** An aggregate whose state is a few doubles a group, all zero at first. The first of them counts the rows. */
export interface DoubleFold {
  readonly width: number;
  readonly add: (state: Float64Array, groups: Int32Array, args: readonly Float64Array[], valid: Validity) => void;
  /** Joins two states that both have rows, given where each begins. */
  readonly merge: (state: Float64Array, target: number, source: number) => void;
}

/** The states of groups `[start, end)`, of `width` doubles each, as a struct. */
function statesOfDoubles(state: Float64Array, width: number, start: number, end: number): Vector {
  const fields = Array.from({ length: width }, (_, field) => {
    const values = allocateToFill(Float64Array, end - start);
    for (let i = 0; i < values.length; i++) values[i] = state[(start + i) * width + field];
    return fixedVector(values);
  });
  return structVector(end - start, fields);
}

/** Rows with a null are skipped, and a group without rows gives null. */
export function foldDoubles(
  { types, type }: TypedCall,
  { width, add, merge }: DoubleFold,
  finish: (state: Float64Array) => number | null,
): Accumulator {
  let state = new Float64Array(0);
  const resultOf = (group: number): number | null =>
    state[group * width] > 0 ? finish(state.subarray(group * width, (group + 1) * width)) : null;
  function combine(target: number, source: number): void {
    if (state[target * width] === 0) state.copyWithin(target * width, source * width, (source + 1) * width);
    else if (state[source * width] > 0) merge(state, target * width, source * width);
  }
  function absorb(groups: Int32Array, states: Vector): void {
    const fields = flat<StructVector>(states).children.map((field) => flat<FixedVector<Float64Array>>(field).values);
    const spare = state.length - width;
    for (let i = 0; i < groups.length; i++) {
      for (let field = 0; field < width; field++) state[spare + field] = fields[field][i];
      combine(groups[i], spare / width);
    }
    state.fill(0, spare);
  }
  return {
    grow(count: number): void {
      // One more, where a state from elsewhere lies while it is merged.
      state = withRoom(state, (count + 1) * width);
    },
    add(groups: Int32Array, args: readonly Vector[]): void {
      const doubles = args.map((arg, i) => doublesOf(arg, types[i]));
      add(state, groups, doubles, completeRows(args));
    },
    combine,
    finish: (start, end) => vectorOf(type, resultsOf(start, end, resultOf)),
    partial: { states: (start, end) => statesOfDoubles(state, width, start, end), absorb },
  };
}
