// Strings as keys of two words.
//
//   up to 15 bytes   the bytes, zeros, and the length in the last byte, which is 16 for a null
//   longer           a hash of 64 bits; the place of the bytes in 32 bits, the length in 31, and a one
//
// The place is an address in a window's keys, and counts from the start of the table's text in its entries.
import { Region } from './layout.js';
import { stirred } from './mix.js';

const SHORTEST_LONG = 16;
const NULL_MARK = 16;
const ONES_THEN_ZEROS = memory.data<i64>([-1, -1, 0, 0]);

/** The last sixteen bytes overlap those before them. */
// @inline
function hashOfLong(at: i32, length: i32): u64 {
  const last = at + length - 16;
  let left: u64 = 0;
  let right: u64 = 0;
  for (; at < last; at += 16) {
    left = stirred(left ^ load<u64>(at));
    right = stirred(right ^ load<u64>(at, 8));
  }
  return stirred(stirred(left ^ load<u64>(last)) + right) ^ load<u64>(last, 8) ^ rotl(right, 23);
}

// @inline
function describeShort(base: i32, offsets: i32, valid: i32, count: i32, isChosen: bool, hasNulls: bool): i32 {
  let longs = 0;
  for (let i = 0; i < count; i++) {
    const row = isChosen ? load<i32>(i << 2, Region.rows) : i;
    const present = hasNulls ? -i32(load<u8>(valid + row)) : -1;
    const start = load<i32>(offsets + (row << 2));
    const length = (load<i32>(offsets + (row << 2), 4) - start) & present;
    const bytes = v128.and(
      v128.load(select(base + start, 0, present)),
      v128.load(ONES_THEN_ZEROS + 16 - (length & 15)),
    );
    v128.store(i << 4, i8x16.replace_lane(bytes, 15, i8(length | (NULL_MARK & ~present))), Region.keys);
    store<i32>(longs, i, Region.longRows);
    longs += i32(length >= SHORTEST_LONG) << 2;
  }
  return longs;
}

/**
 * Makes the window's keys of strings that lie at `base` plus their offsets. `valid` is zero without nulls; otherwise
 * the byte before it is a zero, for a chosen row of -1.
 */
export function describeText(base: i32, offsets: i32, valid: i32, count: i32, isChosen: bool): void {
  let longs: i32;
  if (isChosen && valid !== 0) longs = describeShort(base, offsets, valid, count, true, true);
  else if (isChosen) longs = describeShort(base, offsets, 0, count, true, false);
  else if (valid !== 0) longs = describeShort(base, offsets, valid, count, false, true);
  else longs = describeShort(base, offsets, 0, count, false, false);
  for (let at = 0; at < longs; at += 4) {
    const i = load<i32>(at, Region.longRows);
    const bounds = offsets + ((isChosen ? load<i32>(i << 2, Region.rows) : i) << 2);
    const length = load<i32>(bounds, 4) - load<i32>(bounds);
    store<u64>(i << 4, hashOfLong(base + load<i32>(bounds), length), Region.keys);
    store<i32>(i << 4, base + load<i32>(bounds), Region.keys + 8);
    store<i32>(i << 4, length | i32.MIN_VALUE, Region.keys + 12);
  }
}

// @inline
export function isLong(key: i32): bool {
  return load<i32>(key, 12) < 0;
}

// @inline
export function lengthOfLong(key: i32): i32 {
  return load<i32>(key, 12) & i32.MAX_VALUE;
}

/** A key's second word without the place, which equal strings do not share. */
// @inline
export function withoutPlace(word: i64): i64 {
  return word & ~((word >> 63) >>> 32);
}

/** Whether a long key has the bytes of an entry of its length. Equal hashes nearly always mean so: it does not stop early. */
// @inline
export function hasSameBytes(key: i32, entry: i32, text: i32): bool {
  const mine = load<i32>(key, 8);
  const other = text + load<i32>(entry, 8);
  const last = lengthOfLong(key) - 16;
  let difference = v128.xor(v128.load(mine + last), v128.load(other + last));
  for (let at = 0; at < last; at += 16)
    difference = v128.or(difference, v128.xor(v128.load(mine + at), v128.load(other + at)));
  return !v128.any_true(difference);
}

// @inline
function copyBlocks(to: i32, from: i32, length: i32): void {
  for (let at = 0; at < length; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Moves the bytes of a new, long entry to the table's text. */
// @inline
export function keepBytes(entry: i32, text: i32): void {
  const place = load<i32>(Region.textSize);
  copyBlocks(text + place, load<i32>(entry, 8), lengthOfLong(entry));
  store<i32>(entry, place, 8);
  store<i32>(Region.textSize, place + lengthOfLong(entry));
}

// @inline
function lengthOf(key: i32): i32 {
  return select(lengthOfLong(key), load<u8>(key, 15) & 15, isLong(key));
}

/** For the window's ids: their validity, and among the rows where each string ends, counting on from `size`. */
export function measureText(entries: i32, count: i32, size: f64): f64 {
  let end = i64(size);
  for (let i = 0; i < count; i++) {
    const entry = entries + (load<i32>(i << 2, Region.ids) << 4);
    end += lengthOf(entry);
    store<i32>(i << 2, i32(end), Region.rows);
    store<u8>(i, load<u8>(entry, 15) !== NULL_MARK, Region.valid);
  }
  return f64(end);
}

/** Writes the strings of the window's ids end to end, as many as fit before `limit`, and counts them. */
export function copyText(entries: i32, text: i32, count: i32, to: i32, limit: i32): i32 {
  for (let i = 0; i < count; i++) {
    const entry = entries + (load<i32>(i << 2, Region.ids) << 4);
    const length = lengthOf(entry);
    if (length > limit - to) return i;
    if (isLong(entry)) copyBlocks(to, text + load<i32>(entry, 8), length);
    else v128.store(to, v128.load(entry));
    to += length;
  }
  return count;
}
