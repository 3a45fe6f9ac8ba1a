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

/** Outside lists every entry is a row, so each level gives a flag. */
function findNullRows(entries: i32, defined: i32): i32 {
  const least = i8x16.splat(i8(defined));
  let count = 0;
  v128.store(Region.definitions + entries, least);
  for (let at = 0; at < entries; at += 16) {
    const isNull = i8x16.lt_u(v128.load(at, Region.definitions), least);
    v128.store(at, i8x16.add(isNull, i8x16.splat(1)), Region.valid);
    count += popcnt(i8x16.bitmask(isNull));
  }
  return count;
}

/** Writes the validity of a layer, counts its nulls, and gives its length. */
export function findNulls(depth: i32, placed: i32, defined: i32): i32 {
  const entries = load<i32>(Count.entries);
  if (placed === 0 && entries === load<i32>(Count.rows)) {
    store<i32>(Count.nulls, findNullRows(entries, defined));
    return entries;
  }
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

/** For each four flags, the bytes that bring each row's value to it from among four without nulls. */
const PICKS = i32(memory.data(16 * 16, 16));

function fillPicks(): void {
  for (let flags = 0; flags < 16; flags++) {
    for (let row = 0; row < 4; row++)
      store<i32>(PICKS + 16 * flags + 4 * row, 0x03020100 + 0x04040404 * popcnt(flags & ((1 << row) - 1)));
  }
}

/** Of four bytes each, four rows at a time. `nulls` is ored into those that have no value. */
function spreadWords(from: i32, length: i32, nulls: v128): void {
  if (load<i32>(PICKS) === 0) fillPicks();
  for (let row = 0; row <= length; row += 4) {
    const isNull = i32x4.eq(i32x4.extend_low_i16x8_u(v128.load8x8_u(row, Region.valid)), i32x4.splat(0));
    const flags = i32x4.bitmask(isNull) ^ 15;
    const values = i8x16.swizzle(v128.load(from), v128.load(PICKS + (flags << 4)));
    v128.store(row << 2, v128.or(values, v128.and(isNull, nulls)), Region.spread);
    from += popcnt(flags) << 2;
  }
}

/** Four rows at a time, whose places follow from the sums of their flags. */
function spreadLongs(from: i32, length: i32): void {
  for (let row = 0; row < length; row += 4) {
    const ends = (load<u32>(row, Region.valid) & 0x01010101) * 0x08080808;
    store<i64>(row << 3, load<i64>(from), Region.spread);
    store<i64>(row << 3, load<i64>(from + (ends & 255)), Region.spread + 8);
    store<i64>(row << 3, load<i64>(from + ((ends >> 8) & 255)), Region.spread + 16);
    store<i64>(row << 3, load<i64>(from + ((ends >> 16) & 255)), Region.spread + 24);
    from += ends >> 24;
  }
}

/**
 * Moves values apart, to where the validity has a one. A null takes the value after it, which also suits the offsets of
 * strings, or -1 if they `areIndices`.
 */
export function spread(from: i32, width: i32, length: i32, areIndices: bool): void {
  if (width === 4) return spreadWords(from, length, i32x4.splat(-i32(areIndices)));
  let to: i32 = Region.spread;
  // A huge value under the last nulls would turn arithmetic from its quickest loops.
  memory.fill(from + load<i32>(Count.values) * width, 0, 16);
  if (width === 8) return spreadLongs(from, length);
  for (let i = 0; i <= length; i++, to += width) {
    v128.store(to, v128.load(from));
    from += width & -i32(load<u8>(i, Region.valid));
  }
}
