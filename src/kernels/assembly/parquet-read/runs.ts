// Runs of one value among runs of packed bits. Whatever is filled here may spill by up to 32 bytes.
import { Runs } from './layout.js';

export function startRuns(runs: i32, at: i32, end: i32, width: i32, most: i32): void {
  v128.store(runs, i32x4(at, 0, 0, 0));
  v128.store(runs, i32x4(end, width, most, 0), Runs.end);
}

/**
 * SIMD has no shift by lane, so each is multiplied instead. That brings its field to bit 7, wherever in its first byte
 * it begins. This gives the factors for the low three bits of each lane's first byte.
 */
// @inline
function factorsOf(places: v128): v128 {
  return i8x16.swizzle(i8x16(-128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0), places);
}

/** Fields of up to 8 bits, as bytes. */
// @inline
function unpackBytes(at: i32, bit: i32, width: i32, to: i32, end: i32): void {
  const bits = i16x8.add(i16x8.mul(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(i16(width))), i16x8.splat(i16(bit)));
  const picks = i16x8.add(i16x8.mul(i16x8.shr_u(bits, 3), i16x8.splat(0x101)), i16x8.splat(0x100));
  const factors = factorsOf(v128.or(v128.and(bits, i16x8.splat(7)), i16x8.splat(0x1000)));
  const mask = i16x8.splat(i16((i32(1) << width) - 1));
  for (; to < end; to += 8, at += width) {
    const fields = v128.and(i16x8.shr_u(i16x8.mul(i8x16.swizzle(v128.load(at), picks), factors), 7), mask);
    v128.store(to, i8x16.narrow_i16x8_u(fields, fields));
  }
}

/** Four fields of up to 25 bits from each group of eight, as words. */
// @inline
function unpackHalves(at: i32, bit: i32, width: i32, to: i32, end: i32): void {
  const bits = i32x4.add(i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(width)), i32x4.splat(bit & 7));
  const picks = i32x4.add(i32x4.mul(i32x4.shr_u(bits, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
  const factors = factorsOf(v128.or(v128.and(bits, i32x4.splat(7)), i32x4.splat(0x10101000)));
  const mask = i32x4.splat((1 << width) - 1);
  for (at += bit >> 3; to < end; to += 32, at += width)
    v128.store(to, v128.and(i32x4.shr_u(i32x4.mul(i8x16.swizzle(v128.load(at), picks), factors), 7), mask));
}

/** The widest index that is unpacked. A dictionary that needs more would not fit a workspace. */
export const MOST_INDEX_BITS = 25;

/** Fills `count` places of `1 << shift` bytes, and tells whether there were that many values. */
// @inline
function readRuns(runs: i32, to: i32, count: i32, shift: i32): bool {
  const end = load<i32>(runs, Runs.end);
  const width = load<i32>(runs, Runs.width);
  let at = load<i32>(runs, Runs.at);
  let bit = load<i32>(runs, Runs.bit);
  let left = load<i32>(runs, Runs.left);
  let repeated = load<i32>(runs, Runs.repeated);
  while (count > 0) {
    if (left === 0) {
      let header = i32(load<i8>(at++));
      for (let bits = 7; header < 0; bits += 7) {
        if (bits === 28) return false;
        header = (header & ((1 << bits) - 1)) | (i32(load<i8>(at++)) << bits);
      }
      if (header & 1) {
        left = (header >> 1) << 3;
        repeated = -1;
      } else {
        const size = (width + 7) >> 3;
        left = header >> 1;
        repeated = i32(load<u64>(at) & ((u64(1) << u64(size << 3)) - 1));
        at += size;
        if (u32(repeated) > load<u32>(runs, Runs.most)) return false;
      }
      if (at > end) return false;
    }
    const some = min(left, count);
    const last = to + (some << shift);
    if (repeated >= 0) {
      const block = shift ? i32x4.splat(repeated) : i8x16.splat(i8(repeated));
      v128.store(to, block);
      for (to += 16; to < last; to += 16) v128.store(to, block);
    } else {
      const bits = bit + some * width;
      if ((bits + 7) >> 3 > end - at) return false;
      if (shift) {
        unpackHalves(at, bit, width, to, last);
        unpackHalves(at, bit + 4 * width, width, to + 16, last);
      } else unpackBytes(at, bit, width, to, last);
      at += bits >> 3;
      bit = bits & 7;
    }
    to = last;
    left -= some;
    count -= some;
  }
  v128.store(runs, i32x4(at, bit, left, repeated));
  return true;
}

/** Levels or booleans, a byte each. A column without such levels has zeros. */
export function readBytes(runs: i32, to: i32, count: i32): bool {
  const most = load<i32>(runs, Runs.most);
  if (most === 0) memory.fill(to, 0, count);
  else if (!readRuns(runs, to, count, 0)) return false;
  // Every pattern of bits is in range.
  if ((most & (most + 1)) === 0) return true;
  let largest = i8x16.splat(0);
  v128.store(to + count, largest);
  for (let at = to; at < to + count; at += 16) largest = i8x16.max_u(largest, v128.load(at));
  return !v128.any_true(i8x16.gt_u(largest, i8x16.splat(i8(most))));
}

export function readIndices(runs: i32, to: i32, count: i32): bool {
  if (!readRuns(runs, to, count, 2)) return false;
  const end = to + (count << 2);
  let largest = i32x4.splat(0);
  v128.store(end, largest);
  for (let at = to; at < end; at += 16) largest = i32x4.max_s(largest, v128.load(at));
  return !v128.any_true(i32x4.gt_s(largest, i32x4.splat(load<i32>(runs, Runs.most))));
}
