// zstd's entropy-coded streams are read from their last bit to their first. A position counts the bits that are left,
// and may go a little below zero before that is noticed.

/** At least 57 bits, from a position up. */
// @inline
export function bitsFrom(start: i32, position: i32): u64 {
  return load<u64>(start + (position >> 3)) >> u64(position & 7);
}

/** Up to 31 bits. */
// @inline
export function lowBits(bits: u64, count: i32): i32 {
  return i32(bits) & ((1 << count) - 1);
}

/** The first position of a stream, whose last byte has a one above its bits. Negative if there is none. */
export function lastBitOf(start: i32, end: i32): i32 {
  const last = end > start ? i32(load<u8>(end - 1)) : 0;
  return last === 0 ? -1 : ((end - start - 1) << 3) + 31 - clz(last);
}
