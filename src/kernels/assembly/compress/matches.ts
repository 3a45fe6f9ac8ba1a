// Finds bytes that have come before. The codecs differ in little but how they write that down.
import { Block, Match, Region } from './layout.js';

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
/** LZ4 wants no match to begin, or to end, nearer than this to the end. */
const LAST_START = 12;
const LAST_END = 5;

let hashShift: u64 = 0;

/** Forgets the last input. A short one uses less of the table, and so has less to clear. */
export function beginInput(size: i32, mostHashBits: i32): void {
  const bits = min(min(mostHashBits, Block.hashBits), 33 - clz(size | 64));
  hashShift = 64 - bits;
  memory.fill(Region.places, 0, 4 << bits);
}

/** Notes that the first `hashed` bytes of `word` lie at `at`, and gives where some with that hash lay before. */
// @inline
function swapPlace(word: u64, at: i32, hashed: i32): i32 {
  const slot = i32(((word << (64 - 8 * hashed)) * GOLDEN) >> hashShift) << 2;
  const earlier = load<i32>(slot, Region.places);
  store<i32>(slot, at - Region.input, Region.places);
  return Region.input + earlier;
}

// @inline
function endOfMatch(at: i32, distance: i32, limit: i32): i32 {
  let same = 16;
  for (; same === 16 && at < limit; at += same)
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - distance))));
  return min(at, limit);
}

/**
 * Lists the matches in one block at `Region.matches`, and returns where the list ends. It takes the first that it meets.
 * Its steps grow by one for every `2 ** patience` bytes without one. With `triesLast`, it prefers the last distance.
 */
// @inline
export function findMatches(start: i32, end: i32, hashed: i32, reach: i32, patience: i32, triesLast: bool): i32 {
  let match: i32 = Region.matches;
  let distance = 1;
  let literals = start;
  let at = max(start, Region.input + 1);
  while (at < end - LAST_START) {
    const word = load<u64>(at);
    const earlier = swapPlace(word, at, hashed);
    if (triesLast && load<u32>(at + 1 - distance) === u32(word >> 8)) {
      at++;
    } else if (load<u32>(earlier) === u32(word) && at - earlier <= reach) {
      distance = at - earlier;
    } else {
      at += 1 + ((at - literals) >> patience);
      continue;
    }
    const stop = endOfMatch(at + 4, distance, end - LAST_END);
    const first = max(literals, Region.input + distance);
    while (at > first && load<u8>(at - 1) === load<u8>(at - 1 - distance)) at--;
    store<i32>(match, at - literals, Match.literals);
    store<i32>(match, stop - at, Match.length);
    store<i32>(match, distance, Match.distance);
    match += Match.size;
    swapPlace(load<u64>(stop - 2), stop - 2, hashed);
    swapPlace(load<u64>(stop - 1), stop - 1, hashed);
    literals = at = stop;
  }
  return match;
}
