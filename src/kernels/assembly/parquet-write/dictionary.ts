// Gives equal values one id, counted from zero in the order in which they come. Each kernel stops at the first value for
// which the dictionary has no room, and returns how many came before it.
//
// The hash table has `2 ** bits` words, at least twice as many as there can be entries. A word is zero, or one more than
// an id. For a text, bits of its hash lie above that.
import { Dictionary, Found } from './layout.js';
import { lengthOf, sharedLength, startOf } from './texts.js';

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const PRIME: u64 = 0xc2b2ae3d27d4eb4f;
const ID_BITS = 2 * Dictionary.entries - 1;
const ONES_THEN_ZEROS = memory.data<i64>([-1, -1, 0, 0]);

/** How many picks go through each step at a time. */
const STEP = 256;
/** Among the known ids. One less stands for a text that is listed as fresh, and has no id yet. */
const UNSEEN = -1;
const FRESH = memory.data(4 * STEP, 4);
const SLOTS = memory.data(4 * STEP, 4);
const TAGS = memory.data(4 * STEP, 4);
/** Takes a sum that only keeps the compiler from dropping the reads behind it. */
const UNREAD = memory.data(4, 4);

// @inline
function mix(word: u64): u64 {
  const product = word * GOLDEN;
  return (product ^ (product >> 32)) * PRIME;
}

function code<T>(values: i32, count: i32, table: i32, bits: i32, dictionary: i32, ids: i32): i32 {
  const mask = (4 << bits) - 1;
  const width = i32(sizeof<T>());
  let entries = 0;
  let i = 0;
  for (; i < count; i++) {
    const value = load<T>(values + i * width);
    let slot = i32(mix(u64(value)) >> (64 - bits)) << 2;
    let id = load<i32>(table + slot) - 1;
    while (id >= 0 && load<T>(dictionary + id * width) !== value) {
      slot = (slot + 4) & mask;
      id = load<i32>(table + slot) - 1;
    }
    if (id < 0) {
      if (entries * width === Dictionary.bytes) break;
      id = entries++;
      store<T>(dictionary + id * width, value);
      store<i32>(table + slot, entries);
    }
    store<i32>(ids + (i << 2), id);
  }
  store<i32>(Found.entries, entries);
  store<i32>(Found.dictionaryBytes, entries * width);
  store<f64>(Found.plainBytes, f64(i) * width);
  return i;
}

/** Numbers of four or eight bytes are equal if their bits are. The dictionary gets the numbers themselves. */
export function codeNumbers(
  values: i32,
  width: i32,
  count: i32,
  table: i32,
  bits: i32,
  dictionary: i32,
  ids: i32,
): i32 {
  memory.fill(table, 0, 4 << bits);
  return width === 4
    ? code<u32>(values, count, table, bits, dictionary, ids)
    : code<u64>(values, count, table, bits, dictionary, ids);
}

// @inline
function hashOf(at: i32, length: i32): u64 {
  let hash = u64(length);
  do {
    length -= 16;
    const block = v128.and(v128.load(at), v128.load(ONES_THEN_ZEROS + (-length & (length >> 31))));
    hash = (rotl(hash, 29) ^ i64x2.extract_lane(block, 0)) * GOLDEN;
    hash = (rotl(hash, 29) ^ i64x2.extract_lane(block, 1)) * PRIME;
    at += 16;
  } while (length > 0);
  return (hash ^ (hash >> 32)) * GOLDEN;
}

/** Lists the texts among the picks that have not come before, and returns the size of the list. */
function listFresh(known: i32, picks: i32, end: i32): i32 {
  let size = 0;
  for (; picks < end; picks += 4) {
    const text = load<i32>(picks);
    const id = load<i32>(known + (text << 2));
    store<i32>(FRESH + size, text);
    store<i32>(known + (text << 2), id - i32(id === UNSEEN));
    size += i32(id === UNSEEN) << 2;
  }
  return size;
}

/** Draws into the cache what each search will read: in such short loops, the processor fetches much at once. */
function hashFresh(offsets: i32, data: i32, size: i32, table: i32, bits: i32, dictionary: i32): void {
  for (let at = 0; at < size; at += 4) {
    const text = load<i32>(FRESH + at);
    const hash = hashOf(data + startOf(offsets, text), lengthOf(offsets, text));
    store<i32>(SLOTS + at, i32(hash >> (64 - bits)) << 2);
    store<i32>(TAGS + at, i32(hash >> 12) & ~ID_BITS);
  }
  let sum = 0;
  for (let at = 0; at < size; at += 4) {
    const word = load<i32>(table + load<i32>(SLOTS + at));
    const other = select(load<i32>(dictionary + ((word & ID_BITS) << 2) - 4), 0, word);
    sum += load<u8>(data + startOf(offsets, other));
  }
  store<i32>(UNREAD, sum);
}

/** Gives the fresh texts their ids, for as long as there is room. */
function enterFresh(offsets: i32, data: i32, known: i32, size: i32, table: i32, bits: i32, dictionary: i32): void {
  const mask = (4 << bits) - 1;
  for (let at = 0; at < size; at += 4) {
    const text = load<i32>(FRESH + at);
    const length = lengthOf(offsets, text);
    const tag = load<i32>(TAGS + at);
    let slot = load<i32>(SLOTS + at);
    let word = load<i32>(table + slot);
    for (; word !== 0; slot = (slot + 4) & mask, word = load<i32>(table + slot)) {
      if ((word & ~ID_BITS) !== tag) continue;
      const other = load<i32>(dictionary + ((word & ID_BITS) << 2) - 4);
      if (lengthOf(offsets, other) !== length) continue;
      if (sharedLength(data + startOf(offsets, text), data + startOf(offsets, other), length) >= length) break;
    }
    if (word === 0) {
      const entries = load<i32>(Found.entries);
      const dictionaryBytes = load<i32>(Found.dictionaryBytes) + 4 + length;
      if (dictionaryBytes > Dictionary.bytes) return;
      store<i32>(Found.dictionaryBytes, dictionaryBytes);
      store<i32>(Found.entries, entries + 1);
      store<i32>(dictionary + (entries << 2), text);
      store<i32>(table + slot, (word = tag | (entries + 1)));
    }
    store<i32>(known + (text << 2), (word & ID_BITS) - 1);
  }
}

/** The dictionary gets picks. `known` has -1 for each text, and keeps its id, so that it is looked up only once. */
export function codeTexts(
  offsets: i32,
  data: i32,
  known: i32,
  picks: i32,
  count: i32,
  table: i32,
  bits: i32,
  dictionary: i32,
  ids: i32,
): i32 {
  memory.fill(table, 0, 4 << bits);
  store<i32>(Found.entries, 0);
  store<i32>(Found.dictionaryBytes, 0);
  let plainBytes: i64 = 0;
  let i = 0;
  for (let end = 0; i === end && i < count;) {
    end = min(i + STEP, count);
    const size = listFresh(known, picks + (i << 2), picks + (end << 2));
    hashFresh(offsets, data, size, table, bits, dictionary);
    enterFresh(offsets, data, known, size, table, bits, dictionary);
    for (; i < end; i++) {
      const text = load<i32>(picks + (i << 2));
      const id = load<i32>(known + (text << 2));
      if (id < 0) break;
      store<i32>(ids + (i << 2), id);
      plainBytes += 4 + lengthOf(offsets, text);
    }
  }
  store<f64>(Found.plainBytes, f64(plainBytes));
  return i;
}
