import { copy, writeVarint } from '../output.js';
import { Match, Region } from './layout.js';
import { beginInput, findMatches } from './matches.js';

const BLOCK_BYTES = 1 << 16;

// @inline
function writeLiterals(out: i32, from: i32, size: i32): i32 {
  if (size <= 60) {
    store<u8>(out, (size - 1) << 2);
    return copy(out + i32(size > 0), from, size);
  }
  const sizeBytes = size <= 256 ? 1 : 2;
  store<u32>(out, ((size - 1) << 8) | ((59 + sizeBytes) << 2));
  return copy(out + 1 + sizeBytes, from, size);
}

// @inline
function writeCopy(out: i32, length: i32, distance: i32): i32 {
  for (; length > 64; length -= 64, out += 3) store<u32>(out, (distance << 8) | (63 << 2) | 2);
  const isShort = i32(u32(length - 4) < 8) & i32(distance < 2048);
  const tag = select(((distance >> 8) << 5) | ((length - 4) << 2) | 1, ((length - 1) << 2) | 2, isShort);
  store<u32>(out, (distance << 8) | tag);
  return out + 3 - isShort;
}

function writeBlock(at: i32, end: i32, out: i32): i32 {
  const last = findMatches(at, end, 4, 0xffff, 5, false);
  for (let match: i32 = Region.matches; match < last; match += Match.size) {
    const literals = load<i32>(match, Match.literals);
    const length = load<i32>(match, Match.length);
    out = writeCopy(writeLiterals(out, at, literals), length, load<i32>(match, Match.distance));
    at += literals + length;
  }
  return writeLiterals(out, at, end - at);
}

export function snappy(size: i32, out: i32): i32 {
  beginInput(size, 14);
  out = writeVarint(out, size);
  const end = Region.input + size;
  for (let at: i32 = Region.input; at < end; at += BLOCK_BYTES) out = writeBlock(at, min(at + BLOCK_BYTES, end), out);
  return out;
}
