import { viewOf } from '../values/byte.js';
import { allocateToFill, copyOf } from './allocate.js';
import { Scratch } from './scratch.js';
import { withTwin } from './twins.js';
import type { BytesVector } from './vector.js';

/** Up to this many bytes, copying by words beats a call to `set`. */
const SHORT_STRING = 160;
/** The most bytes that one step copies. */
const SPILL = 16;
/** Text is moved to scratch memory for the twin only if one byte in this many is wanted. */
const MOST_UNWANTED = 16;

/** Fills in where each chosen range ends when they are laid end to end, after a zero, and gives their total length. */
export const gatherEnds = withTwin(
  'gatherEnds',
  1,
  (ends: Int32Array, offsets: Int32Array, indices: Int32Array, count: number): number => {
    let size = (ends[0] = 0);
    for (let i = 0; i < count; i++) {
      const row = indices[i];
      if (row >= 0) size += offsets[row + 1] - offsets[row];
      ends[i + 1] = size;
    }
    return size;
  },
);

/** Fills `[start, end)` with copies of `text`, doubling what is there with each call. */
function repeatBytes(text: Uint8Array, bytes: Uint8Array, start: number, end: number): void {
  bytes.set(text, start);
  for (let done = text.length; start + done < end; done *= 2)
    bytes.copyWithin(start + done, start, Math.min(start + done, end - done));
}

/** `data` begins at the offset `first`. */
function copyInWords(
  bytes: Uint8Array,
  data: Uint8Array,
  first: number,
  offsets: Int32Array,
  indices: Int32Array,
  ends: Int32Array,
  count: number,
): void {
  const source = viewOf(data);
  const target = viewOf(bytes);
  const lastSafeEnd = data.length - SPILL;
  for (let i = 0, to = 0; i < count; i++) {
    const length = (ends[i + 1] - to) | 0;
    if (length === 0) continue;
    const from = (offsets[indices[i]] - first) | 0;
    if (length > SHORT_STRING) {
      while (i + 1 < count && indices[i + 1] === indices[i]) i++;
      repeatBytes(data.subarray(from, from + length), bytes, to, (to = ends[i + 1]));
      continue;
    }
    if (((from + length) | 0) > lastSafeEnd) for (let at = 0; at < length; at++) bytes[to + at] = data[from + at];
    else {
      for (let at = 0; at < length; at = (at + SPILL) | 0) {
        const put = (to + at) | 0;
        const get = (from + at) | 0;
        target.setInt32(put, source.getInt32(get, true), true);
        target.setInt32((put + 4) | 0, source.getInt32((get + 4) | 0, true), true);
        if (length - at <= 8) break;
        target.setInt32((put + 8) | 0, source.getInt32((get + 8) | 0, true), true);
        target.setInt32((put + 12) | 0, source.getInt32((get + 12) | 0, true), true);
      }
    }
    to = (to + length) | 0;
  }
}

const copyStrings = withTwin('copyStrings', 1, copyInWords);

/** The bytes of the chosen strings, given where each will end. */
export function gatherStrings(
  { offsets, data, length }: BytesVector,
  indices: Int32Array,
  ends: Int32Array,
): Uint8Array {
  const size = ends[indices.length];
  // Whole words may spill past a string: the next string overwrites the spill, and the last spills into padding.
  const bytes = allocateToFill(Uint8Array, size + SPILL);
  const isInScratch = bytes.buffer === Scratch.current?.buffer;
  if (isInScratch && data.buffer === bytes.buffer) copyStrings(bytes, data, 0, offsets, indices, ends, indices.length);
  else if (isInScratch && offsets[length] - offsets[0] <= MOST_UNWANTED * size) {
    // A copy from shared memory goes byte by byte, unless both sides are aligned alike.
    const first = offsets[0] - ((data.byteOffset + offsets[0]) & 7);
    const text = new Uint8Array(data.buffer, data.byteOffset + first, offsets[length] - first);
    copyStrings(bytes, copyOf(text, text.length), first, offsets, indices, ends, indices.length);
  } else copyInWords(bytes, data, 0, offsets, indices, ends, indices.length);
  return bytes.subarray(0, size);
}
