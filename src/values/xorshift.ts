import { MURMUR3 } from './murmur.js';

/** Spark's XORShift generator, so that a seed gives the numbers that it gives on Spark's first partition. */
export class XorShift {
  #low: number;
  #high: number;
  #spareGaussian: number | undefined;

  constructor(seed: bigint) {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, seed);
    this.#low = MURMUR3.bytes(bytes, 0, 8, 0x3c074a61);
    this.#high = MURMUR3.bytes(bytes, 0, 8, this.#low);
  }

  nextInt(): number {
    const high = this.#high ^ ((this.#high << 21) | (this.#low >>> 11));
    const low = this.#low ^ (this.#low << 21) ^ (high >>> 3);
    this.#high = high ^ ((high << 4) | (low >>> 28));
    return (this.#low = low ^ (low << 4));
  }

  /** In `[0, 1)`. */
  nextDouble(): number {
    return ((this.nextInt() & 0x3ffffff) * 2 ** 27 + (this.nextInt() & 0x7ffffff)) / 2 ** 53;
  }

  /** Marsaglia's polar method, which gives two numbers at a time. */
  nextGaussian(): number {
    const spare = this.#spareGaussian;
    this.#spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.#spareGaussian = y * factor;
      return x * factor;
    }
  }
}

export const randomSeed = (): bigint => BigInt(Math.floor(Math.random() * 2 ** 53));
