import { expectSound, type FieldReader } from './fields.js';

const MAX_CODE_BITS = 20;
/** Codes of up to this length are found by one look-up. */
const QUICK_BITS = 10;

/** Reads a stream by bits, from the top of each byte. */
export class BitReader {
  private held = 0;
  private count = 0;

  constructor(private readonly fields: FieldReader) {}

  /** Up to 24 bits, which stay to be read. */
  peek(size: number): number {
    for (; this.count < size; this.count += 8) this.held = (this.held << 8) | this.fields.byte();
    return (this.held >>> (this.count - size)) & ((1 << size) - 1);
  }

  skip(size: number): void {
    this.count -= size;
  }

  read(size: number): number {
    const value = this.peek(size);
    this.count -= size;
    return value;
  }

  word(): number {
    return (this.read(16) << 16) | this.read(16);
  }

  skipToByte(): void {
    this.count -= this.count % 8;
  }
}

/** A canonical Huffman code, read from the lengths that a bzip2 block gives as steps up and down. */
export class HuffmanCode {
  /** In the order of their codes. */
  private readonly symbols: number[];
  /** For each length, the first code that is too large for it, and what turns a code into a place in `symbols`. */
  private readonly limits = new Int32Array(MAX_CODE_BITS + 1);
  private readonly shifts = new Int32Array(MAX_CODE_BITS + 1);
  /** 32 × symbol + length for each beginning, or zero where the code is longer. */
  private readonly quick = new Uint16Array(1 << QUICK_BITS);

  constructor(bits: BitReader, size: number) {
    let length = bits.read(5);
    const lengths = Array.from({ length: size }, () => {
      while (bits.read(1)) length += bits.read(1) ? -1 : 1;
      expectSound(length >= 1 && length <= MAX_CODE_BITS);
      return length;
    });
    const symbols = (this.symbols = [...lengths.keys()].sort((a, b) => lengths[a] - lengths[b]));
    for (let length = 1, code = 0, place = 0; length <= MAX_CODE_BITS; length++, code *= 2) {
      this.shifts[length] = place - code;
      for (const spare = QUICK_BITS - length; lengths[symbols[place]] === length; place++, code++)
        if (spare >= 0) this.quick.fill(32 * symbols[place] + length, code << spare, (code + 1) << spare);
      expectSound(code <= 2 ** length);
      this.limits[length] = code;
    }
  }

  /** A mark of 48 bits follows every block, so it is safe to look ahead. */
  next(bits: BitReader): number {
    const ahead = bits.peek(MAX_CODE_BITS);
    const known = this.quick[ahead >> (MAX_CODE_BITS - QUICK_BITS)];
    if (known !== 0) {
      bits.skip(known & 31);
      return known >> 5;
    }
    let length = QUICK_BITS + 1;
    while (length <= MAX_CODE_BITS && ahead >> (MAX_CODE_BITS - length) >= this.limits[length]) length++;
    expectSound(length <= MAX_CODE_BITS);
    return this.symbols[bits.read(length) + this.shifts[length]];
  }
}
