import { runtimeError, type SparkError } from '../errors/errors.js';
import type { DecimalType } from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { decimalText } from './number-text.js';

/** The number `unscaled / 10 ** scale`. The scale may be negative. */
export interface Scaled {
  readonly unscaled: bigint;
  readonly scale: number;
}

/** The half modes go to the nearest number; `halfUp` sends ties away from zero. `down` goes toward zero. */
export type Rounding = 'halfUp' | 'halfEven' | 'down' | 'floor' | 'ceiling';

const powers: bigint[] = [];

export const powerOfTen = (exponent: number): bigint =>
  exponent < 128 ? (powers[exponent] ??= 10n ** BigInt(exponent)) : 10n ** BigInt(exponent);

export const absolute = (value: bigint): bigint => (value < 0n ? -value : value);

export const digitCount = (value: bigint): number => String(absolute(value)).length;

export function divideRounded(dividend: bigint, divisor: bigint, rounding: Rounding = 'halfUp'): bigint {
  const quotient = dividend / divisor;
  const remainder = dividend % divisor;
  if (remainder === 0n || rounding === 'down') return quotient;
  const negative = dividend < 0n !== divisor < 0n;
  const away = negative ? quotient - 1n : quotient + 1n;
  if (rounding === 'floor' || rounding === 'ceiling') return negative === (rounding === 'floor') ? away : quotient;
  const beyondHalf = 2n * absolute(remainder) - absolute(divisor);
  if (beyondHalf === 0n && rounding === 'halfEven') return quotient % 2n === 0n ? quotient : away;
  return beyondHalf >= 0n ? away : quotient;
}

/** `(125n, 2, 1)` → `13n` */
export function rescale(unscaled: bigint, from: number, to: number, rounding: Rounding = 'halfUp'): bigint {
  if (to >= from) return to === from ? unscaled : unscaled * powerOfTen(to - from);
  // Dropping more digits than there are gives the same answer however many more it is.
  const dropped = from - to > 100 ? Math.min(from - to, digitCount(unscaled) + 1) : from - to;
  return divideRounded(unscaled, powerOfTen(dropped), rounding);
}

export const fitsPrecision = (unscaled: bigint, precision: number): boolean =>
  absolute(unscaled) < powerOfTen(precision);

/** The number rounded to a decimal type, or `undefined` if it has too many whole digits. */
export function fitDecimal(unscaled: bigint, scale: number, type: DecimalType): bigint | undefined {
  if (type.scale - scale > type.precision) return unscaled === 0n ? 0n : undefined;
  const result = rescale(unscaled, scale, type.scale);
  return fitsPrecision(result, type.precision) ? result : undefined;
}

export const decimalOverflow = (unscaled: bigint, scale: number, type: DecimalType): SparkError =>
  runtimeError(
    'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION',
    `${scientificText(unscaled, scale)} does not fit in ${typeName(type)}. Use a wider type, or a try_ function for null.`,
  );

/** Reads `-1.50` or `1e3`, keeping every digit. */
export function parseDecimal(text: string): Scaled | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const scale = fraction.length - Number(exponent);
  return Math.abs(scale) > 0x7fffffff ? undefined : { unscaled: BigInt(sign + whole + fraction), scale };
}

/** A double as the shortest decimal that reads back as it, or `undefined` if it is not finite. */
export const decimalOfNumber = (value: number): Scaled | undefined => parseDecimal(String(value));

/** The nearest double. */
export function decimalToNumber(unscaled: bigint, scale: number): number {
  const digits = Number(unscaled);
  // Both operands are exact here, so the one division rounds correctly.
  if (Number.isSafeInteger(digits) && scale >= 0 && scale <= 22) return digits / Number(powerOfTen(scale));
  return Number(`${unscaled}e${-scale}`);
}

/** As Java prints a decimal: plainly, but `1E-7` when it is tiny and `1E+3` when its scale is negative. */
export function scientificText(unscaled: bigint, scale: number): string {
  const digits = digitCount(unscaled);
  const exponent = digits - 1 - scale;
  if (scale >= 0 && exponent >= -6) return decimalText(unscaled, scale);
  return `${decimalText(unscaled, digits - 1)}E${exponent < 0 ? '' : '+'}${exponent}`;
}
