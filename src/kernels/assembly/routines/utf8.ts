// Steps and searches over UTF-8. Ranges are `[start, end)`, and sixteen bytes after one may be read.

/** A bit for each of the first sixteen bytes that lies before the end. */
// @inline
export function lanesOf(size: i32): i32 {
  return (1 << min(size, 16)) - 1;
}

export function isAsciiRange(at: i32, end: i32): bool {
  for (; at + 16 < end; at += 16) if (i8x16.bitmask(v128.load(at)) !== 0) return false;
  return (i8x16.bitmask(v128.load(at)) & lanesOf(end - at)) === 0;
}

// @inline
function continuesCharacter(at: i32): bool {
  return load<i8>(at) < -64;
}

/** The bytes of the character at `at`, in text that is valid. */
// @inline
export function widthAt(at: i32): i32 {
  return max(clz(~(i32(load<u8>(at)) << 24)), 1);
}

// @inline
export function codePointAt(at: i32): i32 {
  const width = widthAt(at);
  let code = i32(load<u8>(at)) & (width === 1 ? 0x7f : 0x7f >> width);
  for (let i = 1; i < width; i++) code = (code << 6) | (load<u8>(at + i) & 0x3f);
  return code;
}

// @inline
function atLeast(bytes: v128, least: u8): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(i8(least)));
}

// @inline
function equalTo(bytes: v128, byte: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(i8(byte)));
}

/** The lanes that break a rule of UTF-8, given the block before. */
// @inline
function faultsIn(before: v128, block: v128): v128 {
  const back1 = i8x16.shuffle(before, block, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  const back2 = i8x16.shuffle(before, block, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
  const back3 = i8x16.shuffle(before, block, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
  const mustContinue = v128.or(atLeast(back1, 0xc0), v128.or(atLeast(back2, 0xe0), atLeast(back3, 0xf0)));
  const misplaced = v128.xor(mustContinue, i8x16.lt_s(block, i8x16.splat(-64)));
  const neverLeads = v128.or(atLeast(block, 0xf5), equalTo(v128.or(block, i8x16.splat(1)), 0xc1));
  // Longer forms than are needed, surrogates, and what lies beyond Unicode.
  const ofThree = v128.bitselect(equalTo(back1, 0xed), equalTo(back1, 0xe0), atLeast(block, 0xa0));
  const ofFour = v128.bitselect(equalTo(back1, 0xf4), equalTo(back1, 0xf0), atLeast(block, 0x90));
  return v128.or(v128.or(misplaced, neverLeads), v128.or(ofThree, ofFour));
}

export function isUtf8Range(at: i32, end: i32): bool {
  let before = i8x16.splat(0);
  let faults = before;
  // It goes on to one zero after the end, which shows up a character that is cut short.
  for (; at <= end; at += 16) {
    const isInside = i8x16.lt_s(i64x2(0x0706050403020100, 0x0f0e0d0c0b0a0908), i8x16.splat(i8(min(end - at, 16))));
    const block = v128.and(v128.load(at), isInside);
    faults = v128.or(faults, faultsIn(before, block));
    before = block;
  }
  return !v128.any_true(faults);
}

/** A bit for each of sixteen bytes that begins a character. */
// @inline
function leadsAt(at: i32): i32 {
  return i8x16.bitmask(i8x16.ge_s(v128.load(at), i8x16.splat(-64)));
}

export function countCharacters(at: i32, end: i32): i32 {
  let count = 0;
  for (; at < end; at += 16) count += popcnt(leadsAt(at) & lanesOf(end - at));
  return count;
}

/** Where the text stands after `count` characters, or `end` if it has fewer. */
export function skipCharacters(at: i32, end: i32, count: i32): i32 {
  for (; at < end; at += 16) {
    let leads = leadsAt(at);
    if (popcnt(leads) > count) {
      for (; count > 0; count--) leads &= leads - 1;
      return min(at + ctz(leads), end);
    }
    count -= popcnt(leads);
  }
  return end;
}

/** Where the character before `at` begins. */
// @inline
export function stepBack(at: i32): i32 {
  do at--;
  while (continuesCharacter(at));
  return at;
}

// @inline
export function areEqual(a: i32, b: i32, size: i32): bool {
  for (; size > 16; size -= 16, a += 16, b += 16) if (v128.any_true(v128.xor(v128.load(a), v128.load(b)))) return false;
  return (i8x16.bitmask(i8x16.ne(v128.load(a), v128.load(b))) & lanesOf(size)) === 0;
}

/** Where the `size` bytes of `part` first stand in a range, or zero. It tests both their ends at sixteen places a step. */
export function find(at: i32, end: i32, part: i32, size: i32): i32 {
  if (size === 0) return at;
  const heads = v128.load8_splat(part);
  const tails = v128.load8_splat(part + size - 1);
  for (const last = end - size; at <= last; at += 16) {
    let places = i8x16.bitmask(v128.and(i8x16.eq(v128.load(at), heads), i8x16.eq(v128.load(at + size - 1), tails)));
    for (; places !== 0; places &= places - 1) {
      const place = at + ctz(places);
      if (place > last) return 0;
      if (areEqual(place, part, size)) return place;
    }
  }
  return 0;
}
