import { setInt } from '../rows.js';

/** As much as a step of any loop reads. */
const CONSTANT_BYTES = 128;
const CONSTANT = i32(memory.data(CONSTANT_BYTES, 16));

/** The words are those of one value, repeated if it is narrow. */
export function setConstant(first: i32, second: i32, third: i32, fourth: i32): void {
  const words = i32x4(first, second, third, fourth);
  for (let at = 0; at < CONSTANT_BYTES; at += 16) v128.store(CONSTANT + at, words);
}

// @inline
export function placeOf(operand: i32): i32 {
  return select(operand, CONSTANT, operand !== 0);
}

/** How far a loop moves in an operand, for each `bytes` of a column. */
// @inline
export function stepOf(operand: i32, bytes: i32): i32 {
  return select(bytes, 0, operand !== 0);
}

/** `valid` is zero if there are no nulls. */
// @inline
export function isNull(valid: i32, row: i32): bool {
  return (i32(valid !== 0) & ~load<u8>(valid + row)) !== 0;
}

/** Counts a row that is left to the general code, unless it is null, and lists it if there is a list. */
export function noteHard(hard: i32, found: i32, valid: i32, row: i32): i32 {
  if (isNull(valid, row)) return found;
  if (hard) setInt(hard, found, row);
  return found + 1;
}

/** Stores sixteen bytes, or only the first `left`. */
// @inline
export function storeUpTo(to: i32, bytes: v128, left: i32): void {
  if (left < 16) {
    const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    bytes = v128.bitselect(bytes, v128.load(to), i8x16.lt_s(places, i8x16.splat(i8(left))));
  }
  v128.store(to, bytes);
}

/** The size of a number, less one if it is negative. */
// @inline
export function sizeOf(x: i64): i64 {
  return x ^ (x >> 63);
}

/** Zero if the integer of 8 or 16 bytes at an address fits 64 bits. */
// @inline
export function excessAt(at: i32, width: i32): i64 {
  return (load<i64>(at + width - 8) ^ (load<i64>(at) >> 63)) & -i64(width >> 4);
}

/** Stores an integer in 8 or 16 bytes. */
// @inline
export function putLong(to: i32, width: i32, value: i64): void {
  store<i64>(to + width - 8, value >> 63);
  store<i64>(to, value);
}
