// zstd, by RFC 8878. The libraries that are as fast start only asynchronously, and grow their memory.
import { copyBytes, copyMatch } from './copy.js';
import { Unpacked, Zstd } from './layout.js';
import { bitsFrom, lastBitOf, lowBits } from './zstd-bits.js';
import { forgetCodes, literalCount, readLiterals } from './zstd-literals.js';
import { fillTable, fillWithOne, nextState, readTable, State, stateAt, Table } from './zstd-tables.js';

const enum Block {
  raw,
  repeated,
  packed,
}

const enum Mode {
  usual,
  one,
  described,
}

// A sequence is a run of literals, and then a match with a distance and a length. Each of the three has a table.
const RUNS = i32(memory.data(Table.size, 8));
const DISTANCES = i32(memory.data(Table.size, 8));
const LENGTHS = i32(memory.data(Table.size, 8));

// prettier-ignore
const RUN_BITS = i32(memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]));
// prettier-ignore
const DISTANCE_BITS = i32(memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30,
]));
// prettier-ignore
const LENGTH_BITS = i32(memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]));
// prettier-ignore
const USUAL_RUNS = i32(memory.data<i16>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]));
// prettier-ignore
const USUAL_DISTANCES = i32(memory.data<i16>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, 0, 0,
]));
// prettier-ignore
const USUAL_LENGTHS = i32(memory.data<i16>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]));

/** The latest three distances, which a sequence can repeat. */
const RECENT = i32(memory.data(12, 4));

/** Sequences are decoded some at a time and then carried out, since one loop for both would run out of registers. */
const enum Sequence {
  run = 0,
  distance = 4,
  length = 8,
  size = 12,
}
const SEQUENCES_AT_ONCE = 256;
const SEQUENCES = i32(memory.data(SEQUENCES_AT_ONCE * Sequence.size, 4));

let runState = 0;
let distanceState = 0;
let lengthState = 0;
let nextLiteral = 0;

export function startZstdFrame(): void {
  forgetCodes();
  store<i32>(RUNS, -1, Table.bits);
  store<i32>(DISTANCES, -1, Table.bits);
  store<i32>(LENGTHS, -1, Table.bits);
  store<i32>(RECENT, 1);
  store<i32>(RECENT, 4, 4);
  store<i32>(RECENT, 8, 8);
}

function chooseTable(table: i32, mode: i32, from: i32, end: i32, usual: i32, extras: i32, most: i32, least: i32): i32 {
  if (from < 0 || from >= end) return Unpacked.declined;
  const usualBits = table === DISTANCES ? 5 : 6;
  if (mode === Mode.described) return readTable(table, from, end, usualBits + 3, most, extras, least);
  if (mode === Mode.usual) fillTable(table, usualBits, usual, most, extras, least);
  if (mode === Mode.one) {
    const symbol = i32(load<u8>(from++));
    if (symbol >= most) return Unpacked.declined;
    fillWithOne(table, symbol, extras, least);
  }
  return load<i32>(table, Table.bits) < 0 ? Unpacked.declined : from;
}

/** Codes from 1 to 3 choose a recent distance, and after an empty run each means the next one. */
// @inline
function distanceOf(code: i32, run: i32): i32 {
  const latest = load<i32>(RECENT);
  let distance = code - 3;
  let choice = 3;
  if (code <= 3) {
    choice = code - i32(run !== 0);
    if (choice === 0) return latest;
    distance = choice === 3 ? latest - 1 : load<i32>(RECENT + (choice << 2));
  }
  if (choice > 1) store<i32>(RECENT, load<i32>(RECENT, 4), 8);
  store<i32>(RECENT, latest, 4);
  store<i32>(RECENT, distance);
  return distance;
}

/** It gives the position after the last sequence's own bits, before the states move on from it. */
function decodeSequences(start: i32, position: i32, count: i32, isFirst: bool): i32 {
  let runs = runState;
  let distances = distanceState;
  let lengths = lengthState;
  const end = SEQUENCES + count * Sequence.size;
  for (let to = SEQUENCES; to < end && position >= 0; to += Sequence.size) {
    if (!isFirst || to !== SEQUENCES) {
      const distanceStep = i32(load<u8>(distances, State.nextBits));
      const twoSteps = distanceStep + i32(load<u8>(lengths, State.nextBits));
      position -= twoSteps + i32(load<u8>(runs, State.nextBits));
      const steps = bitsFrom(start, position);
      distances = nextState(DISTANCES, distances, steps);
      lengths = nextState(LENGTHS, lengths, steps >> u64(distanceStep));
      runs = nextState(RUNS, runs, steps >> u64(twoSteps));
    }
    const distanceBits = i32(load<u8>(distances, State.extraBits));
    position -= distanceBits;
    const code = load<i32>(distances, State.value) + lowBits(bitsFrom(start, position), distanceBits);
    const lengthBits = i32(load<u8>(lengths, State.extraBits));
    const runBits = i32(load<u8>(runs, State.extraBits));
    let run = load<i32>(runs, State.value);
    let length = load<i32>(lengths, State.value);
    if (lengthBits | runBits) {
      position -= lengthBits + runBits;
      const extras = bitsFrom(start, position);
      run += lowBits(extras, runBits);
      length += lowBits(extras >> u64(runBits), lengthBits);
    }
    store<i32>(to, run, Sequence.run);
    store<i32>(to, length, Sequence.length);
    store<i32>(to, distanceOf(code, run), Sequence.distance);
  }
  runState = runs;
  distanceState = distances;
  lengthState = lengths;
  return position;
}

function carryOut(count: i32, literalsEnd: i32, first: i32, to: i32, limit: i32): i32 {
  let literal = nextLiteral;
  for (let at = SEQUENCES, end = SEQUENCES + count * Sequence.size; at < end; at += Sequence.size) {
    const run = load<i32>(at, Sequence.run);
    const distance = load<i32>(at, Sequence.distance);
    const length = load<i32>(at, Sequence.length);
    const match = to + run;
    if (literal + run > literalsEnd || match + length > limit || u32(distance - 1) >= u32(match - first))
      return Unpacked.declined;
    copyBytes(to, literal, run);
    copyMatch(match, distance, length);
    literal += run;
    to = match + length;
  }
  nextLiteral = literal;
  return to;
}

function unpackSequences(from: i32, end: i32, count: i32, literalsEnd: i32, first: i32, to: i32, limit: i32): i32 {
  const modes = i32(load<u8>(from));
  from = chooseTable(RUNS, modes >> 6, from + 1, end, USUAL_RUNS, RUN_BITS, 36, 0);
  from = chooseTable(DISTANCES, (modes >> 4) & 3, from, end, USUAL_DISTANCES, DISTANCE_BITS, 31, 1);
  from = chooseTable(LENGTHS, (modes >> 2) & 3, from, end, USUAL_LENGTHS, LENGTH_BITS, 53, 3);
  if (from < 0 || modes & 3) return Unpacked.declined;
  const runBits = load<i32>(RUNS, Table.bits);
  const distanceBits = load<i32>(DISTANCES, Table.bits);
  const lengthBits = load<i32>(LENGTHS, Table.bits);
  let position = lastBitOf(from, end) - runBits - distanceBits - lengthBits;
  const bits = bitsFrom(from, position);
  lengthState = stateAt(LENGTHS, lowBits(bits, lengthBits));
  distanceState = stateAt(DISTANCES, lowBits(bits >> u64(lengthBits), distanceBits));
  runState = stateAt(RUNS, lowBits(bits >> u64(lengthBits + distanceBits), runBits));
  for (let done = 0; done < count && to >= 0; done += SEQUENCES_AT_ONCE) {
    const some = min(count - done, SEQUENCES_AT_ONCE);
    position = decodeSequences(from, position, some, done === 0);
    to = position < 0 ? Unpacked.declined : carryOut(some, literalsEnd, first, to, limit);
  }
  return position === 0 ? to : Unpacked.declined;
}

function unpackBlock(from: i32, end: i32, first: i32, to: i32, limit: i32, literals: i32): i32 {
  from = readLiterals(from, end, literals);
  if (from < 0) return Unpacked.declined;
  let count = i32(load<u8>(from++));
  if (count === 255) {
    count = i32(load<u16>(from)) + 0x7f00;
    from += 2;
  } else if (count >= 128) count = ((count - 128) << 8) + i32(load<u8>(from++));
  nextLiteral = literals;
  if (count > 0) to = unpackSequences(from, end, count, literals + literalCount, first, to, limit);
  else if (from !== end) return Unpacked.declined;
  const rest = literals + literalCount - nextLiteral;
  if (to < 0 || rest > limit - to) return Unpacked.declined;
  memory.copy(to, nextLiteral, rest);
  return to + rest;
}

/** The block at `from`, whose matches may reach back to `first`. `literals` has room for the bytes of a block. */
export function unzstdBlock(header: i32, from: i32, first: i32, to: i32, limit: i32, literals: i32): i32 {
  const kind = (header >> 1) & 3;
  const size = header >> 3;
  limit = min(limit, to + Zstd.blockBytes);
  if (kind === Block.packed && size <= Zstd.blockBytes)
    return unpackBlock(from, from + size, first, to, limit, literals);
  if (kind > Block.repeated || size > limit - to) return Unpacked.declined;
  if (kind === Block.raw) memory.copy(to, from, size);
  else memory.fill(to, load<u8>(from), size);
  return to + size;
}

const MAGIC = i32(0xfd2fb528);
const SINGLE_SEGMENT = 32;

/** One frame that has neither a dictionary nor a checksum. */
export function unzstd(from: i32, end: i32, to: i32, limit: i32, literals: i32): i32 {
  const first = to;
  const flags = i32(load<u8>(from, 4));
  if (load<i32>(from) !== MAGIC || flags & 15) return Unpacked.declined;
  const sizeBytes = flags >= 64 ? 1 << (flags >> 6) : i32((flags & SINGLE_SEGMENT) !== 0);
  from += flags & SINGLE_SEGMENT ? 5 : 6;
  const size = (load<u64>(from) & (~u64(0) >> u64(64 - 8 * sizeBytes))) + (sizeBytes === 2 ? 256 : 0);
  from += sizeBytes;
  startZstdFrame();
  for (let header = 0; (header & 1) === 0;) {
    header = load<i32>(from) & 0xffffff;
    const next = from + 3 + (((header >> 1) & 3) === Block.repeated ? 1 : header >> 3);
    to = next > end ? Unpacked.declined : unzstdBlock(header, from + 3, first, to, limit, literals);
    if (to < 0) return to;
    from = next;
  }
  return from === end && (sizeBytes === 0 || size === u64(to - first)) ? to : Unpacked.declined;
}
