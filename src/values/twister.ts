const SIZE = 624;
const OFFSET = 397;

function initialState(key: readonly number[]): Int32Array {
  const state = new Int32Array(SIZE);
  const spread = (i: number, factor: number): number => Math.imul(state[i - 1] ^ (state[i - 1] >>> 30), factor);
  state[0] = 19650218;
  for (let i = 1; i < SIZE; i++) state[i] = spread(i, 1812433253) + i;
  for (let step = 0; step < 2 * SIZE - 1; step++) {
    const i = (step % (SIZE - 1)) + 1;
    const part = step % key.length;
    state[i] =
      step < SIZE ? (state[i] ^ spread(i, 1664525)) + key[part] + part : (state[i] ^ spread(i, 1566083941)) - i;
    if (i === SIZE - 1) state[0] = state[i];
  }
  state[0] = 0x80000000;
  return state;
}

/** The Mersenne Twister MT19937, seeded as Spark seeds it. Each call gives 32 bits, unsigned. */
export function mersenneTwister(seed: bigint): () => number {
  const state = initialState([seed >> 32n, seed].map((half) => Number(BigInt.asIntN(32, half))));
  let at = 0;
  return () => {
    const next = (at + 1) % SIZE;
    const joined = (state[at] & 0x80000000) | (state[next] & 0x7fffffff);
    let bits = (state[at] = state[(at + OFFSET) % SIZE] ^ (joined >>> 1) ^ (0x9908b0df & -(joined & 1)));
    at = next;
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return (bits ^ (bits >>> 18)) >>> 0;
  };
}
