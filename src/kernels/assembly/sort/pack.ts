// An item is 64 bits: a row number at the bottom, and above it as much of the row's keys as fits. Only the bits in
// which the rows at hand differ are kept, so a date, a flag and ten digits of text may all be sorted in one go.
import { fillWords, pastSharedText } from './fill.js';
import { Key, KeyKind } from './layout.js';
import { intAt } from './words.js';

/** Fewer bits are not worth a pass over another word. */
const LEAST_ROOM = 6;

/** For each bit of the items, from the top, the column that it came from. */
export const COLUMN_OF_BIT = i32(memory.data(64 * 4));

/** Where the next packing of rows that still tie must begin. */
export let nextColumn = 0;
export let nextLevel = 0;

let items = 0;
let count = 0;
let rowBits = 0;
let usedBits = 0;

/** Takes the next bits of the items for the current column, and gives the place of the lowest. */
// @inline
function claimBits(bits: i32): u64 {
  for (let i = 0; i < bits; i++) store<i32>(COLUMN_OF_BIT + ((usedBits + i) << 2), nextColumn);
  usedBits += bits;
  return u64(64 - usedBits);
}

/**
 * Finds each row's value, and packs a bit for nulls if only some rows are. A null borrows another row's value, so that
 * it adds no differing bits. False if all are null.
 */
function findPlaces(places: i32, key: i32): bool {
  const from = items;
  const length = count;
  const mask = (1 << rowBits) - 1;
  const valid = load<i32>(key, Key.valid);
  const indices = load<i32>(key, Key.indices);
  let present = length;
  if (valid) for (let i = 0; i < length; i++) present -= load<u8>(valid + (load<i32>(from + (i << 3)) & mask)) ^ 1;
  if (present === 0) return false;
  if (present === length) {
    for (let i = 0; i < length; i++) store<i32>(places + (i << 2), load<i32>(from + (i << 3)) & mask);
  } else {
    let first = from;
    while (load<u8>(valid + (load<i32>(first) & mask)) === 0) first += 8;
    const lender = load<i32>(first) & mask;
    const flip = load<i32>(key, Key.nullsFirst) ^ 1;
    const shift = claimBits(1);
    for (let i = 0; i < length; i++) {
      const item = load<u64>(from + (i << 3));
      const row = i32(item) & mask;
      const flag = i32(load<u8>(valid + row));
      store<i32>(places + (i << 2), lender ^ ((lender ^ row) & -flag));
      store<u64>(from + (i << 3), item | (u64(flag ^ flip) << shift));
    }
  }
  if (indices) for (let i = 0; i < length; i++) store<i32>(places + (i << 2), intAt(indices, intAt(places, i)));
  return true;
}

/** Adds `(word - least) >> dropped` to each item. */
function packDistances(words: i32, least: u64, dropped: u64, shift: u64): void {
  for (let at = items, end = at + (count << 3); at < end; at += 8, words += 8)
    store<u64>(at, load<u64>(at) | (((load<u64>(words) - least) >> dropped) << shift));
}

const MOVES = i32(memory.data(6 * 8, 8));

/** Each bit must move down by the number of gaps below it. Step `i` moves those with bit `i` set in that number. */
function planMoves(mask: u64): void {
  let gaps = ~mask << 1;
  for (let step = 0; step < 6; step++) {
    let odd = gaps ^ (gaps << 1);
    odd ^= odd << 2;
    odd ^= odd << 4;
    odd ^= odd << 8;
    odd ^= odd << 16;
    odd ^= odd << 32;
    const moving = odd & mask;
    store<u64>(MOVES + (step << 3), moving);
    mask = (mask ^ moving) | (moving >> u64(1 << step));
    gaps &= ~odd;
  }
}

// @inline
function moveDown(bits: v128, moves: v128, distance: i32): v128 {
  const moving = v128.and(bits, moves);
  return v128.or(v128.xor(bits, moving), i64x2.shr_u(moving, distance));
}

/**
 * Adds the bits of each word that `mask` has, closed up.
 *
 *   mask 0x0f0f, word 0x3437  →  0x47
 */
function packMasked(words: i32, mask: u64, shift: i32): void {
  planMoves(mask);
  const kept = i64x2.splat(mask);
  const by1 = v128.load64_splat(MOVES);
  const by2 = v128.load64_splat(MOVES, 8);
  const by4 = v128.load64_splat(MOVES, 16);
  const by8 = v128.load64_splat(MOVES, 24);
  const by16 = v128.load64_splat(MOVES, 32);
  const by32 = v128.load64_splat(MOVES, 40);
  // The item after an odd count belongs to another range, and gains nothing.
  store<u64>(words + (count << 3), 0);
  for (let at = items, end = at + (count << 3); at < end; at += 16, words += 16) {
    let bits = moveDown(moveDown(moveDown(v128.and(v128.load(words), kept), by1, 1), by2, 2), by4, 4);
    bits = moveDown(moveDown(moveDown(bits, by8, 8), by16, 16), by32, 32);
    v128.store(at, v128.or(v128.load(at), i64x2.shl(bits, shift)));
  }
}

function differingBits(words: i32): u64 {
  const first = v128.load64_splat(words);
  const end = words + (count << 3);
  store<u64>(end, load<u64>(words));
  let bits = i64x2.splat(0);
  for (let at = words; at < end; at += 16) bits = v128.or(bits, v128.xor(v128.load(at), first));
  return u64(i64x2.extract_lane(bits, 0) | i64x2.extract_lane(bits, 1));
}

/** Packs the words in the shorter of two ways, and says whether all of their bits fitted. */
function packWords(words: i32, differing: u64, isText: bool): bool {
  const room = 64 - rowBits - usedBits;
  const maskBits = i32(popcnt(differing));
  let least: u64 = 0;
  let greatest = ~u64(0);
  if (!isText) {
    least = greatest = load<u64>(words);
    for (let at = words, end = at + (count << 3); at < end; at += 8) {
      least = min(least, load<u64>(at));
      greatest = max(greatest, load<u64>(at));
    }
  }
  const top = 64 - i32(clz(greatest - least));
  const distanceBits = top - i32(ctz(differing));
  if (!isText && distanceBits <= maskBits + 1) {
    const taken = min(distanceBits, room);
    packDistances(words, least, u64(top - taken), claimBits(taken));
    return taken === distanceBits;
  }
  for (let excess = maskBits - room; excess > 0; excess--) differing &= differing - 1;
  packMasked(words, differing, i32(claimBits(min(maskBits, room))));
  return maskBits <= room;
}

/** Packs a column from `nextLevel` on, and says whether it got to the end. */
function packColumn(key: i32, places: i32, words: i32): bool {
  const kind = load<i32>(key, Key.kind);
  if (kind === KeyKind.constant || !findPlaces(places, key)) return true;
  while (64 - rowBits - usedBits >= LEAST_ROOM) {
    const next = fillWords(words, places, count, key, nextLevel);
    const differing = differingBits(words);
    // A word that is cut short is packed again for the rows that tie, among which its first bits no longer differ.
    if (differing !== 0 && !packWords(words, differing, kind === KeyKind.text)) return false;
    if (next === 0) return true;
    nextLevel = differing === 0 && kind === KeyKind.text ? pastSharedText(places, count, key, next) : next;
  }
  return false;
}

/** Makes `length` items ready to pack, by clearing all but their `bits` of row number. */
export function beginPacking(first: i32, length: i32, bits: i32, column: i32, level: i32): void {
  items = first;
  count = length;
  rowBits = bits;
  usedBits = 0;
  nextColumn = column;
  nextLevel = level;
  const mask = (u64(1) << u64(bits)) - 1;
  for (let at = first, end = at + (length << 3); at < end; at += 8) store<u64>(at, load<u64>(at) & mask);
}

/** `places` and `words` are room to work in. */
export function packKeys(keys: i32, keyCount: i32, places: i32, words: i32): void {
  while (nextColumn < keyCount && 64 - rowBits - usedBits > LEAST_ROOM) {
    if (!packColumn(keys + nextColumn * Key.size, places, words)) return;
    nextColumn++;
    nextLevel = 0;
  }
}
