import { unpackBits } from '../../arrow/bits.js';
import { viewOf } from '../../values/byte.js';
import { allocateToFill, checkedSize, copyOf } from '../../vector/allocate.js';
import { take } from '../../vector/gather.js';
import { evenOffsets } from '../../vector/nested.js';
import {
  type BytesVector,
  bytesVector,
  type FixedVector,
  fixedVector,
  longsOf,
  selectionOf,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { Encoding, Physical } from './footer.js';
import { DeltaReader, endsEarly, Lookahead, RunReader } from './integers.js';

// The encodings of a page's values. Whatever they mean, they come out as booleans, words of 32 or 64 bits, or bytes.

export interface Storage {
  readonly physical: number;
  /** Bytes a value, or 0 if that varies. A boolean counts as 1. */
  readonly width: number;
}

export interface Values {
  readonly vector: Vector;
  /** The bytes of its strings, once they are laid out flat. */
  readonly size: number;
}

/** Gives the next `count` values of a page, or stops at the one with which their strings reach `room` bytes. */
export type ValueReader = (count: number, room: number) => Values;

const isWords = ({ physical }: Storage): boolean =>
  physical !== Physical.boolean && physical !== Physical.int96 && physical < Physical.bytes;

/** Values of one width, from bytes that are aligned for them. */
function storedVector(storage: Storage, bytes: Uint8Array): FixedVector | BytesVector {
  const { width } = storage;
  if (!isWords(storage)) return bytesVector(evenOffsets(bytes.length / width, width), bytes);
  return fixedVector(width === 4 ? wordsOf(bytes) : longsOf(bytes));
}

const stringsOf = (offsets: Int32Array, data: Uint8Array): Values => ({
  vector: bytesVector(offsets, data),
  size: data.length,
});

function bytesAt(bytes: Uint8Array, start: number, size: number): Uint8Array {
  if (size > bytes.length - start) throw endsEarly();
  return bytes.subarray(start, start + size);
}

/** Up to this many bytes, copying by words beats a call to `set`. */
const SHORT_STRING = 128;
const SPILL = 8;

/** Each string follows its length. */
function plainStrings(bytes: Uint8Array): ValueReader {
  const source = viewOf(bytes);
  let start = 0;
  return (wanted, room) => {
    const offsets = allocateToFill(Int32Array, wanted + 1);
    const most = Math.min(room, bytes.length) | 0;
    let count = 0;
    let size = (offsets[0] = 0);
    for (let at = start; count < wanted && size < most; offsets[++count] = size) {
      const length = source.getInt32(at, true);
      if (length < 0 || length > bytes.length - at - 4) throw endsEarly();
      at += 4 + length;
      size += length;
    }
    if (count === 0 && wanted > 0) throw endsEarly();
    // Words may spill past a string, into what the next one overwrites.
    const data = allocateToFill(Uint8Array, size + SPILL);
    const target = viewOf(data);
    for (let i = 0, from = start + 4; i < count; i++, from += 4) {
      const to = offsets[i];
      const end = offsets[i + 1];
      if (end - to > SHORT_STRING || from + end + SPILL > bytes.length)
        data.set(bytes.subarray(from + to, from + end), to);
      else {
        for (let at = to; at < end; at += SPILL) {
          target.setInt32(at, source.getInt32(from + at, true), true);
          target.setInt32(at + 4, source.getInt32(from + at + 4, true), true);
        }
      }
    }
    start += 4 * count + size;
    return stringsOf(offsets.subarray(0, count + 1), data.subarray(0, size));
  };
}

export function plainReader(storage: Storage, bytes: Uint8Array): ValueReader {
  const { physical, width } = storage;
  if (physical === Physical.bytes) return plainStrings(bytes);
  let done = 0;
  return (wanted, room) => {
    const first = done;
    const count = physical === Physical.fixed ? Math.min(wanted, Math.ceil(room / width)) : wanted;
    done += count;
    if (physical === Physical.boolean) {
      return { vector: fixedVector(unpackBits(bytesAt(bytes, 0, Math.ceil(done / 8)), first, count)), size: 0 };
    }
    const data = copyOf(bytesAt(bytes, first * width, count * width), count * width);
    return { vector: storedVector(storage, data), size: physical === Physical.fixed ? data.length : 0 };
  };
}

function dictionaryReader(bytes: Uint8Array, dictionary: Vector): ValueReader {
  const indices = new Lookahead(new RunReader(bytes.subarray(1), bytes[0], dictionary.length - 1));
  return (wanted, room) => {
    const seen = indices.peek(wanted);
    let count = wanted;
    let size = 0;
    if (dictionary.kind === 'bytes') {
      const { offsets } = dictionary;
      for (count = 0; count < wanted && size < room; count++) size += offsets[seen[count] + 1] - offsets[seen[count]];
    }
    indices.take(count);
    return { vector: take(dictionary, selectionOf(copyOf(seen, count))), size };
  };
}

function deltaReader({ width }: Storage, bytes: Uint8Array): ValueReader {
  const deltas = new DeltaReader(bytes, width / 4);
  return (count) => {
    const words = allocateToFill(Int32Array, (count * width) / 4);
    deltas.read(words);
    return { vector: fixedVector(width === 4 ? words : longsOf(words)), size: 0 };
  };
}

function copyBytes(source: Uint8Array, from: number, target: Uint8Array, start: number, end: number): void {
  if (end - start > SHORT_STRING / 4) target.set(source.subarray(from, from + end - start), start);
  else for (let to = start, at = from; to < end;) target[to++] = source[at++];
}

/** Strings that each begin with some bytes of the one before, if `hasPrefixes`, and whose lengths all come first. */
function deltaStrings({ width }: Storage, bytes: Uint8Array, hasPrefixes: boolean): ValueReader {
  const prefixes = new Lookahead(hasPrefixes ? new DeltaReader(bytes) : undefined);
  const rest = hasPrefixes ? DeltaReader.after(bytes) : bytes;
  const suffixes = new Lookahead(new DeltaReader(rest));
  const text = DeltaReader.after(rest);
  let from = 0;
  let last: Uint8Array = text.subarray(0, 0);
  return (wanted, room) => {
    const [shared, own] = [prefixes.peek(wanted), suffixes.peek(wanted)];
    const offsets = allocateToFill(Int32Array, wanted + 1);
    let [count, size, before, end] = [0, 0, last.length, from];
    for (offsets[0] = 0; count < wanted && size < room; offsets[++count] = checkedSize((size += before))) {
      if (own[count] < 0 || (end += own[count]) > text.length) throw endsEarly();
      const length = shared[count] + own[count];
      if (shared[count] >>> 0 > before || (width > 0 && length !== width))
        throw new RangeError('A string has a wrong length');
      before = length;
    }
    const data = allocateToFill(Uint8Array, offsets[count]);
    if (!hasPrefixes) data.set(text.subarray(from, (from = end)));
    else data.set(last.subarray(0, shared[0]));
    for (let i = 0; hasPrefixes && i < count; i++) {
      const start = offsets[i];
      const middle = start + shared[i];
      if (i > 0) copyBytes(data, offsets[i - 1], data, start, middle);
      copyBytes(text, from, data, middle, offsets[i + 1]);
      from += own[i];
    }
    last = data.subarray(offsets[count - 1]);
    prefixes.take(count);
    suffixes.take(count);
    return stringsOf(offsets.subarray(0, count + 1), data);
  };
}

function booleanRuns(bytes: Uint8Array): ValueReader {
  const runs = new RunReader(bytes.subarray(4), 1, 1);
  return (count) => {
    const flags = allocateToFill(Int32Array, count);
    runs.read(flags);
    return { vector: fixedVector(new Uint8Array(flags)), size: 0 };
  };
}

/**
 * Values that are stored as all their first bytes, then all their second ones, and so on.
 *
 *   a b c A B C  →  a A b B c C
 */
function unsplit(bytes: Uint8Array, width: number): Uint8Array {
  const plain = new Uint8Array(bytes.length);
  for (let byte = 0, from = 0; byte < Math.min(width, bytes.length); byte++) {
    for (let to = byte; to < plain.length; to += width) plain[to] = bytes[from++];
  }
  return plain;
}

export function valueReader(storage: Storage, encoding: number, bytes: Uint8Array, dictionary?: Vector): ValueReader {
  const { physical, width } = storage;
  const isIndexed = encoding === Encoding.dictionary || encoding === Encoding.oldDictionary;
  if (encoding === Encoding.plain) return plainReader(storage, bytes);
  if (isIndexed && dictionary?.length) return dictionaryReader(bytes, dictionary);
  if (encoding === Encoding.runs && physical === Physical.boolean) return booleanRuns(bytes);
  if (encoding === Encoding.delta && isWords(storage)) return deltaReader(storage, bytes);
  if (encoding === Encoding.deltaLengths && physical >= Physical.bytes) return deltaStrings(storage, bytes, false);
  if (encoding === Encoding.deltaStrings && physical >= Physical.bytes) return deltaStrings(storage, bytes, true);
  if (encoding === Encoding.split && bytes.length % width === 0) return plainReader(storage, unsplit(bytes, width));
  throw new TypeError(`A page cannot be decoded from the encoding ${encoding}`);
}
