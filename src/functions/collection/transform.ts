import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, lambda } from '../../column/invoke.js';
import { arrayType, BOOLEAN, INT } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { parentsOf, positionsOf } from '../../vector/nested.js';
import { truthOf } from '../../vector/nulls.js';
import { fixedVector, listVector, type ListVector, type Vector } from '../../vector/vector.js';
import { firstType } from '../../expressions/checks.js';
import type { Call, Evaluator } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { arrayAt } from './coercion.js';
import { applyToElements, elementParameter, higherOrder } from './lambdas.js';
import { alignLists, keepElements, listsOf } from './lists.js';
import type { ColumnFrom } from '../../column/static-column.js';

const OVER_ELEMENTS = {
  ...higherOrder(1, (call, _, count) => [
    elementParameter(call),
    ...(count === 2 ? [{ type: INT, nullable: false }] : []),
  ]),
  check: (call: Call) => void arrayAt(call, 0),
  nullable: (call: Call) => call.args[0].nullable,
};

function applyWithIndex(body: Evaluator, batch: Batch, { offsets, child }: ListVector): Vector {
  const index = body.parameters.length === 2 ? [fixedVector(positionsOf(offsets, parentsOf(offsets).indices))] : [];
  return applyToElements(body, batch, offsets, [child, ...index]);
}

defineScalar({
  ...OVER_ELEMENTS,
  name: 'transform',
  parameters: ['any', 'any'],
  returns: ({ args }) => arrayType(args[1].type, args[1].nullable),
  lazy:
    (_, [arrays, body]) =>
    (batch) => {
      const lists = listsOf(arrays.run(batch));
      return listVector(lists.offsets, applyWithIndex(body, batch, lists), lists.valid);
    },
});
/**
 * An array of what a function gives for each element. A second parameter receives the index, from 0.
 * @example transform(array(lit(1), lit(2)), (x) => x.multiply(10)) // [10, 20]
 */
export const transform = (col: ColumnOrName, f: (element: Column, index: Column) => Column): Column =>
  invoke('transform', col, lambda(f));

defineScalar({
  ...OVER_ELEMENTS,
  name: 'filter',
  parameters: ['any', BOOLEAN],
  returns: firstType,
  lazy:
    (_, [arrays, test]) =>
    (batch) => {
      const lists = listsOf(arrays.run(batch));
      return keepElements(lists, truthOf(applyWithIndex(test, batch, lists)));
    },
});
/**
 * The elements for which a function is true. A second parameter receives the index, from 0.
 * @example filter(array(lit(1), lit(2), lit(3)), (x) => x.gt(1)) // [2, 3]
 */
export const filter = <Col extends ColumnOrName>(
  col: Col,
  f: (element: Column, index: Column) => Column,
): ColumnFrom<'oneOf', Col> => invoke('filter', col, lambda(f));

const zippedParameters = (call: Call) => [0, 1].map((i) => ({ type: arrayAt(call, i).element, nullable: true }));

defineScalar({
  ...higherOrder(2, zippedParameters),
  name: 'zip_with',
  parameters: ['any', 'any', 'any'],
  check: (call) => void zippedParameters(call),
  returns: ({ args }) => arrayType(args[2].type, args[2].nullable),
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  lazy:
    (_, [left, right, body]) =>
    (batch) => {
      const { offsets, columns, valid } = alignLists([left.run(batch), right.run(batch)]);
      return listVector(offsets, applyToElements(body, batch, offsets, columns), valid);
    },
});
/**
 * Combines two arrays element by element, after padding the shorter with nulls.
 * @example zip_with(array(lit(1), lit(2)), array(lit(10)), (x, y) => x.plus(y)) // [11, null]
 */
export const zip_with = (left: ColumnOrName, right: ColumnOrName, f: (left: Column, right: Column) => Column): Column =>
  invoke('zip_with', left, right, lambda(f));
