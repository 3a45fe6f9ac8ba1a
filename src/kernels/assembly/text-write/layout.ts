import { Memory } from '../memory.js';

export const enum Scalar {
  boolean,
  integer,
  decimal,
  float,
  double,
  date,
  timestamp,
  timestamp_ntz,
}

export const enum Most {
  /** No scalar's text is longer, with its quotes. */
  scalarBytes = 50,
  /** What one byte of a string may become. */
  escapeBytes = 7,
  /** The longest text for the empty string that a kernel writes. */
  emptyBytes = 16,
}

/** What a byte means for a string that holds it. */
export const enum Mark {
  /** The string is put in quotes. */
  quoted = 1,
  /** The general writer must look at a string that begins or ends with it. */
  oddFirst = 2,
  oddLast = 4,
}

/** What a column's strings are checked for, beside their marks. */
export const enum Check {
  /** A byte above ASCII is odd. */
  ascii = 1,
  /** The strings are UTF-8 when laid end to end, so only a cut within a character is odd. */
  cuts = 2,
  /** It is odd to look blank, or to begin as a byte-order mark or a `sep=` line does. */
  misleading = 4,
}

/** Where the parts of a record's member lie in its entry. */
export const enum Member {
  ends = 0,
  /** Zero if the rows are the texts in order. */
  indices = 4,
  prefix = 8,
  prefixLength = 12,
  size = 16,
}

/** Addresses. A set of ASCII bytes has bit `byte >> 4` in its entry `byte & 15`. */
export const enum Region {
  /** The set that keeps a string from being copied bare. */
  special = Memory.firstFree,
  /** The set that is replaced between quotes. */
  escaped = Region.special + 16,
  empty = Region.escaped + 16,
  /** Negative if the empty string is odd. */
  emptyLength = Region.empty + Most.emptyBytes,
  quote = Region.emptyLength + 4,
  quotesAll = Region.quote + 4,
  /** What `bounds` found. */
  lowest = Region.quotesAll + 4,
  highest = Region.lowest + 4,
  marks = Region.special + 128,
  /** Eight bytes for each byte of ASCII: what replaces it, and last the length of that. */
  escapes = Region.marks + 256,
  end = Region.escapes + 1024,
}
