// The section of a zstd block that holds its matches. Each of their three numbers is a code and some extra bits.
import { beginBits, endBitsWithMark, flushBits, highestBit, putBits } from './bits.js';
import { buildTable, countSymbol, describeTable, emptyTable, firstState, putState, putSymbol } from './fse.js';
import { Match, Region } from './layout.js';

/** How many extra bits follow each code. */
// prettier-ignore
const LITERALS_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
// prettier-ignore
const LENGTH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const SHORTEST_MATCH = 3;

const enum Code {
  literals = Match.codes,
  distance,
  length,
}

const enum Mode {
  oneSymbol = 1,
  described,
}

/** The codes under `firstWide` stand for themselves. */
// @inline
function codeOf(value: i32, extraBits: usize, firstWide: i32): i32 {
  if (value < firstWide) return value;
  let code = firstWide - 1;
  for (value -= firstWide; value >= 0;) {
    const bits: i32 = load<u8>(extraBits + ++code);
    value -= 1 << bits;
  }
  return code;
}

function writeCount(out: i32, count: i32): i32 {
  if (count < 128) store<u8>(out, count);
  else if (count < 0x7f00) store<u16>(out, (count << 8) | 128 | (count >> 8));
  else store<u32>(out, ((count - 0x7f00) << 8) | 255);
  return out + 1 + i32(count >= 128) + i32(count >= 0x7f00);
}

/** Builds and writes the table for one of the codes, and notes its mode in the byte at `modes`. */
function writeTable(table: i32, code: Code, count: i32, modes: i32, out: i32): i32 {
  const isVaried = buildTable(table, count, code === Code.distance ? 8 : 9);
  const mode = isVaried ? Mode.described : Mode.oneSymbol;
  store<u8>(modes, i32(load<u8>(modes)) | (mode << (6 - 2 * (code - Code.literals))));
  if (isVaried) return describeTable(table, out);
  store<u8>(out, load<u8>(Region.matches + code));
  return out + 1;
}

// @inline
function putExtraBits(match: i32): void {
  putBits(load<i32>(match, Match.literals), load<u8>(LITERALS_BITS + load<u8>(match, Code.literals)));
  putBits(load<i32>(match, Match.length) - SHORTEST_MATCH, load<u8>(LENGTH_BITS + load<u8>(match, Code.length)));
  putBits(load<i32>(match, Match.distance), load<u8>(match, Code.distance));
  flushBits();
}

function writeCodes(literals: i32, distances: i32, lengths: i32, end: i32, out: i32): i32 {
  let match = end - Match.size;
  let literalsState = firstState(literals, load<u8>(match, Code.literals));
  let distanceState = firstState(distances, load<u8>(match, Code.distance));
  let lengthState = firstState(lengths, load<u8>(match, Code.length));
  beginBits(out);
  putExtraBits(match);
  while (match > Region.matches) {
    match -= Match.size;
    distanceState = putSymbol(distances, distanceState, load<u8>(match, Code.distance));
    lengthState = putSymbol(lengths, lengthState, load<u8>(match, Code.length));
    literalsState = putSymbol(literals, literalsState, load<u8>(match, Code.literals));
    flushBits();
    putExtraBits(match);
  }
  putState(lengths, lengthState);
  putState(distances, distanceState);
  putState(literals, literalsState);
  return endBitsWithMark();
}

/** Writes the matches up to `end`, whose distances have been numbered as zstd does. */
export function writeSequences(end: i32, out: i32): i32 {
  const count = (end - Region.matches) / Match.size;
  const modes = writeCount(out, count);
  if (count === 0) return modes;
  const literals = emptyTable(0);
  const distances = emptyTable(1);
  const lengths = emptyTable(2);
  for (let match: i32 = Region.matches; match < end; match += Match.size) {
    const literalsCode = codeOf(load<i32>(match, Match.literals), LITERALS_BITS, 16);
    const distanceCode = highestBit(load<i32>(match, Match.distance));
    const lengthCode = codeOf(load<i32>(match, Match.length) - SHORTEST_MATCH, LENGTH_BITS, 32);
    store<i32>(match, literalsCode | (distanceCode << 8) | (lengthCode << 16), Match.codes);
    countSymbol(literals, literalsCode);
    countSymbol(distances, distanceCode);
    countSymbol(lengths, lengthCode);
  }
  store<u8>(modes, 0);
  out = writeTable(literals, Code.literals, count, modes, modes + 1);
  out = writeTable(distances, Code.distance, count, modes, out);
  out = writeTable(lengths, Code.length, count, modes, out);
  return writeCodes(literals, distances, lengths, end, out);
}
