// The twin of `functions/aggregate/state/rough-order.ts`.
import { intAt, setInt } from './rows.js';

export function sortByRanges(rows: i32, next: i32, groups: i32, count: i32, ranges: i32, shift: i32): void {
  for (let i = 0; i < count; i++) {
    const after = (intAt(groups, i) >> shift) + 1;
    setInt(next, after, intAt(next, after) + 1);
  }
  for (let range = 1; range < ranges; range++) setInt(next, range, intAt(next, range) + intAt(next, range - 1));
  for (let i = 0; i < count; i++) {
    const range = intAt(groups, i) >> shift;
    const place = intAt(next, range);
    setInt(next, range, place + 1);
    setInt(rows, place, i);
  }
}
