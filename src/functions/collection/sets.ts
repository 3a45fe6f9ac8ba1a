import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { arrayType, type ArrayType, BOOLEAN, type DataType } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { allValid, bothValid, validityOf } from '../../vector/nulls.js';
import { fixedVector, type ListVector, type Vector } from '../../vector/vector.js';
import { firstType } from '../../expressions/checks.js';
import type { Call, Kernel, ScalarDefinition, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { checkOrderableElements, elementType, twoArrays } from './coercion.js';
import { freeOfNulls, joinLists, keepElements, listsOf, rangesOf, tightRangesOf } from './lists.js';
import { firstOccurrences, numberValues } from './search.js';
import { withOneZero } from './zeros.js';
import type { ColumnFrom } from '../../column/static-column.js';

function distinctElements(lists: ListVector, call: TypedCall): Vector {
  const { ids, count } = numberValues([lists.child], elementType(call));
  return withOneZero(keepElements(lists, firstOccurrences(lists.offsets, ids[0], count)), call.type);
}

/**
 * Flags each element on the left that the same row holds on the right.
 *
 *   [[a, b], [a]], [[b], [c]]  →  [0, 1, 0]
 */
function compareLists(args: readonly Vector[], type: DataType) {
  const left = listsOf(args[0], allValid(args));
  const right = tightRangesOf(args[1]);
  const { ids, count } = numberValues([left.child, right.child], type);
  const [[leftIds, rightIds], { starts, ends }] = [ids, right];
  const shared = allocate(Uint8Array, leftIds.length);
  const marks = allocate(Int32Array, count);
  for (let row = 0, i = 0, mark = 0; row < left.length; row++) {
    // A list that repeats, as a constant does, keeps its marks.
    if (row === 0 || starts[row] !== starts[row - 1] || ends[row] !== ends[row - 1]) {
      mark++;
      for (let j = starts[row]; j < ends[row]; j++) marks[rightIds[j]] = mark;
    }
    for (const end = left.offsets[row + 1]; i < end; i++) shared[i] = marks[leftIds[i]] === mark ? 1 : 0;
  }
  return { left, right, shared, leftIds, count };
}

const distinctWhereShared =
  (isShared: 0 | 1) =>
  (call: TypedCall): Kernel =>
  (args) => {
    const { left, shared, leftIds, count } = compareLists(args, elementType(call));
    const kept = firstOccurrences(left.offsets, leftIds, count);
    for (let i = 0; i < kept.length; i++) kept[i] &= shared[i] === isShared ? 1 : 0;
    return withOneZero(keepElements(left, kept), call.type);
  };

const holdNulls = ({ types }: Call): boolean[] => types.map((type) => (type as ArrayType).containsNull);

const TWO_ARRAYS = {
  parameters: ['any', 'any'],
  coerce: twoArrays,
  check: checkOrderableElements,
} satisfies Partial<ScalarDefinition>;

defineScalar({
  name: 'array_distinct',
  parameters: ['array'],
  check: checkOrderableElements,
  returns: firstType,
  vector: (call) => (args) => distinctElements(listsOf(args[0]), call),
});
/**
 * An array with the first of each value alone.
 * @example array_distinct(array(lit(2), lit(1), lit(2))) // [2, 1]
 */
export const array_distinct = <Col extends ColumnOrName>(col: Col): ColumnFrom<'oneOf', Col> =>
  invoke('array_distinct', col);

defineScalar({
  ...TWO_ARRAYS,
  name: 'array_union',
  returns: (call) => arrayType(elementType(call), holdNulls(call).includes(true)),
  vector: (call) => (args) => distinctElements(joinLists(args), call),
});
/**
 * The distinct values that are in either array.
 * @example array_union(array(lit(1), lit(2)), array(lit(2), lit(3))) // [1, 2, 3]
 */
export const array_union = (col1: ColumnOrName, col2: ColumnOrName): Column => invoke('array_union', col1, col2);

defineScalar({
  ...TWO_ARRAYS,
  name: 'array_intersect',
  returns: (call) => arrayType(elementType(call), !holdNulls(call).includes(false)),
  vector: distinctWhereShared(1),
});
/**
 * The distinct values that are in both arrays.
 * @example array_intersect(array(lit(1), lit(2)), array(lit(2), lit(3))) // [2]
 */
export const array_intersect = (col1: ColumnOrName, col2: ColumnOrName): Column =>
  invoke('array_intersect', col1, col2);

defineScalar({ ...TWO_ARRAYS, name: 'array_except', returns: firstType, vector: distinctWhereShared(0) });
/**
 * The distinct values that are in the first array but not in the second.
 * @example array_except(array(lit(1), lit(2)), array(lit(2), lit(3))) // [1]
 */
export const array_except = (col1: ColumnOrName, col2: ColumnOrName): Column => invoke('array_except', col1, col2);

defineScalar({
  ...TWO_ARRAYS,
  name: 'arrays_overlap',
  returns: BOOLEAN,
  nullable: (call) => call.args.some((arg) => arg.nullable) || holdNulls(call).includes(true),
  vector: (call) => (args, length) => {
    const { left, right, shared } = compareLists(args, elementType(call));
    const { offsets } = left;
    const matches = bothValid(shared, validityOf(left.child)) as Uint8Array;
    const found = allocate(Uint8Array, length);
    for (let row = 0, i = 0; row < length; row++) for (; i < offsets[row + 1]; i++) found[row] |= matches[i];
    const hasEmpty = (row: number): boolean =>
      offsets[row] === offsets[row + 1] || right.starts[row] === right.ends[row];
    const free = bothValid(freeOfNulls(rangesOf(left)), freeOfNulls(right));
    const known = free && free.map((isFree, row) => isFree | found[row] | Number(hasEmpty(row)));
    return fixedVector(found, bothValid(left.valid, known));
  },
});
/**
 * Whether two arrays share a value. If they do not, neither is empty and one holds a null, the answer is null.
 * @example arrays_overlap(array(lit(1), lit(2)), array(lit(2), lit(3))) // true
 */
export const arrays_overlap = (a1: ColumnOrName, a2: ColumnOrName): Column<boolean | null> =>
  invoke('arrays_overlap', a1, a2);
