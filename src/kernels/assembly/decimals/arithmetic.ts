import { Region } from './layout.js';

/** The top half of a signed 128-bit product. */
// @inline
function highOfProduct(x: i64, y: i64): i64 {
  const xLow = i64(u32(x));
  const yLow = i64(u32(y));
  const first = (x >> 32) * yLow + ((xLow * yLow) >>> 32);
  const second = xLow * (y >> 32) + i64(u32(first));
  return (x >> 32) * (y >> 32) + (first >> 32) + (second >> 32);
}

/** The size of a number, less one if it is negative. */
// @inline
function sizeOf(x: i64): i64 {
  return x ^ (x >> 63);
}

/** Zero if the value at an address fits 64 bits. */
// @inline
function excessAt(at: i32, width: i32): i64 {
  return width === 16 ? load<i64>(at, 8) ^ (load<i64>(at) >> 63) : 0;
}

/** Stores a result, and gives zero if that was all of it. */
// @inline
function put(at: i32, width: i32, low: i64, high: i64): i64 {
  store<i64>(at, low);
  if (width === 8) return high ^ (low >> 63);
  store<i64>(at, high, 8);
  return 0;
}

/** Writes `x * xUnit + y * yUnit`, lists as hard the rows with an operand of over 64 bits, and counts those. */
export function add(
  rows: i32,
  xWidth: i32,
  xStep: i32,
  yWidth: i32,
  yStep: i32,
  width: i32,
  xUnit: i64,
  yUnit: i64,
): i32 {
  // Below this size, both terms and their sum fit 64 bits.
  const short = (i64(1) << 61) / max(abs(xUnit), abs(yUnit));
  let hard = 0;
  for (let row = 0, i: i32 = Region.left, j: i32 = Region.right; row < rows; row++, i += xStep, j += yStep) {
    const x = load<i64>(i);
    const y = load<i64>(j);
    const low = x * xUnit + y * yUnit;
    const high =
      (sizeOf(x) | sizeOf(y)) < short
        ? low >> 63
        : highOfProduct(x, xUnit) + highOfProduct(y, yUnit) + i64(u64(low) < u64(x * xUnit));
    const excess = put(Region.results + row * width, width, low, high) | excessAt(i, xWidth) | excessAt(j, yWidth);
    if (excess !== 0) store<i32>(Region.hard + 4 * hard++, row);
  }
  return hard;
}

/** The same for `x * y`. */
export function multiply(rows: i32, xWidth: i32, xStep: i32, yWidth: i32, yStep: i32, width: i32): i32 {
  let hard = 0;
  for (let row = 0, i: i32 = Region.left, j: i32 = Region.right; row < rows; row++, i += xStep, j += yStep) {
    const x = load<i64>(i);
    const y = load<i64>(j);
    const high = clz(sizeOf(x)) + clz(sizeOf(y)) > 65 ? (x * y) >> 63 : highOfProduct(x, y);
    const lost = put(Region.results + row * width, width, x * y, high);
    if ((lost | excessAt(i, xWidth) | excessAt(j, yWidth)) !== 0) store<i32>(Region.hard + 4 * hard++, row);
  }
  return hard;
}
