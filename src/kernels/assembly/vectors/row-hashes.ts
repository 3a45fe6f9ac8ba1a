// The twins of `vector/keys/hash-rows.ts`.
import { intAt, setInt } from './rows.js';

// @inline
function stir(hash: i32, word: i32): i32 {
  const product = (hash ^ word) * 0x7feb352d;
  return ((product ^ (product >>> 15)) * i32(0x846ca68b)) ^ (product >>> 16);
}

// @inline
function isSkipped(valid: i32, row: i32): bool {
  return (i32(valid !== 0) & ~load<u8>(valid + row)) !== 0;
}

export function hashWords(hashes: i32, words: i32, stride: i32, valid: i32, count: i32): void {
  for (let row = 0; row < count; row++) {
    if (isSkipped(valid, row)) continue;
    let hash = intAt(hashes, row);
    for (let at = row * stride; at < (row + 1) * stride; at++) hash = stir(hash + 1, intAt(words, at));
    setInt(hashes, row, hash);
  }
}

export function hashBytes(hashes: i32, offsets: i32, data: i32, valid: i32, count: i32): void {
  const base = data - intAt(offsets, 0);
  for (let row = 0; row < count; row++) {
    if (isSkipped(valid, row)) continue;
    const end = base + intAt(offsets, row + 1);
    let at = base + intAt(offsets, row);
    let hash = intAt(hashes, row) + end - at;
    for (; at + 4 <= end; at += 4) hash = stir(hash, load<i32>(at));
    setInt(hashes, row, stir(hash + 1, load<i32>(at) & ((1 << ((end - at) << 3)) - 1)));
  }
}
