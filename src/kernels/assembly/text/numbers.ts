// Numbers from text, for every module that parses. `readNumber` leaves its findings in this file's variables, and the
// functions after it turn those into a value, or say that the general code must. Eight bytes after a number are read.
import { Byte } from '../../../values/byte.js';
import { nearestDouble } from './doubles.js';

/** The digits without their point. With more than 19, the first 19 that count. */
let digits: u64 = 0;
/** The power of ten that they are to be multiplied by. */
let exponent = 0;
let isNegative = false;
let isTruncated = false;
/** Whether it had neither a point nor an exponent. */
export let isWhole = false;

const MOST_DIGITS = 19;
const POWERS_OF_TEN = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000, 1000000000000,
  10000000000000, 100000000000000, 1000000000000000, 10000000000000000, 100000000000000000, 1000000000000000000,
]);

// @inline
export function powerOfTen(power: i32): u64 {
  return load<u64>(power << 3, POWERS_OF_TEN);
}

// @inline
export function isDigit(byte: i32): bool {
  return u32(byte - Byte.zero) < 10;
}

/** How many of a word's eight bytes are digits, before the first that is not. */
// @inline
function leadingDigits(word: u64): i32 {
  const values = word ^ 0x3030303030303030;
  return i32(ctz((values | (values + 0x7676767676767676)) & 0x8080808080808080)) >> 3;
}

// @inline
export function digitsEnd(at: i32): i32 {
  let count: i32;
  do at += count = leadingDigits(load<u64>(at));
  while (count === 8);
  return at;
}

/** Adds a run of digits to `digits`, eight at a time, with no branch on the length of a short one. */
// @inline
function appendDigits(at: i32): i32 {
  let count: i32;
  do {
    const word = load<u64>(at);
    count = leadingDigits(word);
    // In two steps, since a shift by 64 does nothing.
    const shift = u64(32 - (count << 2));
    let value = ((word & 0x0f0f0f0f0f0f0f0f) << shift) << shift;
    value = ((value * 2561) >> 8) & 0x00ff00ff00ff00ff;
    value = ((value * 6553601) >> 16) & 0x0000ffff0000ffff;
    digits = digits * powerOfTen(count) + ((value * 42949672960001) >> 32);
    at += count;
  } while (count === 8);
  return at;
}

/** Reads again digits that were too many for 64 bits. */
function keepFirstDigits(at: i32, end: i32): void {
  digits = 0;
  for (let kept = 0; at < end; at++) {
    const byte: i32 = load<u8>(at);
    if (byte === Byte.point) continue;
    if (kept < MOST_DIGITS) {
      digits = digits * 10 + u64(byte - Byte.zero);
      kept += i32(digits !== 0);
    } else {
      exponent++;
      isTruncated = true;
    }
  }
}

/** From just after the `e`. */
function readExponent(at: i32): i32 {
  const sign: i32 = load<u8>(at);
  if (sign === Byte.minus || sign === Byte.plus) at++;
  const first = at;
  let power = 0;
  for (; isDigit(load<u8>(at)); at++) power = power * 10 + load<u8>(at) - Byte.zero;
  exponent += sign === Byte.minus ? -power : power;
  isWhole = false;
  return at === first || at > first + 4 ? 0 : at;
}

/** Reads `[-]digits[.digits][e[±]digits]`, leading zeros allowed. It returns where that ends, or zero for anything else. */
// @inline
export function readNumber(at: i32): i32 {
  isNegative = load<u8>(at) === Byte.minus;
  const first = at + i32(isNegative);
  digits = 0;
  exponent = 0;
  isTruncated = false;
  at = appendDigits(first);
  if (at === first) return 0;
  isWhole = load<u8>(at) !== Byte.point;
  if (!isWhole) {
    const fraction = at + 1;
    at = appendDigits(fraction);
    if (at === fraction) return 0;
    exponent = fraction - at;
  }
  if (at - first > MOST_DIGITS) keepFirstDigits(first, at);
  return (load<u8>(at) | 0x20) === Byte.lowerE ? readExponent(at + 1) : at;
}

// @inline
export function fitsLong(): bool {
  return isWhole && !isTruncated && digits <= u64(i64.MAX_VALUE) + u64(isNegative);
}

// @inline
export function asLong(): i64 {
  return select(-i64(digits), i64(digits), isNegative);
}

/** The nearest double, or NaN if that is in doubt. `-0` keeps its sign. */
// @inline
export function asDouble(): f64 {
  const size = nearestDouble(digits, exponent, isTruncated);
  return isNegative ? -size : size;
}

export const NO_DECIMAL = i64.MIN_VALUE;

/** The unscaled value, rounded half up, or `NO_DECIMAL` if that has over `precision` or 18 digits. */
export function asDecimal(precision: i32, scale: i32): i64 {
  const shift = scale + exponent;
  const room = min(precision, 18);
  let unscaled = digits;
  if (isTruncated || shift > room || shift < -18) return NO_DECIMAL;
  if (shift < 0) unscaled = (unscaled + (powerOfTen(-shift) >> 1)) / powerOfTen(-shift);
  const padding = max(shift, 0);
  if (unscaled >= powerOfTen(room - padding)) return NO_DECIMAL;
  unscaled *= powerOfTen(padding);
  return isNegative ? -i64(unscaled) : i64(unscaled);
}
