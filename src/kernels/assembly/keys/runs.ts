// Lets a run of equal keys be looked up once.
import { Region } from './layout.js';

/** Leaves the first key of each run, notes the run of each row, and counts the runs. */
export function collapseRuns(count: i32, stride: i32): i32 {
  let run = 0;
  store<i32>(Region.rows, 0);
  for (let row = 1; row < count; row++) {
    let difference: i64 = 0;
    for (let at = 0; at < stride; at += 8) {
      const word = load<i64>(row * stride + at, Region.keys);
      // The row before is still in its place, or has been overwritten with itself.
      difference |= word ^ load<i64>((row - 1) * stride + at, Region.keys);
      store<i64>((run + 1) * stride + at, word, Region.keys);
    }
    run += i32(difference !== 0);
    store<i32>(row << 2, run << 2, Region.rows);
  }
  return run + 1;
}

/** Turns the ids of runs into those of rows. */
export function expandRuns(count: i32): void {
  for (let at = (count - 1) << 2; at >= 0; at -= 4) {
    store<i32>(at, load<i32>(load<i32>(at, Region.rows), Region.ids), Region.ids);
  }
}
