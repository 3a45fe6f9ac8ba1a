// The small loops that nearly every query runs.
import { Known } from '../kernels/assembly/vectors/layout.js';
import { withTwin } from './twins.js';

/** `values[indices[i]]`, or `missing` where an index is -1. */
export const gatherIntsInto = withTwin(
  'gatherInts',
  1,
  (result: Int32Array, values: Int32Array, indices: Int32Array, count: number, missing: number): void => {
    let i = 0;
    // A pass has a fixed cost in V8 that is as large as one row's work.
    for (; i < count - 3 && (indices[i] | indices[i + 1] | indices[i + 2] | indices[i + 3]) >= 0; i += 4) {
      result[i] = values[indices[i]];
      result[i + 1] = values[indices[i + 1]];
      result[i + 2] = values[indices[i + 2]];
      result[i + 3] = values[indices[i + 3]];
    }
    for (; i < count; i++) result[i] = indices[i] < 0 ? missing : values[indices[i]];
  },
);

/** The same with zero for what is missing. Optimized code moves these as machine words, without making a `BigInt`. */
export const gatherLongsInto = withTwin(
  'gatherLongs',
  1,
  (result: BigInt64Array, values: BigInt64Array, indices: Int32Array, count: number): void => {
    let i = 0;
    for (; i < count - 3 && (indices[i] | indices[i + 1] | indices[i + 2] | indices[i + 3]) >= 0; i += 4) {
      result[i] = values[indices[i]];
      result[i + 1] = values[indices[i + 1]];
      result[i + 2] = values[indices[i + 2]];
      result[i + 3] = values[indices[i + 3]];
    }
    for (; i < count; i++) {
      if (indices[i] < 0) result[i] = 0n;
      else result[i] = values[indices[i]];
    }
  },
);

/** The same for values of four words. */
export const gatherWidesInto = withTwin(
  'gatherWides',
  1,
  (result: Int32Array, words: Int32Array, indices: Int32Array, count: number): void => {
    for (let i = 0; i < count; i++)
      for (let word = 0; word < 4; word++) result[4 * i + word] = indices[i] < 0 ? 0 : words[4 * indices[i] + word];
  },
);

export const gatherFlagsInto = withTwin(
  'gatherFlags',
  1,
  (result: Uint8Array, flags: Uint8Array, indices: Int32Array, count: number): void => {
    for (let i = 0; i < count; i++) result[i] = indices[i] < 0 ? 0 : flags[indices[i]];
  },
);

/** Lists the rows whose flag is one, and counts them. */
export const findRows = withTwin('findRows', 1, (rows: Int32Array, flags: Uint8Array, count: number): number => {
  let found = 0;
  for (let i = 0; i < count; i++) {
    rows[found] = i;
    found = (found + flags[i]) | 0;
  }
  return found;
});

/**
 * Fills zeros with the parents of the elements `[start, end)`. `row` is the first that begins after `start`. Each list
 * marks where it begins, and the marks then spread: no branch depends on a list's length.
 */
export const findParents = withTwin(
  'findParents',
  1,
  (parents: Int32Array, offsets: Int32Array, rows: number, row: number, start: number, end: number): void => {
    parents[0] = row - 1;
    for (; row < rows && offsets[row] < end; row++) parents[offsets[row] - start]++;
    for (let i = 0, parent = 0; i < end - start; i++) parents[i] = parent = (parent + parents[i]) | 0;
  },
);

/** The index that each run repeats, and the run of each row. It counts the runs. */
export const findRuns = withTwin(
  'findRuns',
  2,
  (heads: Int32Array, members: Int32Array, indices: Int32Array, count: number): number => {
    let runs = 0;
    for (let i = 0, previous = -2; i < count; i++) {
      const change = indices[i] ^ previous;
      runs += (change | -change) >>> 31;
      heads[runs - 1] = previous = indices[i];
      members[i] = runs - 1;
    }
    return runs;
  },
);

export const longestRange = withTwin('longestRange', 0, (offsets: Int32Array, count: number): number => {
  let longest = 0;
  for (let i = 0; i < count; i++) longest = Math.max(longest, offsets[i + 1] - offsets[i]);
  return longest;
});

/** The total length of the ranges that `indices[start, end)` choose. */
export const chosenBytes = withTwin(
  'chosenBytes',
  0,
  (offsets: Int32Array, indices: Int32Array, start: number, end: number): number => {
    let bytes = 0;
    for (let i = start; i < end; i++) if (indices[i] >= 0) bytes += offsets[indices[i] + 1] - offsets[indices[i]];
    return bytes;
  },
);

/** Fills `ids` from what is `known` of each row, at the row plus one. It gives zero if it meets one that is not known. */
export const recallIds = withTwin(
  'recallIds',
  1,
  (ids: Int32Array, known: Int32Array, rows: Int32Array, count: number): number => {
    for (let i = 0; i < count; i++) {
      const state = known[rows[i] + 1];
      if (state === Known.notAsked) return 0;
      ids[i] = state - Known.bias;
    }
    return 1;
  },
);

/** Lists each row that is not known, once, marks it as being asked, and counts those. */
export const listUnknown = withTwin(
  'listUnknown',
  2,
  (unknown: Int32Array, known: Int32Array, rows: Int32Array, count: number): number => {
    let found = 0;
    for (let i = 0; i < count; i++) {
      const state = known[rows[i] + 1];
      const isNew = (state - 1) >>> 31;
      known[rows[i] + 1] = state | isNew;
      unknown[found] = rows[i];
      found += isNew;
    }
    return found;
  },
);

export const learnIds = withTwin(
  'learnIds',
  1,
  (known: Int32Array, rows: Int32Array, ids: Int32Array, count: number): void => {
    for (let i = 0; i < count; i++) known[rows[i] + 1] = ids[i] + Known.bias;
  },
);

/** One where a value's order against a constant is `accepted`, which has a bit each for less, equal and greater. */
export const compareIntsWith = withTwin(
  'compareIntsWith',
  1,
  (result: Uint8Array, values: Int32Array, count: number, constant: number, accepted: number): void => {
    for (let i = 0; i < count; i++) result[i] = (accepted >> (+(values[i] >= constant) + +(values[i] > constant))) & 1;
  },
);

/** The rows where each id from `known` up to `size` first appears. */
export const findFirstRows = withTwin(
  'findFirstRows',
  1,
  (rows: Int32Array, ids: Int32Array, known: number, size: number): void => {
    for (let i = 0, next = known; next < size; i++) if (ids[i] === next) rows[next++ - known] = i;
  },
);
