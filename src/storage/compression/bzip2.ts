// The decoders on npm need Node's Buffer or its streams, so that none serves a browser and a synchronous scan alike.
import { ByteSink } from '../../values/byte-sink.js';
import type { ByteStream } from '../byte-stream.js';
import { BitReader, HuffmanCode } from './bzip2-bits.js';
import { undoFlips } from './bzip2-flips.js';
import { expectSound, FieldReader } from './fields.js';

/** `BZh` */
const MAGIC = 0x425a68;
const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const BYTES_PER_LEVEL = 100_000;
const SYMBOLS_PER_SELECTOR = 50;
/** A block of long runs stands for up to 46 MB, which is handed over in pieces. */
const PIECE_BYTES = 1 << 21;

let crcTable: Int32Array | undefined;

function updatedCrc(crc: number, bytes: Uint8Array): number {
  const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte << 24;
    for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value < 0 ? 0x04c11db7 : 0);
    return value;
  }));
  for (let i = 0; i < bytes.length; i++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[i]];
  return crc;
}

function moveToFront(list: Uint8Array, place: number): number {
  const value = list[place];
  for (; place > 0; place--) list[place] = list[place - 1];
  return (list[0] = value);
}

/** The bytes that a block uses, from a bitmap of two levels. */
function alphabetOf(bits: BitReader): Uint8Array {
  const flagged = (): number[] => Array.from({ length: 16 }, (_, i) => i).filter(() => bits.read(1));
  return Uint8Array.from(flagged().flatMap((row) => flagged().map((column) => 16 * row + column)));
}

/** The code for each stretch of symbols. */
function codesOf(bits: BitReader, symbolCount: number): HuffmanCode[] {
  const recent = Uint8Array.from({ length: bits.read(3) }, (_, i) => i);
  const selectors = Array.from({ length: bits.read(15) }, () => {
    let place = 0;
    while (bits.read(1)) place++;
    expectSound(place < recent.length);
    return moveToFront(recent, place);
  });
  const codes = Array.from(recent, () => new HuffmanCode(bits, symbolCount));
  return selectors.map((selector) => codes[selector]);
}

/** Reads the last column of the block's sorted rotations into `room`, and returns the part that it takes. */
function lastColumn(bits: BitReader, room: Int32Array): Int32Array {
  const recent = alphabetOf(bits);
  const codes = codesOf(bits, recent.length + 2);
  let [size, weight] = [0, 1];
  for (const code of codes) {
    for (let i = 0; i < SYMBOLS_PER_SELECTOR; i++) {
      const symbol = code.next(bits);
      if (symbol > recent.length) return room.subarray(0, size);
      // The symbols 0 and 1 are digits of the length of a run.
      const end = size + (symbol < 2 ? weight << symbol : 1);
      expectSound(end <= room.length);
      weight = symbol < 2 ? 2 * weight : 1;
      const byte = symbol < 2 ? recent[0] : moveToFront(recent, symbol - 1);
      while (size < end) room[size++] = byte;
    }
  }
  throw new Error('A block has no end.');
}

/** Undoes the Burrows–Wheeler transform: above each byte of the column goes the place of the byte that follows it. */
function link(column: Int32Array): void {
  const starts = new Int32Array(257);
  for (let i = 0; i < column.length; i++) starts[column[i] + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  for (let i = 0; i < column.length; i++) column[starts[column[i] & 255]++] |= i << 8;
}

/** Walks a linked column. In it, four equal bytes are followed by how many more there are. */
class BlockText {
  private left: number;
  private previous = -1;
  private run = 0;

  constructor(
    private readonly column: Int32Array,
    private place: number,
  ) {
    this.left = column.length;
  }

  /** Replaces the bytes of `piece` with the next ones, and returns whether there are more. */
  fill(piece: ByteSink): boolean {
    const { column } = this;
    let { left, previous, run, place } = this;
    for (piece.size = 0; left > 0 && piece.size < PIECE_BYTES; left--) {
      const byte = column[place] & 255;
      place = column[place] >> 8;
      if (run === 4) {
        piece.reserve(byte);
        piece.bytes.fill(previous, piece.size, (piece.size += byte));
        run = 0;
      } else {
        run = byte === previous ? run + 1 : 1;
        piece.push((previous = byte));
      }
    }
    Object.assign(this, { left, previous, run, place });
    return left > 0;
  }
}

function* decodeBlock(bits: BitReader, room: Int32Array, piece: ByteSink, expectedCrc: number): Generator<Uint8Array> {
  const hasFlips = bits.read(1) === 1;
  const origin = bits.read(24);
  const column = lastColumn(bits, room);
  expectSound(origin < column.length);
  link(column);
  if (hasFlips) undoFlips(column, column[origin] >> 8);
  const text = new BlockText(column, hasFlips ? 0 : column[origin] >> 8);
  for (let crc = -1, hasMore = true; hasMore;) {
    hasMore = text.fill(piece);
    const bytes = piece.bytes.subarray(0, piece.size);
    crc = updatedCrc(crc, bytes);
    expectSound(hasMore || ~crc === expectedCrc);
    yield bytes;
  }
}

export function* decodeBzip2(compressed: ByteStream): Generator<Uint8Array, void> {
  const fields = new FieldReader(compressed);
  const bits = new BitReader(fields);
  const piece = new ByteSink();
  const nextMark = (): number => bits.read(24) * 2 ** 24 + bits.read(24);
  for (let room = new Int32Array(0); fields.hasMore(); bits.skipToByte()) {
    const [magic, level] = [bits.read(24), bits.read(8) - 0x30];
    expectSound(magic === MAGIC && level >= 1 && level <= 9);
    if (room.length < level * BYTES_PER_LEVEL) room = new Int32Array(level * BYTES_PER_LEVEL);
    let [mark, streamCrc] = [nextMark(), 0];
    for (; mark === BLOCK_MARK; mark = nextMark()) {
      const crc = bits.word();
      yield* decodeBlock(bits, room, piece, crc);
      streamCrc = ((streamCrc << 1) | (streamCrc >>> 31)) ^ crc;
    }
    expectSound(mark === END_MARK && bits.word() === streamCrc);
  }
}
