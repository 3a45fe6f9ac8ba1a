// Keys of few bits, each of which has a slot of its own. A slot holds the id plus one.
import { Region } from './layout.js';

const BLOCK = 256;

// @inline
function slotOf(keys: i32, row: i32): i32 {
  return load<i32>(keys + (row << 3)) << 2;
}

/** Whether a key was not there. */
function recall(row: i32, end: i32): bool {
  let all = 0;
  for (; row < end; row++) {
    const id = load<i32>(slotOf(Region.keys, row), Region.slots) - 1;
    store<i32>(row << 2, id, Region.ids);
    all |= id;
  }
  return all < 0;
}

/** No branch asks whether a key is new: each is written after the last entry, and stays there if it is. */
function insert(row: i32, end: i32, entries: i32, size: i32): i32 {
  for (; row < end; row++) {
    const key = load<i64>(row << 3, Region.keys);
    const known = load<i32>(i32(key) << 2, Region.slots);
    const isNew = i32(known === 0);
    store<i64>(entries + (size << 3), key);
    size += isNew;
    const held = known | (size & -isNew);
    store<i32>(i32(key) << 2, held, Region.slots);
    store<i32>(row << 2, held - 1, Region.ids);
  }
  return size;
}

/** Writes the id of each of the window's keys, and gives the table's new size. */
export function numberDirectly(count: i32, entries: i32, size: i32, inserts: bool): i32 {
  for (let row = 0; row < count; row += BLOCK) {
    const end = min(row + BLOCK, count);
    if (recall(row, end) && inserts) size = insert(row, end, entries, size);
  }
  return size;
}

/** Fills the slots of entries `[first, first + count)`. */
export function placeDirectly(entries: i32, first: i32, count: i32): void {
  for (let id = first; id < first + count; id++) store<i32>(slotOf(entries, id), id + 1, Region.slots);
}
