import type { ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import type { DataType } from '../../types/data-type.js';
import { comparatorOf, compareByteRanges, compareNumbers } from '../../values/compare.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { valuesOf } from '../../vector/read.js';
import { type FlatVector, type ListVector, wordsOf } from '../../vector/vector.js';
import type { ScalarDefinition } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { checkOrderableElements, elementType } from './coercion.js';
import { listsOf, pick } from './lists.js';
import type { ColumnFrom } from '../../column/static-column.js';

function rowComparator(vector: FlatVector, type: DataType): (a: number, b: number) => number {
  if (vector.kind === 'bytes') {
    const { data, offsets } = vector;
    return (a, b) => compareByteRanges(data, offsets[a], offsets[a + 1], data, offsets[b], offsets[b + 1]);
  }
  if (vector.kind !== 'fixed' || vector.width > 8) {
    const [values, compare] = [valuesOf(vector, type), comparatorOf(type)];
    return (a, b) => compare(values[a], values[b]);
  }
  const { values } = vector;
  if (!(values instanceof BigInt64Array))
    return (a, b) => values[a] - values[b] || compareNumbers(values[a], values[b]);
  const words = wordsOf(values);
  return (a, b) => words[2 * a + 1] - words[2 * b + 1] || (words[2 * a] >>> 0) - (words[2 * b] >>> 0);
}

/** The place of each list's least element (greatest, where `sign` is -1), or -1 if it has none. */
function extremePlaces({ offsets, length, child }: ListVector, type: DataType, sign: number): Int32Array {
  const elements = flat(child);
  const { valid } = elements;
  const compare = rowComparator(elements, type);
  const places = allocate(Int32Array, length);
  for (let row = 0, i = 0; row < length; row++) {
    let best = -1;
    for (const end = offsets[row + 1]; i < end; i++) {
      if ((!valid || valid[i]) && (best < 0 || sign * compare(i, best) < 0)) best = i;
    }
    places[row] = best;
  }
  return places;
}

const extreme = (sign: 1 | -1): Omit<ScalarDefinition, 'name'> => ({
  parameters: ['array'],
  check: checkOrderableElements,
  returns: elementType,
  nullable: true,
  vector:
    ({ type }) =>
    ([arrays]) => {
      const lists = listsOf(arrays);
      return pick(lists.child, extremePlaces(lists, type, sign));
    },
});

defineScalar({ ...extreme(1), name: 'array_min' });
/**
 * The least element that is not null.
 * @example array_min(array(lit(2), lit(null), lit(1))) // 1
 */
export const array_min = <Col extends ColumnOrName>(col: Col): ColumnFrom<'element', Col> => invoke('array_min', col);

defineScalar({ ...extreme(-1), name: 'array_max' });
/**
 * The greatest element that is not null. NaN is above every other number.
 * @example array_max(array(lit(2), lit(null), lit(1))) // 2
 */
export const array_max = <Col extends ColumnOrName>(col: Col): ColumnFrom<'element', Col> => invoke('array_max', col);
