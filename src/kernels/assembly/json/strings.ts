// What values stand for as text. Each function writes from `to`, and leaves where it stopped in `written`.
import { Byte } from '../../../values/byte.js';
import { byteAt, escapedUnit, escapeLength, fractionEnd, integerEnd, plainBytes, stringEnd } from './scan.js';

export let written = 0;

// @inline
function putCodePoint(code: i32, to: i32): i32 {
  const following = i32(code >= 0x80) + i32(code >= 0x800) + i32(code >= 0x10000);
  store<u8>(to++, following === 0 ? code : (0xff80 >> following) | (code >> (6 * following)));
  for (let shift = 6 * following - 6; shift >= 0; shift -= 6) store<u8>(to++, 0x80 | ((code >> shift) & 0x3f));
  return to;
}

/** Unescapes the valid string at `at`, into no more bytes than it has, though sixteen more may be overwritten. */
export function unescape(at: i32, to: i32): void {
  at++;
  while (true) {
    const block = v128.load(at);
    v128.store(to, block);
    const plain = min(plainBytes(block), 16);
    at += plain;
    to += plain;
    if (plain === 16) continue;
    if (byteAt(at) !== Byte.backslash) break;
    let code = escapedUnit(at);
    at += escapeLength(at);
    if (code >> 11 === 0x1b) {
      const low = code < 0xdc00 && byteAt(at) === Byte.backslash ? escapedUnit(at) : 0;
      const isPair = low >> 10 === 0x37;
      // Half of a surrogate pair has no UTF-8 form, and Spark writes a question mark for it.
      code = isPair ? 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff) : 0x3f;
      if (isPair) at += 6;
    }
    to = putCodePoint(code, to);
  }
  written = to;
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
