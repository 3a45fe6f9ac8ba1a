// Splitting without a matcher.
import { copy } from '../output.js';
import {
  append,
  eachList,
  endElement,
  endOf,
  first,
  given,
  hasRoom,
  readCharacters,
  second,
  startOf,
  third,
} from './rows.js';
import { beyondAscii, membersIn } from './sets.js';
import { find, lanesOf } from './utf8.js';

export function splitAtText(separator: i32, size: i32, limit: i32): i32 {
  given(separator, size, limit);
  return eachList((to: i32): i32 => {
    const end = endOf(0);
    let at = startOf(0);
    for (let pieces = 1; pieces !== third; pieces++) {
      const place = find(at, end, first, second);
      if (place === 0) break;
      to = endElement(append(to, at, place));
      at = place + second;
    }
    return endElement(append(to, at, end));
  });
}

/** A bit for each of 64 bytes that is a member and lies before the end. */
// @inline
function separatorsAt(at: i32, end: i32): u64 {
  let bits: u64 = 0;
  for (let done = 0; done < 64 && at + done < end; done += 16) {
    const block = v128.load(at + done);
    const members = membersIn(first, block) | (i8x16.bitmask(block) & beyondAscii(first));
    bits |= u64(members & lanesOf(end - at - done)) << u64(done);
  }
  return bits;
}

/** Splits at each member of a set, or at each run of them. Beyond ASCII the set has nothing, or for runs perhaps all. */
export function splitAtMembers(set: i32, takesRuns: bool, keepsBytes: bool): i32 {
  given(set, i32(takesRuns));
  if (!keepsBytes) readCharacters();
  return eachList((to: i32): i32 => {
    const start = startOf(0);
    const end = endOf(0);
    if (!hasRoom(to, end - start)) return to;
    let from = start;
    for (let block = start; block < end; block += 64) {
      for (let bits = separatorsAt(block, end); bits !== 0; bits &= bits - 1) {
        const place = block + i32(ctz(bits));
        to = endElement(copy(to, from, place - from), (i32(place > from) | i32(from === start) | (second ^ 1)) !== 0);
        from = place + 1;
      }
    }
    return endElement(copy(to, from, end - from));
  });
}
