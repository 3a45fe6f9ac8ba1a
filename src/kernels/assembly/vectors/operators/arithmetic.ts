// Each counts the rows that it cannot settle, which are overflows and zero divisors, and lists them in `hard` if given one.
import { Operator } from './layout.js';
import { noteHard, placeOf, setConstant, stepOf, storeUpTo } from './operands.js';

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
