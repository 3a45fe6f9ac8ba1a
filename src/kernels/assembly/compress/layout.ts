import { Memory } from '../memory.js';

export const enum Block {
  /** The most bytes in which matches are sought at once, which is also the largest block of zstd. */
  bytes = 1 << 17,
  /** A match has at least four bytes. */
  matches = Block.bytes >> 2,
  hashBits = 15,
}

/** Where each word of a match lies. */
export const enum Match {
  /** How many bytes before it are in no match. */
  literals = 0,
  length = 4,
  distance = 8,
  /** A byte for each of the three, as zstd codes them. */
  codes = 12,
  size = 16,
}

/** Addresses. The output lies somewhere after the input. */
export const enum Region {
  places = Memory.firstFree,
  matches = Region.places + (4 << Block.hashBits),
  literals = Region.matches + Block.matches * Match.size,
  input = Region.literals + Block.bytes + Memory.margin,
}
