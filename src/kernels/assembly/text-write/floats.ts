// Doubles and floats of everyday size, as `doubleText` and `floatText` write them. For any other the answer is zero.
import { Byte } from '../../../values/byte.js';
import { put } from './copy.js';
import { putDigits, putSign, withExponent, withPoint } from './digits.js';

/** The highest power of five that fits 64 bits. */
const MOST_PLACES = 27;
// prettier-ignore
const POWERS_OF_FIVE = memory.data<u64>([
  1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125, 6103515625,
  30517578125, 152587890625, 762939453125, 3814697265625, 19073486328125, 95367431640625, 476837158203125,
  2384185791015625, 11920928955078125, 59604644775390625, 298023223876953125, 1490116119384765625, 7450580596923828125,
]);
const HIDDEN_BIT: u64 = 0x10000000000000;

/** Writes `digits / 10^places`. */
function putShortest(at: i32, digits: u64, places: i32): i32 {
  for (; digits % 100000000 === 0; places -= 8) digits /= 100000000;
  if (digits % 10000 === 0) {
    digits /= 10000;
    places -= 4;
  }
  for (; digits % 10 === 0; places--) digits /= 10;
  let end = putDigits(at, digits);
  const exponent = end - at - 1 - places;
  if (exponent < -3 || exponent >= 7) return withExponent(at, end - at > 1 ? end : put(end, Byte.zero), exponent);
  for (; places < 1; places++) end = put(end, Byte.zero);
  return withPoint(at, end, places);
}

// @inline
function putZero(at: i32): i32 {
  return put(put(put(at, Byte.zero), Byte.point), Byte.zero);
}

/** `a * b / 2^shift`, made odd if bits were lost, so that it compares with an even number as the exact value would. */
// @inline
function scaled(a: u64, b: u64, shift: u64): u64 {
  const middle = (a >> 32) * (b & 0xffffffff) + (((a & 0xffffffff) * (b & 0xffffffff)) >> 32);
  const cross = (a & 0xffffffff) * (b >> 32) + (middle & 0xffffffff);
  const high = (a >> 32) * (b >> 32) + (middle >> 32) + (cross >> 32);
  const low = a * b;
  return ((high << 1) << (63 - shift)) | (low >> shift) | u64((low << 1) << (63 - shift) !== 0);
}

/**
 * The value is scaled until the range that reads back as it is between one and ten wide. A multiple of ten in that range
 * is then the shortest text, and failing that the nearest whole number in it is. All of this is exact, in quarters.
 */
export function putDouble(to: i32, bits: u64): i32 {
  const at = putSign(to, i64(bits) < 0);
  if (bits << 1 === 0) return putZero(at);
  const halvings = 1075 - i32((bits >> 52) & 0x7ff);
  const significand = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
  // Below a power of two, doubles lie twice as close.
  const isLopsided = significand === HIDDEN_BIT;
  // The constants are log(2) and log(4/3), times 2^20.
  const places = -((-halvings * 315653 - (isLopsided ? 131008 : 0)) >> 20);
  if (halvings < 1 || places > MOST_PLACES) return 0;
  const power = load<u64>(POWERS_OF_FIVE + (places << 3));
  const shift = u64(halvings - places);
  const value = scaled(significand << 2, power, shift);
  // A tie reads as the even neighbour, so an odd double's range lacks its ends.
  const least = scaled((significand << 2) - (isLopsided ? 1 : 2), power, shift) + (significand & 1);
  const most = scaled((significand << 2) + 2, power, shift) - (significand & 1);
  const tens = most / 40;
  if (tens * 40 >= least) return putShortest(at, tens, places - 1);
  const below = value >> 2;
  const isNearerAbove = (value & 3) + (below & 1) > 2;
  const goesUp = below << 2 < least || (isNearerAbove && (below + 1) << 2 <= most);
  return putShortest(at, below + u64(goesUp), places);
}

/** A float times 10^12 is exact as a double, so each number of places can simply be tried. */
export function putFloat(to: i32, value: f32): i32 {
  const at = putSign(to, reinterpret<i32>(value) < 0);
  const size = abs(value);
  if (size === 0) return putZero(at);
  if (!(size < 16777216)) return 0;
  let power: f64 = 1;
  for (let places = 0; places <= 12; places++, power *= 10) {
    const exact = f64(size) * power;
    const digits = floor(exact) + f64(exact - floor(exact) >= 0.5);
    if (f32(digits / power) === size) return putShortest(at, u64(digits), places);
  }
  return 0;
}
