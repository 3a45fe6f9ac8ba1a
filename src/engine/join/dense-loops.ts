// The loops of `dense-keys.ts`. A place is a key's distance from the least key, or -1 for one that cannot be there. The
// table has two words for each 32 places: their bits, and how many bits come before.
import { withTwin } from '../../vector/twins.js';

/** Appends one key to the places so far, as a digit in base `span`. Without `appends`, it is the first. */
export const placeInts = withTwin(
  'placeInts',
  1,
  (places: Int32Array, values: Int32Array, count: number, appends: number, least: number, span: number): void => {
    for (let i = 0; i < count; i++) {
      const before = places[i] & -appends;
      const digit = (values[i] - least) | 0;
      places[i] = (Math.imul(before, span) + digit) | ((digit | (span - 1 - digit) | before) >> 31);
    }
  },
);

/** The same for integers of two words. */
export const placeLongs = withTwin(
  'placeLongs',
  1,
  (
    places: Int32Array,
    words: Int32Array,
    count: number,
    appends: number,
    low: number,
    high: number,
    span: number,
  ): void => {
    for (let i = 0; i < count; i++) {
      const before = places[i] & -appends;
      const word = words[2 * i];
      const digit = (word - low) | 0;
      const borrow = ((~word & low) | (~(word ^ low) & digit)) >>> 31;
      const rest = (words[2 * i + 1] - high - borrow) | 0;
      places[i] = (Math.imul(before, span) + digit) | ((digit | (span - 1 - digit) | before | rest | -rest) >> 31);
    }
  },
);

/** Makes the id of each null -1. */
export const dropNulls = withTwin('dropNulls', 1, (ids: Int32Array, valid: Uint8Array, count: number): void => {
  for (let i = 0; i < count; i++) ids[i] |= valid[i] - 1;
});

/** Gives the least and the greatest place, or -1 for both if there is none. */
export const boundPlaces = withTwin('boundPlaces', 1, (bounds: Int32Array, places: Int32Array, count: number): void => {
  let [least, most] = [-1, -1];
  for (let i = 0; i < count; i++) {
    if (places[i] >>> 0 < least >>> 0) least = places[i];
    if (places[i] > most) most = places[i];
  }
  bounds[0] = least;
  bounds[1] = most;
});

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Fills in the second word of each pair, and counts all the bits. */
export const countRanks = withTwin('countRanks', 1, (table: Int32Array, pairs: number, before: number): number => {
  for (let at = 0; at < 2 * pairs; at += 2) {
    table[at + 1] = before;
    before += countBits(table[at]);
  }
  return before;
});

// These are given only the part of the table that the places fall in, which begins at the pair `first`.

const pairAt = (place: number, first: number): number => 2 * Math.max((place >> 5) - first, 0);

export const setBits = withTwin(
  'setBits',
  1,
  (table: Int32Array, places: Int32Array, count: number, first: number): void => {
    for (let i = 0; i < count; i++) table[pairAt(places[i], first)] |= (~places[i] >>> 31) << places[i];
  },
);

/** Turns each place into the count of the bits before it, or -1 if its own is not set. */
export const rankPlaces = withTwin(
  'rankPlaces',
  1,
  (places: Int32Array, table: Int32Array, count: number, first: number): void => {
    for (let i = 0; i < count; i++) {
      const place = places[i];
      const at = pairAt(place, first);
      const upTo = table[at] << ~place;
      places[i] = (table[at + 1] + countBits(upTo) - 1) | ((~upTo | place) >> 31);
    }
  },
);

/** Lists the rows whose bit is set, over the places, and counts them. */
export const findSetPlaces = withTwin(
  'findSetPlaces',
  1,
  (places: Int32Array, table: Int32Array, count: number, first: number): number => {
    let found = 0;
    for (let i = 0; i < count; i++) {
      const place = places[i];
      places[found] = i;
      found += (table[pairAt(place, first)] >>> place) & (~place >>> 31);
    }
    return found;
  },
);
