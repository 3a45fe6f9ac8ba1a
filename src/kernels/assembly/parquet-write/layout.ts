import { Memory } from '../memory.js';

/** How numbers are compared. */
export const enum Order {
  byte,
  int32,
  int64,
  int128,
  float,
  double,
}

export const enum Dictionary {
  /** Values that would make a dictionary larger are written plain. */
  bytes = 1 << 21,
  /** An entry takes at least four bytes. */
  entries = Dictionary.bytes >> 2,
}

/** The addresses of what kernels leave besides their results, in the margin before the first region. */
export const enum Found {
  entries = Memory.firstFree,
  /** The size of the dictionary's page. */
  dictionaryBytes = Found.entries + 4,
  /** What the texts that were given ids would take if plain. A double. */
  plainBytes = Found.dictionaryBytes + 4,
  /** Which number, or which text, is the least. */
  least = Found.plainBytes + 8,
  greatest = Found.least + 4,
}
