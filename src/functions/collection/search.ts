import { type DataType, isNested } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { KeyTable } from '../../vector/keys/key-table.js';
import { validityOf } from '../../vector/nulls.js';
import {
  type BytesVector,
  fixedVector,
  type FixedVector,
  type FlatVector,
  type NumberArray,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';

/** The first place in `[start, end)` that equals the needle in `row`, or -1. */
type Finder = (start: number, end: number, row: number) => number;

function numberFinder(haystack: FixedVector<NumberArray>, needles: FixedVector<NumberArray>): Finder {
  const { values, valid } = haystack;
  return (start, end, row) => {
    const needle = needles.values[row];
    const isNaN = needle !== needle;
    for (let i = start; i < end; i++) {
      const value = values[i];
      if ((value === needle || (isNaN && value !== value)) && (!valid || valid[i])) return i;
    }
    return -1;
  };
}

function wordFinder({ values, valid, width }: FixedVector, needles: FixedVector): Finder {
  const [words, wanted, stride] = [wordsOf(values), wordsOf(needles.values), width >> 2];
  return (start, end, row) => {
    for (let i = start; i < end; i++) {
      let same = 0;
      while (same < stride && words[i * stride + same] === wanted[row * stride + same]) same++;
      if (same === stride && (!valid || valid[i])) return i;
    }
    return -1;
  };
}

function bytesFinder({ offsets, data, valid }: BytesVector, needles: BytesVector): Finder {
  const wanted = needles.data;
  return (start, end, row) => {
    const from = needles.offsets[row];
    const size = needles.offsets[row + 1] - from;
    for (let i = start; i < end; i++) {
      const at = offsets[i];
      if (offsets[i + 1] - at !== size) continue;
      // Keys often share a prefix, so they are told apart sooner from the end.
      let left = size;
      while (left > 0 && data[at + left - 1] === wanted[from + left - 1]) left--;
      if (left === 0 && (!valid || valid[i])) return i;
    }
    return -1;
  };
}

function finderOf(haystack: FlatVector, needles: FlatVector, type: DataType): Finder {
  if (isNested(type)) {
    const { ids } = numberValues([haystack, needles], type);
    return numberFinder(fixedVector(ids[0]), fixedVector(ids[1]));
  }
  if (haystack.kind === 'bytes') return bytesFinder(haystack, needles as BytesVector);
  if ((haystack as FixedVector).values instanceof BigInt64Array) {
    return wordFinder(haystack as FixedVector, needles as FixedVector);
  }
  return numberFinder(haystack as FixedVector<NumberArray>, needles as FixedVector<NumberArray>);
}

/** Numbers the values of some vectors from zero, so that equal values, and all nulls, get the same number. */
export function numberValues(vectors: readonly Vector[], type: DataType): { ids: Int32Array[]; count: number } {
  const table = new KeyTable([type]);
  const ids = vectors.map((vector) => table.encode([vector], vector.length));
  const count = table.size;
  table.release();
  return { ids, count };
}

/**
 * For each row, the first place in its range of `haystack` that equals its needle, or -1. Null equals nothing.
 *
 *   starts [0, 2], ends [2, 4], haystack [a, b, c, d], needles [b, a]  →  [1, -1]
 */
export function findEach(
  { starts, ends }: { starts: Int32Array; ends: Int32Array },
  haystack: Vector,
  needles: Vector,
  type: DataType,
): Int32Array {
  const isConstant = needles.kind === 'constant';
  const find = finderOf(flat(haystack), isConstant ? needles.base : flat(needles), type);
  const valid = validityOf(needles);
  const places = allocate(Int32Array, starts.length);
  for (let row = 0; row < places.length; row++) {
    places[row] = valid && !valid[row] ? -1 : find(starts[row], ends[row], isConstant ? 0 : row);
  }
  return places;
}

/**
 * 1 for each element that is the first of its value in its list.
 *
 *   offsets [0, 3, 4], ids [0, 1, 0, 0]  →  [1, 1, 0, 1]
 */
export function firstOccurrences(offsets: Int32Array, ids: Int32Array, count: number): Uint8Array {
  const flags = allocate(Uint8Array, ids.length);
  const lastSeenIn = allocate(Int32Array, count);
  for (let row = 1, i = 0; row < offsets.length; row++) {
    for (const end = offsets[row]; i < end; i++) {
      flags[i] = lastSeenIn[ids[i]] === row ? 0 : 1;
      lastSeenIn[ids[i]] = row;
    }
  }
  return flags;
}
