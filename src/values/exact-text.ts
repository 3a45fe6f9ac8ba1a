// A string column may hold bytes that are not UTF-8, and Spark keeps, compares and hashes them as they are. So that they
// survive a trip through a JavaScript string, each such byte stands there as a lone surrogate: 0xE9 as U+DCE9.
import { decodeUtf8, encodeUtf8 } from './utf8.js';

const ESCAPE_BASE = 0xdc00;
/** With the flag `u`, the second half of a pair does not match. */
const ESCAPE = /([\udc80-\udcff])/u;
const REPLACEMENT = '\ufffd';

export const mayBeEscape = (unit: number): boolean => unit >= ESCAPE_BASE + 0x80 && unit <= ESCAPE_BASE + 0xff;
export const hasEscapes = (text: string): boolean => ESCAPE.test(text);
export const mayHaveLostBytes = (decoded: string): boolean => decoded.includes(REPLACEMENT);

/** How many bytes the well-formed character at `at` takes, or 0 if none begins there. */
function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // These bounds leave out overlong forms, surrogates, and what lies past U+10FFFF.
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= least && bytes[at + 1] <= most)) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

export function decodeExactly(bytes: Uint8Array): string {
  const plain = decodeUtf8(bytes);
  if (!mayHaveLostBytes(plain)) return plain;
  let text = '';
  let start = 0;
  for (let at = 0, length: number; at < bytes.length; at += length || 1) {
    if ((length = characterLength(bytes, at)) > 0) continue;
    text += decodeUtf8(bytes.subarray(start, at)) + String.fromCharCode(ESCAPE_BASE + bytes[at]);
    start = at + 1;
  }
  return text + decodeUtf8(bytes.subarray(start));
}

export function encodeExactly(text: string): Uint8Array {
  if (!hasEscapes(text)) return encodeUtf8(text);
  const parts = text.split(ESCAPE);
  return Uint8Array.from(
    parts.flatMap((part, i) => (i % 2 ? part.charCodeAt(0) - ESCAPE_BASE : [...encodeUtf8(part)])),
  );
}
