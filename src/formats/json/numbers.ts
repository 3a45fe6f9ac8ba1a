import { Byte } from '../../values/byte.js';
import { decodeUtf8 } from '../../values/utf8.js';
import { isDigit, type JsonText } from './scan.js';

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Whole numbers of this many digits are exact in a double. */
export const EXACT_DIGITS = 15;

const WORD = 2 ** 32;

export const sourceAt = (text: JsonText, at: number, end: number): string => decodeUtf8(text.bytes.subarray(at, end));

/** `NaN` or one of the spellings of infinity. */
export function nonNumericValue({ bytes }: JsonText, at: number): number {
  if (bytes[at] === Byte.upperN) return NaN;
  return bytes[at] === Byte.minus ? -Infinity : Infinity;
}

/** The rounding error of `a * b`, found by splitting each into halves whose products are exact. */
function productError(a: number, b: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** `(head * shift + tail) / divisor` in twice a double's precision, or NaN if that is too near a tie to round. */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const product = head * shift;
  const quotient = product / divisor;
  const remainder = product - quotient * divisor - productError(quotient, divisor) + productError(head, shift) + tail;
  const correction = remainder / divisor;
  const doubt = quotient * 1e-24;
  const result = quotient + (correction + doubt);
  return result === quotient + (correction - doubt) ? result : NaN;
}

/** The double nearest to the valid number in `[at, end)`. Only exponents and near ties need a string. */
export function doubleAt(text: JsonText, at: number, end: number): number {
  const { bytes } = text;
  let [head, tail, tailDigits, scale] = [0, 0, 0, 0];
  let i = bytes[at] === Byte.minus ? at + 1 : at;
  for (; i < end; i++) {
    if (bytes[i] === Byte.point) {
      scale = end - i - 1;
    } else if (!isDigit(bytes[i])) {
      break;
    } else if (head < 1e14) {
      head = head * 10 + bytes[i] - Byte.zero;
    } else {
      tail = tail * 10 + bytes[i] - Byte.zero;
      tailDigits++;
    }
  }
  if (i === end && scale < POWERS_OF_TEN.length && tailDigits < 6) {
    const divisor = POWERS_OF_TEN[scale];
    const size = tailDigits ? longQuotient(head, POWERS_OF_TEN[tailDigits], tail, divisor) : head / divisor;
    if (!Number.isNaN(size)) return bytes[at] === Byte.minus ? -size : size;
  }
  return Number(sourceAt(text, at, end));
}

/** Stores a whole number below 2^53 as two words. */
export function storeLong(words: Int32Array, index: number, value: number): void {
  words[index] = value | 0;
  words[index + 1] = Math.floor(value / WORD);
}

/** Stores the valid integer in `[at, end)` as two words, or returns false if it needs more than 64 bits. */
export function storeLongAt({ bytes }: JsonText, at: number, end: number, words: Int32Array, index: number): boolean {
  const sign = bytes[at] === Byte.minus ? -1 : 1;
  if (sign < 0) at++;
  if (end - at > 19) return false;
  let [billions, rest] = [0, 0];
  for (; at < end - 9; at++) billions = billions * 10 + sign * (bytes[at] - Byte.zero);
  for (; at < end; at++) rest = rest * 10 + sign * (bytes[at] - Byte.zero);
  // The low word is exact modulo 2^32, and a double is near enough to the whole to settle the high one.
  const low = (Math.imul(billions | 0, 1e9) + rest) | 0;
  const high = Math.round((billions * 1e9 + rest - (low >>> 0)) / WORD);
  words[index] = low;
  words[index + 1] = high;
  return high === (high | 0);
}
