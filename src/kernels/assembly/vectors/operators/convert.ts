// Casts between numbers. A whole number has 1, 2, 4, 8 or 16 bytes. Each tells whether it did every row exactly.
import { excessAt, isNull, putLong, sizeOf } from './operands.js';

/** Whole numbers below this size are exact as doubles. */
const EXACT: i64 = 0x20_0000_0000_0000;

// @inline
function wholeAt(at: i32, width: i32): i64 {
  if (width >= 8) return load<i64>(at);
  if (width === 4) return load<i32>(at);
  return width === 2 ? i64(load<i16>(at)) : i64(load<i8>(at));
}

/** It tells whether the value fits. */
// @inline
function putWhole(to: i32, width: i32, value: i64): bool {
  if (width >= 8) putLong(to, width, value);
  else if (width === 4) store<i32>(to, i32(value));
  else if (width === 2) store<i16>(to, i16(value));
  else store<i8>(to, i8(value));
  return width >= 8 || sizeOf(value) >> i64(8 * width - 1) === 0;
}

export function resizeWholes(result: i32, values: i32, valid: i32, count: i32, from: i32, to: i32): bool {
  let row = 0;
  if (from === 4 && to === 8)
    for (; row + 2 <= count; row += 2, values += 8, result += 16) v128.store(result, v128.load32x2_s(values));
  if (from === 8 && to === 16)
    for (; row < count; row++, values += 8, result += 16) putLong(result, 16, load<i64>(values));
  for (; row < count; row++, values += from, result += to) {
    const fits = putWhole(result, to, wholeAt(values, from));
    if ((!fits || (from === 16 && excessAt(values, from) !== 0)) && !isNull(valid, row)) return false;
  }
  return true;
}

/** Adding a number below 2⁵¹ in size to the bits of this double adds it to the double. */
const BIAS: f64 = 6755399441055744;

/** Two rows of eight bytes at a time. It tells whether they were all that small. */
function smallLongsToDoubles(result: i32, values: i32, pairs: i32, divisor: f64): bool {
  const bias = f64x2.splat(BIAS);
  const divisors = f64x2.splat(divisor);
  let changes = i64x2.splat(0);
  for (let at = 0; at < pairs << 4; at += 16) {
    const biased = i64x2.add(v128.load(values + at), bias);
    changes = v128.or(changes, v128.xor(biased, bias));
    v128.store(result + at, f64x2.div(f64x2.sub(biased, bias), divisors));
  }
  return !v128.any_true(i64x2.shr_u(changes, 52));
}

/** Both the digits and the divisor are exact, so the one division rounds correctly. */
export function wholesToDoubles(result: i32, values: i32, valid: i32, count: i32, from: i32, divisor: f64): bool {
  let row = 0;
  if (from === 4) {
    for (; row + 2 <= count; row += 2, values += 8, result += 16)
      v128.store(result, f64x2.convert_low_i32x4_s(v128.load64_zero(values)));
  } else if (from === 8 && smallLongsToDoubles(result, values, count >> 1, divisor)) {
    row = count & ~1;
    values += row << 3;
    result += row << 3;
  }
  for (; row < count; row++, values += from, result += 8) {
    const value = wholeAt(values, from);
    store<f64>(result, divisor === 1 ? f64(value) : f64(value) / divisor);
    if (sizeOf(value) < EXACT && (from < 16 || excessAt(values, from) === 0)) continue;
    if ((divisor !== 1 || from === 16) && !isNull(valid, row)) return false;
  }
  return true;
}

export function doublesToWholes(result: i32, values: i32, valid: i32, count: i32, to: i32): bool {
  for (let row = 0; row < count; row++, values += 8, result += to) {
    const value = load<f64>(values);
    const isSmall = abs(value) < f64(EXACT);
    if (!(putWhole(result, to, isSmall ? i64(value) : 0) && isSmall) && !isNull(valid, row)) return false;
  }
  return true;
}

/**
 * What is rounded is a double's shortest text, so 1.005 goes up though the double lies below it. The text reaches a
 * half just when the double reaches the one nearest to that half, if the half has at most 15 digits: `limit` sees to that.
 */
export function doublesToDecimals(
  result: i32,
  values: i32,
  valid: i32,
  count: i32,
  to: i32,
  unit: f64,
  limit: f64,
): bool {
  for (let row = 0; row < count; row++, values += 8, result += to) {
    const value = load<f64>(values);
    const below = floor(abs(value) * unit);
    const digits = below + f64(i32(abs(value) >= (below + 0.5) / unit));
    putLong(result, to, digits < limit ? i64(copysign(digits, value)) : 0);
    if (!(digits < limit) && !isNull(valid, row)) return false;
  }
  return true;
}
