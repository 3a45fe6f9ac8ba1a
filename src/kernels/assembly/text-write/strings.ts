import { copy } from '../output.js';
import { copyNull, isNull, nullLength, put } from './copy.js';
import { Check, Mark, Most, Region } from './layout.js';

/** A bit for each byte of the block that is in the set, or is above ASCII when `high` has all its bits. */
// @inline
function membersOf(block: v128, set: v128, high: i32): i32 {
  const rows = i8x16.swizzle(set, v128.and(block, i8x16.splat(15)));
  const bits = i8x16.swizzle(i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0), i8x16.shr_u(block, 4));
  return (i8x16.bitmask(i8x16.eq(v128.and(rows, bits), i8x16.splat(0))) ^ 0xffff) | (i8x16.bitmask(block) & high);
}

/** Copies as far as the first member of the set, and returns its place, which may be `end` or past it. */
// @inline
function copyPlain(to: i32, from: i32, end: i32, set: v128, high: i32): i32 {
  let plain: i32;
  do {
    const block = v128.load(from);
    v128.store(to, block);
    plain = ctz(membersOf(block, set, high) | 0x10000);
    from += plain;
    to += plain;
  } while (plain === 16 && from < end);
  return from;
}

/** Returns where the text ends, or zero if it is odd. */
// @inline
function putQuoted(to: i32, from: i32, end: i32, high: i32): i32 {
  const escaped = v128.load(Region.escaped);
  let at = put(to, load<u8>(Region.quote));
  while (true) {
    const stop = min(end, copyPlain(at, from, end, escaped, high));
    at += stop - from;
    if (stop === end) break;
    const byte = i32(load<u8>(stop));
    if (byte > 0x7f) return 0;
    const escape = load<u64>(byte << 3, Region.escapes);
    store<u64>(at, escape);
    at += i32(escape >> 56);
    from = stop + 1;
  }
  return put(at, load<u8>(Region.quote));
}

// @inline
function mayMislead(start: u32, last: u32): bool {
  const isBlank = max(start & 0xff, last) <= 0x20;
  // `sep=`, a byte-order mark, and the same mark read as Latin-1. The first and the last may be in either case.
  return isBlank || (start | 0x202020) === 0x3d706573 || start << 8 === 0xbfbbef00 || (start | 0x2000) === 0xbbc2afc3;
}

// @inline
function hasOddEnd(from: i32, end: i32, checks: i32, comment: i32): bool {
  const first = i32(load<u8>(from));
  const last = i32(load<u8>(end - 1));
  if ((load<u8>(first, Region.marks) & Mark.oddFirst) | (load<u8>(last, Region.marks) & Mark.oddLast)) return true;
  if (checks & Check.cuts && ((first & 0xc0) === 0x80 || (load<u8>(end) & 0xc0) === 0x80)) return true;
  return first === comment || ((checks & Check.misleading) !== 0 && mayMislead(load<u32>(from), last));
}

/** A string lies at `base` plus its offset. One that begins with the byte `comment` is odd, as is one that may not fit. */
export function strings(
  row: i32,
  rows: i32,
  ends: i32,
  valid: i32,
  offsets: i32,
  base: i32,
  checks: i32,
  comment: i32,
  limit: i32,
): i32 {
  const special = v128.load(Region.special);
  const quotesAll = load<bool>(Region.quotesAll);
  const high = checks & Check.ascii ? 0xffff : 0;
  const last = limit - nullLength(ends);
  for (let at = load<i32>(ends + (row << 2)); row < rows; row++) {
    const from = base + load<i32>(offsets + (row << 2));
    const end = base + load<i32>(offsets + (row << 2), 4);
    if (at + (end - from) * Most.escapeBytes > last) break;
    if (isNull(valid, row)) at = copyNull(at, ends);
    else if (from === end) {
      if (load<i32>(Region.emptyLength) < 0) break;
      at = copy(at, Region.empty, load<i32>(Region.emptyLength));
    } else {
      if (hasOddEnd(from, end, checks, comment)) break;
      const stop = quotesAll ? from : copyPlain(at, from, end, special, high);
      if (stop >= end) at += end - from;
      else if (quotesAll || load<u8>(load<u8>(stop), Region.marks) & Mark.quoted) at = putQuoted(at, from, end, high);
      else break;
      if (at === 0) break;
    }
    store<i32>(ends + (row << 2), at, 4);
  }
  return row;
}
