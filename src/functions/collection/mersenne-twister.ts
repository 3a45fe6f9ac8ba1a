const SIZE = 624;
const SHIFT = 397;

/** MT19937, seeded and bounded as Apache Commons Math does it, which is what Spark shuffles with. */
export class MersenneTwister {
  readonly #state = new Int32Array(SIZE);
  #next = 0;

  constructor(seed: bigint) {
    const state = this.#state;
    const key = [seed >> 32n, seed].map((half) => Number(BigInt.asIntN(32, half)));
    const stirred = (i: number, factor: number): number => Math.imul(state[i - 1] ^ (state[i - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let i = 1; i < SIZE; i++) state[i] = stirred(i, 1812433253) + i;
    for (let step = 0; step < 2 * SIZE - 1; step++) {
      const i = (step % (SIZE - 1)) + 1;
      if (step < SIZE) state[i] = (state[i] ^ stirred(i, 1664525)) + key[step % 2] + (step % 2);
      else state[i] = (state[i] ^ stirred(i, 1566083941)) - i;
      if (i === SIZE - 1) state[0] = state[i];
    }
    state[0] = 0x80000000;
  }

  #nextBits(): number {
    const state = this.#state;
    const i = this.#next;
    this.#next = (i + 1) % SIZE;
    const mixed = (state[i] & 0x80000000) | (state[this.#next] & 0x7fffffff);
    let bits = (state[i] = state[(i + SHIFT) % SIZE] ^ (mixed >>> 1) ^ (-(mixed & 1) & 0x9908b0df));
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return (bits ^ (bits >>> 18)) >>> 1;
  }

  /** A whole number in `[0, bound)`. */
  nextBelow(bound: number): number {
    if ((bound & -bound) === bound) return this.#nextBits() >>> Math.clz32(bound);
    for (;;) {
      const bits = this.#nextBits();
      if (bits - (bits % bound) + bound - 1 <= 0x7fffffff) return bits % bound;
    }
  }
}
