import { viewOf } from '../../values/byte.js';

// Parquet's encodings of integers. A few bytes can stand for billions, so each is decoded only as far as it is read.

interface IntegerReader {
  /** Fills `target` with the next integers. */
  read(target: Int32Array): void;
  /** Passes over the next `count`, if it can tell at once that they are all `value`. */
  skipRun?(value: number, count: number): boolean;
}

export const endsEarly = (): RangeError => new RangeError('A page ends inside its values');

/** The bits that it takes to write any number up to `most`. */
export const bitWidthOf = (most: number): number => 32 - Math.clz32(most);

/** A place in some bytes, from which bits are taken lowest first. */
class BitCursor {
  at = 0;
  private bit = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  skip(count: number): number {
    if (!(count <= this.bytes.length - this.at)) throw endsEarly();
    return (this.at += count) - count;
  }

  byte(): number {
    if (this.at >= this.bytes.length) throw endsEarly();
    return this.bytes[this.at++];
  }

  /** A count, which has 31 bits or, with a flag in its lowest, 32. */
  unsigned(): number {
    for (let value = 0, shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value |= (byte & 127) << shift;
      if (byte < 128) return value >>> 0;
    }
    throw new RangeError('A count is too large');
  }

  /** A zigzag number of 64 bits, as its low and high words. */
  signed(): [number, number] {
    let [low, high] = [0, 0];
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      const bits = (byte = this.byte()) & 127;
      if (shift < 32) low |= bits << shift;
      if (shift >= 28) high |= shift === 28 ? bits >> 4 : bits << (shift - 32);
    }
    const sign = -(low & 1);
    return [((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign];
  }

  /** Fills `target[start, end)` with `width` bits (32 at most) of each field of `step` bits, from its bit `first` on. */
  peek(target: Int32Array, start: number, end: number, width: number, step: number, first: number): void {
    const { bytes, view, at } = this;
    const mask = width === 32 ? -1 : ~(-1 << width);
    let i = start;
    let bit = this.bit + first;
    // A word holds 25 bits from any place in its first byte.
    if (width <= 25 && at + (((end - start) * step + bit) >>> 3) + 4 <= bytes.length) {
      for (; i < end; i++, bit += step) target[i] = (view.getInt32(at + (bit >> 3), true) >> (bit & 7)) & mask;
    }
    for (; i < end; i++, bit += step) {
      let value = bytes[at + (bit >> 3)] >> (bit & 7);
      for (let got = 8 - (bit & 7); got < width; got += 8) value |= bytes[at + ((bit + got) >> 3)] << got;
      target[i] = value & mask;
    }
  }

  skipBits(count: number): void {
    this.skip((this.bit + count) >> 3);
    this.bit = (this.bit + count) & 7;
    if (this.bit > 0 && this.at === this.bytes.length) throw endsEarly();
  }
}

/** No page has more. */
const MOST_ENTRIES = 0x7fffffff;
/** Up to this length, a loop beats a call to `fill`. */
const SHORT_RUN = 64;

const outOfRange = (): RangeError => new RangeError('A level or an index is out of range');

/** Runs of one value, among runs of packed bits. Levels, dictionary indices and booleans are stored so. */
export class RunReader implements IntegerReader {
  private readonly cursor: BitCursor;
  private left = 0;
  /** What the present run repeats, or -1 if it is packed. */
  private repeated = -1;

  constructor(
    bytes: Uint8Array,
    private readonly width: number,
    private readonly most: number,
  ) {
    if (!(width <= 32)) throw new RangeError('An index is too wide');
    this.cursor = new BitCursor(bytes);
  }

  private nextRun(): void {
    const header = this.cursor.unsigned();
    if (header & 1) {
      this.left = Math.min(8 * (header >>> 1), MOST_ENTRIES) | 0;
      this.repeated = -1;
      return;
    }
    let value = 0;
    for (let bit = 0; bit < this.width; bit += 8) value |= this.cursor.byte() << bit;
    if (value < 0 || value > this.most) throw outOfRange();
    this.left = header >>> 1;
    this.repeated = value;
  }

  skipRun(value: number, count: number): boolean {
    if (this.left === 0) this.nextRun();
    if (this.repeated !== value || this.left < count) return false;
    this.left -= count;
    return true;
  }

  read(target: Int32Array): void {
    const { cursor, width, most } = this;
    const { length } = target;
    // The sign of any value, or of what it leaves of the most.
    let signs = 0;
    for (let start = 0; start < length;) {
      while (this.left === 0) this.nextRun();
      const { left, repeated } = this;
      const end = left < length - start ? start + left : length;
      this.left = left - (end - start);
      if (repeated < 0) {
        cursor.peek(target, start, end, width, width, 0);
        cursor.skipBits((end - start) * width);
        if (width > 30 || most + 1 < 1 << width)
          for (let i = start; i < end; i++) signs |= target[i] | (most - target[i]);
      } else if (end - start > SHORT_RUN) target.fill(repeated, start, end);
      else for (let i = start; i < end; i++) target[i] = repeated;
      start = end;
    }
    if (signs < 0) throw outOfRange();
  }
}

/** The levels of the oldest files, packed highest bit first. */
export function oldLevelReader(bytes: Uint8Array, width: number): IntegerReader {
  let bit = 0;
  return {
    read(target) {
      for (let i = 0; i < target.length; i++) {
        target[i] = 0;
        for (const end = bit + width; bit < end; bit++) target[i] += target[i] + ((bytes[bit >>> 3] >> (~bit & 7)) & 1);
      }
    },
  };
}

/** Differences between neighbours, in blocks that each have a least difference, and miniblocks that each have a width. */
export class DeltaReader implements IntegerReader {
  private readonly cursor: BitCursor;
  private readonly miniblocks: number;
  private readonly miniblockSize: number;
  private left: number;
  private last: [number, number];
  private least: [number, number] = [0, 0];
  /** Where the widths of the block's other miniblocks lie. */
  private widthAt = 0;
  private widthsEnd = 0;
  private width = 0;
  /** The first value is taken as a miniblock of its own, with a difference of zero. */
  private leftInMiniblock = 1;
  private lows = new Int32Array(0);
  private highs = new Int32Array(0);

  /** With `words` of 2, each integer fills two places of a target. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly words = 1,
  ) {
    const cursor = (this.cursor = new BitCursor(bytes));
    const blockSize = cursor.unsigned();
    this.miniblocks = cursor.unsigned();
    this.miniblockSize = blockSize / this.miniblocks;
    this.left = cursor.unsigned();
    this.last = cursor.signed();
    if (blockSize === 0 || this.miniblockSize % 8 !== 0) throw new RangeError('A block of deltas has a wrong size');
  }

  private nextMiniblock(): void {
    if (this.widthAt === this.widthsEnd) {
      this.least = this.cursor.signed();
      this.widthAt = this.cursor.skip(this.miniblocks);
      this.widthsEnd = this.cursor.at;
    }
    this.width = this.bytes[this.widthAt++];
    this.leftInMiniblock = this.miniblockSize;
    if (this.width > 64) throw new RangeError('A delta is too wide');
  }

  /** Adds up the next `count` differences, which lie in one miniblock. */
  private sum(target: Int32Array, start: number, count: number): void {
    if (count > this.lows.length) [this.lows, this.highs] = [new Int32Array(count), new Int32Array(count)];
    const { cursor, width, lows, highs, words } = this;
    cursor.peek(lows, 0, count, Math.min(width, 32), width, 0);
    if (width > 32) cursor.peek(highs, 0, count, width - 32, width, 32);
    cursor.skipBits(count * width);
    const [leastLow, leastHigh] = this.least;
    let [low, high] = this.last;
    for (let i = 0, at = start * words; i < count; i++) {
      const sum = (low >>> 0) + (leastLow >>> 0) + (lows[i] >>> 0);
      target[at++] = low = sum | 0;
      if (words === 2)
        target[at++] = high = (high + leastHigh + (width > 32 ? highs[i] : 0) + ((sum / 2 ** 32) | 0)) | 0;
    }
    this.last = [low, high];
  }

  read(target: Int32Array): void {
    const length = target.length / this.words;
    if ((this.left -= length) < 0) throw endsEarly();
    for (let start = 0, count; start < length; start += count) {
      if (this.leftInMiniblock === 0) this.nextMiniblock();
      count = Math.min(length - start, this.leftInMiniblock);
      this.leftInMiniblock -= count;
      this.sum(target, start, count);
    }
  }

  /** What follows the integers at the start of some bytes. */
  static after(bytes: Uint8Array): Uint8Array {
    const reader = new DeltaReader(bytes);
    for (let left = reader.left - 1; left > 0; left -= reader.miniblockSize) {
      reader.nextMiniblock();
      reader.cursor.skip((reader.miniblockSize / 8) * reader.width);
    }
    return bytes.subarray(reader.cursor.at);
  }
}

/** Lets the next integers be seen before it is decided how many of them to take. */
export class Lookahead {
  private buffer = new Int32Array(0);
  private start = 0;
  private end = 0;

  /** Another may take its place once all that was seen has been taken. */
  constructor(public reader?: IntegerReader) {}

  /** Good until the next call. Without a reader they are zeros. */
  peek(count: number): Int32Array {
    const seen = this.buffer.subarray(this.start, this.end);
    if (count <= seen.length) return seen.subarray(0, count);
    if (count > this.buffer.length) this.buffer = new Int32Array(count);
    this.buffer.set(seen);
    this.reader?.read(this.buffer.subarray(seen.length, count));
    [this.start, this.end] = [0, count];
    return this.buffer.subarray(0, count);
  }

  /** Takes the next `count`, if it can tell at once that they are all `value`. */
  takeRun(value: number, count: number): boolean {
    return !this.reader || (this.start === this.end && (this.reader.skipRun?.(value, count) ?? false));
  }

  take(count: number): void {
    this.start += count;
  }
}
