import { Known } from './layout.js';
import { intAt, setInt } from './rows.js';

export function recallIds(ids: i32, known: i32, rows: i32, count: i32): i32 {
  for (let i = 0; i < count; i++) {
    const state = intAt(known, intAt(rows, i) + 1);
    if (state === Known.notAsked) return 0;
    setInt(ids, i, state - Known.bias);
  }
  return 1;
}

export function listUnknown(unknown: i32, known: i32, rows: i32, count: i32): i32 {
  let found = 0;
  for (let i = 0; i < count; i++) {
    const row = intAt(rows, i);
    const state = intAt(known, row + 1);
    const isNew = i32(state === Known.notAsked);
    setInt(known, row + 1, state | isNew);
    setInt(unknown, found, row);
    found += isNew;
  }
  return found;
}

export function learnIds(known: i32, rows: i32, ids: i32, count: i32): void {
  for (let i = 0; i < count; i++) setInt(known, intAt(rows, i) + 1, intAt(ids, i) + Known.bias);
}

export function findFirstRows(rows: i32, ids: i32, known: i32, size: i32): void {
  for (let i = 0, next = known; next < size; i++) if (intAt(ids, i) === next) setInt(rows, next++ - known, i);
}
