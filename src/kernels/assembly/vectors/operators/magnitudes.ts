// Whole numbers without a sign, too long for 64 bits. Each is its length and then that many limbs of 32 bits, lowest first.

/** Enough for 128 bits with 76 more zeros, and for the limbs that a division adds. */
export const MAGNITUDE_BYTES = 4 * 20;

const MOST_ZEROS_OF_A_LIMB = 9;

// @inline
function limbOf(number: i32, place: i32): u64 {
  return u64(load<u32>(number + (place << 2), 4));
}

// @inline
function setLimb(number: i32, place: i32, limb: u64): void {
  store<u32>(number + (place << 2), u32(limb), 4);
}

// @inline
export function lengthOf(number: i32): i32 {
  return load<i32>(number);
}

// @inline
function limbOrZero(number: i32, place: i32): u64 {
  return select(limbOf(number, place), 0, place < lengthOf(number));
}

/** The 64 bits from a limb on. */
// @inline
export function longOf(number: i32, place: i32): u64 {
  return limbOrZero(number, place) | (limbOrZero(number, place + 1) << 32);
}

/** Sets the length, less any zeros at the top. */
// @inline
function trim(number: i32, length: i32): void {
  while (length > 0 && limbOf(number, length - 1) === 0) length--;
  store<i32>(number, length);
}

/** To the size of a signed integer of 128 bits. */
export function setMagnitude(number: i32, low: i64, high: i64): void {
  const sign = high >> 63;
  store<i64>(number, (low ^ sign) - sign, 4);
  store<i64>(number, (high ^ sign) - (sign & -i64(low === 0)), 12);
  trim(number, 4);
}

/** The factor and the addend fit a limb. */
function multiplyAdd(number: i32, factor: u64, addend: u64): void {
  const length = lengthOf(number);
  for (let place = 0; place < length; place++, addend >>= 32) {
    addend += limbOf(number, place) * factor;
    setLimb(number, place, addend);
  }
  setLimb(number, length, addend);
  store<i32>(number, length + i32(addend !== 0));
}

// prettier-ignore
const POWERS = i32(memory.data<u32>([1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000]));

export function appendZeros(number: i32, zeros: i32): void {
  for (; zeros > 0; zeros -= MOST_ZEROS_OF_A_LIMB)
    multiplyAdd(number, load<u32>(POWERS + 4 * min(zeros, MOST_ZEROS_OF_A_LIMB)), 0);
}

export function isLess(x: i32, y: i32): bool {
  let place = lengthOf(x);
  if (place !== lengthOf(y)) return place < lengthOf(y);
  while (--place >= 0) if (limbOf(x, place) !== limbOf(y, place)) return limbOf(x, place) < limbOf(y, place);
  return false;
}

/** `x + sign * y`, which must not be negative. The result may be either operand. */
export function addInto(result: i32, x: i32, y: i32, sign: i64): void {
  const length = max(lengthOf(x), lengthOf(y)) + 1;
  let carry: i64 = 0;
  for (let place = 0; place < length; place++, carry >>= 32) {
    carry += i64(limbOrZero(x, place)) + sign * i64(limbOrZero(y, place));
    setLimb(result, place, carry);
  }
  trim(result, length);
}

export function multiplyInto(result: i32, x: i32, y: i32): void {
  const length = lengthOf(y);
  for (let place = 0; place < length; place++) setLimb(result, place, 0);
  for (let i = 0; i < lengthOf(x); i++) {
    let carry: u64 = 0;
    for (let j = 0; j < length; j++, carry >>= 32) {
      carry += limbOf(x, i) * limbOf(y, j) + limbOf(result, i + j);
      setLimb(result, i + j, carry);
    }
    setLimb(result, i + length, carry);
  }
  trim(result, lengthOf(x) + length);
}

/** Takes `y * digit` from the limbs of `x` that begin at a place, and gives the digit less however much it was too large. */
function takeMultiple(x: i32, place: i32, y: i32, digit: u64): u64 {
  const length = lengthOf(y);
  let owed: u64 = 0;
  for (let i = 0; i < length; i++) {
    owed += limbOf(y, i) * digit;
    const rest = limbOf(x, place + i) - u64(u32(owed));
    setLimb(x, place + i, rest);
    owed = (owed >> 32) + (rest >> 63);
  }
  for (let top = i64(limbOf(x, place + length) - owed); top < 0; digit--) {
    let carry: u64 = 0;
    for (let i = 0; i < length; i++, carry >>= 32) {
      carry += limbOf(x, place + i) + limbOf(y, i);
      setLimb(x, place + i, carry);
    }
    top += carry;
  }
  return digit;
}

/**
 * Long division, which leaves the remainder in `x`. Both operands are first shifted until the divisor's top bit is set,
 * so that the guess at each digit is at most two too large. It gives that shift, which they keep.
 */
function divideShifted(quotient: i32, x: i32, y: i32): u64 {
  const length = lengthOf(y);
  const shift = clz(limbOf(y, length - 1)) - 32;
  multiplyAdd(x, u64(1) << shift, 0);
  multiplyAdd(y, u64(1) << shift, 0);
  const digits = max(0, lengthOf(x) - length + 1);
  setLimb(x, lengthOf(x), 0);
  for (let place = digits - 1; place >= 0; place--) {
    const top = (limbOf(x, place + length) << 32) | limbOf(x, place + length - 1);
    setLimb(quotient, place, takeMultiple(x, place, y, min(top / limbOf(y, length - 1), u64(u32.MAX_VALUE))));
  }
  trim(quotient, digits);
  trim(x, min(lengthOf(x), length));
  return shift;
}

/** A half rounds up. It spoils both operands. */
export function divideInto(quotient: i32, x: i32, y: i32): void {
  divideShifted(quotient, x, y);
  multiplyAdd(x, 2, 0);
  if (!isLess(x, y)) multiplyAdd(quotient, 1, 1);
}

/** It spoils both operands. */
export function remainderInto(result: i32, x: i32, y: i32): void {
  const shift = divideShifted(result, x, y);
  for (let place = 0; place < lengthOf(x); place++) setLimb(result, place, longOf(x, place) >> shift);
  trim(result, lengthOf(x));
}
