import { allocate, withRoom } from '../../vector/allocate.js';
import { bytesVector, type BytesVector, listVector, type ListVector } from '../../vector/vector.js';
import { findBytes } from './byte-text.js';

/** Where each piece ends. Their number is not known ahead, so they are gathered here and then copied out. */
let scratch = new Int32Array(0);
const MOST_KEPT = 1 << 22;

/** The pieces found so far: their bytes end to end, and how many there are. */
interface Pieces {
  readonly bytes: Uint8Array;
  count: number;
}

/** Has no branch that depends on the text: every byte is copied, and a separator is then overwritten. */
function splitAtByte(data: Uint8Array, start: number, end: number, separator: number, pieces: Pieces): void {
  const { bytes } = pieces;
  const ends = scratch;
  let size = ends[pieces.count];
  let next = pieces.count + 1;
  for (let at = start; at < end; at++) {
    const byte = data[at];
    const isSeparator = ((byte ^ separator) - 1) >>> 31;
    bytes[size] = byte;
    ends[next] = size;
    size = (size + (isSeparator ^ 1)) | 0;
    next = (next + isSeparator) | 0;
  }
  ends[next] = size;
  pieces.count = next;
}

function splitAtBytes(
  data: Uint8Array,
  start: number,
  end: number,
  separator: Uint8Array,
  limit: number,
  pieces: Pieces,
): void {
  const { bytes } = pieces;
  let size = scratch[pieces.count];
  for (let at = start, made = 1; at <= end; at += separator.length, made++) {
    const found = made === limit ? -1 : findBytes(data, at, end, separator, 0, separator.length);
    for (const stop = found < 0 ? end : found; at < stop; at++) bytes[size++] = data[at];
    scratch[++pieces.count] = size;
  }
}

/**
 * Splits each string at a plain separator, into at most `limit` pieces if that is above zero.
 *
 *   ["a b", null, "c"]  →  offsets [0, 2, 2, 3] over ["a", "b", "c"]
 */
export function splitBytes(strings: BytesVector, separator: Uint8Array, limit: number): ListVector {
  const { data, offsets, length, valid } = strings;
  const lists = allocate(Int32Array, length + 1);
  const pieces = { bytes: allocate(Uint8Array, offsets[length] - offsets[0]), count: 0 };
  const isOneByte = separator.length === 1 && limit <= 0;
  scratch = withRoom(scratch, 1);
  for (let i = 0; i < length; i++) {
    if (!valid || valid[i]) {
      scratch = withRoom(scratch, pieces.count + offsets[i + 1] - offsets[i] + 2);
      if (isOneByte) splitAtByte(data, offsets[i], offsets[i + 1], separator[0], pieces);
      else splitAtBytes(data, offsets[i], offsets[i + 1], separator, limit, pieces);
    }
    lists[i + 1] = pieces.count;
  }
  const ends = allocate(Int32Array, pieces.count + 1);
  ends.set(scratch.subarray(0, ends.length));
  if (scratch.length > MOST_KEPT) scratch = new Int32Array(0);
  return listVector(lists, bytesVector(ends, pieces.bytes), valid);
}
