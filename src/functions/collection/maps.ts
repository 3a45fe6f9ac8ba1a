import { Column, type ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { type Bound, constant } from '../../plan/bound.js';
import {
  arrayType,
  type ArrayType,
  entryType,
  type Field,
  INT,
  mapType,
  type MapType,
  STRING,
} from '../../types/data-type.js';
import { repeated } from '../../vector/build.js';
import { allValid } from '../../vector/nulls.js';
import type { ListVector, Vector } from '../../vector/vector.js';
import { bindCall } from '../../expressions/bind.js';
import { mismatch, toCommonType } from '../../expressions/checks.js';
import type { Call, TypedCall } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { arrayAt, elementType } from './coercion.js';
import { bindTransform } from './lambdas.js';
import { freeOfNulls, joinLists, listsOf, mapElements, rangesOf } from './lists.js';
import { buildMaps, checkKeyType, keysOf, mapValuesOf } from './map-keys.js';

const mapOf = ({ types }: Call): MapType => types[0] as MapType;

const mapsFromEntries = (call: TypedCall, entries: ListVector): Vector =>
  buildMaps(call, entries, keysOf(entries.child), mapValuesOf(entries.child));

defineScalar({
  name: 'map_keys',
  parameters: ['map'],
  returns: (call) => arrayType(mapOf(call).key),
  vector: () => (args) => mapElements(args[0], keysOf),
});
/**
 * A map's keys, in the order of its entries.
 * @example map_keys(create_map(lit('a'), lit(1))) // ['a']
 */
export const map_keys = (col: ColumnOrName): Column => invoke('map_keys', col);

defineScalar({
  name: 'map_values',
  parameters: ['map'],
  returns: (call) => arrayType(mapOf(call).value),
  vector: () => (args) => mapElements(args[0], mapValuesOf),
});
/**
 * A map's values, in the order of its entries.
 * @example map_values(create_map(lit('a'), lit(1))) // [1]
 */
export const map_values = (col: ColumnOrName): Column => invoke('map_values', col);

defineScalar({
  name: 'map_entries',
  parameters: ['map'],
  returns: (call) => arrayType(entryType(mapOf(call)), false),
  vector: () => (args) => args[0],
});
/**
 * A map as an array of structs with the fields `key` and `value`.
 * @example map_entries(create_map(lit('a'), lit(1))) // [['a', 1]]
 */
export const map_entries = (col: ColumnOrName): Column => invoke('map_entries', col);

defineScalar({
  name: 'map_from_arrays',
  parameters: ['array', 'array'],
  check: (call) => checkKeyType(call, elementType(call)),
  returns(call) {
    const { element, containsNull } = arrayAt(call, 1);
    return mapType(elementType(call), element, containsNull);
  },
  vector: (call) => (args) => {
    const valid = allValid(args);
    const [keys, values] = args.map((arg) => listsOf(arg, valid));
    if (keys.offsets.some((offset, i) => offset !== values.offsets[i])) {
      throw runtimeError('_LEGACY_ERROR_TEMP_2128', 'map_from_arrays needs as many values as keys.');
    }
    return buildMaps(call, keys, keys.child, values.child);
  },
});
/**
 * A map from an array of keys and an array of as many values.
 * @example map_from_arrays(array(lit('a')), array(lit(1))) // [['a', 1]]
 */
export const map_from_arrays = (col1: ColumnOrName, col2: ColumnOrName): Column =>
  invoke('map_from_arrays', col1, col2);

function entryFields(call: Call): readonly Field[] {
  const { element } = arrayAt(call, 0);
  if (element.kind === 'struct' && element.fields.length === 2) return element.fields;
  throw mismatch(call, 'UNEXPECTED_INPUT_TYPE', 'it takes an array of structs that have two fields, a key and a value');
}

defineScalar({
  name: 'map_from_entries',
  parameters: ['any'],
  check: (call) => checkKeyType(call, entryFields(call)[0].type),
  returns(call) {
    const [key, value] = entryFields(call);
    return mapType(key.type, value.type, value.nullable);
  },
  nullable: ({ args, types }) => args[0].nullable || (types[0] as ArrayType).containsNull,
  vector: (call) => (args) => {
    const entries = listsOf(args[0]);
    return mapsFromEntries(call, listsOf(entries, freeOfNulls(rangesOf(entries))));
  },
});
/**
 * A map from an array of (key, value) structs. If one of them is null, so is the map.
 * @example map_from_entries(array(struct(lit('a'), lit(1)))) // [['a', 1]]
 */
export const map_from_entries = (col: ColumnOrName): Column => invoke('map_from_entries', col);

defineScalar({
  name: 'map_concat',
  parameters: [],
  rest: 'any',
  coerce(call) {
    if (call.types.every(({ kind }) => kind === 'map')) return toCommonType(call);
    throw mismatch(call, 'MAP_CONCAT_DIFF_TYPES', 'every argument must be a map');
  },
  returns: ({ types }) => types[0] ?? mapType(STRING, STRING),
  vector: (call) => (args, length) =>
    args.length ? mapsFromEntries(call, joinLists(args)) : repeated(call.type, [], length),
});
/**
 * One map with the entries of all. A key that repeats is an error, unless `spark.sql.mapKeyDedupPolicy` is `LAST_WIN`.
 * @example map_concat(create_map(lit('a'), lit(1)), create_map(lit('b'), lit(2))) // [['a', 1], ['b', 2]]
 */
export const map_concat = (...cols: (ColumnOrName | readonly ColumnOrName[])[]): Column =>
  invoke('map_concat', ...cols.flat());

defineRewrite({
  name: 'str_to_map',
  parameters: [STRING, STRING, STRING],
  defaults: [constant(',', STRING), constant(':', STRING)],
  strict: true,
  rewrite({ args: [text, pairDelimiter, keyDelimiter], settings }) {
    const call = (name: string, ...args: Bound[]): Bound => bindCall(name, args, settings);
    const pieces = call('split', text, pairDelimiter);
    const pairs = keyDelimiter.nullable ? call('when', call('isnotnull', keyDelimiter), pieces) : pieces;
    const halves = bindTransform(pairs, (pair) => call('split', pair, keyDelimiter, constant(2, INT)), settings);
    const entry = (both: Bound): Bound => call('struct', ...[0, 1].map((i) => call('get', both, constant(i, INT))));
    return call('map_from_entries', bindTransform(halves, entry, settings));
  },
});
/**
 * Reads text such as `a:1,b:2` as a map of strings. Both delimiters are regular expressions, `,` and `:` unless given.
 * @example str_to_map(lit('a:1,b')) // [['a', '1'], ['b', null]]
 */
export const str_to_map = (
  text: ColumnOrName,
  pairDelim?: ColumnOrName,
  keyValueDelim?: ColumnOrName,
): Column<Map<string, string | null> | null> =>
  invoke('str_to_map', text, pairDelim ?? Column.literal(','), keyValueDelim ?? Column.literal(':'));
