// The double nearest to some digits times a power of ten. Long numbers are worked out in twice a double's precision,
// as a high and a low part, which settles all but those that lie very near a tie.

const EXACT_POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

/** Further out, low parts would lose bits and splitting would overflow. */
const MOST_POWER = 270;
/** Both parts of each power of ten, from the least. They are worked out on first use. */
const POWERS = memory.data(16 * (2 * MOST_POWER + 1));

/** The upper half of a double's bits, so that products of halves are exact. */
// @inline
function upperHalf(value: f64): f64 {
  const scaled = value * 134217729;
  return scaled - (scaled - value);
}

/** What rounding took from `a * b`. */
function productError(a: f64, b: f64): f64 {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

function storeSum(place: i32, large: f64, small: f64): void {
  store<f64>(place, large + small);
  store<f64>(place, small - (large + small - large), 8);
}

function fillPowers(): void {
  const one = i32(POWERS) + 16 * MOST_POWER;
  store<f64>(one, 1);
  for (let step = 0; step < 16 * MOST_POWER; step += 16) {
    const high = load<f64>(one + step);
    storeSum(one + step + 16, high * 10, productError(high, 10) + load<f64>(one + step, 8) * 10);
    const tenth = load<f64>(one - step) / 10;
    const remainder = load<f64>(one - step) - tenth * 10 - productError(tenth, 10) + load<f64>(one - step, 8);
    storeSum(one - step - 16, tenth, remainder / 10);
  }
}

function nearestToLong(digits: u64, exponent: i32, isTruncated: bool): f64 {
  if (exponent === 0 && !isTruncated) return f64(digits);
  if (abs(exponent) > MOST_POWER) return NaN;
  if (load<f64>(POWERS) === 0) fillPowers();
  const place = i32(POWERS) + 16 * (MOST_POWER + exponent);
  const power = load<f64>(place);
  const high = f64(digits);
  const low = f64(i64(digits - u64(high)));
  const product = high * power;
  const rest = productError(high, power) + high * load<f64>(place, 8) + low * power;
  const doubt = product * 1e-27;
  // Digits that were cut off add less than one unit.
  const result = product + (rest + doubt + (isTruncated ? power : 0));
  return result === product + (rest - doubt) ? result : NaN;
}

/** NaN if it is in doubt. */
// @inline
export function nearestDouble(digits: u64, exponent: i32, isTruncated: bool): f64 {
  if (digits >> 53 !== 0 || u32(exponent + 22) > 44) return nearestToLong(digits, exponent, isTruncated);
  // Both operands are exact, so the one rounding is right.
  const exact = f64(i64(digits));
  return exponent > 0
    ? exact * load<f64>(exponent << 3, EXACT_POWERS)
    : exact / load<f64>(-exponent << 3, EXACT_POWERS);
}
