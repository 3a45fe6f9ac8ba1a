// Packs the first differing bits of the keys, sorts by those, and goes on with each range of rows that still tie.
import { Key, Sorting } from './layout.js';
import { beginPacking, COLUMN_OF_BIT, nextColumn, nextLevel, packKeys } from './pack.js';
import { sortItems } from './radix.js';
import { compareValues, intAt, isNull, placeOf } from './words.js';

let keys = 0;
let keyCount = 0;
let length = 0;
let rowBits = 0;
let items = 0;
let spare = 0;
let places = 0;
let ties = 0;
let counts = 0;
let stack = 0;
let stackTop = 0;

// @inline
function pushRange(start: i32, end: i32, column: i32, level: i32): void {
  store<i32>(stackTop, start);
  store<i32>(stackTop, end, 4);
  store<i32>(stackTop, column, 8);
  store<i32>(stackTop, level, 12);
  stackTop += Sorting.rangeBytes;
}

// @inline
function rowAt(index: i32): i32 {
  return load<i32>(items + (index << 3)) & ((1 << rowBits) - 1);
}

/** One more than the first column in which two rows differ, negative if `left` sorts first. They tie up to the cursor. */
function compareRows(left: i32, right: i32): i32 {
  for (let column = nextColumn, level = nextLevel; column < keyCount; column++, level = 0) {
    const key = keys + column * Key.size;
    const leftIsNull = isNull(key, left);
    if (leftIsNull !== isNull(key, right))
      return i32(leftIsNull) === load<i32>(key, Key.nullsFirst) ? -column - 1 : column + 1;
    if (leftIsNull) continue;
    const order = compareValues(key, placeOf(key, left), placeOf(key, right), level);
    if (order !== 0) return i32(order < 0) === load<i32>(key, Key.descending) ? column + 1 : -column - 1;
  }
  return keyCount + 1;
}

function sortFew(start: i32, end: i32): void {
  let hasMoved = false;
  for (let next = start + 1; next < end; next++) {
    const row = rowAt(next);
    let at = next;
    for (; at > start; at--) {
      const order = compareRows(row, rowAt(at - 1));
      if (ties) store<i32>(ties + (at << 2), abs(order) - 1);
      if (order > 0) break;
      store<i32>(items + (at << 3), rowAt(at - 1));
      hasMoved = true;
    }
    store<i32>(items + (at << 3), row);
  }
  if (ties === 0 || !hasMoved || end - start === 2) return;
  for (let i = start + 1; i < end; i++) store<i32>(ties + (i << 2), compareRows(rowAt(i), rowAt(i - 1)) - 1);
}

/** Notes where the sorted items differ, and goes on with each run of those that do not. */
function splitRange(start: i32, end: i32): void {
  const isLast = nextColumn === keyCount;
  const leastChange = u64(1) << u64(rowBits);
  const from = items;
  const to = ties;
  if (isLast) {
    if (to === 0) return;
    for (let bit = 64 - rowBits; bit < 64; bit++) store<i32>(COLUMN_OF_BIT + (bit << 2), keyCount);
    for (let i = start + 1; i < end; i++) {
      const change = load<u64>(from + (i << 3)) ^ load<u64>(from + (i << 3) - 8);
      store<i32>(to + (i << 2), intAt(COLUMN_OF_BIT, i32(clz(change))));
    }
    return;
  }
  for (let first = start, i = start + 1; i <= end; i++) {
    if (i < end) {
      const change = load<u64>(from + (i << 3)) ^ load<u64>(from + (i << 3) - 8);
      if (change < leastChange) continue;
      if (to) store<i32>(to + (i << 2), intAt(COLUMN_OF_BIT, i32(clz(change))));
    }
    if (i - first > Sorting.fewRows) pushRange(first, i, nextColumn, nextLevel);
    else if (i - first > 1) sortFew(first, i);
    first = i;
  }
}

/** `spareAt` has room for one item more than there are rows. `tiesAt` is zero if they are not wanted. */
export function beginSort(
  keysAt: i32,
  columns: i32,
  rows: i32,
  itemsAt: i32,
  spareAt: i32,
  placesAt: i32,
  tiesAt: i32,
  countsAt: i32,
  stackAt: i32,
): void {
  keys = keysAt;
  keyCount = columns;
  length = rows;
  rowBits = 32 - clz(rows - 1);
  items = itemsAt;
  spare = spareAt;
  places = placesAt;
  ties = tiesAt;
  counts = countsAt;
  stack = stackTop = stackAt;
  for (let row = 0; row < rows; row++) store<u64>(itemsAt + (row << 3), row);
  if (ties) store<i32>(ties, columns);
  pushRange(0, rows, 0, 0);
}

/** Works through ranges of about `rows` rows in all, and says whether any are left. */
export function continueSort(rows: i32): bool {
  while (rows > 0 && stackTop > stack) {
    stackTop -= Sorting.rangeBytes;
    const start = load<i32>(stackTop);
    const end = load<i32>(stackTop, 4);
    beginPacking(items + (start << 3), end - start, rowBits, load<i32>(stackTop, 8), load<i32>(stackTop, 12));
    packKeys(keys, keyCount, places, spare);
    sortItems(items + (start << 3), items + (end << 3), spare, counts, ~u64(0) << u64(rowBits));
    splitRange(start, end);
    rows -= end - start;
  }
  return stackTop > stack;
}

/** Leaves the row numbers, in order, in the region of the places. */
export function finishSort(): void {
  const mask = i32x4.splat((1 << rowBits) - 1);
  for (let from = items, to = places, end = to + (length << 2); to < end; from += 32, to += 16)
    v128.store(to, v128.and(v128.shuffle<i32>(v128.load(from), v128.load(from, 16), 0, 2, 4, 6), mask));
}
