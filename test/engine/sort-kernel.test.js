// The sort kernel against the general sort, and TopRows against a full sort, on seeded columns of many shapes.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parseDataType } from '../../src/sql/parse.js';
import { INT, STRING } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { take } from '../../src/vector/gather.js';
import { slice } from '../../src/vector/slice.js';
import { sortRows } from '../../src/vector/sort.js';
import { SORTING } from '../../src/vector/sort-keys.js';
import { TopRows } from '../../src/vector/top-rows.js';
import { constantVector, fixedVector, selectionOf } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 150) }, (_, seed) => seed);

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

function integers(bits, { below, pick, chance }) {
  const any = (width) =>
    BigInt.asIntN(
      width,
      [0, 1, 2, 3].reduce((n) => (n << 32n) | BigInt(below(2 ** 32)), 0n),
    );
  const [least, middle, width] = [-(1n << BigInt(bits - 1)), any(bits), 1 + below(bits)];
  const [shift, mask] = [BigInt(below(bits)), any(bits)];
  const make = pick([
    () => any(width),
    () => middle + any(Math.min(width, 12)),
    () => any(width) << shift,
    () => any(bits) & mask,
    () => any(1 + below(bits)),
    () => (chance(0.5) ? least : ~least) ^ BigInt(below(3)),
  ]);
  return () => BigInt.asIntN(bits, make());
}

function doubles({ below, pick, fraction }) {
  return pick([
    () => pick([0, -0, NaN, Infinity, -Infinity, 5e-324, -5e-324, 1, -1]),
    () => (below(20000) - 5000) / 100,
    () => (fraction() - 0.5) * 10 ** (below(60) - 30),
    () => 1 + below(1000) * Number.EPSILON,
  ]);
}

function texts({ below, pick }) {
  const letters = pick(['ab', '0123456789', '\0\x01a', 'aé\uffee', 'x']);
  const word = (length) => Array.from({ length }, () => pick(letters)).join('');
  const stems = Array.from({ length: pick([1, 1, 3, 40]) }, () => word(pick([0, below(16), below(200)])));
  const [most, ending] = [pick([1, 4, 9, 16, 40]), word(pick([0, 0, 30]))];
  return pick([() => pick(stems) + word(below(most + 1)) + ending, () => pick(stems) + word(most)]);
}

const asNumbers = (make) => () => Number(make());
const MAKERS = {
  boolean: (random) => () => random.chance(0.5),
  tinyint: (random) => asNumbers(integers(8, random)),
  smallint: (random) => asNumbers(integers(16, random)),
  int: (random) => asNumbers(integers(32, random)),
  bigint: (random) => integers(64, random),
  'decimal(38,0)': (random) => integers(random.pick([64, 66, 126]), random),
  float: doubles,
  double: doubles,
  string: texts,
};

function columnOf(length, random) {
  const { below, pick, chance } = random;
  const name = pick([...Object.keys(MAKERS), 'string', 'string', 'bigint']);
  const [type, make, nulls] = [parseDataType(name), MAKERS[name](random), pick([0, 0, 0.02, 0.5])];
  const some = (count) => Array.from({ length: count }, () => (chance(nulls) ? null : make()));
  const pool = some(pick([2, 9, length >> 3, length >> 1, 2 * length]));
  const chosen = () => Int32Array.from({ length }, () => (chance(nulls) ? -1 : below(pool.length)));
  const vector = pick([
    () => slice(vectorOf(type, some(length + 3)), 3, length + 3),
    () =>
      vectorOf(
        type,
        Array.from(chosen(), (row) => pool[row] ?? null),
      ),
    () => take(vectorOf(type, pool), selectionOf(chosen(), nulls > 0)),
    () => (chance(0.3) ? constantVector(vectorOf(type, some(1)), length) : vectorOf(type, some(length))),
  ])();
  return { type, vector, descending: chance(0.5), nullsFirst: chance(0.5) };
}

function generalSort(columns, length) {
  const ties = new Int32Array(length);
  vi.stubGlobal('WebAssembly', undefined);
  const order = sortRows(columns, length, ties);
  vi.unstubAllGlobals();
  return { order, ties };
}

/** Key columns whose rows come at random, in sorted runs, in order by the first key only, or in reverse. */
function keysOf(length, random) {
  const columns = Array.from({ length: 1 + random.below(4) }, () => columnOf(length, random));
  const shape = random.pick(['random', 'random', 'runs', 'first key', 'reverse']);
  if (shape === 'random') return columns;
  const runs = random.pick([1, 2, 30]);
  const run = { type: INT, vector: fixedVector(Int32Array.from({ length }, () => random.below(runs))) };
  const keys = { runs: [run, ...columns], 'first key': columns.slice(0, 1), reverse: columns }[shape];
  const { order } = generalSort(keys, length);
  const rows = selectionOf(shape === 'reverse' ? order.reverse() : order);
  return columns.map((column) => ({ ...column, vector: take(column.vector, rows) }));
}

const firstDifference = (actual, expected) => expected.findIndex((value, i) => actual[i] !== value);

describe('the sort kernel', () => {
  function expectGeneralOrder(columns, length) {
    const expected = generalSort(columns, length);
    const borrow = vi.spyOn(SORTING, 'borrow');
    const ties = new Int32Array(length);
    expect(firstDifference(sortRows(columns, length, ties), expected.order)).toBe(-1);
    expect(firstDifference(ties, expected.ties)).toBe(-1);
    expect(firstDifference(sortRows(columns, length), expected.order)).toBe(-1);
    expect(borrow.mock.results.filter(({ value }) => value).length).toBeGreaterThanOrEqual(2);
  }

  test.each(SEEDS)('gives the order and the ties of the general sort, seed %i', (seed) => {
    const random = seededRandom(seed);
    const length = random.pick([1024, 1025, 1100 + random.below(2000)]);
    expectGeneralOrder(keysOf(length, random), length);
  });

  test('pauses and goes on in a long sort', () => {
    const { below } = seededRandom(1);
    const length = 300_000;
    const words = vectorOf(
      STRING,
      Array.from({ length }, () => `${below(3)} and a long middle ${below(1e5)}`),
    );
    const numbers = fixedVector(Float64Array.from({ length }, () => below(1e6) / 7));
    const orders = { descending: true, nullsFirst: true };
    const columns = [
      { ...orders, type: STRING, vector: words },
      { ...orders, type: parseDataType('double'), vector: numbers },
    ];
    expectGeneralOrder(columns, length);
  });
});

describe('TopRows', () => {
  /** The rows that fewer than `top` rows of their partition sort strictly before. */
  function firstRows(ids, columns, top) {
    const { order, ties } = generalSort([{ type: INT, vector: fixedVector(ids) }, ...columns], ids.length);
    let [partitionStart, peerStart] = [0, 0];
    return order.filter((_, i) => {
      if (ties[i] === 0) partitionStart = i;
      if (ties[i] <= columns.length) peerStart = i;
      return peerStart - partitionStart < top;
    });
  }

  test.each(SEEDS)('keeps every row that ranks among the first, seed %i', (seed) => {
    const random = seededRandom(seed);
    const [length, top, partitions] = [600, random.pick([1, 2, 7, 100]), random.pick([1, 3, 50])];
    const columns = keysOf(length, random);
    const ids = Int32Array.from({ length }, () => random.below(partitions));
    const rows = TopRows.open(columns, top, partitions > 1);
    rows.grow(partitions);
    const see = (method, start, end) => {
      const keys = columns.map(({ vector }) => slice(vector, start, end));
      const { indices } = rows[method](keys, partitions > 1 ? ids.subarray(start, end) : undefined);
      return Array.from(indices, (row) => start + row);
    };
    const learned = new Set([...see('learn', 0, 1), ...see('learn', 1, 250), ...see('learn', 250, length)]);
    const judged = new Set(see('judge', 0, length));
    rows.close();
    expect([...firstRows(ids, columns, top)].filter((row) => !learned.has(row) || !judged.has(row))).toEqual([]);
  });

  test.each(SEEDS)('keeps the first rows of a stable sort where earlier rows win, seed %i', (seed) => {
    const random = seededRandom(seed);
    const [length, top] = [600, random.pick([1, 2, 7, 100])];
    const columns = keysOf(length, random);
    const rows = TopRows.open(columns, top, false);
    const learned = [0, 150, 300, 450].flatMap((start) => {
      const keys = columns.map(({ vector }) => slice(vector, start, start + 150));
      return Array.from(rows.learn(keys, undefined, true).indices, (row) => start + row);
    });
    rows.close();
    expect(learned).toEqual(expect.arrayContaining([...generalSort(columns, length).order.subarray(0, top)]));
  });

  test('drops rows that tie with enough earlier ones, if those win', () => {
    const rows = TopRows.open([{ type: INT, descending: false, nullsFirst: true }], 2, false);
    const learn = (...values) => [...rows.learn([vectorOf(INT, values)], undefined, true).indices];
    expect([learn(5, 5, 5), learn(5, 6, 5), learn(4, 5)]).toEqual([[0, 1, 2], [], [0]]);
  });

  const newestFirst = [{ type: STRING, descending: true, nullsFirst: false }];
  const timesOf = (start, length) => [
    vectorOf(
      STRING,
      Array.from({ length }, (_, i) => new Date((start + i) * 1000).toISOString()),
    ),
  ];

  test('drops all but the best of rows that get ever better, and judges earlier ones again', () => {
    const rows = TopRows.open(newestFirst, 2, true);
    const ids = Int32Array.from({ length: 1000 }, (_, row) => row % 2);
    rows.grow(2);
    expect([...rows.learn(timesOf(0, 1000), ids).indices]).toEqual([996, 997, 998, 999]);
    expect([...rows.learn(timesOf(1000, 2), ids.subarray(0, 2)).indices]).toEqual([0, 1]);
    expect([...rows.judge(timesOf(0, 1000), ids).indices]).toEqual([998, 999]);
  });

  test('keeps the rows of partitions that it has no room for', () => {
    const rows = TopRows.open(newestFirst, 1, true);
    const { capacity } = rows;
    rows.grow(capacity + 5);
    const ids = Int32Array.of(capacity - 1, capacity - 1, capacity, capacity, -1, -1);
    expect([...rows.learn(timesOf(0, 6), ids).indices]).toEqual([1, 2, 3, 4, 5]);
  });

  test('sees large keys a few at a time, and keeps a row whose key is too large to see', () => {
    const rows = TopRows.open(newestFirst, 1, false);
    const sizes = { d: 1e6, c: 1e6, a: 4e6, b: 1e6 };
    const keys = Object.entries(sizes).map(([letter, size]) => letter.repeat(size));
    expect([...rows.learn([vectorOf(STRING, keys)]).indices]).toEqual([0, 2]);
  });

  test('declines an order that begins with a nested key', () => {
    expect(TopRows.open([{ ...newestFirst[0], type: parseDataType('array<int>') }], 1, false)).toBeUndefined();
  });
});
