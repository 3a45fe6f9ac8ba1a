import { copy } from '../output.js';
import { Block, Match, Region } from './layout.js';
import { beginInput, findMatches } from './matches.js';

/** What is left of a length, if the four bits of a token cannot hold it. */
// @inline
function writeExcess(out: i32, length: i32): i32 {
  for (length -= 15; length >= 0; length -= 255) store<u8>(out++, min(length, 255));
  return out;
}

// @inline
function writeLiterals(out: i32, from: i32, size: i32, matchLength: i32): i32 {
  store<u8>(out, (min(size, 15) << 4) | min(matchLength, 15));
  return copy(writeExcess(out + 1, size), from, size);
}

/** One block with no frame. Literals belong to the next match, however far away that is. */
export function lz4(size: i32, out: i32): i32 {
  beginInput(size, 14);
  const end = Region.input + size;
  let written: i32 = Region.input;
  for (let start = written; start < end; start += Block.bytes) {
    const last = findMatches(start, min(start + Block.bytes, end), 5, 0xffff, 7, false);
    for (let match: i32 = Region.matches, at = start; match < last; match += Match.size) {
      const length = load<i32>(match, Match.length);
      at += load<i32>(match, Match.literals);
      out = writeLiterals(out, written, at - written, length - 4);
      store<u16>(out, load<i32>(match, Match.distance));
      out = writeExcess(out + 2, length - 4);
      written = at += length;
    }
  }
  return writeLiterals(out, written, end - written, 0);
}
