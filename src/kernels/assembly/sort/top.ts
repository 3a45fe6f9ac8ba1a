// Keeps the best keys of each partition in a heap whose root is the worst of them. A key is the first few words of a
// row's values. Keys that differ sort as their rows do, and keys that are equal say nothing.
import { Key, KeyKind } from './layout.js';
import { flipOf, intAt, isNull, numberWord, placeOf, TEXT_STEP, textWord } from './words.js';

/** A heap begins with its size. */
const HEADER = 8;

let keys = 0;
let keysEnd = 0;
let top = 0;
let keyBytes = 0;
let heaps = 0;
let heapBytes = 0;
/** The key of the row at hand. */
let current = 0;

export function beginTop(keysAt: i32, columns: i32, count: i32, words: i32, currentAt: i32, heapsAt: i32): void {
  keys = keysAt;
  keysEnd = keysAt + columns * Key.size;
  top = count;
  keyBytes = words << 3;
  current = currentAt;
  heaps = heapsAt;
  heapBytes = HEADER + top * keyBytes;
}

/** Nulls take the least or the greatest word, so the two words at each end stand for one. */
// @inline
function besideNulls(word: u64): u64 {
  return min(max(word, 1), ~u64(1));
}

// @inline
function nullWord(key: i32): u64 {
  return u64(i64(load<i32>(key, Key.nullsFirst)) - 1);
}

/** The first word of a row's key, which settles most rows. */
// @inline
function firstWord(row: i32): u64 {
  const key = keys;
  const kind = load<i32>(key, Key.kind);
  if (isNull(key, row)) return nullWord(key);
  const values = load<i32>(key, Key.values);
  const place = placeOf(key, row);
  if (kind !== KeyKind.text) return besideNulls(numberWord(kind, values, place) ^ flipOf(key));
  const bounds = load<i32>(key, Key.offsets) + (place << 2);
  return textWord(values + load<i32>(bounds), load<i32>(bounds, 4) - load<i32>(bounds)) ^ flipOf(key);
}

function writeKey(row: i32): void {
  let at = current;
  const end = at + keyBytes;
  for (let key = keys; key < keysEnd && at < end; key += Key.size) {
    if (isNull(key, row)) {
      store<u64>(at, nullWord(key));
      at += 8;
      continue;
    }
    const kind = load<i32>(key, Key.kind);
    const values = load<i32>(key, Key.values);
    const place = placeOf(key, row);
    const flip = flipOf(key);
    if (kind === KeyKind.text) {
      const bounds = load<i32>(key, Key.offsets) + (place << 2);
      const last = load<i32>(bounds, 4);
      let from = load<i32>(bounds);
      do {
        store<u64>(at, textWord(values + from, last - from) ^ flip);
        at += 8;
        from += TEXT_STEP;
      } while (from < last && at < end);
      continue;
    }
    const word = besideNulls(numberWord(kind, values, place) ^ flip);
    store<u64>(at, word);
    at += 8;
    // Two values share this word, so what follows it would mislead.
    if (word === 1 || word === ~u64(1)) break;
    if (kind !== KeyKind.wide) continue;
    store<u64>(at, load<u64>(values + (place << 4)) ^ flip);
    at += 8;
  }
  for (; at < end; at += 8) store<u64>(at, 0);
}

// @inline
function compareKeys(left: i32, right: i32): i32 {
  let at = 0;
  while (at < keyBytes - 8 && load<u64>(left + at) === load<u64>(right + at)) at += 8;
  return i32(load<u64>(left + at) > load<u64>(right + at)) - i32(load<u64>(left + at) < load<u64>(right + at));
}

// @inline
function copyKey(to: i32, from: i32): void {
  for (let at = 0; at < keyBytes; at += 8) store<u64>(to + at, load<u64>(from + at));
}

function pushKey(root: i32, size: i32): void {
  let slot = size;
  while (slot > 0) {
    const parent = (slot - 1) >> 1;
    if (compareKeys(root + parent * keyBytes, current) >= 0) break;
    copyKey(root + slot * keyBytes, root + parent * keyBytes);
    slot = parent;
  }
  copyKey(root + slot * keyBytes, current);
}

function replaceWorst(root: i32): void {
  let slot = 0;
  for (let child = 1; child < top; child = 2 * slot + 1) {
    if (child + 1 < top && compareKeys(root + (child + 1) * keyBytes, root + child * keyBytes) > 0) child++;
    if (compareKeys(root + child * keyBytes, current) <= 0) break;
    copyKey(root + slot * keyBytes, root + child * keyBytes);
    slot = child;
  }
  copyKey(root + slot * keyBytes, current);
}

/**
 * Offers each row to the heap of its partition, and clears its flag if it is beaten already. `ids` is zero if there is
 * one partition, and those from `known` on have no heap. It goes backwards: rows that get ever better then change a
 * heap only a few times a batch, and rows that get ever worse do so only in the first batch.
 */
export function learnRows(flags: i32, ids: i32, count: i32, known: i32): void {
  for (let row = count - 1; row >= 0; row--) {
    const id = ids ? intAt(ids, row) : 0;
    if (u32(id) >= u32(known)) continue;
    const heap = heaps + id * heapBytes;
    const size = load<i32>(heap);
    if (size === top && firstWord(row) > load<u64>(heap, HEADER)) {
      store<u8>(flags + row, 0);
      continue;
    }
    writeKey(row);
    if (size < top) {
      pushKey(heap + HEADER, size);
      store<i32>(heap, size + 1);
      continue;
    }
    const order = compareKeys(current, heap + HEADER);
    if (order < 0) replaceWorst(heap + HEADER);
    store<u8>(flags + row, u8(order <= 0));
  }
}

/** Lists the flagged rows that are not beaten, counted from `first`, and says how many they are. */
export function judgeRows(rows: i32, flags: i32, ids: i32, count: i32, known: i32, first: i32): i32 {
  let found = 0;
  for (let row = 0; row < count; row++) {
    if (load<u8>(flags + row) === 0) continue;
    const id = ids ? intAt(ids, row) : 0;
    const heap = heaps + id * heapBytes;
    if (u32(id) < u32(known) && load<i32>(heap) === top) {
      const word = firstWord(row);
      if (word > load<u64>(heap, HEADER)) continue;
      if (word === load<u64>(heap, HEADER)) {
        writeKey(row);
        if (compareKeys(current, heap + HEADER) > 0) continue;
      }
    }
    store<i32>(rows + (found++ << 2), first + row);
  }
  return found;
}
