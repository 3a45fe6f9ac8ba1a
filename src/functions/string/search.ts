import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { BINARY, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { valueAt } from '../../vector/read.js';
import type { Vector } from '../../vector/vector.js';
import type { ScalarDefinition } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { rowsContaining, testRanges } from './byte-kernels.js';
import { CONTAINS, ENDS_WITH, type RangeTest, STARTS_WITH } from './byte-text.js';
import { charactersOf, intDefault, positionAt, sliceCharacters, STRING_OR_BINARY } from './text-support.js';

const predicate = (name: string, test: RangeTest): ScalarDefinition => ({
  name,
  parameters: [STRING_OR_BINARY, STRING_OR_BINARY],
  returns: BOOLEAN,
  nullable: ({ args }) => args.some((arg) => arg.nullable) || args.every((arg) => arg.type.kind === 'binary'),
  vector: () => (args) => testRanges(args[0], args[1], test),
  routine: () => ({ name }),
});

function containsKernel(args: readonly Vector[]): Vector {
  const part = args[1].kind === 'constant' && (valueAt(args[1], BINARY, 0) as Uint8Array | null);
  return part && part.length > 0 ? rowsContaining(args[0], part) : testRanges(args[0], args[1], CONTAINS);
}

defineScalar({ ...predicate('contains', CONTAINS), vector: () => containsKernel });
/**
 * Whether `right` occurs in `left`.
 * @example contains(lit('flintframe'), lit('tf')) // true
 */
export const contains = (left: ColumnOrName, right: ColumnOrName): Column<boolean | null> =>
  invoke('contains', left, right);

defineScalar(predicate('startswith', STARTS_WITH));
/**
 * Whether the string begins with `prefix`.
 * @example startswith(lit('flintframe'), lit('flint')) // true
 */
export const startswith = (str: ColumnOrName, prefix: ColumnOrName): Column<boolean | null> =>
  invoke('startswith', str, prefix);

defineScalar(predicate('endswith', ENDS_WITH));
/**
 * Whether the string ends with `suffix`.
 * @example endswith(lit('flintframe'), lit('flint')) // false
 */
export const endswith = (str: ColumnOrName, suffix: ColumnOrName): Column<boolean | null> =>
  invoke('endswith', str, suffix);

/** The UTF-16 index at which the first `count` characters end. */
const indexAfter = (value: string, count: number): number => sliceCharacters(value, 0, count).length;

function locateFrom(part: string | null, value: string | null, start: number | null): number | null {
  if (start === null) return 0;
  if (part === null || value === null) return null;
  if (start < 1) return 0;
  return part === '' ? 1 : positionAt(value, value.indexOf(part, indexAfter(value, start - 1)));
}

defineScalar({
  name: 'locate',
  aliases: ['position'],
  parameters: [STRING, STRING, INT],
  defaults: [intDefault(1)],
  returns: INT,
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  acceptsNulls: true,
  keepsBytes: true,
  value: locateFrom,
  routine: (call) => (call.constant(2) === 1 ? { name: 'instr', reads: [1, 0] } : undefined),
});
/**
 * Where `substr` first occurs at or after position `pos`, counting from one, or 0 if it does not.
 * @example locate('a', lit('banana'), 3) // 4
 */
export const locate = (substr: Column | string, str: ColumnOrName, pos: Column | number = 1): Column<number | null> =>
  invoke('locate', text(substr), str, pos);
/**
 * Like {@link locate}, with `substr` as a column.
 * @example position(lit('n'), lit('banana')) // 3
 */
export const position = (
  substr: ColumnOrName,
  str: ColumnOrName,
  start?: ColumnOrName | number,
): Column<number | null> => invoke('position', substr, str, start);

function findOccurrence(value: string, part: string, start = 1, occurrence = 1): number {
  if (occurrence < 1) {
    throw runtimeError('INVALID_PARAMETER_VALUE.OCCURRENCE', `instr counts occurrences from 1, not ${occurrence}.`);
  }
  if (part === '') return 1;
  if (start === 0) return 0;
  const skipped = start > 0 ? start - 1 : charactersOf(value).length + start;
  if (skipped < 0) return 0;
  const step = Math.sign(start);
  let at = indexAfter(value, skipped) - step;
  for (let found = 0; found < occurrence; found++) {
    at = step > 0 ? value.indexOf(part, at + 1) : at === 0 ? -1 : value.lastIndexOf(part, at - 1);
    if (at < 0) break;
  }
  return positionAt(value, at);
}

defineScalar({
  name: 'instr',
  parameters: [STRING, STRING, INT, INT],
  required: 2,
  label: (labels) => `instr(${labels.join(', ')}${labels.length === 3 ? ', 1' : ''})`,
  returns: INT,
  keepsBytes: true,
  value: findOccurrence,
  routine: ({ args }) => (args.length === 2 ? { name: 'instr' } : undefined),
});
/**
 * Where `substr` occurs for the `occurrence`th time, counting from one, or 0 if it does not. The search begins at
 * position `start`, and runs backwards from the end if that is negative.
 * @example instr(lit('banana'), 'an') // 2
 */
export const instr = (
  str: ColumnOrName,
  substr: Column | string,
  start?: Column | number,
  occurrence?: Column | number,
): Column<number | null> =>
  invoke('instr', str, text(substr), occurrence === undefined ? start : (start ?? 1), occurrence);

defineScalar({
  name: 'find_in_set',
  parameters: [STRING, STRING],
  returns: INT,
  keepsBytes: true,
  value: (item: string, list: string) => list.split(',').indexOf(item) + 1,
});
/**
 * The place of `str` in a comma-separated list, counting from one, or 0 if it is absent.
 * @example find_in_set(lit('b'), lit('a,b,c')) // 2
 */
export const find_in_set = (str: ColumnOrName, str_array: ColumnOrName): Column<number | null> =>
  invoke('find_in_set', str, str_array);
