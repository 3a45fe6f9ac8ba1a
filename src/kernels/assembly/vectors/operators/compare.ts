// Each writes a flag for every row: one where the order of `x` against `y` is among the `accepted` outcomes.
import { intAt } from '../rows.js';
import { Outcome, Scalar } from './layout.js';
import { placeOf, setConstant, stepOf, storeUpTo } from './operands.js';

const enum Lanes {
  ints,
  longs,
  doubles,
}

/** NaN equals itself, and is greater than any other number. */
// @inline
function holds(lanes: i32, x: v128, y: v128, ifGreater: v128, ifEqual: v128): v128 {
  if (lanes === Lanes.ints) return v128.or(v128.and(i32x4.gt_s(x, y), ifGreater), v128.and(i32x4.eq(x, y), ifEqual));
  if (lanes === Lanes.longs) return v128.or(v128.and(i64x2.gt_s(x, y), ifGreater), v128.and(i64x2.eq(x, y), ifEqual));
  const atMost = v128.or(f64x2.le(x, y), f64x2.ne(y, y));
  const atLeast = v128.or(f64x2.ge(x, y), f64x2.ne(x, x));
  return v128.and(atLeast, v128.bitselect(ifEqual, ifGreater, atMost));
}

/** A mask of 32 bits for each of the four rows from the one given. */
// @inline
function fourFrom(lanes: i32, x: i32, y: i32, row: i32, ifGreater: v128, ifEqual: v128): v128 {
  const at = lanes === Lanes.ints ? row << 2 : row << 3;
  const first = holds(lanes, v128.load(x + at), v128.load(y + at), ifGreater, ifEqual);
  if (lanes === Lanes.ints) return first;
  return i16x8.narrow_i32x4_s(first, holds(lanes, v128.load(x + at, 16), v128.load(y + at, 16), ifGreater, ifEqual));
}

// @inline
function eightFrom(lanes: i32, x: i32, y: i32, row: i32, ifGreater: v128, ifEqual: v128): v128 {
  const first = fourFrom(lanes, x, y, row, ifGreater, ifEqual);
  return i16x8.narrow_i32x4_s(first, fourFrom(lanes, x, y, row + 4, ifGreater, ifEqual));
}

/** A comparison that accepts what is less is the opposite of one that does not. */
// @inline
function compareLanes(lanes: i32, result: i32, count: i32, accepted: i32, x: i32, y: i32): void {
  const flip = accepted & Outcome.less;
  const flips = i8x16.splat(i8(flip));
  const ifEqual = i32x4.splat(-(((accepted >> 1) & 1) ^ flip));
  const ifGreater = i32x4.splat(-((accepted >> 2) ^ flip));
  const bytes = lanes === Lanes.ints ? 64 : 128;
  const step = stepOf(y, bytes);
  y = placeOf(y);
  for (let row = 0; row < count; row += 16, x += bytes, y += step) {
    const first = eightFrom(lanes, x, y, 0, ifGreater, ifEqual);
    const masks = i8x16.narrow_i16x8_s(first, eightFrom(lanes, x, y, 8, ifGreater, ifEqual));
    storeUpTo(result + row, v128.xor(i8x16.abs(masks), flips), count - row);
  }
}

export function compareInts(result: i32, count: i32, accepted: i32, x: i32, y: i32, a: i32): void {
  setConstant(a, a, a, a);
  compareLanes(Lanes.ints, result, count, accepted, x, y);
}

export function compareIntsWith(result: i32, values: i32, count: i32, constant: i32, accepted: i32): void {
  compareInts(result, count, accepted, values, 0, constant);
}

export function compareLongs(result: i32, count: i32, accepted: i32, x: i32, y: i32, a: i32, b: i32): void {
  setConstant(a, b, a, b);
  compareLanes(Lanes.longs, result, count, accepted, x, y);
}

export function compareDoubles(result: i32, count: i32, accepted: i32, x: i32, y: i32, a: i32, b: i32): void {
  setConstant(a, b, a, b);
  compareLanes(Lanes.doubles, result, count, accepted, x, y);
}

/** 0 for less, 1 for equal and 2 for greater, which is the place of the outcome's bit. */
// @inline
function rankOf<T>(x: T, y: T): i32 {
  return i32(x >= y) + i32(x > y);
}

// @inline
function rankAt(scalar: i32, x: i32, y: i32): i32 {
  if (scalar === Scalar.wide) {
    const high = rankOf(load<i64>(x, 8), load<i64>(y, 8));
    return select(rankOf(load<u64>(x), load<u64>(y)), high, high === 1);
  }
  if (scalar === Scalar.byte) return rankOf(i32(load<i8>(x)), i32(load<i8>(y)));
  if (scalar === Scalar.short) return rankOf(i32(load<i16>(x)), i32(load<i16>(y)));
  const left = load<f32>(x);
  const right = load<f32>(y);
  return isNaN(left) ? 2 - i32(isNaN(right)) : rankOf(left, right);
}

export function compareScalars(
  result: i32,
  count: i32,
  accepted: i32,
  x: i32,
  y: i32,
  a: i32,
  b: i32,
  c: i32,
  d: i32,
  scalar: i32,
): void {
  setConstant(a, b, c, d);
  const width = scalar === Scalar.wide ? 16 : 1 << scalar;
  const step = stepOf(y, width);
  y = placeOf(y);
  for (let row = 0; row < count; row++, x += width, y += step)
    store<u8>(result + row, (accepted >> rankAt(scalar, x, y)) & 1);
}

/** How many bytes two strings begin with alike. Anything from `length` up means all. */
// @inline
export function sharedLength(x: i32, y: i32, length: i32): i32 {
  let at = 0;
  let same: i32;
  do {
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(x + at), v128.load(y + at))));
    at += same;
  } while ((i32(same === 16) & i32(at < length)) !== 0);
  return at;
}

/** Each text begins with the first string of its offsets. Without offsets, `y` is one string of `yLength` bytes. */
export function compareTexts(
  result: i32,
  count: i32,
  accepted: i32,
  xOffsets: i32,
  x: i32,
  yOffsets: i32,
  y: i32,
  yLength: i32,
): void {
  for (let row = 0; row < count; row++) {
    const xLength = intAt(xOffsets, row + 1) - intAt(xOffsets, row);
    if (yOffsets) yLength = intAt(yOffsets, row + 1) - intAt(yOffsets, row);
    const length = min(xLength, yLength);
    const at = sharedLength(x, y, length);
    const rank = rankOf(
      select(i32(load<u8>(x + at)), xLength, at < length),
      select(i32(load<u8>(y + at)), yLength, at < length),
    );
    store<u8>(result + row, (accepted >> rank) & 1);
    x += xLength;
    y += stepOf(yOffsets, yLength);
  }
}
