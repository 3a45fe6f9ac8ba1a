import { Memory } from '../memory.js';

export const enum Window {
  rows = 2048,
  /** The longest string that a window holds. */
  bytes = 1 << 20,
}

/** The sizes of the memo follow from the bits that it gives to each. */
export const enum Memo {
  bucketBytes = 1 << 20,
  entryBytes = 8 << 20,
}

const enum Size {
  text = Window.bytes + 2 * Memory.margin,
  wordForEachRow = 4 * Window.rows + Memory.margin,
}

/** Addresses: the window's own regions, then those of splitting, and those of the memo in the same place. */
export const enum Region {
  text = Memory.firstFree,
  offsets = Region.text + Size.text,
  valid = Region.offsets + Size.wordForEachRow,

  lists = Region.valid + Size.wordForEachRow,
  pieces = Region.lists + Size.wordForEachRow,
  ends = Region.pieces + Size.text,
  splittingEnd = Region.ends + 4 * Size.text + Size.wordForEachRow,

  lengths = Region.lists,
  hashes = Region.lengths + Size.wordForEachRow,
  ids = Region.hashes + Size.wordForEachRow,
  missed = Region.ids + Size.wordForEachRow,
  found = Region.missed + Size.wordForEachRow,
  buckets = Region.found + Size.wordForEachRow,
  entries = Region.buckets + Memo.bucketBytes,
  memoEnd = Region.entries + Memo.entryBytes + Memory.margin,
}
