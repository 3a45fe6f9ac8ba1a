import { runtimeError } from '../errors/errors.js';
import type { Operator } from '../kernels/assembly/vectors/operators/layout.js';
import { type DecimalType, isNarrowDecimal } from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { powerOfTen, type Rounding } from '../values/decimal.js';
import { allocateToFill } from './allocate.js';
import { type Settler, settlerOf } from './operands.js';
import { type Validity, wordsOf } from './vector.js';

/*
 * The digits of decimals as 32-bit words, lowest first, which loops can work on without making a `BigInt`. A stride is
 * the number of words in a row.
 */

export const strideOf = (type: DecimalType): number => (isNarrowDecimal(type) ? 2 : 4);

/** The digits at a word position as the nearest double, or NaN if they do not fit 64 bits. */
export function digitsAt(words: Int32Array, at: number, stride: number): number {
  const high = words[at + 1];
  if (stride === 4 && ((words[at + 2] ^ (high >> 31)) | (words[at + 3] ^ (high >> 31))) !== 0) return NaN;
  return high * 2 ** 32 + (words[at] >>> 0);
}

/** The size below which {@link putDigits} is exact: just short of 2⁶³, or where rounding nears a word's worth. */
export const reachOf = (stride: number): number => (stride === 2 ? 9.22e18 : 2 ** 78);

/**
 * Stores a whole number, given its lowest word and a double that is a few roundings from it. Arithmetic on words
 * gives the one, the same arithmetic on doubles the other, and together they fix every bit.
 */
export function putDigits(words: Int32Array, at: number, stride: number, low: number, near: number): void {
  const upper = Math.floor((near - (low >>> 0)) * 2 ** -32 + 0.5);
  words[at] = low;
  words[at + 1] = upper;
  if (stride === 2) return;
  const third = Math.floor(upper * 2 ** -32) | 0;
  words[at + 2] = third;
  words[at + 3] = third >> 31;
}

/** A power of ten in the two forms that {@link putDigits} takes. */
export const unitOf = (exponent: number): { low: number; near: number } => ({
  low: Number(BigInt.asIntN(32, powerOfTen(exponent))),
  near: Number(powerOfTen(exponent)),
});

/** A whole number below 2⁵³ over a positive one, rounded to a whole number. */
export function quotientOf(dividend: number, divisor: number, rounding: Rounding): number {
  const size = Math.abs(dividend);
  let quotient = Math.floor(size / divisor);
  const twiceRest = 2 * (size - quotient * divisor);
  if (rounding === 'halfUp') quotient += +(twiceRest >= divisor);
  else if (rounding === 'halfEven') quotient += twiceRest === divisor ? quotient & 1 : +(twiceRest > divisor);
  else if (rounding === (dividend < 0 ? 'floor' : 'ceiling')) quotient += +(twiceRest > 0);
  return dividend < 0 ? -quotient : quotient;
}

const packed = ([a, b, c, d]: readonly number[]): number => a | (b << 8) | (c << 16) | (d << 24);

/** `(x * 10^xZeros operator y * 10^yZeros) / 10^dropped`, with halves rounded up. Widths are in bytes. */
export function decimalKernel(
  operator: Operator,
  widths: readonly [x: number, y: number, result: number],
  digits: readonly [xZeros: number, yZeros: number, dropped: number, precision: number],
): Settler {
  return settlerOf('operateOnDecimals', packed([operator, ...widths]), packed(digits));
}

/** Signed integers of `from` words each, at a stride of `to`. A narrower stride drops the top words. */
export function restrided(source: Int32Array, from: number, to: number): BigInt64Array {
  const result = allocateToFill(BigInt64Array, ((source.length / from) * to) / 2);
  const words = wordsOf(result);
  for (let at = 0, out = 0; at < source.length; at += from, out += to) {
    words[out] = source[at];
    const high = (words[out + 1] = from > 1 ? source[at + 1] : source[at] >> 31);
    if (to === 2) continue;
    words[out + 2] = from > 2 ? source[at + 2] : high >> 31;
    words[out + 3] = from > 2 ? source[at + 3] : high >> 31;
  }
  return result;
}

/** Digits from outside, of `from` words each, in the layout of their type. No file is trusted to keep its precision. */
export function decimalsFrom(source: Int32Array, from: number, type: DecimalType, live: Validity): BigInt64Array {
  const to = strideOf(type);
  for (let row = 0, at = 0; from > to && at < source.length; row++, at += from) {
    let lost = 0;
    for (let word = to; word < from; word++) lost |= source[at + word] ^ (source[at + to - 1] >> 31);
    if (lost === 0 || live?.[row] === 0) continue;
    const message = `A value that is stored as ${typeName(type)} has more than ${type.precision} digits.`;
    throw runtimeError('NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION', message);
  }
  return restrided(source, from, to);
}
