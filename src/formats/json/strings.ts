import { ByteSink } from '../../values/byte-sink.js';
import { Byte } from '../../values/byte.js';
import { doubleText } from '../../values/number-text.js';
import { sequenceLength } from '../../values/utf8.js';
import { quoteJson } from '../../values/variant-text.js';
import { doubleAt, nonNumericValue } from './numbers.js';
import {
  escapedUnit,
  escapeLength,
  fail,
  FAILED,
  firstSpecial,
  integerEnd,
  type JsonText,
  specialBytes,
  startsNumber,
  valueEnd,
} from './scan.js';

function appendEscape(text: JsonText, at: number, sink: ByteSink): number {
  const { bytes } = text;
  const unit = escapedUnit(bytes, at);
  if (unit < 0) return fail(text, at);
  const end = at + escapeLength(bytes, at);
  if (unit >> 11 !== 0x1b) {
    if (unit < 0x80) sink.push(unit);
    else appendCodePoint(unit, sink);
    return end;
  }
  const low = unit < 0xdc00 && bytes[end] === Byte.backslash ? escapedUnit(bytes, end) : 0;
  if (low >> 10 !== 0x37) {
    // Half of a surrogate pair has no UTF-8 form, and Spark writes a question mark for it.
    sink.push(0x3f);
    return end;
  }
  appendCodePoint(0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff), sink);
  return end + 6;
}

function appendCodePoint(code: number, sink: ByteSink): void {
  const following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  sink.push((0xff80 >> following) | (code >> (6 * following)));
  for (let shift = 6 * following - 6; shift >= 0; shift -= 6) sink.push(0x80 | ((code >> shift) & 0x3f));
}

/** Copies the characters above ASCII, or the one escape, at `at`. */
function appendUnusual(text: JsonText, at: number, sink: ByteSink): number {
  const { bytes } = text;
  if (bytes[at] === Byte.backslash) return appendEscape(text, at, sink);
  let end = at;
  for (let length = 1; length && bytes[end] > 0x7f; end += length) length = sequenceLength(bytes, end);
  sink.append(bytes, at, end);
  return end === at ? fail(text, at) : end;
}

/** Appends what the string at `at` stands for, and returns where it ends. */
export function appendString(text: JsonText, at: number, sink: ByteSink): number {
  const { view, unchecked } = text;
  for (at++; at !== FAILED;) {
    sink.reserve(4);
    const target = sink.view;
    const last = sink.bytes.length - 4;
    let { size } = sink;
    let marks = 0;
    // Whole words are copied, and the bytes past a special one are then overwritten.
    for (; size <= last; size += 4, at += 4) {
      const word = view.getInt32(at, true);
      target.setInt32(size, word, true);
      if ((marks = specialBytes(word, unchecked)) !== 0) break;
    }
    const plain = marks && firstSpecial(marks);
    sink.size = size + plain;
    at += plain;
    if (text.bytes[at] === Byte.quote) return at + 1;
    if (marks !== 0) at = appendUnusual(text, at, sink);
  }
  return FAILED;
}

let scratch: ByteSink | undefined;

/** What the string at `at` stands for. The sink is good until the next call. */
export function stringBytesAt(text: JsonText, at: number): ByteSink {
  scratch ??= new ByteSink();
  scratch.size = 0;
  appendString(text, at, scratch);
  return scratch;
}

export const stringAt = (text: JsonText, at: number): string => stringBytesAt(text, at).toString();

/** Whether the string at `at` stands for `name[start, end)`. */
export function stringEquals(text: JsonText, at: number, name: Uint8Array, start = 0, end = name.length): boolean {
  const { bytes, size } = stringBytesAt(text, at);
  if (size !== end - start) return false;
  for (let i = 0; i < size; i++) if (bytes[i] !== name[start + i]) return false;
  return true;
}

function appendDouble(value: number, sink: ByteSink): void {
  sink.appendText(Number.isFinite(value) ? doubleText(value) : `"${value}"`);
}

function appendToken(text: JsonText, at: number, sink: ByteSink): number {
  const { bytes } = text;
  const end = valueEnd(text, at);
  if (bytes[at] === Byte.quote) {
    let i = at;
    while (i < end && bytes[i] !== Byte.backslash) i++;
    if (i === end) sink.append(bytes, at, end);
    else sink.appendText(quoteJson(stringAt(text, at)));
  } else if (startsNumber(text, at)) {
    if (integerEnd(text, at) < end) appendDouble(doubleAt(text, at, end), sink);
    else sink.append(bytes, bytes[at] === Byte.minus && bytes[at + 1] === Byte.zero ? at + 1 : at, end);
  } else if (bytes[at] < Byte.lowerA) {
    appendDouble(nonNumericValue(text, at), sink);
  } else {
    sink.append(bytes, at, end);
  }
  return end;
}

const PUNCTUATION = new Uint8Array(128);
for (const mark of '[]{},:') PUNCTUATION[mark.charCodeAt(0)] = 1;

/**
 * Appends a valid value as Spark writes it again: no spaces, the fewest escapes, and fractions as doubles.
 *
 *   { "a": [1.50, 1e2] }  →  {"a":[1.5,100.0]}
 */
export function appendCompact(text: JsonText, at: number, end: number, sink: ByteSink): void {
  while (at < end) {
    const byte = text.bytes[at];
    if (PUNCTUATION[byte]) sink.push(byte);
    at = byte <= Byte.space || PUNCTUATION[byte] ? at + 1 : appendToken(text, at, sink);
  }
}
