/** A small seeded generator (mulberry32), so that generated data is the same on every run. */
export function seededRandom(seed) {
  let state = seed;
  function fraction() {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  const below = (limit) => Math.floor(fraction() * limit);
  return { fraction, below, chance: (share) => fraction() < share, pick: (items) => items[below(items.length)] };
}
