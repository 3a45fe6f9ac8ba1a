import { Byte } from '../../../values/byte.js';
import { put } from './copy.js';

const UPPER_E = 0x45;
const ZEROS: u64 = 0x3030303030303030;

/** The digits of a number under 10^8, one a byte and the first lowest. Each step halves every lane at once. */
// @inline
function spread(number: u32): u64 {
  const high = number / 10000;
  const fours = u64(high) | (u64(number - high * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

/** Eight characters, with leading zeros. */
// @inline
export function eightDigits(number: u32): u64 {
  return spread(number) | ZEROS;
}

// @inline
function shortDigits(at: i32, number: u32): i32 {
  const digits = spread(number);
  const unused = ctz(digits | (u64(1) << 56)) & 56;
  store<u64>(at, (digits | ZEROS) >> unused);
  return at + 8 - i32(unused >> 3);
}

function longDigits(at: i32, number: u64): i32 {
  const high = number / 100000000;
  const end = high < 100000000 ? shortDigits(at, u32(high)) : longDigits(at, high);
  store<u64>(end, eightDigits(u32(number - high * 100000000)));
  return end + 8;
}

// @inline
export function putDigits(at: i32, number: u64): i32 {
  return number < 100000000 ? shortDigits(at, u32(number)) : longDigits(at, number);
}

/** The digits of a number of 128 bits. */
function putWideDigits(at: i32, low: u64, high: u64): i32 {
  if (high === 0) return putDigits(at, low);
  const upper = ((high % 100000000) << 32) | (low >> 32);
  const lower = ((upper % 100000000) << 32) | (low & 0xffffffff);
  const end = putWideDigits(at, ((upper / 100000000) << 32) | (lower / 100000000), high / 100000000);
  store<u64>(end, eightDigits(u32(lower % 100000000)));
  return end + 8;
}

// @inline
export function putSign(at: i32, isNegative: bool): i32 {
  store<u8>(at, Byte.minus);
  return at + i32(isNegative);
}

// @inline
export function putInteger(at: i32, number: i64): i32 {
  return putDigits(putSign(at, number < 0), u64(number < 0 ? -number : number));
}

/** Moves up to 48 bytes to the right. */
// @inline
function makeGap(at: i32, end: i32, gap: i32): void {
  if (end - at > 16) {
    v128.store(at + gap, v128.load(at, 32), 32);
    v128.store(at + gap, v128.load(at, 16), 16);
  }
  v128.store(at + gap, v128.load(at));
}

/**
 * Puts a point before the last `scale` of the digits in `[at, end)`. It adds at most six zeros.
 *
 *   1234, 2  →  12.34        5, 3  →  0.005
 */
// @inline
export function withPoint(at: i32, end: i32, scale: i32): i32 {
  if (end - at > scale) {
    makeGap(end - scale, end, 1);
    store<u8>(end - scale, Byte.point);
    return end + 1;
  }
  const gap = scale - (end - at) + 2;
  makeGap(at, end, gap);
  for (let i = 0; i < gap; i++) store<u8>(at + i, i === 1 ? Byte.point : Byte.zero);
  return end + gap;
}

/** `1234` → `1.234E7`, or `1` → `1E7` */
export function withExponent(at: i32, end: i32, exponent: i32): i32 {
  return putInteger(put(end - at > 1 ? withPoint(at, end, end - at - 1) : end, UPPER_E), exponent);
}

/** As `scientificText` writes a decimal whose scale is not negative. */
// @inline
export function putDecimal(to: i32, low: u64, high: i64, scale: i32): i32 {
  const at = putSign(to, high < 0);
  const lowSize = high < 0 ? -low : low;
  const highSize = u64(high < 0 ? ~high + i64(low === 0) : high);
  const end = highSize === 0 ? putDigits(at, lowSize) : putWideDigits(at, lowSize, highSize);
  if (scale === 0) return end;
  const exponent = end - at - 1 - scale;
  return exponent < -6 ? withExponent(at, end, exponent) : withPoint(at, end, scale);
}
