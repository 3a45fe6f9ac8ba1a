// The rarer encodings, of which a whole page is written out as plain values.
import { copyBytes } from '../decompress/copy.js';
import { Coding, Column, Form, Runs, Status } from './layout.js';

/** More than any workspace holds, and little enough that sums of a few do not overflow. */
const TOO_LARGE = 1 << 28;

let at = 0;
let end = 0;

/** It leaves `at` past `end` if the number is cut short or too long. */
function unsigned(): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0; at < end && shift < 64; shift += 7) {
    const byte = u64(load<u8>(at++));
    value |= (byte & 127) << shift;
    if (byte < 128) return value;
  }
  at = end + 1;
  return 0;
}

function signed(): u64 {
  const folded = unsigned();
  return (folded >> 1) ^ (u64(0) - (folded & 1));
}

function count(): i32 {
  return i32(min<u64>(unsigned(), TOO_LARGE));
}

/** Adds up the differences of the miniblock at `at`, into `[to, limit)`. */
function sumMiniblock(bits: i32, least: u64, last: u64, to: i32, limit: i32, width: i32): u64 {
  const start = at;
  const mask = bits === 0 ? 0 : ~u64(0) >> u64(64 - bits);
  for (let bit = 0; to < limit; to += width, bit += bits) {
    const from = start + (bit >> 3);
    const shift = u64(bit & 7);
    last += least + (((load<u64>(from) >> shift) | ((u64(load<u8>(from, 8)) << 1) << (63 - shift))) & mask);
    store<u64>(to, last);
  }
  return last;
}

/** Decodes the integers at `at`, which must be `length`, and moves on past them. It may spill by four bytes. */
function readDeltas(length: i32, to: i32, width: i32): bool {
  const blockSize = count();
  const miniblocks = count();
  const size = miniblocks > 0 ? blockSize / miniblocks : 0;
  if (count() !== length || size === 0 || size & 7 || size * miniblocks !== blockSize || size > 1 << 16) return false;
  const limit = to + length * width;
  let last = signed();
  store<u64>(to, last);
  for (to += width; to < limit;) {
    const least = signed();
    const widths = at;
    at += miniblocks;
    for (let i = 0; i < miniblocks && to < limit; i++) {
      const bits = at <= end ? i32(load<u8>(widths + i)) : 0;
      const some = min(size, (limit - to) / width);
      if (bits > 64 || (some * bits + 7) >> 3 > end - at) return false;
      last = sumMiniblock(bits, least, last, to, to + some * width, width);
      to += some * width;
      at += (size >> 3) * bits;
    }
  }
  return true;
}

// @inline
function setValues(column: i32, start: i32, size: i32): void {
  store<i32>(column, start, Column.values + Runs.at);
  store<i32>(column, start + size, Column.values + Runs.end);
}

/** The lengths of the prefixes and of the rest go first in the room, and the strings after them. */
function plainStrings(column: i32, length: i32, hasPrefixes: bool, prefixes: i32, room: i32): i32 {
  const width = load<i32>(column, Column.width);
  const header = width > 0 ? 0 : 4;
  const suffixes = prefixes + 4 * length + 4;
  const start = suffixes + 4 * length + 4;
  if (start - prefixes > room) return start - prefixes + header * length + end - at;
  if (!hasPrefixes) memory.fill(prefixes, 0, 4 * length);
  if ((hasPrefixes && !readDeltas(length, prefixes, 4)) || !readDeltas(length, suffixes, 4)) return Status.declined;
  let size = 0;
  for (let i = 0, before = 0, left = end - at; i < 4 * length; i += 4) {
    const shared = load<i32>(prefixes + i);
    const own = load<i32>(suffixes + i);
    if (u32(shared) > u32(before) || own < 0 || own > left || size > TOO_LARGE) return Status.declined;
    before = shared + own;
    if (width > 0 && before !== width) return Status.declined;
    left -= own;
    size += header + before;
  }
  if (start + size - prefixes > room) return start + size - prefixes;
  for (let i = 0, from = at, to = start, before = start; i < 4 * length; i += 4) {
    const shared = load<i32>(prefixes + i);
    const own = load<i32>(suffixes + i);
    if (header) store<i32>(to, shared + own);
    to += header;
    copyBytes(to, before, shared);
    copyBytes(to + shared, from, own);
    before = to;
    from += own;
    to += shared + own;
  }
  setValues(column, start, size);
  return 0;
}

function unsplit(from: i32, to: i32, limit: i32, width: i32): void {
  for (; to < limit; to += width) store<u8>(to, load<u8>(from++));
}

/** Rewrites the values of the page that was just started, if need be. It gives 0, or the room that it would take. */
export function makePlain(column: i32, to: i32, room: i32): i32 {
  const coding = load<i32>(column, Column.coding);
  const width = load<i32>(column, Column.width);
  const start = load<i32>(column, Column.values + Runs.at);
  at = start;
  end = load<i32>(column, Column.values + Runs.end);
  // A page of nothing but nulls may lack even the header of its encoding.
  if (coding < Coding.deltas || at === end) return 0;
  let size = end - at;
  if (coding === Coding.split) {
    if (width === 0 || size % width !== 0) return Status.declined;
    if (size > room) return size;
    for (let byte = 0; byte < width; byte++) unsplit(start + byte * (size / width), to + byte, to + size, width);
  } else {
    unsigned();
    unsigned();
    const length = count();
    at = start;
    const areStrings = load<i32>(column, Column.form) >= Form.strings;
    if (length > TOO_LARGE >> 4 || areStrings === (coding === Coding.deltas)) return Status.declined;
    if (areStrings) return plainStrings(column, length, coding === Coding.deltaStrings, to, room);
    size = length * width;
    if (size + 8 > room) return size + 8;
    if (!readDeltas(length, to, width) || (length === 1 && at > end)) return Status.declined;
  }
  setValues(column, to, size);
  return 0;
}
