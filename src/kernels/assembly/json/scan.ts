// Checks standard JSON. As in the general parser, a zero follows the text, and a function that fails returns address
// zero. The byte there is a zero too, at which the next one fails in turn. The text is known to be UTF-8.
//
// V8 turns each `&&` and `||` into a value that it then tests, so the usual paths have one plain test to an `if`.
import { Byte } from '../../../values/byte.js';
import { digitsEnd, isDigit } from '../text/numbers.js';

export const NULL_WORD = 0x6c6c756e;
export const TRUE_WORD = 0x65757274;
/** `alse` */
export const FALSE_WORD = 0x65736c61;

/** Blocks of one byte each, for the two tests below. V8 would build a constant anew at each use, which a load beats. */
const BLOCKS = memory.data<u64>(
  [
    0xa1a1a1a1a1a1a1a1, 0xa1a1a1a1a1a1a1a1, 0x8282828282828282, 0x8282828282828282, 0x5c5c5c5c5c5c5c5c,
    0x5c5c5c5c5c5c5c5c, 0x8a8a8a8a8a8a8a8a, 0x8a8a8a8a8a8a8a8a, 0x5050505050505050, 0x5050505050505050,
  ],
  16,
);

/** A bit for each byte that is white space. */
let spaces: u64 = 0;

/** Whether a line break ends a record. */
export let isOneLine = false;

export function setOneLine(oneLine: bool): void {
  isOneLine = oneLine;
  spaces = (u64(1) << Byte.space) | (1 << Byte.tab) | (oneLine ? 0 : (1 << Byte.lineFeed) | (1 << Byte.carriageReturn));
}

// @inline
export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

export function spaceEnd(at: i32): i32 {
  while ((spaces >> min(byteAt(at), 63)) & 1) at++;
  return at;
}

// @inline
export function skipSpace(at: i32): i32 {
  return byteAt(at) > Byte.space ? at : spaceEnd(at);
}

/** A bit for each byte of a block that is a quote, a backslash or a control character. */
// @inline
function specialBytes(block: v128): i32 {
  // The xor puts the quote right after the control characters, and then at the bottom of the signed bytes.
  const quotesAndControls = i8x16.gt_s(v128.load(BLOCKS), v128.xor(block, v128.load(BLOCKS, 16)));
  return i8x16.bitmask(v128.or(quotesAndControls, i8x16.eq(block, v128.load(BLOCKS, 32))));
}

/** The same for 32 bytes. */
// @inline
function specialBytesAt(at: i32): i32 {
  return specialBytes(v128.load(at)) | (specialBytes(v128.load(at, 16)) << 16);
}

/** How many bytes of a block come before a special one. Over 15 if there is none. */
// @inline
export function plainBytes(block: v128): i32 {
  return ctz(specialBytes(block));
}

/** For each byte, what it stands for after a backslash, or zero; and its value as a hexadecimal digit, or -1. */
const ESCAPES = memory.data(256);
const HEX_DIGITS = memory.data(256);

function addEscape(letter: i32, meaning: i32): void {
  store<u8>(letter, meaning, ESCAPES);
}

addEscape(Byte.quote, Byte.quote);
addEscape(Byte.backslash, Byte.backslash);
addEscape(Byte.slash, Byte.slash);
addEscape(0x62, 0x08);
addEscape(Byte.lowerF, 0x0c);
addEscape(0x6e, Byte.lineFeed);
addEscape(0x72, Byte.carriageReturn);
addEscape(0x74, Byte.tab);

for (let byte = 0; byte < 256; byte++) {
  const letter = (byte | 0x20) - Byte.lowerA;
  store<i8>(byte, isDigit(byte) ? byte - Byte.zero : u32(letter) < 6 ? letter + 10 : -1, HEX_DIGITS);
}

/** The byte that an escape of two bytes stands for, or zero if there is none at `at`. */
// @inline
export function escapedByte(at: i32): i32 {
  return load<u8>(byteAt(at + 1), ESCAPES);
}

// @inline
function hexDigitAt(at: i32): i32 {
  return load<i8>(byteAt(at), HEX_DIGITS);
}

/** The UTF-16 unit of a `\u` escape, or a negative number if there is none at `at`. */
// @inline
export function escapedUnit(at: i32): i32 {
  if (load<u16>(at) !== ((Byte.lowerU << 8) | Byte.backslash)) return -1;
  return (hexDigitAt(at + 2) << 12) | (hexDigitAt(at + 3) << 8) | (hexDigitAt(at + 4) << 4) | hexDigitAt(at + 5);
}

/** From anywhere in a string but an escape. */
function longStringEnd(at: i32): i32 {
  while (true) {
    let next = at + 32;
    // A block's escapes are walked by their bits, so that none waits for a load.
    for (let marks = specialBytesAt(at); marks !== 0;) {
      const place = at + ctz(marks);
      if (byteAt(place) !== Byte.backslash) return byteAt(place) === Byte.quote ? place + 1 : 0;
      if (escapedByte(place) === 0) if (escapedUnit(place) < 0) return 0;
      marks &= -4 << (place - at);
      next = max(next, place + 2);
    }
    at = next;
  }
}

/** Where the string whose quote is at `at` ends. */
// @inline
export function stringEnd(at: i32): i32 {
  at += 1 + ctz(specialBytesAt(at + 1));
  return byteAt(at) === Byte.quote ? at + 1 : longStringEnd(at);
}

/** Where a number's sign and whole part end. After a leading zero that is the zero, so its callers fail on the rest. */
export function integerEnd(at: i32): i32 {
  at += i32(byteAt(at) === Byte.minus);
  if (!isDigit(byteAt(at))) return 0;
  return byteAt(at) === Byte.zero ? at + 1 : digitsEnd(at);
}

/** From the end of a number's whole part to the end of the number. */
export function fractionEnd(at: i32): i32 {
  if (byteAt(at) === Byte.point) at = isDigit(byteAt(at + 1)) ? digitsEnd(at + 1) : 0;
  if ((byteAt(at) | 0x20) !== Byte.lowerE) return at;
  at += byteAt(at + 1) === Byte.minus || byteAt(at + 1) === Byte.plus ? 2 : 1;
  return isDigit(byteAt(at)) ? digitsEnd(at) : 0;
}

/** A bit for each of the sixteen bytes at `at` that is not a digit, and ones above those. */
// @inline
export function nonDigits(at: i32): i32 {
  return ~i8x16.bitmask(i8x16.gt_s(v128.load(BLOCKS, 48), i8x16.add(v128.load(at), v128.load(BLOCKS, 64))));
}

/**
 * Where a number ends, if it has the usual form: no exponent, and under sixteen digits. Otherwise zero. One look at
 * the bytes finds both of its runs of digits.
 */
// @inline
export function shortNumberEnd(at: i32): i32 {
  if (byteAt(at) === Byte.minus) at++;
  const stops = nonDigits(at);
  let length = ctz(stops);
  // Of the whole parts that begin with a zero, only the zero itself is valid.
  if (u32(length - 1) > (byteAt(at) === Byte.zero ? 0 : 14)) return 0;
  if (byteAt(at + length) === Byte.point) {
    const point = length;
    length = ctz(stops & (stops - 1));
    if (i32(length === point + 1) | (length >> 4)) return 0;
  }
  return (byteAt(at + length) | 0x20) === Byte.lowerE ? 0 : at + length;
}

// @inline
export function isFalse(at: i32): bool {
  return byteAt(at) === Byte.lowerF && load<i32>(at, 1) === FALSE_WORD;
}

/** For a value that is neither a string, an object nor an array. */
// @inline
function bareEnd(at: i32): i32 {
  if (byteAt(at) <= Byte.nine) {
    const end = shortNumberEnd(at);
    return end !== 0 ? end : fractionEnd(integerEnd(at));
  }
  return load<i32>(at) === NULL_WORD || load<i32>(at) === TRUE_WORD ? at + 4 : isFalse(at) ? at + 5 : 0;
}

// @inline
export function opensContainer(byte: i32): bool {
  return (byte | 0x20) === Byte.openObject;
}

/** From the end of a key to the start of its value. */
// @inline
export function skipColon(at: i32): i32 {
  if (byteAt(at) !== Byte.colon) if (byteAt((at = spaceEnd(at))) !== Byte.colon) return 0;
  return skipSpace(at + 1);
}

/** It fails on over 63 levels, for which its stack has no bits. */
export function containerEnd(at: i32): i32 {
  // A one, and after it a bit for each container that is open: set for an object.
  let open: u64 = 1;
  while (true) {
    let byte = byteAt(at);
    if (byte === Byte.quote) {
      at = stringEnd(at);
    } else if (opensContainer(byte)) {
      at = skipSpace(at + 1);
      if (byteAt(at) !== byte + 2) {
        if (i64(open) < 0) return 0;
        open = (open << 1) | u64(byte === Byte.openObject);
        if (byte === Byte.openObject) at = byteAt(at) === Byte.quote ? skipColon(stringEnd(at)) : 0;
        continue;
      }
      at++;
    } else {
      at = bareEnd(at);
    }
    while (true) {
      if (open === 1) return at;
      if (byteAt(at) === Byte.comma) break;
      if ((byte = byteAt((at = skipSpace(at)))) === Byte.comma) break;
      if (byte !== Byte.closeArray + (i32(open & 1) << 5)) return 0;
      open >>= 1;
      at++;
    }
    at = skipSpace(at + 1);
    if (open & 1) at = byteAt(at) === Byte.quote ? skipColon(stringEnd(at)) : 0;
  }
}

// @inline
export function valueEnd(at: i32): i32 {
  const byte = byteAt(at);
  return byte === Byte.quote ? stringEnd(at) : opensContainer(byte) ? containerEnd(at) : bareEnd(at);
}
