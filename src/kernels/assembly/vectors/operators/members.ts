// Looks each row up in a table of `functions/operators/members.ts`: its slots, and then its members.
import { intAt } from '../rows.js';
import { sharedLength } from './compare.js';
import { Members } from './layout.js';

/** An empty slot is tested against the first member, which cannot match, so that only a collision makes a jump. */
export function findWords(found: i32, values: i32, count: i32, width: i32, table: i32, shift: i32): void {
  const last = -1 >>> shift;
  const members = table + ((last + 1) << 2);
  const wanted = -1 >>> (32 - width);
  const middle = (width >> 3) << 2;
  for (let row = 0; row < count; row++, values += width) {
    const value = v128.load(values);
    let slot = ((load<i32>(values) + (load<i32>(values + middle) << 1)) * Members.mix) >>> shift;
    let difference = 0;
    for (let isTaken = 1; isTaken; slot = (slot + 1) & last) {
      const member = intAt(table, slot);
      difference = i8x16.bitmask(i8x16.ne(value, v128.load(members + max(member, 0) * width))) & wanted;
      isTaken = (~member & -difference) >>> 31;
    }
    store<u8>(found + row, i32(difference === 0));
  }
}

/** The text begins with the first string of its offsets. The table has `size` members: their offsets, and their text. */
export function findTexts(found: i32, offsets: i32, text: i32, count: i32, table: i32, shift: i32, size: i32): void {
  const last = -1 >>> shift;
  const bounds = table + ((last + 1) << 2);
  const members = bounds + ((size + 1) << 2);
  for (let row = 0; row < count; row++) {
    const length = intAt(offsets, row + 1) - intAt(offsets, row);
    let hash = 0;
    for (let at = 0; at < length; at++) hash = (hash ^ load<u8>(text + at)) * Members.mix;
    let isFound = false;
    for (let slot = hash >>> shift; !isFound && intAt(table, slot) >= 0; slot = (slot + 1) & last) {
      const bound = bounds + (intAt(table, slot) << 2);
      const start = load<i32>(bound);
      isFound = load<i32>(bound, 4) - start === length && sharedLength(text, members + start, length) >= length;
    }
    store<u8>(found + row, i32(isFound));
    text += length;
  }
}
