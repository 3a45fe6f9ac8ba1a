// JSON to columns, and inference. `formats/json/kernel/module.ts` describes these functions.
import { Column } from './column.js';

export { newColumn } from './column.js';
export { addField } from './keys.js';
export { beginChunk, isFull, readRecords, readTexts, recordsTaken, reset } from './records.js';
export { learn, newShape } from './shapes.js';

export function lengthOf(column: i32): i32 {
  return changetype<Column>(column).length;
}

export function hasNulls(column: i32): bool {
  return changetype<Column>(column).hasNulls;
}

export function validOf(column: i32): i32 {
  return changetype<Column>(column).valid;
}

export function valuesOf(column: i32): i32 {
  return changetype<Column>(column).values;
}

export function dataOf(column: i32): i32 {
  return changetype<Column>(column).data;
}
