import { Memory } from '../memory.js';

export const enum Most {
  textBytes = 4 << 20,
  /** A megabyte of nothing but separators fits. */
  ends = 9 << 17,
  records = 1 << 16,
  mapBytes = 1 << 19,
}

/** A mark that is turned off. */
export const enum Mark {
  none = -1,
}

/** What the quoted cells of a record hold, as bits. They mean what the flags of `CsvTokenizer` do. */
export const enum Sign {
  escapedQuote = 1,
  escapedEscape = 2,
  lacksEscape = 4,
}

/** How the cells of a column are parsed. */
export const enum Kind {
  /** Every cell that is not null is left to the general code. */
  other,
  boolean,
  whole,
  floating,
  decimal,
  date,
  timestampNtz,
  timestampInUtc,
  timestampInZone,
}

export const enum Validity {
  value = 1,
  /** A timestamp that is still on the local clock. */
  local,
}

/** Addresses. First come single words, in which kernels keep count and leave their findings. */
export const enum Region {
  recordCount = Memory.firstFree,
  endCount = Region.recordCount + 4,
  narrowest = Region.endCount + 4,
  widest = Region.narrowest + 4,
  signs = Region.widest + 4,
  /** Whether the last search ran out of text, and not into a record that it must leave. */
  isCut = Region.signs + 4,
  /** How many cells of the column so far are not null, and how many are local timestamps. */
  filled = Region.isCut + 4,
  locals = Region.filled + 4,
  /** The text of the cell at which parsing stopped. */
  cellStart = Region.locals + 4,
  cellEnd = Region.cellStart + 4,

  nullText = Memory.firstFree + Memory.margin,
  text = Region.nullText + 2 * Memory.margin,
  /** The address of the separator or line break after each cell. The one before it tells where the cell begins. */
  ends = Region.text + Most.textBytes + 2 * Memory.margin,
  /** Two words for each record: where the end of its first cell is noted, and how many cells it has. */
  records = Region.ends + 4 * Most.ends + 8 * Memory.margin,

  map = Region.records + 8 * Most.records,

  valid = Region.map + Most.mapBytes,
  /** Values, or the offsets of strings. */
  values = Region.valid + Most.records,
  strings = Region.values + 16 * Most.records,
  end = Region.strings + Most.textBytes + Memory.margin,
}
