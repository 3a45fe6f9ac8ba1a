import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, lambda } from '../../column/invoke.js';
import { SparkError } from '../../errors/errors.js';
import { BOOLEAN } from '../../types/data-type.js';
import { allocate, sequenceOf } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { flat, take } from '../../vector/gather.js';
import { bothValid } from '../../vector/nulls.js';
import { fixedVector, type FixedVector, type ListVector, selectionOf, type Vector } from '../../vector/vector.js';
import type { Evaluator, ScalarDefinition } from '../../expressions/definition.js';
import { evaluateOn } from '../../expressions/evaluate.js';
import { defineScalar } from '../../expressions/registry.js';
import { arrayAt } from './coercion.js';
import { applyToElements, elementParameter, higherOrder } from './lambdas.js';
import { listsOf } from './lists.js';

type Booleans = FixedVector<Uint8Array>;

/** Tests first elements, then second ones, and so on, leaving a list at its decisive element. The rest stay null. */
function testInTurn(test: Evaluator, batch: Batch, { offsets, child }: ListVector, decisive: number): Booleans {
  const [values, valid] = [allocate(Uint8Array, child.length), allocate(Uint8Array, child.length)];
  let rows = sequenceOf(batch.length).filter((row) => offsets[row] < offsets[row + 1]);
  for (let position = 0; rows.length > 0; position++) {
    const places = rows.map((row) => offsets[row] + position);
    const answers = flat<Booleans>(evaluateOn(test, batch, selectionOf(rows), [take(child, selectionOf(places))]));
    places.forEach((place, i) => {
      values[place] = answers.values[i];
      valid[place] = answers.valid?.[i] ?? 1;
    });
    rows = rows.filter(
      (row, i) => places[i] + 1 < offsets[row + 1] && !(valid[places[i]] && values[places[i]] === decisive),
    );
  }
  return fixedVector(values, valid);
}

/** Spark stops at the decisive element, so an error counts only if it comes before that one, and nothing more is drawn. */
function testElements(test: Evaluator, batch: Batch, lists: ListVector, decisive: number): Booleans {
  if (test.volatile) return testInTurn(test, batch, lists, decisive);
  try {
    return flat<Booleans>(applyToElements(test, batch, lists.offsets, [lists.child]));
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    return testInTurn(test, batch, lists, decisive);
  }
}

/** A list's answer is `decisive` if any element's is; failing that, null if any is null, and else the opposite. */
function decide(
  { offsets, length, valid: listsValid }: ListVector,
  { values, valid }: Booleans,
  decisive: number,
): Vector {
  const answers = allocate(Uint8Array, length);
  const known = valid && allocate(Uint8Array, length);
  for (let row = 0, i = 0; row < length; row++) {
    let decided = 0;
    let complete = 1;
    for (const end = offsets[row + 1]; i < end; i++) {
      const present = valid ? valid[i] : 1;
      decided |= (values[i] ^ decisive ^ 1) & present;
      complete &= present;
    }
    answers[row] = decided ^ decisive ^ 1;
    if (known) known[row] = decided | complete;
  }
  return fixedVector(answers, bothValid(listsValid, known));
}

const quantifier = (decisive: 0 | 1): Omit<ScalarDefinition, 'name'> => ({
  ...higherOrder(1, (call) => [elementParameter(call)]),
  parameters: ['any', BOOLEAN],
  check: (call) => void arrayAt(call, 0),
  returns: BOOLEAN,
  runsInStep: true,
  lazy:
    (_, [arrays, test]) =>
    (batch) => {
      const lists = listsOf(arrays.run(batch));
      return decide(lists, testElements(test, batch, lists, decisive), decisive);
    },
});

defineScalar({ ...quantifier(1), name: 'exists' });
/**
 * Whether a function is true for some element. If it is for none, but is null for one, the answer is null.
 * @example exists(array(lit(1), lit(2)), (x) => x.gt(1)) // true
 */
export const exists = (col: ColumnOrName, f: (element: Column) => Column): Column<boolean | null> =>
  invoke('exists', col, lambda(f));

defineScalar({ ...quantifier(0), name: 'forall' });
/**
 * Whether a function is true for every element. If it is false for none, but is null for one, the answer is null.
 * @example forall(array(lit(1), lit(2)), (x) => x.gt(1)) // false
 */
export const forall = (col: ColumnOrName, f: (element: Column) => Column): Column<boolean | null> =>
  invoke('forall', col, lambda(f));
