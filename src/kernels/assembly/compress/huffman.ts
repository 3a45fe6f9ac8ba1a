// A prefix code for the literals of a zstd block (RFC 8878, 4.2).
import { beginBits, endBitsWithMark, flushBits } from './bits.js';
import { buildTable, countSymbol, describeTable, emptyTable, firstState, putState, putSymbol } from './fse.js';

const LONGEST = 11;

const COUNTS = memory.data(4 * 256, 4);
/** The bytes that occur, each under its count, rarest first. */
const RANKED = memory.data(4 * 256, 4);
/** The leaves in that order, and then the inner nodes. A node holds its count, then its parent, and then its depth. */
const NODES = memory.data(4 * 512, 4);
/** For each byte, one more than the bits by which its code is shorter than the longest, or zero. */
const WEIGHTS = memory.data(257);
/** For each byte, its code over eight bits of length. */
const CODES = memory.data(4 * 256, 4);

// @inline
function wordOf(array: usize, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

// @inline
function setWord(array: usize, index: i32, value: i32): void {
  store<i32>(array + (index << 2), value);
}

/** Returns how many bytes occur. */
function rankBytes(start: i32, end: i32): i32 {
  memory.fill(COUNTS, 0, 4 * 256);
  for (let at = start; at < end; at++) setWord(COUNTS, load<u8>(at), wordOf(COUNTS, load<u8>(at)) + 1);
  let used = 0;
  for (let byte = 0; byte < 256; byte++) {
    if (wordOf(COUNTS, byte) === 0) continue;
    const key = (wordOf(COUNTS, byte) << 8) | byte;
    let rank = used++;
    for (; rank > 0 && wordOf(RANKED, rank - 1) > key; rank--) setWord(RANKED, rank, wordOf(RANKED, rank - 1));
    setWord(RANKED, rank, key);
  }
  return used;
}

/** Builds the tree as if no count were under `least`, and returns its depth. */
function growTree(leaves: i32, least: i32): i32 {
  for (let leaf = 0; leaf < leaves; leaf++) setWord(NODES, leaf, max(least, wordOf(RANKED, leaf) >> 8));
  const root = 2 * leaves - 2;
  for (let parent = leaves, leaf = 0, inner = leaves; parent <= root; parent++) {
    let count = 0;
    for (let side = 0; side < 2; side++) {
      const isLeaf = leaf < leaves && (inner === parent || wordOf(NODES, leaf) <= wordOf(NODES, inner));
      const child = isLeaf ? leaf++ : inner++;
      count += wordOf(NODES, child);
      setWord(NODES, child, parent);
    }
    setWord(NODES, parent, count);
  }
  setWord(NODES, root, 0);
  for (let node = root - 1; node >= 0; node--) setWord(NODES, node, wordOf(NODES, wordOf(NODES, node)) + 1);
  return wordOf(NODES, 0);
}

/** Makes a code for the bytes, and returns the size that they take in it. Zero if they are all the same. */
export function buildCode(start: i32, end: i32): i32 {
  const used = rankBytes(start, end);
  if (used < 2) return 0;
  let depth = growTree(used, 1);
  for (let least = 1 + ((end - start) >> 12); depth > LONGEST; least += 1 + (least >> 1)) depth = growTree(used, least);
  memory.fill(WEIGHTS, 0, 256);
  let bits = 0;
  for (let rank = 0; rank < used; rank++) {
    store<u8>(WEIGHTS + (wordOf(RANKED, rank) & 255), depth + 1 - wordOf(NODES, rank));
    bits += (wordOf(RANKED, rank) >> 8) * wordOf(NODES, rank);
  }
  for (let weight = 1, code = 0; weight <= depth; weight++, code >>= 1) {
    for (let byte = 0; byte < 256; byte++)
      if (i32(load<u8>(WEIGHTS + byte)) === weight) setWord(CODES, byte, (code++ << 8) | (depth + 1 - weight));
  }
  return (bits + 7) >> 3;
}

/** Two states take turns. It returns zero where the weights cannot be written so. */
function compressWeights(count: i32, out: i32): i32 {
  const table = emptyTable(0);
  for (let i = 0; i < count; i++) countSymbol(table, load<u8>(WEIGHTS + i));
  if (!buildTable(table, count, 6)) return 0;
  beginBits(describeTable(table, out + 1));
  let later = firstState(table, load<u8>(WEIGHTS + count - 1));
  let sooner = firstState(table, load<u8>(WEIGHTS + count - 2));
  for (let i = count - 3; i >= 0; i--) {
    const state = putSymbol(table, later, load<u8>(WEIGHTS + i));
    later = sooner;
    sooner = state;
    flushBits();
  }
  putState(table, later);
  putState(table, sooner);
  const end = endBitsWithMark();
  store<u8>(out, end - out - 1);
  return end - out <= 128 ? end : 0;
}

/** Writes the weights but for the last, which follows from them. It returns their end, or zero if they have no form. */
export function describeCode(out: i32): i32 {
  let count = 255;
  while (load<u8>(WEIGHTS + count) === 0) count--;
  const compressedEnd = compressWeights(count, out);
  const plainEnd = out + 1 + ((count + 1) >> 1);
  if (count > 128 || (compressedEnd > 0 && compressedEnd < plainEnd)) return compressedEnd;
  store<u8>(out, 127 + count);
  store<u8>(WEIGHTS + count, 0);
  for (let i = 0; i < count; i += 2) store<u8>(++out, (load<u8>(WEIGHTS + i) << 4) | load<u8>(WEIGHTS + i + 1));
  return plainEnd;
}

/** Writes the bytes, last first. The bits are kept in locals, since most of a block may pass through here. */
export function writeStream(start: i32, end: i32, out: i32): i32 {
  let pending: u64 = 0;
  let count = 0;
  while (end > start) {
    for (const stop = max(start, end - 5); end > stop;) {
      const code = wordOf(CODES, load<u8>(--end));
      pending |= u64(code >> 8) << count;
      count += code & 255;
    }
    store<u64>(out, pending);
    out += count >> 3;
    pending >>= count & 56;
    count &= 7;
  }
  store<u8>(out, i32(pending) | (1 << count));
  return out + 1;
}
