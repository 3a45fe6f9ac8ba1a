// Aggregates over frames `[starts[i], ends[i])`, whose edges only move forwards. `valid` is zero if there are no nulls.
// `work` has eight bytes for each value, and eight more.
import { KeyKind } from '../sort/layout.js';
import { numberWord } from '../sort/words.js';
import { intAt, setInt } from './rows.js';

const DECLINED = -1;
/** Up to this many doubles are added afresh for each frame, from first to last. */
const NARROW_FRAME = 48;

// @inline
function flagAt(valid: i32, row: i32): i32 {
  return valid ? i32(load<u8>(valid + row)) : 1;
}

/** Each count begins at `seed`. `present` is one where it is above zero. */
export function countFrames(
  counts: i32,
  present: i32,
  work: i32,
  valid: i32,
  length: i32,
  starts: i32,
  ends: i32,
  frames: i32,
  seed: f64,
): i32 {
  setInt(work, 0, 0);
  for (let row = 0, count = 0; row < length; row++) setInt(work, row + 1, (count += flagAt(valid, row)));
  for (let i = 0; i < frames; i++) {
    const inFrame = intAt(work, intAt(ends, i)) - intAt(work, intAt(starts, i));
    const count = i64(seed) + (inFrame & ~(inFrame >> 31));
    store<i64>(counts + (i << 3), count);
    store<u8>(present + i, u8(count > 0));
  }
  return 0;
}

/** Integers of `width` bytes, as differences of running totals. It declines unless every total is far within 64 bits. */
export function sumIntegerFrames(
  totals: i32,
  work: i32,
  values: i32,
  width: i32,
  valid: i32,
  length: i32,
  starts: i32,
  ends: i32,
  frames: i32,
  seedLow: i32,
  seedHigh: i32,
): i32 {
  const seed = (i64(seedHigh) << 32) | i64(u32(seedLow));
  let magnitudes = seed ^ (seed >> 63);
  let total: i64 = 0;
  store<i64>(work, 0);
  for (let row = 0, at = values; row < length; row++, at += width) {
    const mask = -i64(flagAt(valid, row));
    const value = (width === 4 ? i64(load<i32>(at)) : load<i64>(at)) & mask;
    if (width === 16 && (load<i64>(at, 8) & mask) !== value >> 63) return DECLINED;
    total += value;
    magnitudes |= (value ^ (value >> 63)) | (total ^ (total >> 63));
    store<i64>(work + (row << 3), total, 8);
  }
  if (magnitudes >> 60 !== 0) return DECLINED;
  for (let i = 0; i < frames; i++) {
    const start = intAt(starts, i);
    const end = max(intAt(ends, i), start);
    store<i64>(totals + (i << 3), seed + load<i64>(work + (end << 3)) - load<i64>(work + (start << 3)));
  }
  return 0;
}

// @inline
function doubleAt(values: i32, valid: i32, row: i32): f64 {
  return reinterpret<f64>(load<i64>(values + (row << 3)) & -i64(flagAt(valid, row)));
}

/**
 * Nothing is ever subtracted, which would lose digits. A wide frame that has moved is a tail of the rows before
 * `middle`, whose totals are in `work`, and then the rest.
 */
export function sumDoubleFrames(
  totals: i32,
  work: i32,
  values: i32,
  valid: i32,
  starts: i32,
  ends: i32,
  frames: i32,
  seed: f64,
): i32 {
  let middle = 0;
  let restEnd = 0;
  let rest = seed;
  for (let i = 0; i < frames; i++) {
    const start = intAt(starts, i);
    const end = intAt(ends, i);
    if (start > middle) {
      middle = restEnd = end - start > NARROW_FRAME && i > 0 && start < intAt(ends, i - 1) ? end : start;
      rest = 0;
      let tail = 0.0;
      for (let row = middle - 1; row >= start; row--)
        store<f64>(work + (row << 3), (tail += doubleAt(values, valid, row)));
    }
    for (; restEnd < end; restEnd++) rest += doubleAt(values, valid, restEnd);
    store<f64>(totals + (i << 3), start < middle ? load<f64>(work + (start << 3)) + rest : rest);
  }
  return 0;
}

/** In place, from 64-bit totals or from doubles. */
export function averageDoubles(totals: i32, counts: i32, frames: i32, areIntegers: i32): i32 {
  for (let at = 0; at < frames << 3; at += 8) {
    const total = areIntegers ? f64(load<i64>(totals + at)) : load<f64>(totals + at);
    store<f64>(totals + at, total / f64(load<i64>(counts + at)));
  }
  return 0;
}

/** In place: `total * unit / count`, with halves rounded away from zero. */
export function averageDecimals(totals: i32, counts: i32, frames: i32, unit: i32): i32 {
  const most = (i64.MAX_VALUE >> 1) / unit;
  for (let at = 0; at < frames << 3; at += 8) {
    const total = load<i64>(totals + at);
    const count = max(load<i64>(counts + at), 1);
    const sign = total >> 63;
    const size = (total ^ sign) - sign;
    if (size > most) return DECLINED;
    store<i64>(totals + at, (i64(u64(size * unit + (count >> 1)) / u64(count)) ^ sign) - sign);
  }
  return 0;
}

/** Lays 64-bit digits out in `width` bytes each. It declines if one is not below `10 ** precision`. */
export function putDecimals(result: i32, digits: i32, count: i32, width: i32, precision: i32): i32 {
  let limit = i64.MAX_VALUE;
  if (precision <= 18) for (limit = 1; precision > 0; precision--) limit *= 10;
  for (let i = 0; i < count; i++, result += width) {
    const value = load<i64>(digits + (i << 3));
    if (value >= limit || value <= -limit) return DECLINED;
    store<i64>(result, value);
    if (width === 16) store<i64>(result, value >> 63, 8);
  }
  return 0;
}

// @inline
function orderAt(kind: i32, values: i32, row: i32, flip: u64): u64 {
  return (
    (kind === KeyKind.wide ? load<u64>(values + (row << 4)) ^ (u64(1) << 63) : numberWord(kind, values, row)) ^ flip
  );
}

/** The first row with each frame's greatest or least value, or -1. `work` is a queue of rows that may yet lead. */
export function findFrameLeaders(
  leaders: i32,
  work: i32,
  values: i32,
  kind: i32,
  valid: i32,
  starts: i32,
  ends: i32,
  frames: i32,
  seeksLeast: i32,
): i32 {
  const flip = u64(-i64(seeksLeast));
  for (let i = 0, head = 0, tail = 0, next = 0; i < frames; i++) {
    const start = intAt(starts, i);
    while (head < tail && intAt(work, head) < start) head++;
    next = max(next, start);
    for (const end = intAt(ends, i); next < end; next++) {
      if (flagAt(valid, next) === 0) continue;
      const at = values + (next << 4);
      if (kind === KeyKind.wide && load<i64>(at, 8) !== load<i64>(at) >> 63) return DECLINED;
      const value = orderAt(kind, values, next, flip);
      while (head < tail && orderAt(kind, values, intAt(work, tail - 1), flip) < value) tail--;
      setInt(work, tail++, next);
    }
    setInt(leaders, i, head < tail ? intAt(work, head) : -1);
  }
  return 0;
}
