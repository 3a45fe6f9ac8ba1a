import type { Column, ColumnOrName, Operand } from '../../column/column.js';
import { invoke, type NonStruct, text } from '../../column/invoke.js';
import { childrenOf } from '../../plan/bound-tree.js';
import { BOOLEAN, INT, type MapType } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { allValid } from '../../vector/nulls.js';
import { fixedVector } from '../../vector/vector.js';
import { unexpectedType } from '../../expressions/checks.js';
import type { Call, ScalarDefinition } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { constantIndex, elementIsNullable, elementKernel, lookUp } from './access.js';
import { arrayAt, elementType, intAt, mapAndKey, refuseBareNull, TIGHTEST, WIDER } from './coercion.js';
import { tightRangesOf } from './lists.js';
import { keysOf } from './map-keys.js';
import { findEach } from './search.js';
import type { ColumnFrom } from '../../column/static-column.js';

/** The position from zero that a constant index of `element_at` names in a call of `array`. */
function constantPosition(call: Call): number | undefined {
  const [index, [array]] = [constantIndex(call), call.args];
  if (index === undefined) return undefined;
  return index < 0 ? childrenOf(array).length + index : Math.max(index - 1, 0);
}

const elementAt = (failsOutside: (call: Call) => boolean): Omit<ScalarDefinition, 'name'> => ({
  parameters: ['any', 'any'],
  coerce(call) {
    const [collection] = call.types;
    if (collection.kind === 'map') return mapAndKey(call, TIGHTEST);
    if (collection.kind !== 'array') throw unexpectedType(call, 0, ['array', 'map']);
    return [undefined, intAt(call, 1)];
  },
  returns: (call) => (call.types[0].kind === 'map' ? call.types[0].value : elementType(call)),
  nullable: (call) =>
    call.types[0].kind === 'map' || elementIsNullable(call, constantPosition(call), failsOutside(call)),
  vector(call) {
    const [type] = call.types;
    if (type.kind === 'map') return ([maps, keys]) => lookUp(maps, keys, type);
    const outOfBounds = failsOutside(call) ? 'INVALID_ARRAY_INDEX_IN_ELEMENT_AT' : undefined;
    return elementKernel({ fromOne: true, outOfBounds });
  },
});

defineScalar({ ...elementAt(({ settings }) => settings.ansi), name: 'element_at' });
/**
 * An array's element, counted from 1 or back from -1, or a map's value. A missing key gives null; an index out of
 * bounds is an error in ANSI mode.
 * @example element_at(array(lit('a'), lit('b')), -1) // 'b'
 */
export const element_at = <Col extends ColumnOrName>(col: Col, extraction: Operand): ColumnFrom<'element', Col> =>
  invoke('element_at', col, text(extraction));

defineScalar({ ...elementAt(() => false), name: 'try_element_at' });
/**
 * Like {@link element_at}, but an index out of bounds gives null. Here a string names a column.
 * @example try_element_at(array(lit('a')), lit(2)) // null
 */
export const try_element_at = <Col extends ColumnOrName>(col: Col, extraction: Operand): ColumnFrom<'element', Col> =>
  invoke('try_element_at', col, extraction);

defineScalar({
  name: 'get',
  parameters: ['any', INT],
  check: (call) => void arrayAt(call, 0),
  returns: elementType,
  nullable: (call) => elementIsNullable(call, constantIndex(call), false),
  vector: () => elementKernel({ fromOne: false }),
});
/**
 * An array's element, counted from 0, or null if the index is out of bounds.
 * @example get(array(lit('a'), lit('b')), 1) // 'b'
 */
export const get = <Col extends ColumnOrName>(col: Col, index: NonStruct): ColumnFrom<'element', Col> =>
  invoke('get', col, index);

defineScalar({
  name: 'map_contains_key',
  parameters: ['any', 'any'],
  coerce(call) {
    refuseBareNull(call, 1);
    return mapAndKey(call, WIDER);
  },
  returns: BOOLEAN,
  nullable: true,
  vector:
    ({ types }) =>
    (args, length) => {
      const ranges = tightRangesOf(args[0]);
      const places = findEach(ranges, keysOf(ranges.child), args[1], (types[0] as MapType).key);
      const found = allocate(Uint8Array, length);
      for (let row = 0; row < length; row++) found[row] = places[row] < 0 ? 0 : 1;
      return fixedVector(found, allValid(args));
    },
});
/**
 * Whether a map has the key.
 * @example map_contains_key(create_map(lit('a'), lit(1)), 'a') // true
 */
export const map_contains_key = (col: ColumnOrName, value: Operand): Column<boolean | null> =>
  invoke('map_contains_key', col, text(value));
