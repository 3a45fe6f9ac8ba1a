import { type HashAlgorithm, wordAt } from './hashing.js';

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

function mix(hash: number, word: number): number {
  const scrambled = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function finish(state: number, length: number): number {
  let hash = state ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** 32-bit MurmurHash3, with Spark's own ending: each byte after the last whole word is mixed in as a signed word. */
export const MURMUR3: HashAlgorithm<number> = {
  int: (value, seed) => finish(mix(seed, value), 4),
  long: (low, high, seed) => finish(mix(mix(seed, low), high), 8),
  bytes(data, start, end, seed) {
    let hash = seed;
    let at = start;
    for (; at + 4 <= end; at += 4) hash = mix(hash, wordAt(data, at));
    for (; at < end; at++) hash = mix(hash, (data[at] << 24) >> 24);
    return finish(hash, end - start);
  },
};
