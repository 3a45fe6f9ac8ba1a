// Each counts the rows that it cannot settle, which are overflows and zero divisors, and lists them in `hard` if given one.
import { Operator } from './layout.js';
import { noteHard, placeOf, setConstant, stepOf, storeUpTo } from './operands.js';
import { addShort, multiplyShort } from './short-decimals.js';

/** Just short of 2⁶³, by more than a double's rounding. */
const SURELY_LONG = 9.22e18;

// @inline
function operateOnWholes(
  width: i32,
  result: i32,
  hard: i32,
  valid: i32,
  count: i32,
  x: i32,
  y: i32,
  operator: i32,
): i32 {
  const xStep = stepOf(x, width);
  const yStep = stepOf(y, width);
  let found = 0;
  x = placeOf(x);
  y = placeOf(y);
  for (let row = 0; row < count; row++, x += xStep, y += yStep, result += width) {
    const left = width === 4 ? i64(load<i32>(x)) : load<i64>(x);
    const right = width === 4 ? i64(load<i32>(y)) : load<i64>(y);
    let value: i64 = 0;
    let isHard = false;
    if (operator === Operator.add) {
      value = left + right;
      isHard = width === 8 && ((left ^ value) & (right ^ value)) < 0;
    } else if (operator === Operator.subtract) {
      value = left - right;
      isHard = width === 8 && ((left ^ right) & (left ^ value)) < 0;
    } else if (operator === Operator.multiply) {
      value = left * right;
      isHard = width === 8 && abs(f64(left) * f64(right)) > SURELY_LONG;
    } else if (right === 0 || right === -1) {
      isHard = true;
    } else {
      value = operator === Operator.divide ? left / right : left % right;
      // With a negative divisor the sum may wrap, as it does in Spark.
      if (operator === Operator.pmod)
        value = right < 0 && value < 0 ? (value + right) % right : value + (right & (value >> 63));
    }
    if (width === 4) store<i32>(result, i32(value));
    else store<i64>(result, value);
    if (isHard || (width === 4 && value !== i64(i32(value)))) found = noteHard(hard, found, valid, row);
  }
  return found;
}

/** The greatest of four sizes, which have no sign. */
// @inline
function greatestOf(sizes: v128): f64 {
  sizes = i32x4.max_u(sizes, v128.shuffle<i32>(sizes, sizes, 2, 3, 0, 1));
  return f64(max(u32(i32x4.extract_lane(sizes, 0)), u32(i32x4.extract_lane(sizes, 1))));
}

/** Sums, differences or products of four rows at a time. It tells whether the operands were too small to overflow. */
function operateOnSmallInts(result: i32, count: i32, operator: i32, x: i32, y: i32): bool {
  const xMask = stepOf(x, -1);
  const yMask = stepOf(y, -1);
  const isProduct = i32x4.splat(-i32(operator === Operator.multiply));
  const signs = i32x4.splat(operator === Operator.subtract ? -1 : 0);
  let xSizes = i32x4.splat(0);
  let ySizes = xSizes;
  x = placeOf(x);
  y = placeOf(y);
  for (let next = 0, last = (count - 4) << 2; next < last + 16; next += 16) {
    const at = min(next, last);
    const left = v128.load(x + (at & xMask));
    const right = v128.load(y + (at & yMask));
    xSizes = i32x4.max_u(xSizes, i32x4.abs(left));
    ySizes = i32x4.max_u(ySizes, i32x4.abs(right));
    const sums = i32x4.add(left, i32x4.sub(v128.xor(right, signs), signs));
    v128.store(result + at, v128.bitselect(i32x4.mul(left, right), sums, isProduct));
  }
  const xMost = greatestOf(xSizes);
  const yMost = greatestOf(ySizes);
  return (operator === Operator.multiply ? xMost * yMost : xMost + yMost) <= f64(i32.MAX_VALUE);
}

export function operateOnInts(
  result: i32,
  hard: i32,
  valid: i32,
  count: i32,
  operator: i32,
  x: i32,
  y: i32,
  a: i32,
): i32 {
  setConstant(a, a, a, a);
  if (operator <= Operator.multiply && count >= 4 && operateOnSmallInts(result, count, operator, x, y)) return 0;
  return operateOnWholes(4, result, hard, valid, count, x, y, operator);
}

export function operateOnLongs(
  result: i32,
  hard: i32,
  valid: i32,
  count: i32,
  operator: i32,
  x: i32,
  y: i32,
  a: i32,
  b: i32,
): i32 {
  setConstant(a, b, a, b);
  if (operator <= Operator.multiply && count >= 2) {
    const sign = operator === Operator.add ? 1 : -1;
    const most =
      operator === Operator.multiply
        ? multiplyShort(0, result, count, x, y)
        : addShort(0, result, count, x, y, 1, sign);
    if (most < SURELY_LONG) return 0;
  }
  return operateOnWholes(8, result, hard, valid, count, x, y, operator);
}

/** There is no instruction for a remainder. */
export function operateOnDoubles(
  result: i32,
  hard: i32,
  valid: i32,
  count: i32,
  operator: i32,
  x: i32,
  y: i32,
  a: i32,
  b: i32,
): i32 {
  setConstant(a, b, a, b);
  const xStep = stepOf(x, 16);
  const yStep = stepOf(y, 16);
  let found = 0;
  x = placeOf(x);
  y = placeOf(y);
  for (let row = 0; row < count; row += 2, x += xStep, y += yStep, result += 16) {
    const left = v128.load(x);
    const right = v128.load(y);
    let values: v128;
    if (operator === Operator.multiply) values = f64x2.mul(left, right);
    else if (operator === Operator.add) values = f64x2.add(left, right);
    else if (operator === Operator.subtract) values = f64x2.sub(left, right);
    else {
      values = f64x2.div(left, right);
      if (load<f64>(y) === 0) found = noteHard(hard, found, valid, row);
      if (load<f64>(y, 8) === 0 && row + 1 < count) found = noteHard(hard, found, valid, row + 1);
    }
    storeUpTo(result, values, (count - row) << 3);
  }
  return found;
}
