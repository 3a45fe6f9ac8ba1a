import { allocate, withRoom } from '../../vector/allocate.js';
import { bytesVector, type BytesVector, listVector, type ListVector, viewOf } from '../../vector/vector.js';
import { everyByte, findBytes, zeroBytes } from './byte-text.js';

/** Where each piece ends. Their number is not known ahead, so they are gathered here and then copied out. */
let scratch: Int32Array = new Int32Array(1);
const MOST_KEPT = 1 << 22;
/** Bytes that are moved in one step, which may spill past the end of a piece. */
const STEP = 8;

/** The pieces found so far: their bytes end to end, and where each of them ends. */
interface Pieces {
  readonly data: Uint8Array;
  readonly source: DataView;
  readonly bytes: Uint8Array;
  readonly target: DataView;
  ends: Int32Array;
  count: number;
}

/** Adds the pieces of `data[start, end)`. */
type Splitter = (pieces: Pieces, start: number, end: number) => void;

function splitAtText(pieces: Pieces, start: number, end: number, separator: Uint8Array, limit: number): void {
  const { data, bytes, ends } = pieces;
  let size = ends[pieces.count];
  for (let at = start, made = 1; at <= end; at += separator.length, made++) {
    const found = made === limit ? -1 : findBytes(data, at, end, separator, 0, separator.length);
    for (const stop = found < 0 ? end : found; at < stop; at++) bytes[size++] = data[at];
    ends[++pieces.count] = size;
  }
}

/** Copies eight bytes and moves on by as many as precede a separator, with no branch on a piece's length. */
function splitAtByte(pieces: Pieces, start: number, end: number, separators: number): void {
  const { source, target, ends } = pieces;
  let next = pieces.count + 1;
  let size = ends[next - 1];
  for (let at = start; ;) {
    const low = source.getInt32(at, true);
    const high = source.getInt32(at + 4, true);
    target.setInt32(size, low, true);
    target.setInt32(size + 4, high, true);
    // Each word gives the number of bytes before its first separator, which is four if it has none.
    const lowMarks = zeroBytes(low ^ separators);
    const highMarks = zeroBytes(high ^ separators);
    const inLow = (32 - Math.clz32((lowMarks - 1) & ~lowMarks)) >> 3;
    const inHigh = (32 - Math.clz32((highMarks - 1) & ~highMarks)) >> 3;
    const plain = inLow + (inHigh & -(inLow >> 2));
    if (at + plain >= end) {
      ends[next] = size + end - at;
      break;
    }
    const isFound = (plain >> 3) ^ 1;
    size = (size + plain) | 0;
    ends[next] = size;
    next = (next + isFound) | 0;
    at = (at + plain + isFound) | 0;
  }
  pieces.count = next;
}

/** Splits at a plain separator, into at most `limit` pieces if that is above zero. */
export function plainSplitter(separator: Uint8Array, limit: number): Splitter {
  const isOneByte = separator.length === 1 && limit <= 0;
  const separators = everyByte(separator[0]);
  return (pieces, start, end) => {
    if (isOneByte && end + STEP <= pieces.data.length) splitAtByte(pieces, start, end, separators);
    else splitAtText(pieces, start, end, separator, limit);
  };
}

/** Splits at each byte that has a 1 in `members`, or with `takesRuns` at each run of them. */
export function classSplitter(members: Uint8Array, takesRuns: boolean): Splitter {
  const runs = Number(takesRuns);
  return (pieces, start, end) => {
    const { data, bytes, ends } = pieces;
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
  };
}

/**
 * Splits each string.
 *
 *   ["a b", null, "c"]  →  offsets [0, 2, 2, 3] over ["a", "b", "c"]
 */
export function splitBytes({ data, offsets, length, valid }: BytesVector, split: Splitter): ListVector {
  const lists = allocate(Int32Array, length + 1);
  const bytes = allocate(Uint8Array, offsets[length] - offsets[0] + STEP);
  const pieces: Pieces = { data, source: viewOf(data), bytes, target: viewOf(bytes), ends: scratch, count: 0 };
  for (let i = 0; i < length; i++) {
    if (!valid || valid[i]) {
      const most = pieces.count + offsets[i + 1] - offsets[i] + 2;
      if (most > pieces.ends.length) pieces.ends = withRoom(pieces.ends, most);
      split(pieces, offsets[i], offsets[i + 1]);
    }
    lists[i + 1] = pieces.count;
  }
  const ends = allocate(Int32Array, pieces.count + 1);
  ends.set(pieces.ends.subarray(0, ends.length));
  if (pieces.ends.length <= MOST_KEPT) scratch = pieces.ends;
  return listVector(lists, bytesVector(ends, bytes), valid);
}
