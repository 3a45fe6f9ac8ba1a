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
  /** The bytes of its strings, once they are laid out flat. Until then it may be too high. */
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
  /** The length of the dictionary's longest string. */
  longestEntry = Column.form + 28,
  ahead = 4 * Runs.size,
  size = 5 * Runs.size,
}

/** The part of a column's state that tells of the stored pages after the present one, and of the rooms for them. */
export const enum Ahead {
  at = Column.ahead,
  end = Column.ahead + 4,
  codec = Column.ahead + 8,
  page = Column.ahead + 12,
  pageRoom = Column.ahead + 16,
  rewritten = Column.ahead + 20,
  rewrittenRoom = Column.ahead + 24,
}

export const enum Form {
  flags,
  numbers,
  strings,
  /** Signed integers of up to eight bytes, highest first. They are stored as strings are, and read as 64-bit numbers. */
  bigEndians,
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

// The numbers in parquet.thrift of the fields that kernels read.
export const enum FooterField {
  schema = 2,
  rowGroups = 4,
  notes = 5,
  createdBy = 6,
}

export const enum GroupField {
  chunks = 1,
  size = 2,
  rows = 3,
}

export const enum ChunkField {
  offset = 2,
  column = 3,
}

/** The first row of a table of row groups: where they lie in the footer, and how many they are. */
export const enum Listing {
  start = 0,
  end = 4,
  groups = 8,
}

/**
 * A row group has a row of that table, and each of its chunks one after it. These are slots of eight bytes, at the
 * numbers of their fields. They hold a double, which is NaN for a missing field, or the address and the length of bytes.
 */
export const enum Listed {
  /** A bit for each. */
  encodings = 2,
  codec = 4,
  valueCount = 5,
  plainSize = 6,
  storedSize = 7,
  dataOffset = 9,
  dictionaryOffset = 11,
  statistics = 12,
  signedMax = Listed.statistics + 1,
  signedMin = Listed.statistics + 2,
  nullCount = Listed.statistics + 3,
  max = Listed.statistics + 5,
  min = Listed.statistics + 6,
  size = 20,
}

/** What a bundle of small files may hold. */
export const enum Bundle {
  fileBytes = 1 << 18,
  chunks = 1 << 15,
  storedBytes = 4 << 20,
  plainBytes = 16 << 20,
  pageBytes = 2 << 20,
}

/** A column chunk that has been put aside. */
export const enum Piece {
  at = 0,
  end = 4,
  codec = 8,
  rows = 12,
  size = 16,
}

/** Addresses of a bundle, in place of the states and pages of columns. */
export const enum Aside {
  column = Region.end + Memory.margin,
  /** For each of a file's leaves, its place among those that are read, or -1. */
  places = Aside.column + Column.size + Memory.margin,
  /** For each leaf that is read, its entries so far. */
  entries = Aside.places + 4 * Bundle.chunks,
  /** By row group, and then by leaf. */
  pieces = Aside.entries + 4 * Bundle.chunks,
  /** The parts of a footer that say what its columns mean. */
  heading = Aside.pieces + Piece.size * Bundle.chunks,
  file = Aside.heading + Bundle.fileBytes + Memory.margin,
  stored = Aside.file + Bundle.fileBytes + Memory.margin,
  page = Aside.stored + Bundle.storedBytes + Memory.margin,
  rewritten = Aside.page + Bundle.pageBytes + Memory.margin,
  dictionary = Aside.rewritten + Bundle.pageBytes + Memory.margin,
  end = Aside.dictionary + Bundle.pageBytes + Memory.margin,
}

/** What adding a file to a bundle gives in place of its rows. */
export const enum Refusal {
  odd = -1,
  full = -2,
  /** Its schema or its notes are not those of the file before. */
  differs = -3,
}

/** The numbers in a file of the codecs that have kernels. */
export const enum Packing {
  none = 0,
  snappy = 1,
  zstd = 6,
  lz4 = 7,
}
