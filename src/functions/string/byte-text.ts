/** Steps and searches over UTF-8 bytes, so that kernels need no JavaScript strings. Ranges are `[start, end)`. */
import { viewOf } from '../../values/byte.js';
import { type BytesVector } from '../../vector/vector.js';

/** The bytes in the character that begins with `lead`. A byte that can begin none counts as one character. */
export function characterWidth(lead: number): number {
  if (lead < 0xc2) return 1;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 1;
}

/** A word with the same byte in all four places. */
export const everyByte = (byte: number): number => Math.imul(byte, 0x01010101);

/** Nothing if a word has no zero byte. Otherwise its lowest set bit is the top bit of the first zero byte. */
export const zeroBytes = (word: number): number => (word - 0x01010101) & ~word & 0x80808080;

/** Whether every character of the vector is one byte. */
export function isAscii({ data, offsets, length }: BytesVector): boolean {
  const words = viewOf(data);
  const end = offsets[length];
  let at = offsets[0];
  for (; at + 8 <= end; at += 8) {
    if ((words.getInt32(at, true) | words.getInt32(at + 4, true)) & 0x80808080) return false;
  }
  for (; at < end; at++) if (data[at] >= 0x80) return false;
  return true;
}

export function countCharacters(data: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at += characterWidth(data[at])) count++;
  return count;
}

/** Where the text stands after `count` characters, or `end` if it has fewer. */
export function skipCharacters(data: Uint8Array, start: number, end: number, count: number): number {
  let at = start;
  for (let i = 0; i < count && at < end; i++) at += characterWidth(data[at]);
  return Math.min(at, end);
}

/** Whether `part[from, to)` stands in `data` at `at`. The caller makes sure that there is room for it. */
export function standsAt(data: Uint8Array, at: number, part: Uint8Array, from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (data[at + i - from] !== part[i]) return false;
  return true;
}

/** Where `part[from, to)` first stands in `data[start, end)`, or -1. */
export function findBytes(
  data: Uint8Array,
  start: number,
  end: number,
  part: Uint8Array,
  from: number,
  to: number,
): number {
  if (from === to) return start;
  const first = part[from];
  const last = part[to - 1];
  const span = to - from - 1;
  for (let at = start; at < end - span; at++) {
    // Testing both ends in one branch keeps a common first letter from being mispredicted.
    if (((data[at] ^ first) | (data[at + span] ^ last)) === 0 && standsAt(data, at, part, from, to)) return at;
  }
  return -1;
}

/** Compares `data[start, end)` with `part[from, to)`. */
export type RangeTest = (
  data: Uint8Array,
  start: number,
  end: number,
  part: Uint8Array,
  from: number,
  to: number,
) => boolean;

export const CONTAINS: RangeTest = (data, start, end, part, from, to) =>
  findBytes(data, start, end, part, from, to) >= 0;

export const STARTS_WITH: RangeTest = (data, start, end, part, from, to) =>
  to - from <= end - start && standsAt(data, start, part, from, to);

export const ENDS_WITH: RangeTest = (data, start, end, part, from, to) =>
  to - from <= end - start && standsAt(data, end - (to - from), part, from, to);
