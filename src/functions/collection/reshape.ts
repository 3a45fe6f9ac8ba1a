import type { Column, ColumnOrName, Operand } from '../../column/column.js';
import { invoke, type NonStruct, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { arrayType, type ArrayType, type DataType, field, INT, structType, VOID } from '../../types/data-type.js';
import { allocate, checkedSize, sequenceOf } from '../../vector/allocate.js';
import { repeated } from '../../vector/build.js';
import { concat } from '../../vector/concat.js';
import { gatherInts, take } from '../../vector/gather.js';
import { parentsOf } from '../../vector/nested.js';
import { allValid, maskNulls, validityOf } from '../../vector/nulls.js';
import { listVector, selectionOf, structVector, type Vector } from '../../vector/vector.js';
import { firstType, unexpectedType } from '../../expressions/checks.js';
import type { Call, ScalarDefinition } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { indexOfZero } from './access.js';
import { arrayAndElement, arrayAt, elementType, intAt, TIGHTEST } from './coercion.js';
import {
  alignLists,
  freeOfNulls,
  intsOf,
  joinLists,
  listsOf,
  offsetsFor,
  pick,
  rangesOf,
  tightRangesOf,
} from './lists.js';
import type { ColumnFrom } from '../../column/static-column.js';
import { isOn } from '../../settings/settings.js';

const withNulls = (call: Call): DataType => arrayType(elementType(call));
const singletons = (values: Vector): Vector => listVector(sequenceOf(values.length + 1), values);

const ADD_ONE = {
  parameters: ['any', 'any'],
  coerce(call) {
    arrayAt(call, 0);
    return arrayAndElement(call, TIGHTEST);
  },
  returns: withNulls,
  nullable: ({ args }) => args[0].nullable,
} satisfies Partial<ScalarDefinition>;

defineScalar({ ...ADD_ONE, name: 'array_append', vector: () => (args) => joinLists([args[0], singletons(args[1])]) });
/**
 * An array with a value added at its end.
 * @example array_append(array(lit(1)), 2) // [1, 2]
 */
export const array_append = (col: ColumnOrName, value: Operand): Column => invoke('array_append', col, text(value));

defineScalar({ ...ADD_ONE, name: 'array_prepend', vector: () => (args) => joinLists([singletons(args[1]), args[0]]) });
/**
 * An array with a value added at its start.
 * @example array_prepend(array(lit(1)), 2) // [2, 1]
 */
export const array_prepend = (col: ColumnOrName, value: Operand): Column => invoke('array_prepend', col, text(value));

function insertElements([arrays, places, values]: readonly Vector[], length: number, isLegacy: boolean): Vector {
  const { starts, ends, child } = tightRangesOf(arrays);
  const valid = allValid([arrays, places]);
  // Before Spark 3.5, -1 meant the place before the last element.
  const indexes = isLegacy ? intsOf(places).map((index) => index + (index >> 31)) : intsOf(places);
  const sizeAt = (row: number): number => {
    if (indexes[row] === 0) throw indexOfZero();
    return Math.max(ends[row] - starts[row] + 1, Math.abs(indexes[row]));
  };
  const offsets = offsetsFor('array_insert', length, valid, sizeAt, 'FUNCTION');
  const sources = allocate(Int32Array, offsets[length]).fill(-1);
  for (let row = 0; row < length; row++) {
    if (valid && !valid[row]) continue;
    const index = indexes[row];
    const inserted = index > 0 ? offsets[row] + index - 1 : offsets[row + 1] + index;
    // The old elements keep to the end that the index counts from, so padding falls between them and the new one.
    if (index > 0) {
      for (let from = starts[row], to = offsets[row]; from < ends[row]; from++, to++) {
        sources[to < inserted ? to : to + 1] = from;
      }
    } else {
      for (let from = ends[row] - 1, to = offsets[row + 1] - 1; from >= starts[row]; from--, to--) {
        sources[to > inserted ? to : to - 1] = from;
      }
    }
    sources[inserted] = child.length + row;
  }
  return listVector(offsets, pick(concat([child, values]), sources), valid);
}

defineScalar({
  name: 'array_insert',
  parameters: ['any', 'any', 'any'],
  coerce(call) {
    const index = call.types[0].kind === 'array' ? intAt(call, 1) : undefined;
    const [array, element] = arrayAndElement(call, TIGHTEST, 2);
    return [array, index, element];
  },
  returns: withNulls,
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  vector({ settings }) {
    const isLegacy = isOn(settings, 'spark.sql.legacy.negativeIndexInArrayInsert');
    return (args, length) => insertElements(args, length, isLegacy);
  },
});
/**
 * An array with a value at `pos`, counted from 1 or back from -1. A place beyond the array is reached with nulls.
 * @example array_insert(array(lit('a'), lit('c')), 2, 'b') // ['a', 'b', 'c']
 */
export const array_insert = (arr: ColumnOrName, pos: NonStruct, value: Operand): Column =>
  invoke('array_insert', arr, pos, text(value));

defineScalar({
  name: 'array_repeat',
  parameters: ['any', INT],
  strict: true,
  returns: ({ args }) => arrayType(args[0].type, args[0].nullable),
  nullable: ({ args }) => args[1].nullable,
  vector:
    () =>
    ([values, times], length) => {
      const [counts, valid] = [intsOf(times), validityOf(times)];
      const offsets = offsetsFor('array_repeat', length, valid, (row) => Math.max(counts[row], 0));
      return listVector(offsets, take(values, parentsOf(offsets)), valid);
    },
});
/**
 * An array that holds one value `count` times.
 * @example array_repeat(lit('a'), 2) // ['a', 'a']
 */
export const array_repeat = (col: ColumnOrName, count: NonStruct): Column => invoke('array_repeat', col, count);

function sliceLists(args: readonly Vector[], length: number): Vector {
  const { starts, ends, child } = rangesOf(args[0]);
  const [indexes, counts, valid] = [intsOf(args[1]), intsOf(args[2]), allValid(args)];
  const firsts = allocate(Int32Array, length);
  const offsets = allocate(Int32Array, length + 1);
  let size = 0;
  for (let row = 0; row < length; row++) {
    if (!valid || valid[row]) {
      const [index, count] = [indexes[row], counts[row]];
      if (index === 0) throw runtimeError('INVALID_PARAMETER_VALUE.START', 'slice counts from 1 or -1, not from 0.');
      if (count < 0) throw runtimeError('INVALID_PARAMETER_VALUE.LENGTH', `slice cannot take ${count} elements.`);
      const first = index > 0 ? starts[row] + index - 1 : ends[row] + index;
      if (first >= starts[row] && first < ends[row]) size += Math.min(count, ends[row] - first);
      firsts[row] = first;
    }
    offsets[row + 1] = size;
  }
  const sources = allocate(Int32Array, checkedSize(size));
  for (let row = 0, to = 0; row < length; row++) {
    for (let from = firsts[row]; to < offsets[row + 1];) sources[to++] = from++;
  }
  return listVector(offsets, take(child, selectionOf(sources)), valid);
}

defineScalar({ name: 'slice', parameters: ['array', INT, INT], returns: firstType, vector: () => sliceLists });
/**
 * Up to `length` elements of an array from `start`, which counts from 1 or back from -1.
 * @example slice(array(lit(1), lit(2), lit(3)), 2, 5) // [2, 3]
 */
export const slice = <Col extends ColumnOrName>(
  x: Col,
  start: NonStruct,
  length: NonStruct,
): ColumnFrom<'oneOf', Col> => invoke('slice', x, start, length);

defineScalar({
  name: 'flatten',
  parameters: ['any'],
  check(call) {
    if (arrayAt(call, 0).element.kind !== 'array') throw unexpectedType(call, 0, arrayType(arrayType(VOID)));
  },
  returns: elementType,
  nullable: ({ args, types }) => args[0].nullable || (types[0] as ArrayType).containsNull,
  vector:
    () =>
    ([arrays]) => {
      const outer = listsOf(arrays);
      const inner = listsOf(outer.child);
      const joined = listVector(gatherInts(inner.offsets, outer.offsets), inner.child, outer.valid);
      return maskNulls(joined, freeOfNulls(rangesOf(outer)));
    },
});
/**
 * The arrays inside an array, joined end to end. If one of them is null, so is the result.
 * @example flatten(array(array(lit(1)), array(lit(2), lit(3)))) // [1, 2, 3]
 */
export const flatten = (col: ColumnOrName): Column => invoke('flatten', col);

defineScalar({
  name: 'arrays_zip',
  parameters: [],
  rest: 'array',
  returns: ({ args }) =>
    arrayType(structType(args.map(({ name, type }, i) => field(name ?? `${i}`, (type as ArrayType).element))), false),
  vector:
    ({ type }) =>
    (args, length) => {
      if (args.length === 0) return repeated(type, [], length);
      const { offsets, columns, valid } = alignLists(args);
      return listVector(offsets, structVector(offsets[length], columns), valid);
    },
});
/**
 * An array of structs that pairs up the arrays' elements by position, padding the shorter ones with nulls.
 * @example arrays_zip(array(lit(1), lit(2)), array(lit('a'))) // [[1, 'a'], [2, null]]
 */
export const arrays_zip = (...cols: ColumnOrName[]): Column => invoke('arrays_zip', ...cols);
