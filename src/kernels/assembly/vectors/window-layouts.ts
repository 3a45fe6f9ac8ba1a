// The loops of `engine/window/layout.ts`, and of the ranking functions.
import { lesser, numberWord } from '../sort/words.js';
import { intAt, setInt } from './rows.js';

export function findRunStarts(starts: i32, ties: i32, count: i32, columns: i32): void {
  for (let row = 0, start = 0; row < count; row++) {
    start ^= (start ^ row) & ((intAt(ties, row) - columns) >> 31);
    setInt(starts, row, start);
  }
}

export function findRunEnds(ends: i32, ties: i32, count: i32, columns: i32): void {
  for (let row = count - 1, end = count; row >= 0; row--) {
    setInt(ends, row, end);
    end ^= (end ^ row) & ((intAt(ties, row) - columns) >> 31);
  }
}

export function findRowEdges(edges: i32, starts: i32, ends: i32, count: i32, shift: i32): void {
  for (let row = 0; row < count; row++)
    setInt(edges, row, lesser(-lesser(-row - shift, -intAt(starts, row)), intAt(ends, row)));
}

export function findPlaces(places: i32, rows: i32, starts: i32, count: i32): void {
  for (let row = 0; row < count; row++) setInt(places, row, (rows ? intAt(rows, row) : row) - intAt(starts, row) + 1);
}

/** `edges` holds the edge of each row's peers, which stands for a row whose `limits` has a null. */
export function findRangeEdges(
  edges: i32,
  keys: i32,
  keysValid: i32,
  limits: i32,
  limitsValid: i32,
  starts: i32,
  ends: i32,
  count: i32,
  kind: i32,
  descending: i32,
  nullsFirst: i32,
  isEnd: i32,
): i32 {
  const flip = u64(-i64(descending));
  for (let row = 0, at = 0; row < count; row++) {
    if (limitsValid && load<u8>(limitsValid + row) === 0) continue;
    const limit = numberWord(kind, limits, row) ^ flip;
    const end = intAt(ends, row);
    for (at = max(at, intAt(starts, row)); at < end; at++) {
      if (keysValid && load<u8>(keysValid + at) === 0) {
        if (nullsFirst) continue;
        break;
      }
      const key = numberWord(kind, keys, at) ^ flip;
      if (key > limit || (key === limit && !isEnd)) break;
    }
    setInt(edges, row, at);
  }
  return 0;
}
