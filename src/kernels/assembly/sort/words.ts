// A value is a sequence of 64-bit words that sort, unsigned, as the values do. A `level` is a byte offset in the value.
import { Key, KeyKind } from './layout.js';

const SIGN: u64 = u64(1) << 63;
/** The bytes of text in a word. */
export const TEXT_STEP = 7;
/** Keeps the words of text apart from those that stand for nulls. */
const LENGTH_BIAS = 2;
/** For each length, the byte of text that each byte of a word takes. 0xff gives a zero. */
const TEXT_PICKS = memory.data<u32>([
  0xffffffff, 0xffffffff, 0xffffffff, 0x00ffffff, 0xffffffff, 0x0001ffff, 0xffffffff, 0x000102ff, 0xffffffff,
  0x00010203, 0x04ffffff, 0x00010203, 0x0405ffff, 0x00010203, 0x040506ff, 0x00010203, 0x040506ff, 0x00010203,
]);

// @inline
export function intAt(array: i32, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

// @inline
export function isNull(key: i32, row: i32): bool {
  const valid = load<i32>(key, Key.valid);
  return valid !== 0 && load<u8>(valid + row) === 0;
}

// @inline
export function placeOf(key: i32, row: i32): i32 {
  const indices = load<i32>(key, Key.indices);
  return indices ? intAt(indices, row) : row;
}

/** All ones if the key descends. */
// @inline
export function flipOf(key: i32): u64 {
  return u64(-i64(load<i32>(key, Key.descending)));
}

// @inline
export function intWord(values: i32, place: i32): u64 {
  return u64(i64(intAt(values, place))) ^ SIGN;
}

// @inline
export function signedWord(address: i32): u64 {
  return load<u64>(address) ^ SIGN;
}

/** There is one zero, and one NaN, which is greatest. */
// @inline
export function doubleWord(values: i32, place: i32): u64 {
  const value = load<f64>(values + (place << 3));
  const bits = select(reinterpret<i64>(value + 0), i64(0x7ff8) << 48, value === value);
  return u64(bits) ^ (u64(bits >> 63) | SIGN);
}

/** V8 makes a branch of `min`, which lengths would often mislead. */
// @inline
export function lesser(a: i32, b: i32): i32 {
  return b + ((a - b) & ((a - b) >> 31));
}

/** Seven of the `left` bytes at `address`, then how many there are (eight standing for more). */
// @inline
export function textWord(address: i32, left: i32): u64 {
  const count = lesser(left, TEXT_STEP + 1);
  const picked = i8x16.swizzle(v128.load64_zero(address), v128.load64_zero(TEXT_PICKS + (count << 3)));
  return u64(i64x2.extract_lane(picked, 0)) | u64(count + LENGTH_BIAS);
}

/** The first word of a number. */
// @inline
export function numberWord(kind: i32, values: i32, place: i32): u64 {
  if (kind === KeyKind.int) return intWord(values, place);
  if (kind === KeyKind.double) return doubleWord(values, place);
  return signedWord(kind === KeyKind.long ? values + (place << 3) : values + (place << 4) + 8);
}

/** How many bytes are the same at two addresses, up to `most`. */
// @inline
export function sharedBytes(left: i32, right: i32, most: i32): i32 {
  let count = 0;
  for (; count < most; count += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(left + count), v128.load(right + count)));
    if (differing === 0) continue;
    count += ctz(differing);
    break;
  }
  return min(count, most);
}

// @inline
function compareWords(left: u64, right: u64): i32 {
  return i32(left > right) - i32(left < right);
}

/** The order of two values, of which the bytes before `level` are known to be the same. */
// @inline
export function compareValues(key: i32, left: i32, right: i32, level: i32): i32 {
  const kind = load<i32>(key, Key.kind);
  const values = load<i32>(key, Key.values);
  if (kind === KeyKind.constant || left === right) return 0;
  if (kind !== KeyKind.text) {
    const order = compareWords(numberWord(kind, values, left), numberWord(kind, values, right));
    if (order !== 0 || kind !== KeyKind.wide) return order;
    return compareWords(load<u64>(values + (left << 4)), load<u64>(values + (right << 4)));
  }
  const offsets = load<i32>(key, Key.offsets);
  const a = intAt(offsets, left) + level;
  const b = intAt(offsets, right) + level;
  const aLength = intAt(offsets, left + 1) - a;
  const bLength = intAt(offsets, right + 1) - b;
  const shorter = min(aLength, bLength);
  const shared = sharedBytes(values + a, values + b, shorter);
  if (shared === shorter) return aLength - bLength;
  return i32(load<u8>(values + a + shared)) - i32(load<u8>(values + b + shared));
}
