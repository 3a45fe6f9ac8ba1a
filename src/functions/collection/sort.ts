import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, lambda } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { TRUE } from '../../plan/bound.js';
import type { Direction } from '../../plan/expression.js';
import { BOOLEAN, type DataType, INT } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { compareNumbers } from '../../values/compare.js';
import { allocate } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { flat, take } from '../../vector/gather.js';
import { parentsOf } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { sortRows } from '../../vector/sort.js';
import {
  fixedVector,
  type FlatVector,
  listVector,
  type ListVector,
  selectionOf,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { firstType, mismatch, requireConstant } from '../core/checks.js';
import type { Evaluator, ScalarDefinition } from '../core/definition.js';
import { evaluateOn } from '../core/evaluate.js';
import { defineScalar } from '../core/registry.js';
import { arrayAt, checkOrderableElements, elementType } from './coercion.js';
import { elementParameter, higherOrder, lambdaLabel, VARIABLE_LABEL } from './lambdas.js';
import { intsOf, listsOf, pick } from './lists.js';
import { mergeSortLists } from './merge-sort.js';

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
export const sort_array = (col: ColumnOrName, asc: boolean | Column = true): Column => invoke('sort_array', col, asc);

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
export const array_sort = (col: ColumnOrName, comparator?: (left: Column, right: Column) => Column): Column =>
  invoke('array_sort', col, comparator && lambda(comparator));

/** Compares two rows of a vector of numbers up to 64 bits wide. Other vectors have no such short cut. */
function numberComparator(vector: FlatVector): ((a: number, b: number) => number) | undefined {
  if (vector.kind !== 'fixed' || vector.width > 8) return undefined;
  const { values } = vector;
  if (!(values instanceof BigInt64Array)) return (a, b) => compareNumbers(values[a], values[b]);
  const words = wordsOf(values);
  return (a, b) => words[2 * a + 1] - words[2 * b + 1] || (words[2 * a] >>> 0) - (words[2 * b] >>> 0);
}

/** The place of each list's least or greatest element, or -1 if it has none. */
function extremePlaces(lists: ListVector, type: DataType, descending: boolean): Int32Array {
  const { offsets, length } = lists;
  const elements = flat(lists.child);
  const compare = numberComparator(elements);
  const places = allocate(Int32Array, length).fill(-1);
  if (!compare) {
    const sorted = sortedPlaces(lists, type, { descending, nullsFirst: false });
    for (let row = 0; row < length; row++) if (offsets[row] < offsets[row + 1]) places[row] = sorted[offsets[row]];
    return places;
  }
  const [{ valid }, sign] = [elements, descending ? -1 : 1];
  for (let row = 0, i = 0; row < length; row++) {
    let best = -1;
    for (const end = offsets[row + 1]; i < end; i++) {
      if ((!valid || valid[i]) && (best < 0 || sign * compare(i, best) < 0)) best = i;
    }
    places[row] = best;
  }
  return places;
}

const extreme = (descending: boolean): Omit<ScalarDefinition, 'name'> => ({
  parameters: ['array'],
  check: checkOrderableElements,
  returns: elementType,
  nullable: true,
  vector:
    ({ type }) =>
    ([arrays]) => {
      const lists = listsOf(arrays);
      return pick(lists.child, extremePlaces(lists, type, descending));
    },
});

defineScalar({ ...extreme(false), name: 'array_min' });
/**
 * The least element that is not null.
 * @example array_min(array(lit(2), lit(null), lit(1))) // 1
 */
export const array_min = (col: ColumnOrName): Column => invoke('array_min', col);

defineScalar({ ...extreme(true), name: 'array_max' });
/**
 * The greatest element that is not null. NaN is above every other number.
 * @example array_max(array(lit(2), lit(null), lit(1))) // 2
 */
export const array_max = (col: ColumnOrName): Column => invoke('array_max', col);
