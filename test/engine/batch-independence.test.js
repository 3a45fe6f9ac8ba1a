// No result depends on where batches and morsels end, or on how many threads there are.
import fs from 'node:fs';
import path from 'node:path';
import { functions, SparkSession } from 'flintframe';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { seededRandom } from '../harness/random.js';
import { newFolder } from './support.js';

/** Several default batches and, as a file, several morsels. */
const ROWS = 70_000;
const SCHEMA = 'id bigint, k bigint, text string, padding string';
const DATA = `SELECT id, id * 7919 % 101 k, string(id * 7919 % 100003) text, repeat('padding ', 14) padding FROM range(${ROWS})`;

const folder = newFolder();
const file = path.join(folder, 'data');
const sessionWith = (threads, settings) =>
  SparkSession.builder
    .master(`local[${threads}]`)
    .config({ 'flintframe.threads.leastMilliseconds': 0, ...settings })
    .create();
/** Everything is one batch here, so nothing is evaluated in pieces. */
const reference = sessionWith(1, { 'flintframe.batchSize': 10_000_000 });
const sessions = [sessionWith(1), sessionWith(2), sessionWith(2, { 'flintframe.batchSize': 3001 })];

beforeAll(() => {
  reference.sql(DATA).write.json(file);
  reference.createDataFrame(reference.sql(DATA).toArrow()).createTempView('data');
  sessions[0].sql(DATA).createTempView('data');
  sessions[1].read.schema(SCHEMA).json(file).createTempView('data');
  sessions[2].sql(DATA).cache().createTempView('data');
  expect(fs.readdirSync(file).reduce((sum, name) => sum + fs.statSync(path.join(file, name)).size, 0)).toBeGreaterThan(
    8 << 20,
  );
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

function queryOf(random) {
  const seed = () => random.below(1000);
  const value = () =>
    random.pick([
      () => `rand(${seed()})`,
      () => `randn(${seed()}) + k`,
      () => `if(k % 2 = 0, rand(${seed()}), 0.5)`,
      () => `hash(randstr(3, ${seed()}))`,
      () => `shuffle(array(id, k, -id), ${seed()})[0]`,
      () => 'monotonically_increasing_id() * 31 % 1009',
    ])();
  const key = () => (random.chance(0.3) ? "concat(string(x'e9'), text)" : value()) + random.pick(['', ' DESC']);
  const steps = [
    (from) => `SELECT * FROM ${from} ORDER BY ${key()}`,
    (from) => `SELECT * FROM ${from} ORDER BY ${key()} LIMIT ${random.pick([3, 2000, 20_000])}`,
    (from) => `SELECT * FROM ${from} WHERE rand(${seed()}) < 0.9 AND k != 7`,
    (from) => `SELECT id, k, text, ${value()} v FROM ${from}`,
    (from) => `SELECT id, k, text, row_number() OVER (PARTITION BY k ORDER BY ${key()}) v FROM ${from}`,
    (from) => `SELECT id, k, text, lag(${value()}) OVER (PARTITION BY k ORDER BY id) + rand(${seed()}) v FROM ${from}`,
    (from) => `SELECT id, k, text, count(*) OVER (ORDER BY rand(${seed()}) RANGE 0.001 PRECEDING) v FROM ${from}`,
    (from) => `SELECT a.* FROM ${from} a JOIN (SELECT id FROM data WHERE rand(${seed()}) < 0.8) b USING (id)`,
    (from) => `SELECT * FROM ${from} WHERE int(rand(${seed()}) * 10) IN (SELECT id FROM range(8))`,
    (from) => `SELECT min(id) id, k, max(text) text, count(*) v FROM ${from} GROUP BY k, int(rand(${seed()}) * 400)`,
  ];
  let query = 'SELECT id, k, text FROM data';
  for (let i = 1 + random.below(3); i > 0; i--) query = random.pick(steps)(`(${query})`);
  return random.chance(0.3) ? `SELECT * FROM (${query}) WHERE k < 50` : query;
}

const hashesOf = (spark, query) => spark.sql(query).selectExpr('hash(*)').toArrow().getChildAt(0).toArray();

test.each(Array.from({ length: 24 }, (_, seed) => [seed, queryOf(seededRandom(seed))]))('query %i', (_, query) => {
  const expected = hashesOf(reference, query);
  expect(expected.length, query).toBeGreaterThan(0);
  for (const spark of sessions) {
    const hashes = hashesOf(spark, query);
    expect(hashes.length, query).toBe(expected.length);
    expect(
      hashes.findIndex((hash, i) => hash !== expected[i]),
      query,
    ).toBe(-1);
  }
});

test('a shuffled limit samples the whole input', () => {
  const sample = sessions[0].range(300_000).orderBy(functions.rand(7)).limit(2000);
  expect(Math.abs(sample.agg(functions.avg('id')).first().get(0) - 150_000)).toBeLessThan(10_000);
});

describe('a nondeterministic function of the user runs once a row', () => {
  const COUNT = 100;
  const spark = sessionWith(1, { 'flintframe.batchSize': 7 });
  let calls = 0;
  spark.udf.register('next', functions.udf(() => calls++, 'bigint').asNondeterministic());
  spark.range(COUNT).createTempView('t');
  const DRAWN = '(SELECT id, next() n FROM t)';

  test.each([
    ['SELECT id FROM t ORDER BY -next() LIMIT 1', 99],
    ['SELECT sum(id * n) FROM (SELECT id, rank() OVER (ORDER BY next()) n FROM t)', 333_300],
    ['SELECT max(n) FROM (SELECT count(*) OVER (ORDER BY next() RANGE 2 PRECEDING) n FROM t)', 3],
    ['SELECT max(n) FROM (SELECT sum(next()) OVER (PARTITION BY id % 2) n FROM t)', 2500],
    ['SELECT count(*) FROM (SELECT 1 FROM t GROUP BY next() % 10)', 10],
    ['SELECT count(*) FROM t WHERE next() BETWEEN 10 AND 19', 10],
    ["SELECT count(*) FROM t WHERE string(next()) LIKE ANY ('1_', '_1')", 18],
    [
      'SELECT count(CASE n WHEN 0 THEN 1 END) FROM (SELECT CASE next() % 3 WHEN 0 THEN 0 WHEN 1 THEN 0 WHEN 2 THEN 0 END n FROM t)',
      100,
    ],
    ['SELECT count(n) FROM (SELECT decode(next() % 2, 0, 0, 1, 0) n FROM t)', 100],
    ['SELECT count(*) FROM t WHERE next() NOT IN (SELECT nullif(id, 99) FROM range(10))', 90],
    ['SELECT count(*) FROM range(200) WHERE id NOT IN (SELECT next() FROM t)', 100],
    ['SELECT sum(n) FROM (SELECT (SELECT next()) n FROM t)', 4950],
    [`SELECT sum((SELECT count(*) FROM t WHERE t.id < a.n)) FROM ${DRAWN} a`, 4950],
    [`SELECT count(*) FROM ${DRAWN} a, LATERAL (SELECT id FROM t WHERE t.id < a.n)`, 4950],
    [`WITH d AS ${DRAWN} SELECT count(*) FROM d a JOIN d b ON a.n = b.n WHERE b.id >= 50`, 50],
  ])('%s', (query, expected) => {
    calls = 0;
    expect([spark.sql(query).first().get(0), calls]).toEqual([expected, COUNT]);
  });
});
