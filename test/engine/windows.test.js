// Windows and sorts, however their rows are cut up: in kernels or not, in one range or many, in memory or on disk.
import { functions, SparkSession, Window } from 'flintframe';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { sessionOn } from './support.js';

afterEach(() => vi.unstubAllGlobals());

/** Partition 0 has half of the rows, and a third of all rows share one `t`. Sums of `x` are exact. */
const dataOf = (rows) => `SELECT id,
    int(if(id % 2 = 0, 0, nullif(pmod(hash(id, 1), 40), 7))) AS k,
    int(if(id % 3 = 0, 500, nullif(pmod(hash(id, 2), 1000), 9))) AS t,
    if(id % 7 = 0, NULL, hash(id, 3)) AS n,
    if(id % 5 < 3, NULL, hash(id, 4) % 1000 / 8) AS x,
    cast(if(id % 11 = 0, NULL, hash(id, 5) % 99999 / 100) AS decimal(7, 2)) AS d,
    if(id % 40 > 0, NULL, concat('name-', pmod(hash(id, 6), 500))) AS s
  FROM range(${rows})`;

/** A hash of each row. */
function rowsOf(query, { threads = 1, rows = 4000, ...settings } = {}) {
  const spark = sessionOn(threads);
  spark.sql(dataOf(rows)).createTempView('data');
  for (const [name, value] of Object.entries(settings)) spark.conf.set(`flintframe.${name}`, value);
  const frame = spark.sql(query);
  const names = frame.columns.map((_, i) => `c${i}`);
  const digests = frame.toDF(...names).selectExpr(`hash(${names.map((name) => `${name}, ${name} IS NULL`)})`);
  return Array.from(digests.toLocalIterator(), (row) => row.get(0));
}

function generalRowsOf(query, settings) {
  vi.stubGlobal('WebAssembly', undefined);
  const rows = rowsOf(query, { ...settings, 'optimizer.enabled': false });
  vi.unstubAllGlobals();
  return rows;
}

function expectSame(actual, expected) {
  const row = expected.findIndex((hash, i) => actual[i] !== hash);
  expect([actual.length, row, actual[row]]).toEqual([expected.length, -1, expected[row]]);
}

const CUTS = [{}, { 'threads.leastSize': '16k', batchSize: 100 }, { threads: 2, memoryBudget: '200k', batchSize: 700 }];

const PLACES =
  `row_number(), rank(), dense_rank(), percent_rank(), cume_dist(), ntile(7), ntile(100000), lag(n), lag(s, 300, 'none'),
  lead(d, 2), lead(id, 450), lag(x, 0), lag(s, 2) IGNORE NULLS, lead(s, 3) IGNORE NULLS`.split(/(?<=\)|NULLS),\s+/);
const AGGREGATES =
  `count(*), count(x), sum(n), sum(id), sum(x), sum(d), sum(cast(d AS decimal(30, 2))), avg(n), avg(x), avg(d), min(n),
  max(x), min(d), max(cast(d AS decimal(30, 2))), max(s), first(x), last(s), first(s) IGNORE NULLS, last(s) IGNORE NULLS,
  sum(n) FILTER (WHERE x > 0), bit_xor(n)`.split(/(?<=\)|NULLS),\s+/);
const FRAMES = [
  '',
  'ROWS UNBOUNDED PRECEDING',
  'ROWS BETWEEN UNBOUNDED PRECEDING AND 3 PRECEDING',
  'ROWS BETWEEN UNBOUNDED PRECEDING AND 150 FOLLOWING',
  'ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING',
  'ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING',
  'ROWS BETWEEN 250 PRECEDING AND 5 PRECEDING',
  'ROWS BETWEEN 4 FOLLOWING AND 70 FOLLOWING',
  'ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING',
  'RANGE BETWEEN 20 PRECEDING AND CURRENT ROW',
  'RANGE BETWEEN CURRENT ROW AND 3 FOLLOWING',
  'RANGE BETWEEN UNBOUNDED PRECEDING AND 2 PRECEDING',
];

const windowed = (calls, window) =>
  `SELECT id, ${calls.map((call) => `${call} OVER w`)} FROM data WINDOW w AS (${window})`;

function expectSameHoweverCut(query) {
  const expected = generalRowsOf(query);
  for (const settings of CUTS) expectSame(rowsOf(query, settings), expected);
}

describe.each([
  ['PARTITION BY k ORDER BY t', FRAMES],
  ['ORDER BY t DESC NULLS FIRST', FRAMES.filter((frame) => !frame.startsWith('ROWS'))],
])('over (%s)', (window, frames) => {
  test('ranks and offsets', () => expectSameHoweverCut(windowed(PLACES, window)));
  test('ranks alone', () => expectSameHoweverCut(windowed(PLACES.slice(0, 7), window)));
  test.each(frames)('aggregates %s', (frame) => expectSameHoweverCut(windowed(AGGREGATES, `${window} ${frame}`)));
  test.each(['', FRAMES[5]])('a running total beside lead and nth_value %s', (frame) => {
    const query = `SELECT id, lead(n, 200) OVER (${window}), sum(d) OVER (${window}), nth_value(n, 3) OVER (${window} ${frame}) FROM data`;
    expectSameHoweverCut(query);
  });
});

test.each([
  'SELECT id, sum(d) OVER (), count(s) OVER (PARTITION BY k) FROM data',
  'SELECT id, size(collect_set(t) OVER (PARTITION BY k)) FROM data',
  'SELECT id, count(*) OVER (ORDER BY x DESC RANGE 1.5 PRECEDING), max(n) OVER (ORDER BY d RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING) FROM data',
  'SELECT id, try_sum(id * 1000000000000000) OVER (ORDER BY t), sum(id * 100000000000) OVER (ORDER BY t) FROM data',
  'SELECT id, sum(cast(id AS decimal(38, 20))) OVER w, avg(id * 100000000000BD) OVER w, min(cast(n AS decimal(38, 20))) OVER w FROM data WINDOW w AS (ORDER BY t)',
  'SELECT * FROM data ORDER BY k DESC, s, t',
  'SELECT * FROM data ORDER BY t DESC',
])('%s', expectSameHoweverCut);

test('groups that were merged on several threads keep their order among peers', () => {
  const query = 'SELECT n, sum(sum(d)) OVER (ORDER BY t), lag(n) OVER (ORDER BY t) FROM data GROUP BY n, t';
  expectSame(rowsOf(query, { threads: 2, 'threads.leastSize': '8k', batchSize: 300 }), generalRowsOf(query));
});

test("a user's function in a window may keep the bytes that it is given", () => {
  const spark = sessionOn(1);
  spark.conf.set('flintframe.threads.leastSize', '200k');
  const given = new Map();
  const keep = functions.udf((id, bytes) => (given.set(id, bytes), id), 'int');
  const previous = functions.lag(keep('id', 'bytes')).over(Window.partitionBy('k').orderBy('id'));
  const rows = spark.range(30_000).selectExpr('int(id) AS id', 'id % 100 AS k', 'binary(string(id)) AS bytes');
  expect(rows.select(previous.alias('p')).selectExpr('count(p)').first().get(0)).toBe(29_900);
  expect([...given].filter(([id, bytes]) => Buffer.from(bytes).toString() !== String(id))).toEqual([]);
});

describe('the top rows', () => {
  const ranked = (call, window, most) =>
    `SELECT * FROM (SELECT id, ${call} OVER (${window}) AS place FROM data) WHERE place <= ${most}`;

  test.each([
    ranked('row_number()', 'PARTITION BY k ORDER BY id DESC', 1),
    ranked('row_number()', 'PARTITION BY s, k ORDER BY t', 2),
    ranked('rank()', 'PARTITION BY k ORDER BY t DESC, s', 30),
    ranked('dense_rank()', 'ORDER BY s DESC', 1),
    'SELECT * FROM data ORDER BY id DESC LIMIT 7',
    'SELECT * FROM data ORDER BY k, s DESC LIMIT 900',
    'SELECT * FROM data ORDER BY k DESC LIMIT 50',
    'SELECT * FROM data ORDER BY t, s LIMIT 3000',
    'SELECT * FROM data ORDER BY k, array(n) LIMIT 5',
    'SELECT * FROM data ORDER BY array(t), x LIMIT 5',
  ])('%s', (query) => {
    const expected = generalRowsOf(query, { rows: 60_000 });
    for (const settings of CUTS) expectSame(rowsOf(query, { ...settings, rows: 60_000 }), expected);
  });
});

describe('a partition that is larger than the budget', () => {
  function run(call) {
    const spark = SparkSession.builder.master('local[1]').config('flintframe.memoryBudget', '1m').create();
    const data = "SELECT id, id * 7919 % 100000 AS t, repeat('x', 50) || id AS s FROM range(100000)";
    return Number(spark.sql(`SELECT sum(v) FROM (SELECT s, ${call} AS v FROM (${data})) WHERE s > ''`).first().get(0));
  }
  const triangle = (n) => (n * (n + 1)) / 2;

  test.each([
    ['row_number() OVER (ORDER BY s)', triangle(1e5)],
    ['cume_dist() OVER (ORDER BY t % 2)', 75_000],
    ['lag(t, 2) OVER (ORDER BY t)', triangle(1e5 - 3)],
    ['count(*) OVER ()', 1e10],
    ['count(s) OVER (ORDER BY t % 2)', 7.5e9],
    ['min(t) OVER (ORDER BY t ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING)', triangle(1e5 - 2)],
    ['count(*) OVER (ORDER BY t RANGE 1 PRECEDING)', 2e5 - 1],
  ])('gives %s', (call, expected) => expect(run(call)).toBe(expected));

  test.each([
    'count(*) OVER (ORDER BY t ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)',
    'size(collect_list(s) OVER ())',
  ])('refuses %s', (call) => {
    expect(() => run(call)).toThrow(expect.objectContaining({ condition: 'MEMORY_BUDGET_EXCEEDED' }));
  });
});
