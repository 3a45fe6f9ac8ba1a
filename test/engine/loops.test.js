// The loops of vectors against their twins in WebAssembly, which run in scratch memory.
import { expect, test, vi } from 'vitest';
import * as dense from '../../src/engine/join/dense-loops.js';
import { allocate } from '../../src/vector/allocate.js';
import { hashBytes, hashWords } from '../../src/vector/keys/hash-rows.js';
import * as common from '../../src/vector/loops.js';
import { allocatingIn, Scratch } from '../../src/vector/scratch.js';
import { seededRandom } from '../harness/random.js';

const loops = { ...common, ...dense, hashBytes, hashWords };
const { below, chance, pick } = seededRandom(12);
const EDGES = [0, 1, -1, 2 ** 31 - 1, -(2 ** 31), 2 ** 21];
const word = () => (chance(0.5) ? pick(EDGES) : below(2 ** 32) | 0);
const ints = (count, make) => Int32Array.from({ length: count }, (_, i) => make(i));
const flags = (count) => Uint8Array.from({ length: count }, () => below(2));
const indices = (count, limit) =>
  chance(0.5) ? ints(count, () => below(limit)) : ints(count, () => below(limit + 1) - 1);

function offsets(count) {
  let end = below(9);
  return ints(count + 1, () => (end += below(2) * below(6)));
}

/** Places in four pairs of a table, or -1. */
const placesFrom = (count, firstPair) => indices(count, 128).map((place) => (place < 0 ? -1 : place + 32 * firstPair));

/** For each loop, its arguments for about `n` rows. */
const ARGUMENTS = {
  placeInts: (n) => [
    indices(n, 9),
    ints(n, () => pick([word(), below(9)])),
    n,
    below(2),
    pick([word(), -2]),
    1 + below(9),
  ],
  placeLongs: (n) => [
    indices(n, 9),
    ints(2 * n, () => pick([0, 0, -1, word(), below(9)])),
    n,
    below(2),
    ...pick([
      [0, 0],
      [-2, -1],
      [word(), 0],
    ]),
    1 + below(9),
  ],
  dropNulls: (n) => [indices(n, 9), flags(n), n],
  boundPlaces: (n) => [new Int32Array(2), indices(n, pick([1, 99])), n],
  countRanks: (n) => [ints(2 * n, word), n, below(99)],
  setBits: (n) => [ints(8, word), placesFrom(n, 3), n, 3],
  rankPlaces: (n) => [placesFrom(n, 3), ints(8, (i) => (i % 2 ? below(99) : word())), n, 3],
  findSetPlaces: (n) => [placesFrom(n, 3), ints(8, word), n, 3],
  hashWords(n) {
    const stride = pick([1, 2, 4]);
    return [ints(n, word), ints(stride * n, word), stride, pick([0, flags(n)]), n];
  },
  hashBytes(n) {
    const ends = offsets(n).map((end) => 2 * end + (end >> 2));
    return [ints(n, word), ends, Uint8Array.from(ints(Math.max(n, ends[n] - ends[0]), word)), pick([0, flags(n)]), n];
  },
  gatherIntsInto: (n) => [new Int32Array(n), ints(9, word), indices(n, 9), n, pick([0, -1])],
  gatherLongsInto: (n) => [new BigInt64Array(n).fill(7n), new BigInt64Array(ints(18, word).buffer), indices(n, 9), n],
  gatherWidesInto: (n) => [ints(4 * n, word), ints(28, word), indices(n, 7), n],
  gatherFlagsInto: (n) => [flags(n), flags(9), indices(n, 9), n],
  findRows: (n) => [new Int32Array(n), flags(n), n],
  findParents(n) {
    const ends = offsets(n).with(n, 9 + 6 * (n + 1));
    const start = ends[0] + below(ends[n] - ends[0]);
    const end = start + 1 + below(Math.min(n, ends[n] - start));
    return [
      new Int32Array(Math.max(9, end - start)),
      ends,
      n + 1,
      ends.findIndex((offset) => offset > start),
      start,
      end,
    ];
  },
  findRuns: (n) => [new Int32Array(n), new Int32Array(n), indices(n, 2), n],
  longestRange: (n) => [offsets(n), n],
  chosenBytes: (n) => [offsets(9), indices(n, 9), below(n), n],
  recallIds: (n) => [new Int32Array(n), ints(10, () => (chance(0.03) ? 0 : 2 + below(9))), indices(n, 9), n],
  listUnknown: (n) => [new Int32Array(n), ints(10, () => pick([0, 2, 5])), indices(n, 9), n],
  learnIds: (n) => [new Int32Array(10), indices(n, 9), indices(n, 99), n],
  compareIntsWith: (n) => [flags(n), ints(n, word), n, word(), below(8)],
  findFirstRows(n) {
    let size = 3;
    return [new Int32Array(n), ints(n, () => (chance(0.3) ? size++ : below(size))), 3, size];
  },
  addDoubles: (n) => [
    new Float64Array(18),
    ints(n, () => below(9)),
    Float64Array.from(ints(n, word), (x) => x / 7),
    pick([0, flags(n)]),
    n,
  ],
  addWideDecimals: (n) => [
    new Float64Array(30),
    ints(n, () => below(5)),
    ints(4 * n, () => pick([0, -1, word()])),
    pick([0, flags(n)]),
    n,
  ],
};

/** A copy in scratch memory, or on the heap at some offset. */
function placed(arg) {
  if (typeof arg === 'number') return arg;
  const copy = chance(0.5) ? allocate(arg.constructor, arg.length) : new arg.constructor(arg.length + 1).subarray(1);
  copy.set(arg);
  return copy;
}

test.each(Object.keys(loops))('%s', (name) => {
  const scratch = Scratch.borrow();
  const run = vi.spyOn(scratch, 'run');
  for (let n = 1; n <= 200; n++) {
    const args = ARGUMENTS[name](1 + (n % 40));
    scratch.reset();
    const copies = allocatingIn(scratch, () => args.map(placed));
    const result = loops[name](...args);
    expect(allocatingIn(scratch, () => loops[name](...copies))).toEqual(result);
    // What follows the rows that were found is arbitrary.
    if (name === 'findRows') for (const [rows] of [args, copies]) rows.fill(0, result);
    expect(copies).toEqual(args);
  }
  expect(run).toHaveBeenCalledTimes(200);
});

test('a loop runs as it is where its arrays are not worth copying', () => {
  const scratch = Scratch.borrow();
  const run = vi.spyOn(scratch, 'run');
  for (const [values, count] of [
    [100_000, 3],
    [1_000_000, 1_000_000],
  ]) {
    const [source, result] = [ints(values, (i) => 2 * i), new Int32Array(count)];
    allocatingIn(scratch, () =>
      loops.gatherIntsInto(
        result,
        source,
        ints(count, (i) => i),
        count,
        0,
      ),
    );
    expect(result[count - 1]).toBe(2 * count - 2);
  }
  expect(run).not.toHaveBeenCalled();
});
