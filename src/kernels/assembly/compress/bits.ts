// One stream of bits at a time, the lowest first.

let pending: u64 = 0;
let pendingCount = 0;
let position = 0;

export function beginBits(out: i32): void {
  pending = 0;
  pendingCount = 0;
  position = out;
}

/** The low `count` bits of `value`. Up to 56 may be put between flushes. */
// @inline
export function putBits(value: i32, count: i32): void {
  pending |= u64(value & ((1 << count) - 1)) << pendingCount;
  pendingCount += count;
}

// @inline
export function flushBits(): void {
  store<u64>(position, pending);
  position += pendingCount >> 3;
  pending >>= pendingCount & 56;
  pendingCount &= 7;
}

/** Fills the last byte with zeros, and returns where it ends. */
export function endBits(): i32 {
  flushBits();
  return position + i32(pendingCount > 0);
}

/** Ends a stream that is read backwards, from its highest bit that is set. */
export function endBitsWithMark(): i32 {
  putBits(1, 1);
  return endBits();
}

// @inline
export function highestBit(value: i32): i32 {
  return 31 - clz(value);
}
