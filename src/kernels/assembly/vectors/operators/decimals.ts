// Arithmetic on the digits of decimals, in 64 bits wherever the values fit, whatever their types allow.
import { Operator } from './layout.js';
import {
  addInto,
  appendZeros,
  divideInto,
  isLess,
  lengthOf,
  longOf,
  MAGNITUDE_BYTES,
  multiplyInto,
  remainderInto,
  setMagnitude,
} from './magnitudes.js';
import { excessAt, isNull, noteHard, placeOf, putLong, setConstant, sizeOf, stepOf } from './operands.js';
import { addShort, multiplyShort } from './short-decimals.js';

/** Of the largest power of ten that fits 64 bits. */
const MOST_ZEROS = 18;
/** Below this size, two numbers can be added or doubled. */
const SHORT: i64 = 0x2000_0000_0000_0000;

const LEFT = i32(memory.data(MAGNITUDE_BYTES, 8));
const RIGHT = i32(memory.data(MAGNITUDE_BYTES, 8));
const EXACT = i32(memory.data(MAGNITUDE_BYTES, 8));
const LIMIT = i32(memory.data(MAGNITUDE_BYTES, 8));

// What the present call works out: `(x * 10^xZeros operator y * 10^yZeros) / 10^dropped`, from and to so many bytes a row.
let operator = 0;
let xZeros = 0;
let yZeros = 0;
let dropped = 0;
let xWidth = 0;
let yWidth = 0;
let width = 0;

/** Zero if it does not fit. */
function unitOf(zeros: i32): i64 {
  let unit = i64(zeros <= MOST_ZEROS);
  while (zeros-- > 0) unit *= 10;
  return unit;
}

/** Tries the quickest loops, and gives a size that no result exceeds if they served. */
function operateOnShort(result: i32, count: i32, x: i32, y: i32): f64 {
  const isSimple = operator <= Operator.multiply && dropped === 0 && max(xZeros, yZeros) <= MOST_ZEROS;
  if (!isSimple || count < 2 || width < max(xWidth, yWidth)) return Infinity;
  const wides = (width >> 4) + (xWidth >> 4) + (yWidth >> 4);
  const isTurned = xWidth < yWidth;
  if (operator === Operator.multiply) return multiplyShort(wides, result, count, isTurned ? y : x, isTurned ? x : y);
  const xUnit = unitOf(xZeros);
  const yUnit = operator === Operator.add ? unitOf(yZeros) : -unitOf(yZeros);
  return isTurned
    ? addShort(wides, result, count, y, x, yUnit, xUnit)
    : addShort(wides, result, count, x, y, xUnit, yUnit);
}

/** Reads an operand, and gives -1 if it is negative. */
function readMagnitude(number: i32, at: i32, bytes: i32, zeros: i32): i64 {
  const high = bytes === 16 ? load<i64>(at, 8) : load<i64>(at) >> 63;
  setMagnitude(number, load<i64>(at), high);
  appendZeros(number, zeros);
  return high >> 63;
}

/** One row of any size. It tells whether there is a result that fits. */
function operateOnLong(to: i32, x: i32, y: i32): bool {
  let sign = readMagnitude(LEFT, x, xWidth, xZeros);
  const ySign = readMagnitude(RIGHT, y, yWidth, yZeros) ^ -i64(operator === Operator.subtract);
  if (operator >= Operator.divide && lengthOf(RIGHT) === 0) return false;
  if (operator === Operator.remainder) remainderInto(EXACT, LEFT, RIGHT);
  else if (operator >= Operator.multiply) {
    if (operator === Operator.multiply) multiplyInto(EXACT, LEFT, RIGHT);
    else divideInto(EXACT, LEFT, RIGHT);
    sign ^= ySign;
  } else if (isLess(LEFT, RIGHT)) {
    addInto(EXACT, RIGHT, LEFT, (sign ^ ySign) | 1);
    sign = ySign;
  } else addInto(EXACT, LEFT, RIGHT, (sign ^ ySign) | 1);
  let size = EXACT;
  if (dropped > 0) {
    setMagnitude(RIGHT, 1, 0);
    appendZeros(RIGHT, dropped);
    divideInto((size = LEFT), EXACT, RIGHT);
  }
  const low = i64(longOf(size, 0));
  store<i64>(to + width - 8, (i64(longOf(size, 2)) ^ sign) - (sign & -i64(low === 0)));
  store<i64>(to, (low ^ sign) - sign);
  return isLess(size, LIMIT);
}

/** A half rounds away from zero. */
// @inline
function roundedQuotient(x: i64, y: i64): i64 {
  const sign = (x ^ y) >> 63;
  return (i64(u64(abs(x) + (abs(y) >> 1)) / u64(abs(y))) ^ sign) - sign;
}

/** It gives `SHORT` where 64 bits will not do. */
// @inline
function shortResult(x: i64, y: i64): i64 {
  if (operator <= Operator.subtract) return operator === Operator.add ? x + y : x - y;
  if (operator === Operator.multiply) return clz(sizeOf(x)) + clz(sizeOf(y)) > 66 ? x * y : SHORT;
  if (y === 0) return SHORT;
  return operator === Operator.divide ? roundedQuotient(x, y) : x % y;
}

export function operateOnEach(result: i32, hard: i32, valid: i32, count: i32, x: i32, y: i32, limit: i64): i32 {
  const xUnit = unitOf(xZeros);
  const yUnit = unitOf(yZeros);
  const divisor = unitOf(dropped);
  const xShort = xUnit && divisor ? SHORT / xUnit : 0;
  const yShort = yUnit ? SHORT / yUnit : 0;
  const xStep = stepOf(x, xWidth);
  const yStep = stepOf(y, yWidth);
  let found = 0;
  x = placeOf(x);
  y = placeOf(y);
  for (let row = 0; row < count; row++, result += width, x += xStep, y += yStep) {
    const left = load<i64>(x);
    const right = load<i64>(y);
    if (sizeOf(left) < xShort && sizeOf(right) < yShort && (excessAt(x, xWidth) | excessAt(y, yWidth)) === 0) {
      const exact = shortResult(left * xUnit, right * yUnit);
      const value = divisor > 1 ? roundedQuotient(exact, divisor) : exact;
      putLong(result, width, value);
      if (exact !== SHORT && abs(value) < limit) continue;
    }
    if (isNull(valid, row)) putLong(result, width, 0);
    else if (!operateOnLong(result, x, y)) found = noteHard(hard, found, 0, row);
  }
  return found;
}

/**
 * Like the kernels of `arithmetic.ts`. `shape` has a byte each for the operator and the three widths, and `digits` for
 * the zeros of each operand, the digits that are dropped, and the precision.
 */
export function operateOnDecimals(
  result: i32,
  hard: i32,
  valid: i32,
  count: i32,
  shape: i32,
  x: i32,
  y: i32,
  a: i32,
  b: i32,
  c: i32,
  d: i32,
  digits: i32,
): i32 {
  setConstant(a, b, c, d);
  operator = shape & 255;
  xWidth = (shape >> 8) & 255;
  yWidth = (shape >> 16) & 255;
  width = shape >> 24;
  xZeros = digits & 255;
  yZeros = (digits >> 8) & 255;
  dropped = (digits >> 16) & 255;
  const precision = digits >> 24;
  const limit = precision > MOST_ZEROS ? 2 * SHORT : unitOf(precision);
  // The margin is for the rounding of doubles.
  if (operateOnShort(result, count, x, y) < 0.999 * f64(limit)) return 0;
  setMagnitude(LIMIT, 1, 0);
  appendZeros(LIMIT, precision);
  return operateOnEach(result, hard, valid, count, x, y, limit);
}
