// Masks have a bit for each byte of a block, the first byte's lowest.

/** Joins four comparisons of sixteen bytes each. */
// @inline
export function maskOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

// @inline
export function matches(a: v128, b: v128, c: v128, d: v128, marks: v128): u64 {
  return maskOf(i8x16.eq(a, marks), i8x16.eq(b, marks), i8x16.eq(c, marks), i8x16.eq(d, marks));
}

/** The bits before the first that is set: all of them if none is. */
// @inline
export function before(mask: u64): u64 {
  return ~mask & (mask - 1);
}

/**
 * From each odd-numbered bit up to the next.
 *
 *   .1...1..1..  →  .1111...111
 */
// @inline
export function spans(mask: u64): u64 {
  mask ^= mask << 1;
  mask ^= mask << 2;
  mask ^= mask << 4;
  mask ^= mask << 8;
  mask ^= mask << 16;
  return mask ^ (mask << 32);
}

/**
 * The escapes that are not themselves escaped.
 *
 *   .111..1.  →  .1.1..1.
 */
// @inline
export function leadsOf(escapes: u64): u64 {
  let leads: u64 = 0;
  while (escapes !== 0) {
    const lead = escapes & -escapes;
    leads |= lead;
    escapes &= ~(lead | (lead << 1));
  }
  return leads;
}
