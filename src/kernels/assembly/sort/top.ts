// Keeps the best keys of each partition in a heap whose root is the worst of them. A key is the first few words of a
// row's values. Keys that differ sort as their rows do, and keys that are equal say nothing.
import { Key, KeyKind } from './layout.js';
import { flipOf, intAt, isNull, numberWord, placeOf, TEXT_STEP, textWord } from './words.js';

/** A heap begins with its size. */
const HEADER = 8;
/** So many heaps stay in the cache. */
const FEW_HEAPS = 4096;
const FETCHED_ROWS = 256;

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

/** Says whether it holds all of the row's values. */
function writeKey(row: i32): bool {
  let at = current;
  const end = at + keyBytes;
  let key = keys;
  for (; key < keysEnd && at < end; key += Key.size) {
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
      if (from < last) return false;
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
  const isWhole = key === keysEnd && at <= end;
  for (; at < end; at += 8) store<u64>(at, 0);
  return isWhole;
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

/** Reads the heaps of some rows, in a loop that waits for none of them, so that their cache misses overlap. */
function fetchHeaps(ids: i32, start: i32, end: i32, known: i32): void {
  let sum = 0;
  for (let row = start; row < end; row++) {
    const id = intAt(ids, row);
    const heap = heaps + (id & -i32(u32(id) < u32(known))) * heapBytes;
    sum += load<i32>(heap) + load<i32>(heap + keyBytes);
  }
  store<i32>(current, sum);
}

// @inline
function flagNumbers(flags: i32, count: i32, kind: i32, limit: u64): void {
  const values = load<i32>(keys, Key.values);
  const flip = flipOf(keys);
  for (let row = 0; row < count; row++) store<u8>(flags + row, u8((numberWord(kind, values, row) ^ flip) <= limit));
}

/** Flags all rows, but for those of a single partition that a look at one number shows to be beaten. */
export function flagRows(flags: i32, ids: i32, count: i32): void {
  const kind = load<i32>(keys, Key.kind);
  const limit = load<u64>(heaps, HEADER);
  const isPlain = ids === 0 && load<i32>(keys, Key.indices) === 0 && load<i32>(heaps) === top && limit < ~u64(1);
  if (isPlain && kind === KeyKind.int) flagNumbers(flags, count, KeyKind.int, limit);
  else if (isPlain && kind === KeyKind.long) flagNumbers(flags, count, KeyKind.long, limit);
  else if (isPlain && kind === KeyKind.double) flagNumbers(flags, count, KeyKind.double, limit);
  else return memory.fill(flags, 1, count);
  const valid = load<i32>(keys, Key.valid);
  if (valid === 0) return;
  const ofNull = i8x16.splat(i8(nullWord(keys) <= limit));
  for (let row = 0; row < count; row += 16) {
    const areNull = i8x16.eq(v128.load(valid + row), i8x16.splat(0));
    v128.store(flags + row, v128.bitselect(ofNull, v128.load(flags + row), areNull));
  }
}

/**
 * Offers each flagged row to the heap of its partition, and clears its flag if it is beaten already. `ids` is zero if
 * there is one partition, and those from `known` on have no heap. It goes backwards: rows that get ever better then
 * change a heap only a few times a batch, and rows that get ever worse do so only in the first batch.
 * If `earlierWins`, a row is also beaten by an equal one of an earlier batch.
 */
export function learnRows(flags: i32, ids: i32, count: i32, known: i32, earlierWins: bool): void {
  for (let row = count - 1; row >= 0; row--) {
    if (known > FEW_HEAPS && (row & (FETCHED_ROWS - 1)) === 0) fetchHeaps(ids, max(row - FETCHED_ROWS, 0), row, known);
    while (row >= 8 && load<u64>(flags + row - 7) === 0) row -= 8;
    const id = ids ? intAt(ids, row) : 0;
    if (u32(id) >= u32(known) || load<u8>(flags + row) === 0) continue;
    const heap = heaps + id * heapBytes;
    const size = load<i32>(heap);
    if (size === top && firstWord(row) > load<u64>(heap, HEADER)) {
      store<u8>(flags + row, 0);
      continue;
    }
    const isWhole = writeKey(row);
    const order = size < top ? -1 : compareKeys(current, heap + HEADER);
    if (order >= 0) {
      store<u8>(flags + row, u8(order === 0 && !(earlierWins && isWhole)));
      continue;
    }
    // From here on the heap has a later row than those to come.
    earlierWins = false;
    if (size === top) replaceWorst(heap + HEADER);
    else pushKey(heap + HEADER, size);
    store<i32>(heap, min(size + 1, top));
  }
}

/** Lists the flagged rows that are not beaten, counted from `first`, and says how many they are. */
export function judgeRows(rows: i32, flags: i32, ids: i32, count: i32, known: i32, first: i32): i32 {
  let found = 0;
  for (let row = 0, fetched = 0; row < count; row++) {
    if (known > FEW_HEAPS && row >= fetched) fetchHeaps(ids, row, (fetched = min(row + FETCHED_ROWS, count)), known);
    while (row + 8 < count && load<u64>(flags + row) === 0) row += 8;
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
