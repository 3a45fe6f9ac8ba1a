import type { Column, ColumnOrName, Operand } from '../../column/column.js';
import { invoke, lambda } from '../../column/invoke.js';
import { asNullable, type DataType, INT, sameType } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { concat } from '../../vector/concat.js';
import { gatherInts, take } from '../../vector/gather.js';
import { slice } from '../../vector/slice.js';
import { fixedVector, type Selection, selectionOf, type Vector } from '../../vector/vector.js';
import { sortRows } from '../../vector/sort.js';
import { unexpectedType } from '../../expressions/checks.js';
import type { Call, Evaluator } from '../../expressions/definition.js';
import { evaluateOn } from '../../expressions/evaluate.js';
import { defineScalar } from '../../expressions/registry.js';
import { arrayAt } from './coercion.js';
import { elementParameter, higherOrder, lambdaLabel, VARIABLE_LABEL } from './lambdas.js';
import { pick, type Ranges, rangesOf } from './lists.js';

/** The rows that are not null, those with the longest lists first. */
function longestFirst({ starts, ends, valid }: Ranges): Selection {
  const sizes = allocate(Int32Array, starts.length);
  let present = 0;
  for (let row = 0; row < sizes.length; row++) {
    sizes[row] = ends[row] - starts[row];
    present += valid ? valid[row] : 1;
  }
  const bySize = { vector: fixedVector(sizes, valid), type: INT, descending: true, nullsFirst: false };
  return selectionOf(sortRows([bySize], sizes.length).subarray(0, present));
}

/**
 * Folds all lists in step: one run of `merge` takes every list's first element, the next its second, and so on. As
 * `rows` has the longest first, the lists that are still going are always a leading slice of the states.
 */
function foldInStep(
  merge: Evaluator,
  batch: Batch,
  { starts, ends, child }: Ranges,
  rows: Int32Array,
  initial: Vector,
): Vector {
  const firsts = gatherInts(starts, rows);
  const finished: Vector[] = [];
  let states = initial;
  for (let position = 0, going = rows.length; going > 0; position++) {
    while (going > 0 && firsts[going - 1] + position === ends[rows[going - 1]]) going--;
    if (going < states.length) finished.push(slice(states, going, states.length));
    if (going === 0) break;
    const places = allocate(Int32Array, going);
    for (let i = 0; i < going; i++) places[i] = firsts[i] + position;
    const args = [slice(states, 0, going), take(child, selectionOf(places))];
    states = evaluateOn(merge, batch, selectionOf(rows.subarray(0, going)), args);
  }
  return concat(finished.reverse());
}

const stateType = (call: Call): DataType => asNullable(call.types[1]);

defineScalar({
  ...higherOrder(
    2,
    (call, index) => [{ type: stateType(call), nullable: true }, ...(index === 2 ? [elementParameter(call)] : [])],
    { index: 3, label: lambdaLabel(VARIABLE_LABEL, 1) },
  ),
  name: 'aggregate',
  aliases: ['reduce'],
  parameters: ['any', 'any', 'any', 'any'],
  required: 3,
  coerce: (call) => (call.types[2].kind === 'void' ? [undefined, undefined, stateType(call)] : []),
  check(call) {
    arrayAt(call, 0);
    if (!sameType(call.types[1], call.types[2], false)) throw unexpectedType(call, 2, call.types[1]);
  },
  returns: (call) => call.types[3] ?? stateType(call),
  nullable: ({ args }) => args[0].nullable || (args[3]?.nullable ?? true),
  runsInStep: true,
  lazy:
    ({ type }, [arrays, initial, merge, finish]) =>
    (batch) => {
      const ranges = rangesOf(arrays.run(batch));
      const rows = longestFirst(ranges);
      const { indices } = rows;
      if (indices.length === 0) return nullVector(type, batch.length);
      const states = foldInStep(merge, batch, ranges, indices, evaluateOn(initial, batch, rows));
      const places = allocate(Int32Array, batch.length).fill(-1);
      for (let i = 0; i < indices.length; i++) places[indices[i]] = i;
      return pick(finish ? evaluateOn(finish, batch, rows, [states]) : states, places);
    },
});

/**
 * Folds an array into one value: `merge` takes the state so far and each element in turn, and must keep the type of
 * `initialValue`. `finish` turns the last state into the result.
 * @example aggregate(array(lit(1), lit(2), lit(3)), lit(0), (sum, x) => sum.plus(x)) // 6
 */
export const aggregate = (
  col: ColumnOrName,
  initialValue: Operand,
  merge: (state: Column, element: Column) => Column,
  finish?: (state: Column) => Column,
): Column => invoke('aggregate', col, initialValue, lambda(merge), finish && lambda(finish));

/**
 * The same as {@link aggregate}.
 * @example reduce(array(lit(1), lit(2)), lit(0), (sum, x) => sum.plus(x), (sum) => sum.multiply(10)) // 30
 */
export const reduce: typeof aggregate = (col, initialValue, merge, finish) =>
  invoke('reduce', col, initialValue, lambda(merge), finish && lambda(finish));
