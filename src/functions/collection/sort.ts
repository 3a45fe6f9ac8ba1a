import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, lambda } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { TRUE } from '../../plan/bound.js';
import type { Direction } from '../../plan/expression.js';
import { BOOLEAN, type DataType, INT } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Batch } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { take } from '../../vector/gather.js';
import { parentsOf } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { sortRows } from '../../vector/sort.js';
import { fixedVector, listVector, type ListVector, selectionOf, type Vector } from '../../vector/vector.js';
import { firstType, mismatch, requireConstant } from '../../expressions/checks.js';
import type { Evaluator } from '../../expressions/definition.js';
import { evaluateOn } from '../../expressions/evaluate.js';
import { defineScalar } from '../../expressions/registry.js';
import { arrayAt, checkOrderableElements, elementType } from './coercion.js';
import { elementParameter, higherOrder, lambdaLabel, VARIABLE_LABEL } from './lambdas.js';
import { intsOf, listsOf } from './lists.js';
import { mergeSortLists } from './merge-sort.js';
import type { ColumnFrom } from '../../column/static-column.js';

/** The places of the elements once each list is sorted. */
function sortedPlaces({ offsets, child }: ListVector, type: DataType, direction: Direction): Int32Array {
  const byList = { vector: fixedVector(parentsOf(offsets).indices), type: INT, descending: false, nullsFirst: true };
  return sortRows([byList, { vector: child, type, ...direction }], child.length);
}

const reordered = ({ offsets, child, valid }: ListVector, places: Int32Array): Vector =>
  listVector(offsets, take(child, selectionOf(places)), valid);

defineScalar({
  name: 'sort_array',
  parameters: ['array', BOOLEAN],
  defaults: [TRUE],
  strict: true,
  check(call) {
    checkOrderableElements(call);
    requireConstant(call, 1);
  },
  returns: firstType,
  vector(call) {
    const ascending = call.constant(1) as boolean | null;
    if (ascending === null) return (_, length) => nullVector(call.type, length);
    return ([arrays]) => {
      const lists = listsOf(arrays);
      return reordered(
        lists,
        sortedPlaces(lists, elementType(call), { descending: !ascending, nullsFirst: ascending }),
      );
    };
  },
});
/**
 * An array in ascending order with nulls first, or in descending order with nulls last.
 * @example sort_array(array(lit(1), lit(null), lit(2)), false) // [2, 1, null]
 */
export const sort_array = <Col extends ColumnOrName>(
  col: Col,
  asc: boolean | Column = true,
): ColumnFrom<'oneOf', Col> => invoke('sort_array', col, asc);

function placesByComparator(comparator: Evaluator, batch: Batch, { offsets, child }: ListVector): Int32Array {
  return mergeSortLists(offsets, (rows, firsts, seconds) => {
    const pairs = [take(child, selectionOf(firsts)), take(child, selectionOf(seconds))];
    const orders = evaluateOn(comparator, batch, selectionOf(rows, false, true), pairs);
    if (!validityOf(orders)?.includes(0)) return intsOf(orders);
    throw runtimeError(
      'COMPARATOR_RETURNS_NULL',
      'The comparator of array_sort gave null. Give null elements an order.',
    );
  });
}

/** Spark spells out its own comparator in the column's name. */
const NATURAL_ORDER_LABEL = lambdaLabel(
  '(IF(((# IS NULL) AND (# IS NULL)), 0, (IF((# IS NULL), 1, (IF((# IS NULL), -1, (IF((# < #), -1, (IF((# > #), 1, 0))))))))))',
  2,
).replaceAll('#', VARIABLE_LABEL);

defineScalar({
  ...higherOrder(1, (call) => [elementParameter(call), elementParameter(call)], {
    index: 1,
    label: NATURAL_ORDER_LABEL,
  }),
  name: 'array_sort',
  parameters: ['any', 'any'],
  required: 1,
  check(call) {
    arrayAt(call, 0);
    const order = call.types.at(1);
    if (!order) checkOrderableElements(call);
    else if (order.kind !== 'int') {
      throw mismatch(call, 'UNEXPECTED_RETURN_TYPE', `the comparator must give int, not ${typeName(order)}`);
    }
  },
  returns: firstType,
  nullable: ({ args }) => args[0].nullable,
  runsInStep: true,
  lazy:
    (call, [arrays, comparator]) =>
    (batch) => {
      const lists = listsOf(arrays.run(batch));
      const places = comparator
        ? placesByComparator(comparator, batch, lists)
        : sortedPlaces(lists, elementType(call), { descending: false, nullsFirst: false });
      return reordered(lists, places);
    },
});
/**
 * An array in ascending order with nulls last, or by a comparator that gives a negative int, zero or a positive int
 * as its first parameter goes before, with or after its second.
 * @example array_sort(array(lit(1), lit(3), lit(2)), (x, y) => y.minus(x)) // [3, 2, 1]
 */
export const array_sort = <Col extends ColumnOrName>(
  col: Col,
  comparator?: (left: Column, right: Column) => Column,
): ColumnFrom<'oneOf', Col> => invoke('array_sort', col, comparator && lambda(comparator));
