// Keys that are whole numbers in a narrow range need no hashing: a bit for each value tells whether it is there, and the
// count of the bits before it is its id. That takes so little memory that it stays in the processor's cache.
import type { DataType } from '../../types/data-type.js';
import { allocate, fixedLayoutOf } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { type FixedVector, type NumberArray, type Validity, type Vector, wordsOf } from '../../vector/vector.js';

/** The most bits: in any case, and for each row beyond a first few. */
const [MOST_BITS, BITS_A_ROW, FREE_BITS] = [2 ** 29, 512, 2 ** 23];
const WORD = 2 ** 32;

export interface Bounds {
  readonly least: number;
  readonly most: number;
}

export const isWhole = (type: DataType): boolean =>
  type.kind !== 'float' && type.kind !== 'double' && (fixedLayoutOf(type)?.width ?? Infinity) <= 8;

function wordsIn({ values, width }: FixedVector): Int32Array {
  return width < 4 ? new Int32Array(values as NumberArray) : wordsOf(values);
}

/** Of whole numbers, as near as doubles get. Without any, `least` is above `most`. */
export function boundsOf(vector: Vector): Bounds {
  const rows = flat<FixedVector>(vector);
  const { valid, length } = rows;
  const words = wordsIn(rows);
  const isLong = rows.width === 8;
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < length; i++) {
    if (valid !== null && valid[i] === 0) continue;
    const value = isLong ? words[2 * i + 1] * WORD + (words[2 * i] >>> 0) : words[i];
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return { least, most };
}

// Each appends one key to the places so far, as a digit in base `span`. A value out of range makes the place -1.

function placeInts(places: Int32Array, values: Int32Array, least: number, span: number): void {
  for (let i = 0; i < places.length; i++) {
    const digit = (values[i] - least) | 0;
    const isOut = (digit | ((span - 1 - digit) | 0) | places[i]) >> 31;
    places[i] = (Math.imul(places[i], span) + digit) | isOut;
  }
}

function placeLongs(places: Int32Array, words: Int32Array, low: number, high: number, span: number): void {
  for (let i = 0; i < places.length; i++) {
    const word = words[2 * i];
    const digit = (word - low) | 0;
    const borrow = ((~word & low) | (~(word ^ low) & digit)) >>> 31;
    const rest = (words[2 * i + 1] - high - borrow) | 0;
    const isOut = (digit | ((span - 1 - digit) | 0) | places[i] | rest | -rest) >> 31;
    places[i] = (Math.imul(places[i], span) + digit) | isOut;
  }
}

/** Makes the id of each null -1. */
export function dropNulls(ids: Int32Array, valid: Validity): void {
  if (valid) for (let i = 0; i < ids.length; i++) ids[i] |= valid[i] - 1;
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

// The table has two words for each 32 places: their bits, and how many bits come before. The first two are for place -1.

function setBits(table: Int32Array, places: Int32Array): void {
  for (let i = 0; i < places.length; i++) table[2 * (places[i] >> 5) + 2] |= 1 << places[i];
  table[0] = 0;
}

function countRanks(table: Int32Array): number {
  let count = 0;
  for (let at = 0; at < table.length; at += 2) {
    table[at + 1] = count;
    count += countBits(table[at]);
  }
  return count;
}

function rankPlaces(table: Int32Array, places: Int32Array): void {
  for (let i = 0; i < places.length; i++) {
    const place = places[i];
    const at = 2 * (place >> 5) + 2;
    const upTo = table[at] << ~place;
    places[i] = (table[at + 1] + countBits(upTo) - 1) | ~(upTo >> 31);
  }
}

function findPlaces(table: Int32Array, places: Int32Array): number {
  let count = 0;
  for (let i = 0; i < places.length; i++) {
    const place = places[i];
    places[count] = i;
    count += (table[2 * (place >> 5) + 2] >>> place) & 1;
  }
  return count;
}

export class DenseKeys {
  readonly size: number;
  private readonly table: Int32Array;

  private constructor(
    private readonly bounds: readonly Bounds[],
    vectors: readonly Vector[],
    bits: number,
  ) {
    this.table = new Int32Array(2 * Math.ceil(bits / 32) + 2);
    setBits(this.table, this.placesOf(vectors));
    this.size = countRanks(this.table);
  }

  /** The keys of these rows, unless they are spread too widely. A row with a null has none. */
  static of(vectors: readonly Vector[], bounds: readonly Bounds[]): DenseKeys | undefined {
    const bits = bounds.reduce((product, { least, most }) => product * (most - least + 1), 1);
    const areExact = bounds.every(({ least, most }) => least <= most && Math.max(-least, most) < 2 ** 52);
    const fits = bits <= Math.min(MOST_BITS, FREE_BITS + BITS_A_ROW * vectors[0].length);
    return areExact && fits ? new DenseKeys(bounds, vectors, bits) : undefined;
  }

  /** The id of each row's key, or -1. */
  lookUp(vectors: readonly Vector[]): Int32Array {
    const places = this.placesOf(vectors);
    rankPlaces(this.table, places);
    return places;
  }

  /** The rows whose key is here. */
  rowsWithKey(vectors: readonly Vector[]): Int32Array {
    const places = this.placesOf(vectors);
    return places.subarray(0, findPlaces(this.table, places));
  }

  private placesOf(vectors: readonly Vector[]): Int32Array {
    const places = allocate(Int32Array, vectors[0].length);
    this.bounds.forEach(({ least, most }, i) => {
      const rows = flat<FixedVector>(vectors[i]);
      if (rows.width === 8) placeLongs(places, wordsIn(rows), least | 0, Math.floor(least / WORD), most - least + 1);
      else placeInts(places, wordsIn(rows), least, most - least + 1);
      dropNulls(places, rows.valid);
    });
    return places;
  }
}
