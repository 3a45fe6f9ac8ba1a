import { Memory } from '../memory.js';

export const enum Size {
  /** A longer record is left to the general parser. */
  text = 4 << 20,
  /** Strings that are parsed in one call. */
  rows = 2048,
  /** The longest key. */
  name = 1 << 12,
  slots = 1 << 15,
  nodes = 6 << 20,
  buffers = 21 << 20,
}

export const enum Region {
  text = Memory.firstFree + Memory.margin,
  offsets = Region.text + Size.text + 2 * Memory.margin,
  valid = Region.offsets + 4 * Size.rows + Memory.margin,
  /** A key, without its escapes. */
  name = Region.valid + Size.rows + Memory.margin,
  slots = Region.name + Size.name + Memory.margin,
  /** Columns, shapes and keys. */
  nodes = Region.slots + 4 * Size.slots,
  /** The columns' values. */
  buffers = Region.nodes + Size.nodes + Memory.margin,
  end = Region.buffers + Size.buffers + Memory.margin,
}

export const enum Kind {
  /** Checks the syntax, and keeps nothing. */
  none,
  /** No column, but a place in the records whose types are being inferred. */
  shape,
  /** A value that is not a string gives its JSON as written or, with `compactString`, as Spark writes it again. */
  string,
  compactString,
  /** Of four bytes, between two bounds. */
  int,
  long,
  double,
  decimal,
  boolean,
  date,
  timestamp,
  timestampNtz,
  struct,
  list,
  map,
}

/** What a column's validity holds, beside zero and one. */
export const enum Validity {
  /** A timestamp on the local clock, which is still to be moved to its instant. */
  local = 2,
}

export const enum Cells {
  /** A chunk ends once its records have filled this many, and one record that fills more is not for a kernel. */
  inChunk = 1 << 23,
}
