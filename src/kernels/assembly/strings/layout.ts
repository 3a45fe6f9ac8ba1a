import { Memory } from '../memory.js';

export const enum Window {
  rows = 2048,
  /** The longest string that a window holds. */
  bytes = 1 << 20,
}

const enum Size {
  text = Window.bytes + 2 * Memory.margin,
  wordForEachRow = 4 * Window.rows + Memory.margin,
}

/** Addresses: the window's own regions, then those of splitting. */
export const enum Region {
  text = Memory.firstFree,
  offsets = Region.text + Size.text,
  valid = Region.offsets + Size.wordForEachRow,

  lists = Region.valid + Size.wordForEachRow,
  pieces = Region.lists + Size.wordForEachRow,
  ends = Region.pieces + Size.text,
  splittingEnd = Region.ends + 4 * Size.text + Size.wordForEachRow,
}
