import { type DataType, isFloating } from '../types/data-type.js';
import { comparatorOf } from '../values/compare.js';
import { sequenceOf } from './allocate.js';
import { flat } from './gather.js';
import { canonicalDoubles } from './keys/key-table.js';
import { valuesOf } from './read.js';
import { type BytesVector, type NumberArray, type Vector, wordsOf } from './vector.js';

/** A column's values as sequences of words that sort, unsigned, as the values do. */
export interface SortWords {
  /** Puts word number `level` of each of `rows[start, end)` at the same place in `keys`. */
  readonly fill: (level: number, rows: Int32Array, start: number, end: number, keys: Int32Array) => void;
  /** Whether values that tie up to this word can still differ. */
  readonly continues: (level: number, word: number) => boolean;
}

const SIGN = 1 << 31;
/** The last byte of a word of text that is not the text's last. */
export const MORE_TEXT = 4;

/** The first of a number's words, from the top, in which some rows differ. */
function firstVaryingLevel(words: Int32Array, stride: number): number {
  for (let level = 0; level < stride - 1; level++) {
    const place = stride - 1 - level;
    for (let at = place + stride; at < words.length; at += stride) if (words[at] !== words[place]) return level;
  }
  return stride - 1;
}

/** Little-endian two's complement numbers of `stride` words. */
function integerWords(words: Int32Array, stride: number): SortWords {
  const skipped = firstVaryingLevel(words, stride);
  return {
    fill(level, rows, start, end, keys): void {
      const place = stride - 1 - level - skipped;
      const flip = level + skipped === 0 ? SIGN : 0;
      for (let i = start; i < end; i++) keys[i] = words[rows[i] * stride + place] ^ flip;
    },
    continues: (level) => level + skipped + 1 < stride,
  };
}

const doubleWords = (words: Int32Array): SortWords => ({
  fill(level, rows, start, end, keys): void {
    const place = 1 - level;
    const flip = level === 0 ? SIGN : 0;
    for (let i = start; i < end; i++) keys[i] = words[2 * rows[i] + place] ^ ((words[2 * rows[i] + 1] >> 31) | flip);
  },
  continues: (level) => level === 0,
});

/** Three bytes of text, then how many remain from the first of them (four standing for more). */
const textWords = ({ offsets, data }: BytesVector): SortWords => ({
  fill(level, rows, start, end, keys): void {
    for (let i = start; i < end; i++) {
      const at = offsets[rows[i]] + 3 * level;
      const left = offsets[rows[i] + 1] - at;
      keys[i] =
        (left > 0 ? data[at] << 24 : 0) |
        (left > 1 ? data[at + 1] << 16 : 0) |
        (left > 2 ? data[at + 2] << 8 : 0) |
        Math.min(left, MORE_TEXT);
    }
  },
  continues: (_, word) => (word & 0xff) === MORE_TEXT,
});

/** Each row's place among the distinct values, for types that have no flat order. */
function ranksOf(vector: Vector, type: DataType): Int32Array {
  const values = valuesOf(vector, type);
  const compare = comparatorOf(type);
  const order = sequenceOf(values.length).sort((a, b) => compare(values[a], values[b]));
  const ranks = new Int32Array(values.length);
  for (let i = 1; i < order.length; i++) {
    ranks[order[i]] = compare(values[order[i - 1]], values[order[i]]) === 0 ? ranks[order[i - 1]] : i;
  }
  return ranks;
}

export function sortWordsOf(vector: Vector, type: DataType): SortWords {
  const column = flat(vector);
  if (column.kind === 'bytes') return textWords(column);
  if (column.kind !== 'fixed' || type.kind === 'calendarInterval') return integerWords(ranksOf(column, type), 1);
  const values = column.values as NumberArray;
  if (isFloating(type)) return doubleWords(wordsOf(canonicalDoubles(values)));
  return column.width < 4 ? integerWords(new Int32Array(values), 1) : integerWords(wordsOf(values), column.width / 4);
}
