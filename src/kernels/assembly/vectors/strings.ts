// The loops of `vector/gather-strings.ts`.
import { copy } from '../output.js';
import { intAt, setInt } from './rows.js';

export function gatherEnds(ends: i32, offsets: i32, indices: i32, count: i32): f64 {
  let size: i64 = 0;
  setInt(ends, 0, 0);
  for (let i = 0; i < count; i++) {
    const row = intAt(indices, i);
    size += i64((intAt(offsets, row + 1) - intAt(offsets, row)) & ~(row >> 31));
    setInt(ends, i + 1, i32(size));
  }
  return f64(size);
}

export function copyStrings(
  bytes: i32,
  data: i32,
  first: i32,
  offsets: i32,
  indices: i32,
  ends: i32,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const start = intAt(ends, i);
    copy(bytes + start, data - first + intAt(offsets, max(intAt(indices, i), 0)), intAt(ends, i + 1) - start);
  }
}
