// Parquet's mix of runs and of packed bits, in groups of eight. Each kernel returns where its output ends.
import { writeVarint } from '../output.js';

/** A run of fewer bits than this is no smaller than its values packed, once both headers are counted. */
const LEAST_RUN_BITS = 24;

/** The lowest bits come first. It may write eight bytes more. */
function pack<T>(values: i32, count: i32, width: i32, out: i32): i32 {
  const size = i32(sizeof<T>());
  let pending: u64 = 0;
  let bits = 0;
  let at = values;
  for (const end = values + (count & ~1) * size; at < end; at += 2 * size) {
    pending |= (u64(load<T>(at)) | (u64(load<T>(at + size)) << width)) << bits;
    bits += 2 * width;
    store<u64>(out, pending);
    out += bits >> 3;
    pending >>= bits & 56;
    bits &= 7;
  }
  if (count & 1) {
    pending |= u64(load<T>(at)) << bits;
    bits += width;
  }
  store<u64>(out, pending);
  return out + ((bits + 7) >> 3);
}

/** How many of the `count` values equal the first, without a break. */
// @inline
function runLength<T>(values: i32, count: i32): i32 {
  const first = v128.splat<T>(load<T>(values));
  const size = count * i32(sizeof<T>());
  let done = 0;
  let same: i32;
  do {
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(values + done), first)));
    done += same;
  } while (same === 16 && done < size);
  return min(done, size) >> i32(alignof<T>());
}

function writePacked<T>(values: i32, count: i32, width: i32, out: i32): i32 {
  if (count === 0) return out;
  const groups = (count + 7) >> 3;
  out = writeVarint(out, (groups << 1) | 1);
  const end = out + groups * width;
  for (let at = pack<T>(values, count, width, out); at < end; at++) store<u8>(at, 0);
  return end;
}

function writeRuns<T>(values: i32, count: i32, width: i32, out: i32): i32 {
  const size = i32(sizeof<T>());
  const leastRun = max(8, LEAST_RUN_BITS / width);
  let written = 0;
  for (let i = 0; i < count;) {
    const run = runLength<T>(values + i * size, count - i);
    if (run < leastRun) {
      i += 8;
      continue;
    }
    out = writeVarint(writePacked<T>(values + written * size, i - written, width, out), run << 1);
    store<u32>(out, load<T>(values + i * size));
    out += (width + 7) >> 3;
    written = i += run;
  }
  return writePacked<T>(values + written * size, count - written, width, out);
}

/** Levels of a byte each, after the size that they take. */
export function writeLevels(levels: i32, count: i32, highest: i32, out: i32): i32 {
  const end = writeRuns<u8>(levels, count, 32 - clz(highest), out + 4);
  store<i32>(out, end - out - 4);
  return end;
}

/** Ids of a word each, after the number of bits that the largest needs. */
export function writeIds(ids: i32, count: i32, out: i32): i32 {
  let lanes = i32x4.splat(1);
  let i = 0;
  for (; i + 4 <= count; i += 4) lanes = v128.or(lanes, v128.load(ids + (i << 2)));
  const halves = i64x2.extract_lane(lanes, 0) | i64x2.extract_lane(lanes, 1);
  let all = i32(halves) | i32(halves >> 32);
  for (; i < count; i++) all |= load<i32>(ids + (i << 2));
  store<u8>(out, 32 - clz(all));
  return writeRuns<u32>(ids, count, 32 - clz(all), out + 1);
}

export function writeBooleans(values: i32, count: i32, out: i32): i32 {
  return pack<u8>(values, count, 1, out);
}
