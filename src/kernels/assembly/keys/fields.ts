// Columns as bit fields of keys. A field holds a value less its base, or zero for a null.
//
// Values lie at `from` or `to`, a `step` of bytes apart: they have 32 bits if that is four, and otherwise 64. A field
// lies in the word at `key`, and keys are a `stride` of bytes apart.
import { Region } from './layout.js';

// @inline
function valueAt(at: i32, isInt: bool): i64 {
  return isInt ? i64(load<i32>(at)) : load<i64>(at);
}

// @inline
function maskOf(bits: i32): i64 {
  return bits === 64 ? -1 : (i64(1) << bits) - 1;
}

// @inline
function pack(
  from: i32,
  step: i32,
  count: i32,
  key: i32,
  stride: i32,
  base: i64,
  shift: i64,
  isInt: bool,
  hasNulls: bool,
): i64 {
  let all: i64 = 0;
  for (let row = 0; row < count; row++, from += step, key += stride) {
    let code = valueAt(from, isInt) - base;
    if (hasNulls) code &= -i64(load<u8>(row, Region.valid));
    all |= code;
    store<i64>(key, load<i64>(key) | (code << shift));
  }
  return all;
}

/** Adds a field to keys that have zeros there. If some value does not fit, it says so, and the keys are spoilt. */
export function packField(
  from: i32,
  step: i32,
  hasNulls: bool,
  count: i32,
  key: i32,
  stride: i32,
  base: i64,
  shift: i32,
  bits: i32,
): bool {
  let all: i64;
  if (step === 4 && !hasNulls) all = pack(from, 4, count, key, stride, base, shift, true, false);
  else if (step === 4) all = pack(from, 4, count, key, stride, base, shift, true, true);
  else if (!hasNulls) all = pack(from, step, count, key, stride, base, shift, false, false);
  else all = pack(from, step, count, key, stride, base, shift, false, true);
  return (all & ~maskOf(bits)) === 0;
}

export function unpackField(
  to: i32,
  step: i32,
  count: i32,
  key: i32,
  stride: i32,
  base: i64,
  shift: i32,
  bits: i32,
): void {
  const mask = maskOf(bits);
  // The upper half of an int is overwritten by the next.
  for (let row = 0; row < count; row++, to += step, key += stride)
    store<i64>(to, ((load<i64>(key) >> shift) & mask) + base);
}

/** Sets one bit in the keys of the rows that are null. */
export function packNulls(count: i32, key: i32, stride: i32, shift: i32): void {
  for (let row = 0; row < count; row++, key += stride) {
    store<i64>(key, load<i64>(key) | (i64(load<u8>(row, Region.valid) ^ 1) << shift));
  }
}

export function unpackNulls(count: i32, key: i32, stride: i32, shift: i32): void {
  for (let row = 0; row < count; row++, key += stride) store<u8>(row, ~(load<i64>(key) >> shift) & 1, Region.valid);
}

/** The least comes out above the greatest if all are null. */
export function findRange(from: i32, step: i32, hasNulls: bool, count: i32): void {
  let least = i64.MAX_VALUE;
  let greatest = i64.MIN_VALUE;
  for (let row = 0; row < count; row++, from += step) {
    if (hasNulls && load<u8>(row, Region.valid) === 0) continue;
    least = min(least, valueAt(from, step === 4));
    greatest = max(greatest, valueAt(from, step === 4));
  }
  store<i64>(Region.range, least);
  store<i64>(Region.range, greatest, 8);
}

/** Leaves one zero and one NaN among the values. */
export function normalizeDoubles(count: i32): void {
  for (let at = 0; at < count << 3; at += 16) {
    const values = v128.load(at, Region.values);
    const withoutZeros = v128.andnot(values, f64x2.eq(values, f64x2.splat(0)));
    v128.store(
      at,
      v128.bitselect(withoutZeros, i64x2.splat(0x7ff8000000000000), f64x2.eq(values, values)),
      Region.values,
    );
  }
}
