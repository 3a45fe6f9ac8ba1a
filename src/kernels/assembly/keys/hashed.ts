// A hash table of keys. The keys themselves are the entries, which lie in the order of their ids.
//
// A slot is zero, or the id plus one in the bits of `mask` under the rest of the hash. The hash's low bits choose a
// bucket of four slots, and what does not fit there goes to the next.
//
// A block of rows goes through short steps in which no row waits for another, so that the processor fetches the memory
// of many at once. The keys that these steps do not find are then settled one by one, in order.
import { Region } from './layout.js';
import { stirred } from './mix.js';
import { hasSameBytes, isLong, keepBytes, lengthOfLong, withoutPlace } from './text.js';

const BLOCK = 256;
/** A table with more slots than this is not all in the processor's nearer caches. */
const CACHED_SLOTS = 1 << 15;

// @inline
function hashKeys(key: i32, row: i32, end: i32, stride: i32, isText: bool): void {
  for (; row < end; row++, key += stride) {
    let hash = stirred(load<u64>(key));
    if (isText) hash = stirred(hash ^ withoutPlace(load<i64>(key, 8)));
    else for (let at = 8; at < stride; at += 8) hash = stirred(hash ^ load<u64>(key + at));
    store<u32>(row << 2, u32((hash * 0xc2b2ae3d27d4eb4f) >> 32), Region.hashes);
  }
}

// @inline
function bucketOf(hash: i32, mask: i32): i32 {
  return (hash & mask & ~3) << 2;
}

/** A bit for each slot of a bucket that has these bits of a hash. */
// @inline
function matchesIn(bucket: i32, hash: i32, mask: i32): i32 {
  const differences = v128.xor(v128.load(bucket, Region.slots), i32x4.splat(hash));
  return i32x4.bitmask(i32x4.eq(v128.and(differences, i32x4.splat(~mask)), i32x4.splat(0)));
}

// @inline
function vacanciesIn(bucket: i32): i32 {
  return i32x4.bitmask(i32x4.eq(v128.load(bucket, Region.slots), i32x4.splat(0)));
}

// @inline
function idIn(bucket: i32, ways: i32, mask: i32): i32 {
  return (load<i32>(bucket + (ctz(ways | 16) << 2), Region.slots) & mask) - 1;
}

// @inline
function occupy(bucket: i32, vacancies: i32, hash: i32, mask: i32, id: i32): void {
  store<i32>(bucket + (ctz(vacancies) << 2), (hash & ~mask) | (id + 1), Region.slots);
}

function fetchBuckets(row: i32, end: i32, mask: i32): void {
  let sum = 0;
  for (; row < end; row++) sum += load<i32>(bucketOf(load<i32>(row << 2, Region.hashes), mask), Region.slots);
  store<i32>(Region.unread, sum);
}

/** Gives each row the id that it most likely has, or -1. */
function guessIds(row: i32, end: i32, mask: i32): void {
  for (; row < end; row++) {
    const hash = load<i32>(row << 2, Region.hashes);
    const matches = matchesIn(bucketOf(hash, mask), hash, mask);
    store<i32>(row << 2, idIn(bucketOf(hash, mask), matches, mask) | ((matches - 1) >> 31), Region.ids);
  }
}

function fetchEntries(row: i32, end: i32, entries: i32, stride: i32): void {
  let sum = 0;
  for (; row < end; row++) sum += load<i32>(entries + load<i32>(row << 2, Region.ids) * stride);
  store<i32>(Region.unread, sum);
}

// @inline
function hasSameWords(key: i32, entry: i32, stride: i32, isText: bool): bool {
  let difference = load<i64>(key) ^ load<i64>(entry);
  if (isText) difference |= withoutPlace(load<i64>(key, 8)) ^ withoutPlace(load<i64>(entry, 8));
  else for (let at = 8; at < stride; at += 8) difference |= load<i64>(key + at) ^ load<i64>(entry + at);
  return difference === 0;
}

/** Whether the long strings whose words were as guessed have the bytes too. `longs` is the size of their list. */
function confirmBytes(longs: i32, entries: i32, text: i32): bool {
  let sum = 0;
  for (let at = 0; at < longs; at += 4) {
    const entry = entries + (load<i32>(load<i32>(at, Region.longRows) << 2, Region.ids) << 4);
    const start = text + load<i32>(entry, 8);
    sum += load<u8>(start) + load<u8>(start + lengthOfLong(entry) - 1);
  }
  store<i32>(Region.unread, sum);
  for (let at = 0; at < longs; at += 4) {
    const row = load<i32>(at, Region.longRows);
    if (!hasSameBytes(Region.keys + (row << 4), entries + (load<i32>(row << 2, Region.ids) << 4), text)) return false;
  }
  return true;
}

/** Lists the rows whose guess may be wrong, and gives the size of the list. */
// @inline
function listMisses(first: i32, end: i32, entries: i32, stride: i32, text: i32, isText: bool): i32 {
  let misses = 0;
  let longs = 0;
  for (let row = first; row < end; row++) {
    const id = load<i32>(row << 2, Region.ids);
    const key = Region.keys + row * stride;
    const isFound = i32(hasSameWords(key, entries + id * stride, stride, isText)) & i32(id >= 0);
    store<i32>(misses, row, Region.misses);
    misses += (isFound ^ 1) << 2;
    if (!isText) continue;
    store<i32>(longs, row, Region.longRows);
    longs += (isFound & i32(isLong(key))) << 2;
  }
  if (longs === 0 || confirmBytes(longs, entries, text)) return misses;
  for (let row = first; row < end; row++) store<i32>((row - first) << 2, row, Region.misses);
  return (end - first) << 2;
}

// @inline
function settle(
  row: i32,
  entries: i32,
  stride: i32,
  text: i32,
  mask: i32,
  size: i32,
  inserts: bool,
  isText: bool,
): i32 {
  const key = Region.keys + row * stride;
  const hash = load<i32>(row << 2, Region.hashes);
  let bucket = bucketOf(hash, mask);
  let vacancies: i32;
  while (true) {
    vacancies = vacanciesIn(bucket);
    for (let matches = matchesIn(bucket, hash, mask) & ~vacancies; matches !== 0; matches &= matches - 1) {
      const id = idIn(bucket, matches, mask);
      if (!hasSameWords(key, entries + id * stride, stride, isText)) continue;
      if (!isText || !isLong(key) || hasSameBytes(key, entries + id * stride, text)) return id;
    }
    if (vacancies !== 0) break;
    bucket = (bucket + 16) & (mask << 2);
  }
  if (!inserts) return -1;
  occupy(bucket, vacancies, hash, mask, size);
  const entry = entries + size * stride;
  for (let at = 0; at < stride; at += 8) store<i64>(entry + at, load<i64>(key + at));
  if (isText && isLong(key)) keepBytes(entry, text);
  return size;
}

// @inline
function numberBlock(
  row: i32,
  end: i32,
  entries: i32,
  stride: i32,
  text: i32,
  mask: i32,
  size: i32,
  inserts: bool,
  isText: bool,
): i32 {
  hashKeys(Region.keys + row * stride, row, end, stride, isText);
  if (mask >= CACHED_SLOTS) fetchBuckets(row, end, mask);
  guessIds(row, end, mask);
  if (mask >= CACHED_SLOTS) fetchEntries(row, end, entries, stride);
  const misses = listMisses(row, end, entries, stride, text, isText);
  for (let at = 0; at < misses; at += 4) {
    const missed = load<i32>(at, Region.misses);
    const id = settle(missed, entries, stride, text, mask, size, inserts, isText);
    store<i32>(missed << 2, id, Region.ids);
    size += i32(id === size);
  }
  return size;
}

/** Writes the id of each of the window's keys, and gives the table's new size. */
export function numberWords(count: i32, entries: i32, stride: i32, mask: i32, size: i32, inserts: bool): i32 {
  for (let row = 0; row < count; row += BLOCK) {
    const end = min(row + BLOCK, count);
    if (stride === 8) size = numberBlock(row, end, entries, 8, 0, mask, size, inserts, false);
    else size = numberBlock(row, end, entries, stride, 0, mask, size, inserts, false);
  }
  return size;
}

export function numberText(count: i32, entries: i32, text: i32, mask: i32, size: i32, inserts: bool): i32 {
  for (let row = 0; row < count; row += BLOCK) {
    size = numberBlock(row, min(row + BLOCK, count), entries, 16, text, mask, size, inserts, true);
  }
  return size;
}

/** Gives slots to the entries from `first`, which have been hashed. */
function placeHashed(first: i32, count: i32, mask: i32): void {
  for (let row = 0; row < count; row++) {
    if ((row & (BLOCK - 1)) === 0) fetchBuckets(row, min(row + BLOCK, count), mask);
    const hash = load<i32>(row << 2, Region.hashes);
    let bucket = bucketOf(hash, mask);
    while (vacanciesIn(bucket) === 0) bucket = (bucket + 16) & (mask << 2);
    occupy(bucket, vacanciesIn(bucket), hash, mask, first + row);
  }
}

/** Fills the slots of entries `[first, first + count)`, which are no more than a window's rows. */
export function placeWords(entries: i32, first: i32, count: i32, mask: i32, stride: i32): void {
  hashKeys(entries + first * stride, 0, count, stride, false);
  placeHashed(first, count, mask);
}

export function placeText(entries: i32, first: i32, count: i32, mask: i32): void {
  hashKeys(entries + (first << 4), 0, count, 16, true);
  placeHashed(first, count, mask);
}
