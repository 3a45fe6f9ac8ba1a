// What values stand for as text. Each function writes from `to`, and leaves where it stopped in `written`.
import { Byte } from '../../../values/byte.js';
import { byteAt, escapedByte, escapedUnit, fractionEnd, integerEnd, plainBytes, stringEnd } from './scan.js';

export let written = 0;

/** By how many bytes follow the first. */
const UTF8_MARKS = memory.data<u32>([0, 0xc080, 0xe08080, 0xf0808080]);

// @inline
function putCodePoint(code: i32, to: i32): i32 {
  const following = i32(code >= 0x80) + i32(code >= 0x800) + i32(code >= 0x10000);
  // Six bits to a byte with the last lowest, then the marks, and the bytes turned round.
  const spread = (code & 0x3f) | ((code << 2) & 0x3f00) | ((code << 4) & 0x3f0000) | ((code << 6) & 0x7000000);
  const marked = select(spread | load<i32>(following << 2, UTF8_MARKS), code, following);
  store<i32>(to, bswap(marked << (24 - (following << 3))));
  return to + following + 1;
}

export const OUT_OF_ROOM = -1;

/**
 * Unescapes the string at `at`, and returns where it ends. It gives up once `to` has passed `last`, after which twenty
 * more bytes may have been overwritten. The result is never longer than the string.
 */
export function unescape(at: i32, to: i32, last: i32): i32 {
  at++;
  while (to <= last) {
    const block = v128.load(at);
    v128.store(to, block);
    const plain = plainBytes(block);
    if (plain > 15) {
      at += 16;
      to += 16;
      continue;
    }
    at += plain;
    to += plain;
    if (byteAt(at) !== Byte.backslash) {
      written = to;
      return byteAt(at) === Byte.quote ? at + 1 : 0;
    }
    let code = escapedByte(at);
    if (code !== 0) {
      store<u8>(to++, code);
      at += 2;
      continue;
    }
    if ((code = escapedUnit(at)) < 0) return 0;
    at += 6;
    if (code >> 11 === 0x1b) {
      const low = code < 0xdc00 ? escapedUnit(at) : 0;
      const isPair = low >> 10 === 0x37;
      // Half of a surrogate pair has no UTF-8 form, and Spark writes a question mark for it.
      code = isPair ? 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff) : 0x3f;
      if (isPair) at += 6;
    }
    to = putCodePoint(code, to);
  }
  return OUT_OF_ROOM;
}

/**
 * Where to cut a number so that it reads as Spark writes it again, or zero if more must be done. A fraction of up to
 * 15 digits is its own shortest form, less the zeros at its end, and has no exponent from 0.001 to ten million.
 */
function compactNumberEnd(at: i32, point: i32, end: i32): i32 {
  const first = at + i32(byteAt(at) === Byte.minus);
  const isBelowOne = byteAt(first) === Byte.zero;
  if (point === end) return isBelowOne && first > at ? 0 : end;
  for (let i = point; i < end; i++) if (byteAt(i) > Byte.nine) return 0;
  while (end > point + 2 && byteAt(end - 1) === Byte.zero) end--;
  const isTiny = isBelowOne && end > point + 4 && load<i32>(point) === 0x3030302e;
  return isTiny || point - first > 7 || end - first > 16 ? 0 : end;
}

/** Writes a valid value with no spaces, in no more bytes than it has. It fails if a token would have to be rewritten. */
export function compact(at: i32, end: i32, to: i32): bool {
  while (at < end) {
    const byte = byteAt(at);
    let next = at + 1;
    let kept = byte <= Byte.space ? at : next;
    if (byte === Byte.quote) {
      kept = next = stringEnd(at);
    } else if (byte === Byte.minus || u32(byte - Byte.zero) < 10) {
      const point = integerEnd(at);
      kept = compactNumberEnd(at, point, (next = fractionEnd(point)));
      if (kept === 0) return false;
    }
    for (; at < kept; at++) {
      if (byteAt(at) === Byte.backslash) return false;
      store<u8>(to++, byteAt(at));
    }
    at = next;
  }
  written = to;
  return true;
}
