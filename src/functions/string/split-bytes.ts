import { allocate, allocateToFill, copyOf, withRoom } from '../../vector/allocate.js';
import { bytesVector, type BytesVector, listVector, type ListVector } from '../../vector/vector.js';
import { findBytes } from './byte-text.js';

/** Where each piece ends. Their number is not known ahead, so they are gathered here and then copied out. */
let scratch: Int32Array = new Int32Array(1);
const MOST_KEPT = 1 << 22;

/** The pieces found so far: their bytes end to end, where each of them ends, and how many come before each row. */
interface Pieces {
  readonly bytes: Uint8Array;
  readonly lists: Int32Array;
  ends: Int32Array;
  count: number;
}

/** Adds the pieces of every string. */
type Splitter = (pieces: Pieces, strings: BytesVector) => void;

/** From a function that adds the pieces of `data[start, end)`. */
function byRow(split: (pieces: Pieces, data: Uint8Array, start: number, end: number) => void): Splitter {
  return (pieces, { data, offsets, length, valid }) => {
    for (let i = 0; i < length; i++) {
      if (!valid || valid[i]) {
        const most = pieces.count + offsets[i + 1] - offsets[i] + 2;
        if (most > pieces.ends.length) pieces.ends = withRoom(pieces.ends, most);
        split(pieces, data, offsets[i], offsets[i + 1]);
      }
      pieces.lists[i + 1] = pieces.count;
    }
  };
}

/** Splits at each byte that has a 1 in `members`, or with `takesRuns` at each run of them. */
export function classSplitter(members: Uint8Array, takesRuns: boolean): Splitter {
  const runs = Number(takesRuns);
  return byRow((pieces, data, start, end) => {
    const { bytes, ends } = pieces;
    let next = pieces.count + 1;
    let size = ends[next - 1];
    for (let at = start, previous = 0; at < end; at++) {
      const isMember = members[data[at]];
      bytes[size] = data[at];
      ends[next] = size;
      size = (size + (isMember ^ 1)) | 0;
      next = (next + (isMember & ~previous)) | 0;
      previous = isMember & runs;
    }
    ends[next] = size;
    pieces.count = next;
  });
}

/** Splits at a plain separator, into at most `limit` pieces if that is above zero. */
export function plainSplitter(separator: Uint8Array, limit: number): Splitter {
  return byRow((pieces, data, start, end) => {
    const { bytes, ends } = pieces;
    let size = ends[pieces.count];
    for (let at = start, made = 1; at <= end; at += separator.length, made++) {
      const found = made === limit ? -1 : findBytes(data, at, end, separator, 0, separator.length);
      for (const stop = found < 0 ? end : found; at < stop; at++) bytes[size++] = data[at];
      ends[++pieces.count] = size;
    }
  });
}

/**
 * Splits each string.
 *
 *   ["a b", null, "c"]  →  offsets [0, 2, 2, 3] over ["a", "b", "c"]
 */
export function splitBytes(strings: BytesVector, split: Splitter): ListVector {
  const { offsets, length, valid } = strings;
  const lists = allocate(Int32Array, length + 1);
  const bytes = allocateToFill(Uint8Array, offsets[length] - offsets[0]);
  const pieces: Pieces = { bytes, lists, ends: scratch, count: 0 };
  split(pieces, strings);
  if (pieces.ends.length <= MOST_KEPT) scratch = pieces.ends;
  return listVector(lists, bytesVector(copyOf(pieces.ends, pieces.count + 1), bytes), valid);
}
