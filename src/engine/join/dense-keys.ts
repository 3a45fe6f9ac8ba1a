// Keys that are whole numbers in a narrow range need no hashing: a bit for each value tells whether it is there, and the
// count of the bits before it is its id. That takes so little memory that it stays in the processor's cache.
import { finished, type Working } from '../../plan/working.js';
import type { DataType } from '../../types/data-type.js';
import { allocateToFill, fixedLayoutOf } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { allocatingIn, withTemporaries } from '../../vector/scratch.js';
import { slice } from '../../vector/slice.js';
import { type FixedVector, type NumberArray, type Vector, wordsOf } from '../../vector/vector.js';
import {
  boundPlaces,
  countRanks,
  dropNulls,
  findSetPlaces,
  placeInts,
  placeLongs,
  rankPlaces,
  setBits,
} from './dense-loops.js';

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

/** Built rows are indexed this many at a time, which fits a scratch. */
const STEP = 1 << 15;

export function* inSteps(vectors: readonly Vector[], work: (some: Vector[], start: number) => void): Working {
  for (let start = 0; start < vectors[0].length; start += STEP) {
    const some = vectors.map((vector) => slice(vector, start, Math.min(vector.length, start + STEP)));
    yield allocatingIn(undefined, () => withTemporaries(some[0].length, () => work(some, start)));
  }
}

/** A table of up to this many words is given whole to a loop. */
const SMALL_TABLE = 1 << 12;
/** The pairs that are counted at a time. */
const PAIRS_A_STEP = 1 << 17;

export class DenseKeys {
  readonly size: number = 0;
  private readonly table: Int32Array;

  private constructor(
    private readonly bounds: readonly Bounds[],
    vectors: readonly Vector[],
    bits: number,
  ) {
    const pairs = Math.ceil(bits / 32);
    const table = (this.table = new Int32Array(2 * pairs));
    finished(
      inSteps(vectors, (some) => {
        const places = this.placesOf(some);
        const [part, first] = this.partFor(places);
        setBits(part, places, places.length, first);
      }),
    );
    for (let first = 0; first < pairs; first += PAIRS_A_STEP) {
      const part = table.subarray(2 * first, 2 * (first + PAIRS_A_STEP));
      this.size = withTemporaries(part.length, () => countRanks(part, part.length / 2, this.size));
    }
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
    const [part, first] = this.partFor(places);
    rankPlaces(places, part, places.length, first);
    return places;
  }

  /** The rows whose key is here. */
  rowsWithKey(vectors: readonly Vector[]): Int32Array {
    const places = this.placesOf(vectors);
    const [part, first] = this.partFor(places);
    return places.subarray(0, findSetPlaces(places, part, places.length, first));
  }

  /** A kernel needs a copy of the table, and keys often come in clusters. */
  private partFor(places: Int32Array): [part: Int32Array, firstPair: number] {
    if (this.table.length <= SMALL_TABLE) return [this.table, 0];
    const bounds = allocateToFill(Int32Array, 2);
    boundPlaces(bounds, places, places.length);
    const first = Math.max(bounds[0], 0) >> 5;
    return [this.table.subarray(2 * first, 2 * (Math.max(bounds[1], 0) >> 5) + 2), first];
  }

  private placesOf(vectors: readonly Vector[]): Int32Array {
    const { length } = vectors[0];
    const places = allocateToFill(Int32Array, length);
    this.bounds.forEach(({ least, most }, i) => {
      const rows = flat<FixedVector>(vectors[i]);
      const [appends, span] = [Math.min(i, 1), most - least + 1];
      if (rows.width === 8)
        placeLongs(places, wordsIn(rows), length, appends, least | 0, Math.floor(least / WORD), span);
      else placeInts(places, wordsIn(rows), length, appends, least | 0, span);
      if (rows.valid) dropNulls(places, rows.valid, length);
    });
    return places;
  }
}
