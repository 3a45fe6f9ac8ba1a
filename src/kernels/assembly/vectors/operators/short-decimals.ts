// Sums and products of two rows at a time, written as if they fitted 64 bits. Each gives a size that none exceeds if they do.
import { placeOf, stepOf } from './operands.js';

/** All ones in each lane that is negative. */
// @inline
function signsOf(longs: v128): v128 {
  return i64x2.lt_s(longs, i64x2.splat(0));
}

/** Of two rows at an address, the lower or the upper 64 bits. */
// @inline
function halvesAt(at: i32, half: i32): v128 {
  const first = v128.load(at);
  const second = v128.load(at, 16);
  return half === 0 ? v128.shuffle<i64>(first, second, 0, 2) : v128.shuffle<i64>(first, second, 1, 3);
}

/** The least size that is above those whose bits are gathered in the two lanes. */
// @inline
function boundOf(sizes: v128): f64 {
  return f64(i64x2.extract_lane(sizes, 0) | i64x2.extract_lane(sizes, 1)) + 1;
}

/** There are two rows at least. An odd one out is done with the one before it. */
// @inline
function operateOnPairs(
  isProduct: bool,
  wides: i32,
  result: i32,
  count: i32,
  x: i32,
  y: i32,
  xUnit: i64,
  yUnit: i64,
): f64 {
  const xMask = stepOf(x, -1);
  const yMask = stepOf(y, -1);
  const xUnits = i64x2.splat(xUnit);
  const yUnits = i64x2.splat(yUnit);
  let xSizes = i64x2.splat(0);
  let ySizes = xSizes;
  let excess = xSizes;
  x = placeOf(x);
  y = placeOf(y);
  for (let next = 0, last = (count - 2) << 3; next <= last + 8; next += 16) {
    const at = min(next, last);
    const left = wides > 1 ? halvesAt(x + 2 * (at & xMask), 0) : v128.load(x + (at & xMask));
    const right = wides > 2 ? halvesAt(y + 2 * (at & yMask), 0) : v128.load(y + (at & yMask));
    if (wides > 1) excess = v128.or(excess, v128.xor(halvesAt(x + 2 * (at & xMask), 1), signsOf(left)));
    if (wides > 2) excess = v128.or(excess, v128.xor(halvesAt(y + 2 * (at & yMask), 1), signsOf(right)));
    xSizes = v128.or(xSizes, v128.xor(left, signsOf(left)));
    ySizes = v128.or(ySizes, v128.xor(right, signsOf(right)));
    const values = isProduct ? i64x2.mul(left, right) : i64x2.add(i64x2.mul(left, xUnits), i64x2.mul(right, yUnits));
    if (wides === 0) v128.store(result + at, values);
    else {
      v128.store(result + 2 * at, v128.shuffle<i64>(values, signsOf(values), 0, 2));
      v128.store(result + 2 * at, v128.shuffle<i64>(values, signsOf(values), 1, 3), 16);
    }
  }
  if (v128.any_true(excess)) return Infinity;
  const xMost = boundOf(xSizes) * abs(f64(xUnit));
  const yMost = boundOf(ySizes) * abs(f64(yUnit));
  return isProduct ? xMost * yMost : xMost + yMost;
}

/** `wides` is how many of the result, `x` and `y`, in that order, have sixteen bytes a row. Each count has its own loop. */
// @inline
function operateOnShort(
  isProduct: bool,
  wides: i32,
  result: i32,
  count: i32,
  x: i32,
  y: i32,
  xUnit: i64,
  yUnit: i64,
): f64 {
  if (wides === 0) return operateOnPairs(isProduct, 0, result, count, x, y, xUnit, yUnit);
  if (wides === 1) return operateOnPairs(isProduct, 1, result, count, x, y, xUnit, yUnit);
  if (wides === 2) return operateOnPairs(isProduct, 2, result, count, x, y, xUnit, yUnit);
  return operateOnPairs(isProduct, 3, result, count, x, y, xUnit, yUnit);
}

export function addShort(wides: i32, result: i32, count: i32, x: i32, y: i32, xUnit: i64, yUnit: i64): f64 {
  return operateOnShort(false, wides, result, count, x, y, xUnit, yUnit);
}

export function multiplyShort(wides: i32, result: i32, count: i32, x: i32, y: i32): f64 {
  return operateOnShort(true, wides, result, count, x, y, 1, 1);
}
