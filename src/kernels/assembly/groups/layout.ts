import { Memory } from '../memory.js';

export const enum Window {
  rows = 2048,
}

/** Exact totals stay below two to this power, so that a double holds the sum of any two. */
export const enum Exact {
  bits = 52,
}

/** What the values in the window are. */
export const enum Form {
  ints,
  longs,
  /** Integers of 128 bits. */
  wide,
  doubles,
}

/** Addresses. The arrays of the state lie one after another from `state`. */
export const enum Region {
  groups = Memory.firstFree,
  valid = Region.groups + 4 * Window.rows + Memory.margin,
  values = Region.valid + Window.rows + Memory.margin,
  state = Region.values + 16 * Window.rows + Memory.margin,
}

/** Facts about a call, as bits. */
export const enum Mode {
  hasNulls = 1,
  /** There is one group, so the window has none. */
  isAlone = 2,
  /** The groups have had many rows each. */
  isMature = 4,
}
