export const enum KeyKind {
  /** The same in every row. */
  constant,
  int,
  long,
  double,
  /** An integer of 128 bits. */
  wide,
  text,
}

/** The record of a key column, as byte offsets of 32-bit fields. An array that it lacks has the address zero. */
export const enum Key {
  kind = 0,
  values = 4,
  offsets = 8,
  /** A flag for each row. */
  valid = 12,
  /** For each row, the place of its value. */
  indices = 16,
  descending = 20,
  nullsFirst = 24,
  size = 32,
}

export const enum Sorting {
  /** Up to this many rows that tie so far are compared with each other directly. Longer ranges wait on a stack. */
  fewRows = 6,
  rangeBytes = 16,
  digitBits = 12,
  /** The counts of every level of a radix sort, each of which takes at least five bits. */
  countBytes = 14 * (4 << Sorting.digitBits),
}
