import type { Column, ColumnOrName, Operand } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { arrayType, type ArrayType, BIGINT, BOOLEAN } from '../../types/data-type.js';
import { allocate, sequenceOf } from '../../vector/allocate.js';
import { take } from '../../vector/gather.js';
import { parentsOf } from '../../vector/nested.js';
import { allValid, bothValid, validityOf } from '../../vector/nulls.js';
import { fixedVector, wordsOf } from '../../vector/vector.js';
import { firstType } from '../../expressions/checks.js';
import { defineScalar } from '../../expressions/registry.js';
import {
  arrayAndElement,
  arrayAt,
  checkOrderableElements,
  elementType,
  refuseBareNull,
  TIGHTEST,
  WIDER,
} from './coercion.js';
import { freeOfNulls, keepElements, listsOf, tightRangesOf } from './lists.js';
import { findEach } from './search.js';
import type { ColumnFrom } from '../../column/static-column.js';

defineScalar({
  name: 'array_contains',
  parameters: ['any', 'any'],
  coerce(call) {
    refuseBareNull(call, 0, 1);
    arrayAt(call, 0);
    return arrayAndElement(call, WIDER);
  },
  check: checkOrderableElements,
  returns: BOOLEAN,
  nullable: ({ args, types }) => args.some((arg) => arg.nullable) || (types[0] as ArrayType).containsNull,
  vector: (call) => (args, length) => {
    const ranges = tightRangesOf(args[0]);
    const places = findEach(ranges, ranges.child, args[1], elementType(call));
    const found = allocate(Uint8Array, length);
    for (let row = 0; row < length; row++) found[row] = places[row] < 0 ? 0 : 1;
    const known = freeOfNulls(ranges)?.map((isFree, row) => isFree | found[row]) ?? null;
    return fixedVector(found, bothValid(allValid(args), known));
  },
});
/**
 * Whether an array holds the value. If it does not, but holds a null, the answer is null.
 * @example array_contains(array(lit('a'), lit('b')), 'b') // true
 */
export const array_contains = (col: ColumnOrName, value: Operand): Column<boolean | null> =>
  invoke('array_contains', col, text(value));

defineScalar({
  name: 'array_position',
  parameters: ['any', 'any'],
  coerce(call) {
    refuseBareNull(call, 0);
    arrayAt(call, 0);
    return arrayAndElement(call, TIGHTEST);
  },
  check: checkOrderableElements,
  returns: BIGINT,
  vector: (call) => (args, length) => {
    const ranges = tightRangesOf(args[0]);
    const places = findEach(ranges, ranges.child, args[1], elementType(call));
    const positions = allocate(BigInt64Array, length);
    const words = wordsOf(positions);
    for (let row = 0; row < length; row++) words[2 * row] = places[row] < 0 ? 0 : places[row] - ranges.starts[row] + 1;
    return fixedVector(positions, allValid(args));
  },
});
/**
 * Where the value first stands in an array, counted from 1, or 0 if it is not there.
 * @example array_position(array(lit('a'), lit('b')), 'b') // 2
 */
export const array_position = (col: ColumnOrName, value: Operand): Column<number | bigint | null> =>
  invoke('array_position', col, text(value));

defineScalar({
  name: 'array_remove',
  parameters: ['any', 'any'],
  coerce: (call) => arrayAndElement(call, TIGHTEST),
  check: checkOrderableElements,
  returns: firstType,
  vector:
    (call) =>
    ([arrays, unwanted]) => {
      const lists = listsOf(arrays, validityOf(unwanted));
      const { length } = lists.child;
      const bounds = sequenceOf(length + 1);
      const singles = { starts: bounds.subarray(0, length), ends: bounds.subarray(1) };
      const places = findEach(singles, lists.child, take(unwanted, parentsOf(lists.offsets)), elementType(call));
      const kept = allocate(Uint8Array, length);
      for (let i = 0; i < length; i++) kept[i] = places[i] >>> 31;
      return keepElements(lists, kept);
    },
});
/**
 * An array without the elements that equal a value.
 * @example array_remove(array(lit(1), lit(2), lit(1)), 1) // [2]
 */
export const array_remove = <Col extends ColumnOrName>(col: Col, element: Operand): ColumnFrom<'oneOf', Col> =>
  invoke('array_remove', col, text(element));

defineScalar({
  name: 'array_compact',
  parameters: ['array'],
  returns: (call) => arrayType(elementType(call), false),
  vector:
    () =>
    ([arrays]) => {
      const lists = listsOf(arrays);
      const present = validityOf(lists.child);
      return present ? keepElements(lists, present) : lists;
    },
});
/**
 * An array without its nulls.
 * @example array_compact(array(lit(1), lit(null), lit(2))) // [1, 2]
 */
export const array_compact = <Col extends ColumnOrName>(col: Col): ColumnFrom<'oneOf', Col> =>
  invoke('array_compact', col);
