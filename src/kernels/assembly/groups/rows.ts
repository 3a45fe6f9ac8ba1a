import { Mode, Region } from './layout.js';

// @inline
export function isNull(row: i32, mode: i32): bool {
  return (mode & Mode.hasNulls) !== 0 && load<u8>(row, Region.valid) === 0;
}

// @inline
export function groupOf(row: i32): i32 {
  return load<i32>(row << 2, Region.groups);
}
