// One frame of Zstandard (RFC 8878), about as small as its level 1 makes it.
import { copy } from '../output.js';
import { Block, Match, Region } from './layout.js';
import { writeLiterals } from './literals.js';
import { beginInput, findMatches } from './matches.js';
import { writeSequences } from './sequences.js';

const MAGIC: u32 = 0xfd2fb528;
const WINDOW_LOG = 20;
const BLOCK_HEADER = 3;
const COMPRESSED_BLOCK = 2 << 1;

/** The last two distances, which a reader remembers from block to block. It has a third, of which no use is made. */
let latest = 0;
let previous = 0;

/** One and two stand for the remembered distances, of which a match right after another cannot have the latest. */
// @inline
function numberOf(distance: i32, literals: i32): i32 {
  if (distance === latest && literals > 0) return 1;
  const number = distance === previous ? 1 + i32(literals > 0) : distance + 3;
  previous = latest;
  latest = distance;
  return number;
}

function compressBlock(at: i32, end: i32, hashed: i32, out: i32): i32 {
  const last = findMatches(at, end, hashed, (1 << WINDOW_LOG) - 1, 7, true);
  let gathered: i32 = Region.literals;
  for (let match: i32 = Region.matches; match < last; match += Match.size) {
    const literals = load<i32>(match, Match.literals);
    gathered = copy(gathered, at, literals);
    at += literals + load<i32>(match, Match.length);
    store<i32>(match, numberOf(load<i32>(match, Match.distance), literals), Match.distance);
  }
  gathered = copy(gathered, at, end - at);
  return writeSequences(last, writeLiterals(Region.literals, gathered - Region.literals, out));
}

function writeBlock(at: i32, size: i32, hashed: i32, isLast: bool, out: i32): i32 {
  const latestBefore = latest;
  const previousBefore = previous;
  const body = out + BLOCK_HEADER;
  let end = compressBlock(at, at + size, hashed, body);
  let kind = COMPRESSED_BLOCK;
  if (end - body >= size) {
    end = copy(body, at, size);
    kind = 0;
    latest = latestBefore;
    previous = previousBefore;
  }
  const header = ((end - body) << 3) | kind | i32(isLast);
  store<u16>(out, header);
  store<u8>(out, header >> 16, 2);
  return end;
}

/** It states the size, in one, two or four bytes. An input that is larger than the window states the window too. */
function writeFrameHeader(size: i32, out: i32): i32 {
  store<u32>(out, MAGIC);
  if (size > 1 << WINDOW_LOG) {
    store<u64>(out, (u64(size) << 16) | ((WINDOW_LOG - 10) << 11) | 0x80, 4);
    return out + 10;
  }
  const sizeFormat = i32(size >= 256) + i32(size >= 256 + 0x10000);
  store<u32>(out, ((sizeFormat === 1 ? size - 256 : size) << 8) | (sizeFormat << 6) | 0x20, 4);
  store<u8>(out, 0, 8);
  return out + 5 + (1 << sizeFormat);
}

export function zstd(size: i32, out: i32): i32 {
  beginInput(size, Block.hashBits);
  latest = 1;
  previous = 4;
  out = writeFrameHeader(size, out);
  let done = 0;
  do {
    out = writeBlock(Region.input + done, min(size - done, Block.bytes), 7, size - done <= Block.bytes, out);
    done += Block.bytes;
  } while (done < size);
  return out;
}
