import { Mode, Region } from './layout.js';

// @inline
export function isNull(row: i32, mode: i32): bool {
  return (mode & Mode.hasNulls) !== 0 && load<u8>(row, Region.valid) === 0;
}

// @inline
export function groupOf(row: i32): i32 {
  return load<i32>(row << 2, Region.groups);
}

/** Draws the states of the window's groups into the cache: in so short a loop, the processor fetches many at once. */
export function fetchStates(count: i32): i32 {
  let sum = 0;
  for (let row = 0; row < count; row++) sum += load<i32>(groupOf(row) << 3, Region.state);
  return sum;
}
