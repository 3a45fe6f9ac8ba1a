import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, lambda } from '../../column/invoke.js';
import { BOOLEAN, type DataType, entryType, mapType, type MapType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { allocate } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { concat } from '../../vector/concat.js';
import { allValid, truthOf } from '../../vector/nulls.js';
import type { ListVector, Vector } from '../../vector/vector.js';
import { firstType, mismatch, requireOrderable } from '../../expressions/checks.js';
import type { Call, Evaluator, ScalarDefinition, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { mapAt, WIDER } from './coercion.js';
import { applyToElements, higherOrder } from './lambdas.js';
import { keepElements, listsOf, pick } from './lists.js';
import { buildMaps, checkKeyType, keysOf, mapsOf, mapValuesOf } from './map-keys.js';
import { numberValues } from './search.js';
import type { ColumnFrom } from '../../column/static-column.js';

/** A function that runs a lambda on each key and value, and then `finish` on the maps and the lambda's results. */
const overEntries = (finish: (maps: ListVector, results: Vector, call: TypedCall) => Vector) =>
  ({
    ...higherOrder(1, (call) => entryType(mapAt(call, 0)).fields),
    parameters: ['any', 'any'],
    check: (call) => void mapAt(call, 0),
    nullable: ({ args }) => args[0].nullable,
    lazy:
      (call, [input, body]) =>
      (batch) => {
        const maps = listsOf(input.run(batch));
        const results = applyToElements(body, batch, maps.offsets, [keysOf(maps.child), mapValuesOf(maps.child)]);
        return finish(maps, results, call);
      },
  }) satisfies Partial<ScalarDefinition>;

defineScalar({
  ...overEntries((maps, kept) => keepElements(maps, truthOf(kept))),
  name: 'map_filter',
  parameters: ['any', BOOLEAN],
  returns: firstType,
});
/**
 * The entries of a map for which a function of key and value is true.
 * @example map_filter(create_map(lit('a'), lit(1), lit('b'), lit(2)), (k, v) => v.gt(1)) // [['b', 2]]
 */
export const map_filter = <Col extends ColumnOrName>(
  col: Col,
  f: (key: Column, value: Column) => Column,
): ColumnFrom<'oneOf', Col> => invoke('map_filter', col, lambda(f));

defineScalar({
  ...overEntries((maps, keys, call) => buildMaps(call, maps, keys, mapValuesOf(maps.child))),
  name: 'transform_keys',
  check: (call) => checkKeyType(call, call.types[1]),
  returns: (call) => ({ ...mapAt(call, 0), key: call.types[1] }),
});
/**
 * A map whose keys are what a function gives for each key and value.
 * @example transform_keys(create_map(lit(1), lit(10)), (k, v) => k.plus(v)) // [[11, 10]]
 */
export const transform_keys = (col: ColumnOrName, f: (key: Column, value: Column) => Column): Column =>
  invoke('transform_keys', col, lambda(f));

defineScalar({
  ...overEntries(({ offsets, child, valid }, values) => mapsOf(offsets, keysOf(child), values, valid)),
  name: 'transform_values',
  returns: (call) => mapType(mapAt(call, 0).key, call.types[1], call.args[1].nullable),
});
/**
 * A map whose values are what a function gives for each key and value.
 * @example transform_values(create_map(lit(1), lit(10)), (k, v) => k.plus(v)) // [[1, 11]]
 */
export const transform_values = (col: ColumnOrName, f: (key: Column, value: Column) => Column): Column =>
  invoke('transform_values', col, lambda(f));

/** The types of two maps once they have one type of key. */
function zippedTypes(call: Call): MapType[] {
  const maps = [mapAt(call, 0), mapAt(call, 1)];
  const key = WIDER(maps[0].key, maps[1].key, call.settings.ansi);
  if (!key) {
    const problem = `keys of ${typeName(maps[0].key)} and of ${typeName(maps[1].key)} have no common type`;
    throw mismatch(call, 'MAP_ZIP_WITH_DIFF_TYPES', problem);
  }
  requireOrderable(call, key);
  return maps.map((map) => ({ ...map, key }));
}

/**
 * Each row's keys from both sides, with their entries on the left and on the right, or -1.
 *
 *   {a, b}, {c, b}  →  keys [a, b, c], left [0, 1, -1], right [-1, 1, 0]
 */
function matchEntries(left: ListVector, right: ListVector, keyType: DataType) {
  const sides = [keysOf(left.child), keysOf(right.child)];
  const { ids, count } = numberValues(sides, keyType);
  const [leftIds, rightIds] = ids;
  const room = (): Int32Array => allocate(Int32Array, leftIds.length + rightIds.length).fill(-1);
  const [keyPlaces, leftPlaces, rightPlaces] = [room(), room(), room()];
  const slotOf = allocate(Int32Array, count).fill(-1);
  const offsets = allocate(Int32Array, left.length + 1);
  let size = 0;
  for (let row = 0, i = 0, j = 0; row < left.length; row++) {
    for (; i < left.offsets[row + 1]; i++) {
      keyPlaces[size] = leftPlaces[size] = i;
      slotOf[leftIds[i]] = size++;
    }
    for (; j < right.offsets[row + 1]; j++) {
      if (slotOf[rightIds[j]] < offsets[row]) {
        keyPlaces[size] = leftIds.length + j;
        slotOf[rightIds[j]] = size++;
      }
      rightPlaces[slotOf[rightIds[j]]] = j;
    }
    offsets[row + 1] = size;
  }
  const keys = pick(concat(sides), keyPlaces.subarray(0, size));
  const leftValues = pick(mapValuesOf(left.child), leftPlaces.subarray(0, size));
  return { offsets, keys, values: [leftValues, pick(mapValuesOf(right.child), rightPlaces.subarray(0, size))] };
}

function zipMaps({ type }: TypedCall, [first, second, body]: readonly Evaluator[]): (batch: Batch) => Vector {
  return (batch) => {
    const maps = [first.run(batch), second.run(batch)];
    const valid = allValid(maps);
    const { offsets, keys, values } = matchEntries(
      listsOf(maps[0], valid),
      listsOf(maps[1], valid),
      (type as MapType).key,
    );
    return mapsOf(offsets, keys, applyToElements(body, batch, offsets, [keys, ...values]), valid);
  };
}

defineScalar({
  ...higherOrder(2, (call) => {
    const maps = zippedTypes(call);
    return [{ type: maps[0].key, nullable: false }, ...maps.map(({ value }) => ({ type: value, nullable: true }))];
  }),
  name: 'map_zip_with',
  parameters: ['any', 'any', 'any'],
  coerce: zippedTypes,
  returns: (call) => mapType(mapAt(call, 0).key, call.types[2], call.args[2].nullable),
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  lazy: zipMaps,
});
/**
 * Merges two maps: a function of each key and its two values, null where a map lacks the key, gives the new value.
 * @example map_zip_with(create_map(lit('a'), lit(1)), create_map(lit('a'), lit(2)), (k, x, y) => x.plus(y)) // [['a', 3]]
 */
export const map_zip_with = (
  col1: ColumnOrName,
  col2: ColumnOrName,
  f: (key: Column, left: Column, right: Column) => Column,
): Column => invoke('map_zip_with', col1, col2, lambda(f));
