import { Zstd } from '../decompress/layout.js';
import { Memory } from '../memory.js';

/** What one batch of one column may hold. It ends with the row that reaches a usual size, and must stay within the most. */
export const enum Batch {
  usualEntries = 3 << 16,
  mostEntries = 1 << 18,
  usualText = 4 << 20,
  mostText = 8 << 20,
}

const enum Size {
  bytes = Batch.mostEntries + 2 * Memory.margin,
  words = 4 * Batch.mostEntries + 2 * Memory.margin,
  wides = 16 * Batch.mostEntries + 2 * Memory.margin,
}

/** Addresses of the batch that is being read, which the columns use in turn. Their states and pages follow `end`. */
export const enum Region {
  counts = Memory.firstFree + Memory.margin,
  repetitions = Region.counts + Memory.margin,
  definitions = Region.repetitions + Size.bytes,
  /** The dictionary's index for each value. */
  indices = Region.definitions + Size.bytes,
  /** Numbers, or the offsets of strings, without the nulls. */
  values = Region.indices + Size.words,
  text = Region.values + 2 * Size.words,
  converted = Region.text + Batch.mostText + Memory.margin,
  /** The values with their nulls. */
  spread = Region.converted + Size.wides,
  valid = Region.spread + Size.wides,
  offsets = Region.valid + Size.bytes,
  literals = Region.offsets + Size.words,
  end = Region.literals + Zstd.blockBytes + Memory.margin,
}

/** Addresses of what has been counted of the batch. */
export const enum Count {
  rows = Region.counts,
  entries = Region.counts + 4,
  values = Region.counts + 8,
  /** The bytes of its strings, once they are laid out flat. */
  text = Region.counts + 12,
  /** How many of the strings are laid out. The others are still indices. */
  flat = Region.counts + 16,
  /** Of the layer that was last made. */
  nulls = Region.counts + 20,
}

/** The state of a reader of runs. Its first sixteen bytes are its place, and can be put back. */
export const enum Runs {
  at = 0,
  bit = 4,
  left = 8,
  /** What the present run repeats, or -1 if it is packed. */
  repeated = 12,
  end = 16,
  width = 20,
  most = 24,
  size = 32,
}

/** The state of a column. */
export const enum Column {
  repetitions = 0,
  definitions = Runs.size,
  /** The page's values. Those that are plain use only `at`, `bit` and `end`. */
  values = 2 * Runs.size,
  form = 3 * Runs.size,
  /** Bytes a value, or 0 if that varies. */
  width = Column.form + 4,
  coding = Column.form + 8,
  leftInPage = Column.form + 12,
  /** Numbers, or the offsets of strings. */
  dictionary = Column.form + 16,
  dictionaryText = Column.form + 20,
  dictionaryLength = Column.form + 24,
  size = 4 * Runs.size,
}

export const enum Form {
  flags,
  numbers,
  strings,
}

/** How a page's values are stored. Those from `deltas` on are made plain before they are read. */
export const enum Coding {
  plain,
  indices,
  flagRuns,
  deltas,
  deltaLengths,
  deltaStrings,
  split,
}

export const enum Status {
  /** Damage, or anything else that is left to the general code. */
  declined = -1,
  done = 0,
  needsPage,
}
