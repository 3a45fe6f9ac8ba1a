// The literals of a zstd block, which are mostly in a Huffman code.
import { Unpacked, Zstd } from './layout.js';
import { bitsFrom, lastBitOf, lowBits } from './zstd-bits.js';
import { nextState, readTable, State, stateAt, Table } from './zstd-tables.js';

const enum Kind {
  raw,
  repeated,
  coded,
  codedAsBefore,
}

const CODE_BITS = 11;

/** For any eleven bits, the length of the code that they begin with, and then its byte. */
const CODES = i32(memory.data((2 << CODE_BITS) + 16, 16));
const WEIGHTS = i32(memory.data(256 + 2));
const WEIGHT_TABLE = i32(memory.data(Table.size, 8));
const NO_EXTRA_BITS = i32(memory.data(CODE_BITS + 1));

let hasCodes = false;
/** How many literals the latest block has. */
export let literalCount = 0;

export function forgetCodes(): void {
  hasCodes = false;
}

/** Two states take turns, until one of them runs out of bits. It gives the number of weights. */
function readCodedWeights(from: i32, end: i32): i32 {
  const start = readTable(WEIGHT_TABLE, from, end, 6, CODE_BITS + 1, NO_EXTRA_BITS, 0);
  if (start < 0) return Unpacked.declined;
  const bits = load<i32>(WEIGHT_TABLE, Table.bits);
  let position = lastBitOf(start, end) - 2 * bits;
  if (position < 0) return Unpacked.declined;
  let state = stateAt(WEIGHT_TABLE, lowBits(bitsFrom(start, position + bits), bits));
  let other = stateAt(WEIGHT_TABLE, lowBits(bitsFrom(start, position), bits));
  for (let count = 0; count < 254; count++) {
    store<u8>(WEIGHTS + count, load<i32>(state, State.value));
    store<u8>(WEIGHTS + count + 1, load<i32>(other, State.value));
    position -= load<u8>(state, State.nextBits);
    if (position < 0) return count + 2;
    const next = nextState(WEIGHT_TABLE, state, bitsFrom(start, position));
    state = other;
    other = next;
  }
  return Unpacked.declined;
}

/** The last byte's weight is not stored: it fills the sum up to a power of two. */
function fillCodes(count: i32): bool {
  let sum = 0;
  for (let byte = 0; byte < count; byte++) {
    const weight: i32 = load<u8>(WEIGHTS + byte);
    sum += (1 << weight) >> 1;
  }
  const longest = 32 - clz(sum);
  const rest = (1 << longest) - sum;
  if (sum === 0 || longest > CODE_BITS || popcnt(rest) !== 1) return false;
  store<u8>(WEIGHTS + count, ctz(rest) + 1);
  for (let length = longest, to = CODES; length > 0; length--) {
    for (let byte = 0; byte <= count; byte++) {
      if (i32(load<u8>(WEIGHTS + byte)) !== longest + 1 - length) continue;
      const end = to + (2 << (CODE_BITS - length));
      for (; to < end; to += 16) v128.store(to, i16x8.splat(i16((byte << 8) | length)));
      to = end;
    }
  }
  return true;
}

function readCodes(from: i32, end: i32): i32 {
  const header = i32(load<u8>(from++));
  let count = header - 127;
  const last = from + (count > 0 ? (count + 1) >> 1 : header);
  if (last > end) return Unpacked.declined;
  for (let i = 0; i < count; i++) store<u8>(WEIGHTS + i, (i32(load<u8>(from + (i >> 1))) >> ((~i & 1) << 2)) & 15);
  if (count <= 0) count = readCodedWeights(from, last);
  hasCodes = count > 0 && fillCodes(count);
  return last;
}

/** The bits below a position, at the top of a word and above a one that shows how many have been shifted out. */
// @inline
function wordAt(start: i32, position: i32): u64 {
  return (load<u64>(start + ((position - 57) >> 3)) | 1) << u64(-position & 7);
}

// @inline
function positionAfter(position: i32, word: u64): i32 {
  return ((position + 7) & ~7) - i32(ctz(word));
}

// @inline
function decodeByte(word: u64, to: i32): u64 {
  const code = CODES + (i32(word >> u64(64 - CODE_BITS)) << 1);
  store<u8>(to, load<u8>(code, 1));
  const length: u64 = load<u8>(code);
  return word << length;
}

/** Whether the stream, whose first bit is at the position `first`, ends with the last of these bytes. */
function decodeStream(start: i32, position: i32, first: i32, to: i32, limit: i32): bool {
  for (; to < limit && position >= first; to++)
    position = positionAfter(position, decodeByte(wordAt(start, position), to));
  return to === limit && position === first;
}

/** Four streams each hold a quarter of the bytes. They are read side by side, since each byte waits for the one before. */
function decodeStreams(from: i32, end: i32, to: i32, count: i32): bool {
  const start = from + 6;
  const second = i32(load<u16>(from));
  const third = second + i32(load<u16>(from, 2));
  const fourth = third + i32(load<u16>(from, 4));
  const quarter = (count + 3) >> 2;
  const limit = to + count;
  if (start + fourth >= end || 3 * quarter > count) return false;
  let a = lastBitOf(start, start + second);
  let b = lastBitOf(start + second, start + third) + (second << 3);
  let c = lastBitOf(start + third, start + fourth) + (third << 3);
  let d = lastBitOf(start + fourth, end) + (fourth << 3);
  let at = to;
  while (at + 3 * quarter + 5 <= limit && (a | b | c | d) >= 0) {
    let wordA = wordAt(start, a);
    let wordB = wordAt(start, b);
    let wordC = wordAt(start, c);
    let wordD = wordAt(start, d);
    for (const pause = at + 5; at < pause; at++) {
      wordA = decodeByte(wordA, at);
      wordB = decodeByte(wordB, at + quarter);
      wordC = decodeByte(wordC, at + 2 * quarter);
      wordD = decodeByte(wordD, at + 3 * quarter);
    }
    a = positionAfter(a, wordA);
    b = positionAfter(b, wordB);
    c = positionAfter(c, wordC);
    d = positionAfter(d, wordD);
  }
  return (
    decodeStream(start, a, 0, at, to + quarter) &&
    decodeStream(start, b, second << 3, at + quarter, to + 2 * quarter) &&
    decodeStream(start, c, third << 3, at + 2 * quarter, to + 3 * quarter) &&
    decodeStream(start, d, fourth << 3, at + 3 * quarter, limit)
  );
}

/** Puts a block's literals at `to`, and gives the end of their section. */
export function readLiterals(from: i32, end: i32, to: i32): i32 {
  const header = load<u64>(from);
  const kind = lowBits(header, 2);
  const form = lowBits(header >> 2, 2);
  if (kind < Kind.coded) {
    literalCount = form & 1 ? lowBits(header >> 4, 8 + 4 * form) : lowBits(header >> 3, 5);
    from += form & 1 ? 2 + (form >> 1) : 1;
    const last = from + (kind === Kind.raw ? literalCount : 1);
    if (last > end || literalCount > Zstd.blockBytes) return Unpacked.declined;
    if (kind === Kind.raw) memory.copy(to, from, literalCount);
    else memory.fill(to, load<u8>(from), literalCount);
    return last;
  }
  const sizeBits = 6 + 4 * max(form, 1);
  literalCount = lowBits(header >> 4, sizeBits);
  from += 2 + max(form, 1);
  const last = from + lowBits(header >> u64(4 + sizeBits), sizeBits);
  if (last > end || literalCount > Zstd.blockBytes) return Unpacked.declined;
  if (kind !== Kind.codedAsBefore) from = readCodes(from, last);
  if (from < 0 || !hasCodes) return Unpacked.declined;
  const isSound =
    form === 0
      ? decodeStream(from, lastBitOf(from, last), 0, to, to + literalCount)
      : decodeStreams(from, last, to, literalCount);
  return isSound ? last : Unpacked.declined;
}
