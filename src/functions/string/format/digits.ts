import { digitCount, rescale, type Rounding, type Scaled } from '../../../values/decimal.js';

/** The digits before and after the point of a number that is not negative, rounded to `places`. */
export function splitDigits({ unscaled, scale }: Scaled, places: number, rounding: Rounding): [string, string] {
  const kept = Math.min(places, Math.max(scale, 0));
  const digits = String(rescale(unscaled, scale, kept, rounding)).padStart(kept + 1, '0');
  return [digits.slice(0, digits.length - kept), digits.slice(digits.length - kept).padEnd(places, '0')];
}

/** The power of ten of the first digit. */
export const exponentOf = ({ unscaled, scale }: Scaled): number =>
  unscaled === 0n ? 0 : digitCount(unscaled) - 1 - scale;

/** The number times `10 ** exponent`. */
export const shifted = ({ unscaled, scale }: Scaled, exponent: number): Scaled => ({
  unscaled,
  scale: scale - exponent,
});

export function roundSignificant(number: Scaled, digits: number, rounding: Rounding): Scaled {
  const scale = Math.min(number.scale, digits - 1 - exponentOf(number));
  return { unscaled: rescale(number.unscaled, number.scale, scale, rounding), scale };
}

/** `('1234567', 3)` → `1,234,567` */
export function grouped(digits: string, size: number): string {
  let result = digits.slice(0, ((digits.length - 1) % size) + 1);
  for (let at = result.length; at < digits.length; at += size) result += `,${digits.slice(at, at + size)}`;
  return result;
}
