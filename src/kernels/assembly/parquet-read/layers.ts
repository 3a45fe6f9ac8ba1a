// From the levels of a batch to the nulls and the offsets of one layer, with a bit for each of 64 entries at a time.
import { Count, Region, Status } from './layout.js';

// @inline
function sixteenFrom(at: i32, least: v128): u64 {
  return u64(i8x16.bitmask(i8x16.ge_u(v128.load(at), least)));
}

/** Which of the levels at `at` are at least `level`. */
// @inline
function reaching(at: i32, level: i32): u64 {
  const least = i8x16.splat(i8(level));
  const low = sixteenFrom(at, least) | (sixteenFrom(at + 16, least) << 16);
  return low | (sixteenFrom(at + 32, least) << 32) | (sixteenFrom(at + 48, least) << 48);
}

// @inline
function firstBits(count: i32): u64 {
  return ~u64(0) >> u64(64 - min(count, 64));
}

/** How many of the bits in `all` lie below the lowest of `some`. */
// @inline
function countBefore(all: u64, some: u64): i32 {
  return i32(popcnt(all & ~some & (some - 1)));
}

/** Writes the validity of a layer, counts its nulls, and gives its length. */
export function findNulls(depth: i32, placed: i32, defined: i32): i32 {
  const entries = load<i32>(Count.entries);
  let length = 0;
  let count = 0;
  memory.fill(Region.valid, 1, entries);
  for (let at = 0; at < entries; at += 64) {
    const goesOn = reaching(Region.repetitions + at, depth + 1);
    const begins = reaching(Region.definitions + at, placed) & ~goesOn & firstBits(entries - at);
    let nulls = begins & ~reaching(Region.definitions + at, defined);
    count += i32(popcnt(nulls));
    for (; nulls; nulls &= nulls - 1) store<u8>(length + countBefore(begins, nulls), 0, Region.valid);
    length += i32(popcnt(begins));
  }
  store<i32>(Count.nulls, count);
  return length;
}

/** Writes the offsets of a layer of lists, and gives its length. */
export function findLists(depth: i32, placed: i32, defined: i32): i32 {
  const entries = load<i32>(Count.entries);
  let to: i32 = Region.offsets;
  let count = 0;
  let wasOpen: u64 = 0;
  for (let at = 0; at < entries; at += 64) {
    const present = firstBits(entries - at);
    const goesOn = reaching(Region.repetitions + at, depth + 1) & present;
    const open = reaching(Region.definitions + at, defined + 1) & present;
    // A list that is null or empty cannot go on.
    if (goesOn & ~(open & ((open << 1) | wasOpen))) return Status.declined;
    wasOpen = open >> 63;
    const elements = open & ~reaching(Region.repetitions + at, depth + 2);
    for (let begins = reaching(Region.definitions + at, placed) & ~goesOn & present; begins; begins &= begins - 1) {
      store<i32>(to, count + countBefore(elements, begins));
      to += 4;
    }
    count += i32(popcnt(elements));
  }
  store<i32>(to, count);
  return (to - Region.offsets) >> 2;
}

/**
 * Moves values apart, to where the validity has a one. A null takes the value after it, which also suits the offsets of
 * strings, or -1 if they `areIndices`.
 */
export function spread(from: i32, width: i32, length: i32, areIndices: bool): void {
  let to: i32 = Region.spread;
  if (areIndices) {
    for (let i = 0; i < length; i++, to += 4) {
      const valid = i32(load<u8>(i, Region.valid));
      store<i32>(to, load<i32>(from) | (valid - 1));
      from += valid << 2;
    }
    return;
  }
  for (let i = 0; i <= length; i++, to += width) {
    v128.store(to, v128.load(from));
    from += width & -i32(load<u8>(i, Region.valid));
  }
}
