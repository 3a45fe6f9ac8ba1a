// Functions that replace characters one by one. An answer has a length in bytes, or -1, and then up to eight bytes.
import { Byte } from '../../../values/byte.js';
import { ask } from './answers.js';
import { Answer } from './layout.js';
import { decline, eachText, endOf, first, given, hasRoom, isAscii, readCharacters, second, startOf } from './rows.js';
import { codePointAt, widthAt } from './utf8.js';

const UPPER_A = 0x41;
const MOST_ANSWER_BYTES = 8;

/** Writes what a topic makes of the character at `at`. */
// @inline
function putAnswer(to: i32, topic: i32, at: i32): i32 {
  const answer = ask(topic, codePointAt(at));
  const size = load<i32>(answer, 4 * Answer.first);
  store<i64>(to, load<i64>(answer, 4 * Answer.second));
  return to + (size < 0 ? decline() : size);
}

/** Flips the case of the 26 letters from `from` on, and asks the topic about what is not ASCII. */
// @inline
function putRecased(to: i32, at: i32, end: i32, from: i32, topic: i32): i32 {
  while (at < end) {
    const block = v128.load(at);
    const isLetter = i8x16.lt_u(i8x16.sub(block, i8x16.splat(i8(from))), i8x16.splat(26));
    v128.store(to, v128.xor(block, v128.and(isLetter, i8x16.splat(0x20))));
    const plain = min(isAscii ? 16 : ctz(i8x16.bitmask(block) | 0x10000), end - at);
    to += plain;
    for (at += plain; at < end && load<i8>(at) < 0; at += widthAt(at)) to = putAnswer(to, topic, at);
  }
  return to;
}

// @inline
function hasRoomForAnswers(to: i32): bool {
  return hasRoom(to, i64(endOf(0) - startOf(0)) * MOST_ANSWER_BYTES);
}

export function recase(firstLetter: i32, topic: i32): i32 {
  given(firstLetter, topic);
  readCharacters();
  return eachText((to: i32): i32 => (hasRoomForAnswers(to) ? putRecased(to, startOf(0), endOf(0), first, second) : to));
}

export function initcap(title: i32, lower: i32): i32 {
  given(title, lower);
  readCharacters();
  return eachText((to: i32): i32 => {
    if (!hasRoomForAnswers(to)) return to;
    for (let at = startOf(0), end = endOf(0), beginsWord = true; at < end;) {
      const byte: i32 = load<u8>(at);
      if (byte < 0x80) {
        store<u8>(to++, byte ^ (i32(u32(byte - select(Byte.lowerA, UPPER_A, beginsWord)) < 26) << 5));
        at++;
      } else {
        to = putAnswer(to, beginsWord ? first : second, at);
        at += widthAt(at);
      }
      beginsWord = byte === Byte.space;
    }
    return to;
  });
}

/** `ascii` has what each ASCII character becomes: one byte, or -1 if the topic must be asked. */
export function translate(ascii: i32, topic: i32): i32 {
  given(ascii, topic);
  readCharacters();
  return eachText((to: i32): i32 => {
    if (!hasRoomForAnswers(to)) return to;
    for (let at = startOf(0), end = endOf(0); at < end; at += widthAt(at)) {
      const byte = load<i8>(at) < 0 ? -1 : i32(load<i8>(first + load<u8>(at)));
      if (byte < 0) to = putAnswer(to, second, at);
      else store<u8>(to++, byte);
    }
    return to;
  });
}
