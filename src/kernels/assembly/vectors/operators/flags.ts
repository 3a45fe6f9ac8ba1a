// Flags are bytes that hold 0 or 1.
import { setInt } from '../rows.js';
import { storeUpTo } from './operands.js';

export function combineFlags(result: i32, x: i32, y: i32, count: i32, flipX: i32, flipY: i32, flip: i32): void {
  const xFlips = i8x16.splat(i8(flipX));
  const yFlips = i8x16.splat(i8(flipY));
  const flips = i8x16.splat(i8(flip));
  for (let row = 0; row < count; row += 16) {
    const both = v128.and(v128.xor(v128.load(x + row), xFlips), v128.xor(v128.load(y + row), yFlips));
    storeUpTo(result + row, v128.xor(both, flips), count - row);
  }
}

/** Three-valued AND or OR: a side that has the value `settling` decides, even beside a null. */
export function connect(
  result: i32,
  valid: i32,
  count: i32,
  settling: i32,
  x: i32,
  xValid: i32,
  y: i32,
  yValid: i32,
): void {
  const ones = i8x16.splat(1);
  const flips = i8x16.splat(i8(settling ^ 1));
  for (let row = 0; row < count; row += 16) {
    const hasX = xValid ? v128.load(xValid + row) : ones;
    const hasY = yValid ? v128.load(yValid + row) : ones;
    const byX = v128.and(v128.xor(v128.load(x + row), flips), hasX);
    const settled = v128.or(byX, v128.and(v128.xor(v128.load(y + row), flips), hasY));
    storeUpTo(result + row, v128.xor(settled, flips), count - row);
    storeUpTo(valid + row, v128.or(settled, v128.and(hasX, hasY)), count - row);
  }
}

/** For each byte, the places of its ones, a byte each. */
const PLACES = i32(memory.data(8 * 256, 8));

function fillPlaces(): void {
  for (let byte = 0; byte < 256; byte++)
    for (let bits = byte, to = PLACES + (byte << 3); bits; bits &= bits - 1) store<u8>(to++, ctz(bits));
}

/** It writes eight rows, of which the next call overwrites those that are too many. */
// @inline
function listEight(to: i32, bits: i32, first: v128): i32 {
  const places = v128.load8x8_u(PLACES + (bits << 3));
  v128.store(to, i32x4.add(first, i32x4.extend_low_i16x8_u(places)));
  v128.store(to, i32x4.add(first, i32x4.extend_high_i16x8_u(places)), 16);
  return to + (popcnt(bits) << 2);
}

export function findRows(rows: i32, flags: i32, count: i32): i32 {
  if (load<i64>(PLACES, 8 * 255) === 0) fillPlaces();
  let to = rows;
  let row = 0;
  for (; row + 16 <= count; row += 16) {
    const bits = i8x16.bitmask(i8x16.neg(v128.load(flags + row)));
    to = listEight(listEight(to, bits & 255, i32x4.splat(row)), bits >> 8, i32x4.splat(row + 8));
  }
  let found = (to - rows) >> 2;
  for (; row < count; row++) {
    setInt(rows, found, row);
    found += load<u8>(flags + row);
  }
  return found;
}
