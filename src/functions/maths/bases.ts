import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { BIGINT, BINARY, INT, STRING } from '../../types/data-type.js';
import { hexPairs } from '../../values/value-text.js';
import type { TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { overflow } from '../operators/overflow.js';

const MOST_UNSIGNED = 2n ** 64n - 1n;
const unsigned = (value: bigint): bigint => BigInt.asUintN(64, value);
const isBase = (base: number): boolean => base >= 2 && base <= 36;

/** The number that the leading digits spell. Past 64 bits it stops, at some number above {@link MOST_UNSIGNED}. */
function leadingNumber(text: string, base: number): bigint {
  let value = 0n;
  for (let i = 0; i < text.length && value <= MOST_UNSIGNED; i++) {
    const digit = parseInt(text[i], base);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(base) + BigInt(digit);
  }
  return value;
}

const convert =
  ({ settings }: TypedCall) =>
  (written: string, from: number, to: number): string | null => {
    const text = written.replace(/^ +/, '');
    if (!isBase(from) || !isBase(Math.abs(to)) || text === '') return null;
    const isNegative = text[0] === '-';
    const size = leadingNumber(isNegative ? text.slice(1) : text, from);
    if (size > MOST_UNSIGNED && settings.ansi) throw overflow(BIGINT);
    const signed = size > MOST_UNSIGNED ? -1n : BigInt.asIntN(64, size);
    if (to > 0)
      return unsigned(!isNegative ? signed : signed < 0n ? -1n : -signed)
        .toString(to)
        .toUpperCase();
    return `${isNegative || signed < 0n ? '-' : ''}${(signed < 0n ? -signed : signed).toString(-to).toUpperCase()}`;
  };

defineScalar({ name: 'conv', parameters: [STRING, INT, INT], returns: STRING, nullable: true, prepare: convert });
/**
 * Rewrites a number from one base in another, each from 2 to 36. It is unsigned unless `toBase` is negative.
 * @example conv(lit('ff'), 16, 2) // '11111111'
 */
export const conv = (col: ColumnOrName, fromBase: number, toBase: number): Column<string | null> =>
  invoke('conv', col, fromBase, toBase);

defineScalar({ name: 'bin', parameters: [BIGINT], returns: STRING, value: (n: bigint) => unsigned(n).toString(2) });
/**
 * The binary digits of a 64-bit integer.
 * @example bin(lit(13)) // '1101'
 */
export const bin = (col: ColumnOrName): Column<string | null> => invoke('bin', col);

defineScalar({
  name: 'hex',
  parameters: [[BIGINT, BINARY, STRING]],
  coerce: ({ types }) => [types[0].kind === 'string' ? BINARY : undefined],
  returns: STRING,
  value: (value: bigint | Uint8Array) =>
    typeof value === 'bigint' ? unsigned(value).toString(16).toUpperCase() : hexPairs(value).join(''),
});
/**
 * The hexadecimal digits of an integer, or of the bytes of a string or binary value.
 * @example hex(lit('Hi')) // '4869'
 */
export const hex = (col: ColumnOrName): Column<string | null> => invoke('hex', col);

defineScalar({
  name: 'unhex',
  parameters: [STRING],
  returns: BINARY,
  nullable: true,
  value(text: string) {
    if (/[^\da-f]/i.test(text)) return null;
    const digits = text.length % 2 ? `0${text}` : text;
    return Uint8Array.from({ length: digits.length / 2 }, (_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
  },
});
/**
 * The bytes that hexadecimal digits spell, or null if there is any other character.
 * @example unhex(lit('4869')).cast('string') // 'Hi'
 */
export const unhex = (col: ColumnOrName): Column<Uint8Array | null> => invoke('unhex', col);
