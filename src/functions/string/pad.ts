import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { INT, STRING } from '../../types/data-type.js';
import { firstType } from '../../expressions/checks.js';
import type { ScalarDefinition } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { charactersOf, checkedLength, sliceCharacters, STRING_OR_BINARY } from './text-support.js';
import type { ColumnFrom } from '../../column/static-column.js';

type PadName = 'lpad' | 'rpad';

const padString =
  (name: PadName) =>
  (value: string, length: number, pad = ' '): string => {
    const missing = length - charactersOf(value).length;
    if (missing <= 0 || pad === '') return sliceCharacters(value, 0, Math.max(length, 0));
    checkedLength(name, length);
    const size = charactersOf(pad).length;
    const filler = pad.repeat(Math.floor(missing / size)) + sliceCharacters(pad, 0, missing % size);
    return name === 'lpad' ? filler + value : value + filler;
  };

const padBinary =
  (name: PadName) =>
  (value: Uint8Array, length: number, pad: Uint8Array = Uint8Array.of(0)): Uint8Array => {
    const missing = length - value.length;
    if (missing <= 0 || pad.length === 0) return value.subarray(0, Math.max(length, 0));
    const result = new Uint8Array(checkedLength(name, length));
    const fillerStart = name === 'lpad' ? 0 : value.length;
    for (let i = 0; i < missing; i++) result[fillerStart + i] = pad[i % pad.length];
    result.set(value, name === 'lpad' ? missing : 0);
    return result;
  };

const padding = (name: PadName): ScalarDefinition => ({
  name,
  parameters: [STRING_OR_BINARY, INT, STRING_OR_BINARY],
  required: 2,
  coerce: ({ types: [value, , pad = value] }) => (value.kind === pad.kind ? [] : [STRING, undefined, STRING]),
  label: ([value, length, pad], { types }) =>
    `${name}(${value}, ${length}, ${pad ?? (types[0].kind === 'binary' ? "X'00'" : ' ')})`,
  returns: firstType,
  keepsBytes: true,
  prepare: ({ type }) => (type.kind === 'binary' ? padBinary(name) : padString(name)),
  routine: ({ type }) => (type.kind === 'string' ? { name: 'pad', given: [name === 'lpad'] } : undefined),
});

defineScalar(padding('lpad'));
/**
 * Fills the string to `len` characters by repeating `pad` on the left. A longer string is cut to `len`.
 * @example lpad(lit('7'), 3, '0') // '007'
 */
export const lpad = <Col extends ColumnOrName>(
  col: Col,
  len: Column | number,
  pad: Column | string | Uint8Array,
): ColumnFrom<'text', Col> => invoke('lpad', col, len, text(pad));

defineScalar(padding('rpad'));
/**
 * Like {@link lpad}, but fills on the right.
 * @example rpad(lit('a'), 4, '.-') // 'a.-.'
 */
export const rpad = <Col extends ColumnOrName>(
  col: Col,
  len: Column | number,
  pad: Column | string | Uint8Array,
): ColumnFrom<'text', Col> => invoke('rpad', col, len, text(pad));

function repeated(name: string, value: string, times: number): string {
  checkedLength(name, value.length * times);
  return value.repeat(Math.max(times, 0));
}

defineScalar({
  name: 'repeat',
  parameters: [STRING, INT],
  returns: STRING,
  keepsBytes: true,
  value: (value: string, times: number) => repeated('repeat', value, times),
  routine: () => ({ name: 'repeat' }),
});
/**
 * The string `n` times over.
 * @example repeat(lit('ab'), 3) // 'ababab'
 */
export const repeat = (col: ColumnOrName, n: ColumnOrName | number): Column<string | null> => invoke('repeat', col, n);

defineScalar({
  name: 'space',
  parameters: [INT],
  returns: STRING,
  value: (times: number) => repeated('space', ' ', times),
});
