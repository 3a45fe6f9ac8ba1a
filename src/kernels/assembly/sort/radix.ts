// Sorts items as unsigned numbers. Those with equal keys must be in order already.
import { Sorting } from './layout.js';

/** Up to this many items, insertion beats counting. */
const SHORT_BYTES = 24 * 8;

/** Gives up, and says so, once items have moved more than `allowance` bytes each. */
function insertionSort(start: i32, end: i32, allowance: i32): bool {
  let credit: i64 = 64 * allowance;
  let greatest = load<u64>(start);
  for (let next = start + 8; next < end; next += 8) {
    const item = load<u64>(next);
    if (item > greatest) {
      greatest = item;
      continue;
    }
    let at = next;
    do {
      store<u64>(at, load<u64>(at - 8));
      at -= 8;
    } while (at > start && load<u64>(at - 8) > item);
    store<u64>(at, item);
    credit -= next - at;
    if (credit + i64(next - start) * (allowance >> 3) < 0) return false;
  }
  return true;
}

/** The bits in which the items differ, or none if they are in order. */
function bitsToSort(start: i32, end: i32): u64 {
  let at = start + 8;
  while (at < end && load<u64>(at) > load<u64>(at - 8)) at += 8;
  if (at >= end) return 0;
  const first = v128.load64_splat(start);
  let bits = v128.xor(v128.load(end - 16), first);
  for (at = start; at + 16 < end; at += 16) bits = v128.or(bits, v128.xor(v128.load(at), first));
  return u64(i64x2.extract_lane(bits, 0) | i64x2.extract_lane(bits, 1));
}

/** Orders the items by one digit, and leaves in `counts` the offset at which each digit's items end. */
function distribute(start: i32, end: i32, spare: i32, counts: i32, shift: u64, digits: i32): void {
  const mask = digits - 1;
  const countsEnd = counts + (digits << 2);
  for (let at = counts; at < countsEnd; at += 16) v128.store(at, i32x4.splat(0));
  for (let at = start; at < end; at += 8) {
    const slot = counts + ((i32(load<u64>(at) >> shift) & mask) << 2);
    store<i32>(slot, load<i32>(slot) + 8);
  }
  for (let at = counts, sum = 0; at < countsEnd; at += 4) {
    const size = load<i32>(at);
    store<i32>(at, sum);
    sum += size;
  }
  for (let at = start; at < end; at += 8) {
    const item = load<u64>(at);
    const slot = counts + ((i32(item >> shift) & mask) << 2);
    const offset = load<i32>(slot);
    store<u64>(spare + offset, item);
    store<i32>(slot, offset + 8);
  }
  memory.copy(start, spare, end - start);
}

/** By the most significant digit first. Neighbouring short buckets are finished together, by insertion. */
function radixSort(start: i32, end: i32, spare: i32, counts: i32, keyMask: u64): void {
  const differing = bitsToSort(start, end) & keyMask;
  if (differing === 0) return;
  const top = 64 - i32(clz(differing));
  const span = top - i32(ctz(differing));
  const bits = min(span, min(33 - clz((end - start) >> 3), i32(Sorting.digitBits)));
  distribute(start, end, spare, counts, u64(top - bits), 1 << bits);
  if (bits === span) return;
  const countsEnd = counts + (4 << bits);
  let unsorted = start;
  for (let slot = counts, from = start; slot < countsEnd; slot += 4) {
    const to = start + load<i32>(slot);
    if (to - from > SHORT_BYTES) {
      if (from - unsorted > 8) insertionSort(unsorted, from, SHORT_BYTES);
      radixSort(from, to, spare, countsEnd, keyMask);
      unsorted = to;
    }
    from = to;
  }
  insertionSort(unsorted, end, SHORT_BYTES);
}

/** Insertion is tried first, since rows often come in order by their first key, a few to each value. */
export function sortItems(start: i32, end: i32, spare: i32, counts: i32, keyMask: u64): void {
  if (!insertionSort(start, end, end - start > SHORT_BYTES ? 32 : SHORT_BYTES))
    radixSort(start, end, spare, counts, keyMask);
}
