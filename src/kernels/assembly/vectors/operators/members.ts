// Looks each row up in a table of `functions/operators/members.ts`: its slots, and then its members.
import { intAt } from '../rows.js';
import { sharedLength } from './compare.js';
import { Members } from './layout.js';

// @inline
function isAt(width: i32, x: i32, y: i32): bool {
  if (width === 4) return load<i32>(x) === load<i32>(y);
  return width === 8 ? load<i64>(x) === load<i64>(y) : i8x16.all_true(i8x16.eq(v128.load(x), v128.load(y)));
}

/** An empty slot is tested against the first member, which cannot match, so that only a collision makes a jump. */
// @inline
function findOfWidth(width: i32, found: i32, values: i32, count: i32, table: i32, shift: i32): void {
  const last = -1 >>> shift;
  const members = table + ((last + 1) << 2);
  for (const end = found + count; found < end; found++, values += width) {
    let slot = ((load<i32>(values) + (load<i32>(values + ((width >> 3) << 2)) << 1)) * Members.mix) >>> shift;
    while (true) {
      const member = intAt(table, slot);
      const isFound = i32(isAt(width, values, members + (member & ~(member >> 31)) * width));
      store<u8>(found, isFound);
      if ((isFound | (member >>> 31)) !== 0) break;
      slot = (slot + 1) & last;
    }
  }
}

export function findWords(found: i32, values: i32, count: i32, width: i32, table: i32, shift: i32): void {
  if (width === 4) findOfWidth(4, found, values, count, table, shift);
  else if (width === 8) findOfWidth(8, found, values, count, table, shift);
  else findOfWidth(16, found, values, count, table, shift);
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
