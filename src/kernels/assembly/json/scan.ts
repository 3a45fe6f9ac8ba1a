// Checks standard JSON. As in the general parser, a zero follows the text, and a function that fails returns address
// zero. The byte there is a zero too, at which the next one fails in turn. The text is known to be UTF-8.
import { Byte } from '../../../values/byte.js';
import { digitsEnd, isDigit } from '../text/numbers.js';

export const NULL_WORD = 0x6c6c756e;
export const TRUE_WORD = 0x65757274;
/** `alse` */
export const FALSE_WORD = 0x65736c61;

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

// @inline
export function skipSpace(at: i32): i32 {
  while (byteAt(at) <= Byte.space && ((spaces >> byteAt(at)) & 1) !== 0) at++;
  return at;
}

/** How many bytes of a block come before a quote, a backslash or a control character. Over 15 if there is none. */
// @inline
export function plainBytes(block: v128): i32 {
  // The xor puts the quote right after the control characters, and then at the bottom of the signed bytes.
  const quotesAndControls = i8x16.gt_s(i8x16.splat(-95), v128.xor(block, i8x16.splat(-126)));
  return ctz(i8x16.bitmask(v128.or(quotesAndControls, i8x16.eq(block, i8x16.splat(Byte.backslash as i8)))));
}

/** The UTF-16 unit in four hexadecimal digits, or a negative number. */
function unitAt(at: i32): i32 {
  let unit = 0;
  for (let i = 0; i < 4; i++) {
    const byte = byteAt(at + i);
    const letter = (byte | 0x20) - Byte.lowerA;
    unit = (unit << 4) | (isDigit(byte) ? byte - Byte.zero : u32(letter) < 6 ? letter + 10 : -1);
  }
  return unit;
}

/** The UTF-16 unit that the escape at `at` stands for, or a negative number. */
export function escapedUnit(at: i32): i32 {
  const letter = byteAt(at + 1);
  if (letter === Byte.lowerU) return unitAt(at + 2);
  if (letter === Byte.quote || letter === Byte.backslash || letter === Byte.slash) return letter;
  if (letter === 0x6e) return Byte.lineFeed;
  return letter === 0x72
    ? Byte.carriageReturn
    : letter === 0x74
      ? Byte.tab
      : letter === 0x62
        ? 8
        : letter === 0x66
          ? 12
          : -1;
}

// @inline
export function escapeLength(at: i32): i32 {
  return byteAt(at + 1) === Byte.lowerU ? 6 : 2;
}

/** From a byte in a string that is not plain. */
function escapedStringEnd(at: i32): i32 {
  while (byteAt(at) === Byte.backslash && escapedUnit(at) >= 0) at = plainEnd(at + escapeLength(at));
  return byteAt(at) === Byte.quote ? at + 1 : 0;
}

// @inline
function plainEnd(at: i32): i32 {
  let plain: i32;
  while ((plain = plainBytes(v128.load(at))) > 15) at += 16;
  return at + plain;
}

/** Where the string whose quote is at `at` ends. */
// @inline
export function stringEnd(at: i32): i32 {
  at = plainEnd(at + 1);
  return byteAt(at) === Byte.quote ? at + 1 : escapedStringEnd(at);
}

/** Whether there is a digit at `at`, and not a zero before another. */
// @inline
export function beginsDigits(at: i32): bool {
  return isDigit(byteAt(at)) && (byteAt(at) !== Byte.zero || !isDigit(byteAt(at + 1)));
}

/** Where a number's sign and whole part end. */
// @inline
export function integerEnd(at: i32): i32 {
  at += i32(byteAt(at) === Byte.minus);
  return beginsDigits(at) ? digitsEnd(at) : 0;
}

/** From the end of a number's whole part to the end of the number. */
// @inline
export function fractionEnd(at: i32): i32 {
  if (byteAt(at) === Byte.point) at = isDigit(byteAt(at + 1)) ? digitsEnd(at + 1) : 0;
  if ((byteAt(at) | 0x20) !== Byte.lowerE) return at;
  at += byteAt(at + 1) === Byte.minus || byteAt(at + 1) === Byte.plus ? 2 : 1;
  return isDigit(byteAt(at)) ? digitsEnd(at) : 0;
}

// @inline
export function isFalse(at: i32): bool {
  return byteAt(at) === Byte.lowerF && load<i32>(at, 1) === FALSE_WORD;
}

/** For a value that is neither a string, an object nor an array. */
// @inline
function bareEnd(at: i32): i32 {
  if (byteAt(at) <= Byte.nine) return fractionEnd(integerEnd(at));
  return load<i32>(at) === NULL_WORD || load<i32>(at) === TRUE_WORD ? at + 4 : isFalse(at) ? at + 5 : 0;
}

// @inline
export function opensContainer(byte: i32): bool {
  return (byte | 0x20) === Byte.openObject;
}

/** From the end of a key to the start of its value. */
// @inline
export function skipColon(at: i32): i32 {
  if (byteAt(at) !== Byte.colon && byteAt((at = skipSpace(at))) !== Byte.colon) return 0;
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
      if ((byte = byteAt(at)) === Byte.comma || (byte = byteAt((at = skipSpace(at)))) === Byte.comma) break;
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
