import type { Column, ColumnOrName, Operand } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import type { Bound } from '../../plan/bound.js';
import { arrayType, mapType, structType, VOID } from '../../types/data-type.js';
import { repeated } from '../../vector/build.js';
import { interleave } from '../../vector/concat.js';
import { evenOffsets } from '../../vector/nested.js';
import { slice } from '../../vector/slice.js';
import { constantVector, listVector, structVector } from '../../vector/vector.js';
import { bindCall } from '../../expressions/bind.js';
import { mismatch, requireCommonType, toCommonType, wrongArgumentCount } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { listsOf } from './lists.js';
import { buildMaps, checkKeyType, keysOf, mapsOf } from './map-keys.js';

const evens = <T>(items: readonly T[]): T[] => items.filter((_, i) => i % 2 === 0);
const odds = <T>(items: readonly T[]): T[] => items.filter((_, i) => i % 2 === 1);
const anyNullable = (args: readonly Bound[]): boolean => args.some((arg) => arg.nullable);

function checkPairs({ name, args }: Call): void {
  if (args.length % 2 === 1) throw wrongArgumentCount(name, 'an even number of', args.length);
}

defineScalar({
  name: 'array',
  parameters: [],
  rest: 'any',
  coerce: toCommonType,
  returns: ({ types, args }) => arrayType(types[0] ?? VOID, anyNullable(args)),
  nullable: false,
  vector:
    ({ type }) =>
    (args, length) =>
      args.length ? listVector(evenOffsets(length, args.length), interleave(args)) : repeated(type, [], length),
});
/**
 * An array of the given columns, widened to one type.
 * @example array(lit(1), lit(2)) // [1, 2]
 */
export const array = (...cols: (Operand | readonly ColumnOrName[])[]): Column => invoke('array', ...cols.flat());

defineScalar({
  name: 'map',
  parameters: [],
  rest: 'any',
  coerce(call) {
    checkPairs(call);
    const key = requireCommonType(call, evens(call.types), 'CREATE_MAP_KEY_DIFF_TYPES');
    const value = requireCommonType(call, odds(call.types), 'CREATE_MAP_VALUE_DIFF_TYPES');
    checkKeyType(call, key);
    return call.args.map((_, i) => (i % 2 === 0 ? key : value));
  },
  returns: ({ types, args }) => mapType(types[0] ?? VOID, types[1] ?? VOID, anyNullable(odds(args))),
  nullable: false,
  vector: (call) => (args, length) => {
    const size = args.length / 2;
    if (size === 0) return repeated(call.type, [], length);
    const [offsets, values] = [evenOffsets(length, size), interleave(odds(args))];
    if (evens(args).every((key) => key.kind === 'constant')) {
      // Every row has the same keys, so they are checked and stored once.
      const keys = interleave(evens(args).map((key) => slice(key, 0, 1)));
      const first = buildMaps(call, { offsets: evenOffsets(1, size), valid: null }, keys, keys);
      if (first.child.length === size)
        return mapsOf(offsets, keysOf(listsOf(constantVector(first, length)).child), values);
    }
    return buildMaps(call, { offsets, valid: null }, interleave(evens(args)), values);
  },
});
/**
 * A map from keys and values given in turn.
 * @example create_map(lit('a'), lit(1), lit('b'), lit(2)) // [['a', 1], ['b', 2]]
 */
export const create_map = (...cols: (Operand | readonly ColumnOrName[])[]): Column => invoke('map', ...cols.flat());

defineScalar({
  name: 'struct',
  parameters: [],
  rest: 'any',
  returns: ({ args }) =>
    structType(
      args.map(({ name, type, nullable, metadata }, i) => ({
        name: name ?? `col${i + 1}`,
        type,
        nullable,
        ...(metadata && { metadata }),
      })),
    ),
  nullable: false,
  vector: () => (args, length) => structVector(length, args),
});
/**
 * A struct with a field for each column, named after it, or `col1`, `col2`, … where it has no name.
 * @example struct(lit(1).alias('a'), lit('x')) // [1, 'x']
 */
export const struct = (...cols: (Operand | readonly ColumnOrName[])[]): Column => invoke('struct', ...cols.flat());

function fieldName(call: Call, index: number): string {
  const name = call.types[index].kind === 'string' ? call.constant(index) : undefined;
  if (name === null) throw mismatch(call, 'UNEXPECTED_NULL', "a field's name cannot be null");
  if (typeof name === 'string') return name;
  const problem = `argument ${index + 1} names a field, so it must be a constant string`;
  throw mismatch(call, 'CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING', problem);
}

defineRewrite({
  name: 'named_struct',
  parameters: [],
  rest: 'any',
  check: checkPairs,
  rewrite(call) {
    const fields = odds(call.args).map((value, i) => ({ ...value, name: fieldName(call, 2 * i) }));
    return bindCall('struct', fields, call.settings);
  },
});
/**
 * A struct from names and values given in turn.
 * @example named_struct(lit('a'), lit(1), lit('b'), lit('x')) // [1, 'x']
 */
export const named_struct = (...cols: ColumnOrName[]): Column => invoke('named_struct', ...cols);
