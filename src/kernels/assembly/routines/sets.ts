// Sets of characters, in text that is valid UTF-8.
import { ask } from './answers.js';
import { Answer, CharacterSet } from './layout.js';
import { codePointAt, widthAt } from './utf8.js';

// @inline
export function beyondAscii(set: i32): i32 {
  return load<i32>(set, CharacterSet.beyondAscii);
}

/** Whether the set has the character at `at`. */
// @inline
export function has(set: i32, at: i32): bool {
  const byte: i32 = load<u8>(at);
  if (byte < 0x80) return ((i32(load<u8>(set + (byte & 15))) >> (byte >> 4)) & 1) !== 0;
  const topic = beyondAscii(set);
  return topic > 0 ? load<i32>(ask(topic, codePointAt(at)), 4 * Answer.first) !== 0 : topic === CharacterSet.all;
}

/** A bit for each byte of a block that is an ASCII member. */
// @inline
export function membersIn(set: i32, block: v128): i32 {
  const columns = i8x16.swizzle(v128.load(set), v128.and(block, i8x16.splat(15)));
  const bits = i8x16.swizzle(i64x2(0x8040201008040201, 0), i8x16.shr_u(block, 4));
  return i8x16.bitmask(i8x16.eq(v128.and(columns, bits), i8x16.splat(0))) ^ 0xffff;
}

/** The first character from `at` on that is in the set, or with `isWanted` false, that is not. `end` if there is none. */
// @inline
export function seek(set: i32, at: i32, end: i32, isWanted: bool): i32 {
  const topic = beyondAscii(set);
  const stopsBeyond = topic > 0 || (topic === CharacterSet.all) === isWanted;
  while (at < end) {
    const block = v128.load(at);
    const beyond = i8x16.bitmask(block);
    const members = membersIn(set, block);
    const stops = (isWanted ? members : ~(members | beyond) & 0xffff) | (stopsBeyond ? beyond : 0);
    at += ctz(stops | 0x10000);
    if (stops === 0) continue;
    if (topic <= 0 || at >= end || has(set, at) === isWanted) break;
    at += widthAt(at);
  }
  return min(at, end);
}
