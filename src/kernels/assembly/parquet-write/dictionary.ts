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
  const mask = (4 << bits) - 1;
  let entries = 0;
  let size = 0;
  let plainSize: i64 = 0;
  let i = 0;
  for (; i < count; i++) {
    const text = load<i32>(picks + (i << 2));
    const length = lengthOf(offsets, text);
    let id = load<i32>(known + (text << 2));
    if (id < 0) {
      const at = data + startOf(offsets, text);
      const hash = hashOf(at, length);
      const tag = i32(hash >> 12) & ~ID_BITS;
      let slot = i32(hash >> (64 - bits)) << 2;
      let word = load<i32>(table + slot);
      for (; word !== 0; slot = (slot + 4) & mask, word = load<i32>(table + slot)) {
        if ((word & ~ID_BITS) !== tag) continue;
        const other = load<i32>(dictionary + (((word & ID_BITS) - 1) << 2));
        if (lengthOf(offsets, other) !== length) continue;
        if (sharedLength(at, data + startOf(offsets, other), length) >= length) break;
      }
      if (word === 0) {
        if (size + 4 + length > Dictionary.bytes) break;
        size += 4 + length;
        store<i32>(dictionary + (entries++ << 2), text);
        store<i32>(table + slot, (word = tag | entries));
      }
      store<i32>(known + (text << 2), (id = (word & ID_BITS) - 1));
    }
    plainSize += 4 + length;
    store<i32>(ids + (i << 2), id);
  }
  store<i32>(Found.entries, entries);
  store<i32>(Found.dictionaryBytes, size);
  store<f64>(Found.plainBytes, f64(plainSize));
  return i;
}
