import { Memory } from '../memory.js';

/** What one call takes. */
export const enum Window {
  rows = 4096,
  /** For the keys of all its rows. */
  words = 4 * Window.rows,
}

const enum Size {
  intForEachRow = 4 * Window.rows + Memory.margin,
}

/** Addresses. The regions that grow with a table lie one after another from `slots`. */
export const enum Region {
  /** The least and the greatest value that `findRange` met. */
  range = Memory.firstFree,
  /** How many bytes of long strings the table holds. */
  textSize = Region.range + 16,
  /** Takes sums that only keep the compiler from dropping the reads behind them. */
  unread = Region.textSize + 4,
  ids = Region.range + Memory.margin,
  hashes = Region.ids + Size.intForEachRow,
  misses = Region.hashes + Size.intForEachRow,
  longRows = Region.misses + Size.intForEachRow,
  /** The rows of a vector that are meant, or the run of each row. */
  rows = Region.longRows + Size.intForEachRow,
  valid = Region.rows + Size.intForEachRow,
  values = Region.valid + Size.intForEachRow,
  keys = Region.values + 4 * Size.intForEachRow,
  slots = Region.keys + 8 * Window.words + Memory.margin,
}
