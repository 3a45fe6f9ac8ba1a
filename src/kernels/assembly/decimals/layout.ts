import { Memory } from '../memory.js';

export const enum Window {
  /** Few enough that the operands and the results stay in the processor's cache. */
  rows = 2048,
}

const enum Size {
  decimals = 16 * Window.rows + Memory.margin,
}

export const enum Region {
  left = Memory.firstFree,
  right = Region.left + Size.decimals,
  results = Region.right + Size.decimals,
  /** The numbers of the rows that were not settled. */
  hard = Region.results + Size.decimals,
  end = Region.hard + 4 * Window.rows + Memory.margin,
}
