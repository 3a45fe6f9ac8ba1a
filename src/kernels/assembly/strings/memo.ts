// Remembers the ids of strings.
//
// The entries lie one after another, each as an id, a length and the bytes, padded to eight. A null is a string of
// length -1. Bits 5 to 19 of a hash choose a bucket, which has eight ways. A way is zero, or the hash's top 12 bits
// over the place of an entry in units of eight bytes. The entry at place zero stands for none.
//
// Rows are counted in bytes of the 32-bit arrays, so the fourth row is 12.
import { Memo, Region } from './layout.js';

const BUCKET_BITS = 0xfffe0;
const PLACE_BITS = 0xfffff;
const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const PRIME: u64 = 0xc2b2ae3d27d4eb4f;
const ONES_THEN_ZEROS = memory.data<i64>([-1, -1, 0, 0]);
/** Takes a sum that only keeps the compiler from dropping the reads behind it. */
const UNREAD = memory.data(4);

/** A mask for the bytes of a block that belong to a string, which has `left` more after the block. */
// @inline
function maskFor(left: i32): v128 {
  return v128.load(ONES_THEN_ZEROS + (-left & (left >> 31)));
}

function hashRows(base: i32, row: i32, end: i32): void {
  for (; row < end; row += 4) {
    const start = load<i32>(row, Region.offsets);
    let left = select(load<i32>(row, Region.offsets + 4) - start, -1, load<u8>(row >> 2, Region.valid));
    store<i32>(row, left, Region.lengths);
    let hash = u64(u32(left));
    let at = base + start;
    do {
      left -= 16;
      const block = v128.and(v128.load(at), maskFor(left));
      hash = (rotl(hash, 29) ^ i64x2.extract_lane(block, 0)) * GOLDEN + i64x2.extract_lane(block, 1) * PRIME;
      at += 16;
    } while (left > 0);
    store<u32>(row, u32(((hash ^ (hash >> 32)) * GOLDEN) >> 32), Region.hashes);
  }
}

/** Draws the buckets into the cache: in so short a loop, the processor fetches many at once. */
function fetchBuckets(row: i32, end: i32): void {
  let sum = 0;
  for (; row < end; row += 4) sum += load<i32>(load<i32>(row, Region.hashes) & BUCKET_BITS, Region.buckets);
  store<i32>(UNREAD, sum);
}

/** Puts among the ids the address of the one entry that each string may equal. */
function locate(row: i32, end: i32): void {
  for (; row < end; row += 4) {
    const hash = load<i32>(row, Region.hashes);
    const bucket = Region.buckets + (hash & BUCKET_BITS);
    const tops = i16x8.narrow_i32x4_u(i32x4.shr_u(v128.load(bucket), 20), i32x4.shr_u(v128.load(bucket, 16), 20));
    // If no way matches, the last will do, since the bytes are compared in any case.
    const way = ctz(i16x8.bitmask(i16x8.eq(i16x8.splat(i16(hash >>> 20)), tops)) | 0x80);
    store<i32>(row, Region.entries + ((load<i32>(bucket + (way << 2)) & PLACE_BITS) << 3), Region.ids);
  }
}

/** Replaces an entry of another length with none. This is also what draws the entries into the cache. */
function checkLengths(row: i32, end: i32): void {
  for (; row < end; row += 4) {
    const length = load<i32>(load<i32>(row, Region.ids), 4);
    if (length !== load<i32>(row, Region.lengths)) store<i32>(row, Region.entries, Region.ids);
  }
}

/** Replaces each address with that entry's id, and adds the rows that have no equal entry to the missed. */
function compare(base: i32, row: i32, end: i32, misses: i32): i32 {
  for (; row < end; row += 4) {
    const entry = load<i32>(row, Region.ids);
    let at = base + load<i32>(row, Region.offsets);
    let other = entry;
    let left = load<i32>(row, Region.lengths);
    let difference = i64x2.splat(0);
    do {
      left -= 16;
      difference = v128.or(difference, v128.and(v128.xor(v128.load(at), v128.load(other, 8)), maskFor(left)));
      at += 16;
      other += 16;
    } while (left > 0);
    store<i32>(row, load<i32>(entry), Region.ids);
    store<i32>(misses << 2, row >> 2, Region.missed);
    misses += i32(v128.any_true(difference)) | i32(entry === Region.entries);
  }
  return misses;
}

/**
 * Writes the ids that are known, lists the other rows as missed, and counts those. It takes 128 rows through all the
 * steps at a time, so that what one step fetched is still in the cache for the next.
 */
export function recall(base: i32, rows: i32): i32 {
  let misses = 0;
  for (let row = 0; row < rows << 2; row += 512) {
    const end = min(row + 512, rows << 2);
    hashRows(base, row, end);
    fetchBuckets(row, end);
    locate(row, end);
    checkLengths(row, end);
    misses = compare(base, row, end, misses);
  }
  return misses;
}

/** The address of a free way for a hash. Zero if its bucket is full, or has a way with the same top bits. */
function freeWay(hash: i32): i32 {
  const bucket = Region.buckets + (hash & BUCKET_BITS);
  for (let way = bucket; way < bucket + 32; way += 4) {
    if (load<i32>(way) === 0) return way;
    if (((load<i32>(way) ^ hash) & ~PLACE_BITS) === 0) break;
  }
  return 0;
}

/** Gives the missed rows the ids that were found, and adds entries for them from byte `used`. Returns its new value. */
export function learn(base: i32, misses: i32, used: i32): i32 {
  for (let miss = 0; miss < misses << 2; miss += 4) {
    const row = load<i32>(miss, Region.missed) << 2;
    const id = load<i32>(miss, Region.found);
    store<i32>(row, id, Region.ids);
    const length = load<i32>(row, Region.lengths);
    const hash = load<i32>(row, Region.hashes);
    const way = freeWay(hash);
    const next = used + ((length + 15) & -8);
    if (way === 0 || next > Memo.entryBytes) continue;
    store<i32>(way, (hash & ~PLACE_BITS) | (used >> 3));
    const entry = Region.entries + used;
    store<i32>(entry, id);
    store<i32>(entry, length, 4);
    const at = base + load<i32>(row, Region.offsets);
    for (let copied = 0; copied < length; copied += 16) v128.store(entry + copied, v128.load(at + copied), 8);
    used = next;
  }
  return used;
}
