import type { Accumulator } from '../../../expressions/definition.js';
import { allocate } from '../../../vector/allocate.js';
import type { Validity } from '../../../vector/vector.js';

/** The result of each group in `[start, end)`. */
export function resultsOf<T>(start: number, end: number, resultOf: (group: number) => T): T[] {
  const results = new Array<T>(end - start);
  for (let group = start; group < end; group++) results[group - start] = resultOf(group);
  return results;
}

/** The validity of the results of groups `[start, end)`. */
export function validityWhere(start: number, end: number, hasResult: (group: number) => boolean): Validity {
  const valid = allocate(Uint8Array, end - start);
  for (let group = start; group < end; group++) valid[group - start] = hasResult(group) ? 1 : 0;
  return valid.includes(0) ? valid : null;
}

/** For an aggregate of its own results, as the least of several least values is the least of all. */
export const mergedByResults = (accumulator: Accumulator): Accumulator =>
  Object.assign(accumulator, {
    partial: { states: accumulator.finish, absorb: (groups, states) => accumulator.add(groups, [states]) },
  } satisfies Partial<Accumulator>);
