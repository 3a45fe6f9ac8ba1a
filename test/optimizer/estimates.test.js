import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SparkSession } from 'flintframe';
import { afterAll, describe, expect, test } from 'vitest';
import { planOf } from './rewrites.js';

const spark = SparkSession.builder.create();
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-estimates-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

const rows = spark.sql(`
  SELECT id, concat('kind ', pmod(hash(id), 20)) AS kind, CAST(pmod(hash(id, 1), 10000) / 100 AS decimal(7, 2)) AS price,
    date_add(DATE '2020-01-01', int(id / 20)) AS day, nullif(pmod(hash(id, 2), 4), 0) AS sparse, int(id % 8) AS shard,
    transform(sequence(1, 9), i -> named_struct('tag', concat('tag ', pmod(hash(id, i), 30)))) AS items
  FROM range(20000)`);

const estimateOf = (df) => Number(/~(\d+) row/.exec(planOf(df))[1]);

function expectNear(df, factor) {
  const ratio = estimateOf(df) / df.count();
  expect(Math.max(ratio, 1 / ratio)).toBeLessThan(factor);
}

function written(format, name, prepare = (writer) => writer) {
  prepare(rows.write.format(format)).save(path.join(folder, name));
  return spark.read.format(format).load(path.join(folder, name));
}

const cached = rows.select('*').cache();
cached.count();

describe.each([
  ['a Parquet file', written('parquet', 'whole')],
  ['Parquet partitions', written('parquet', 'parts', (writer) => writer.partitionBy('shard'))],
  ['a cache', cached],
])('%s', (_, df) => {
  test.each([
    'true',
    "kind = 'kind 3'",
    "kind IN ('kind 3', 'kind 4') OR price > 90",
    'price BETWEEN 20 AND 30',
    "day >= '2022-01-01'",
    'sparse IS NULL',
    'shard = 2',
  ])('where %s', (condition) => expectNear(df.where(condition), 1.5));

  test('groups', () => expectNear(df.groupBy('kind', 'shard').count(), 1.5));
  test('an explode', () => expectNear(df.selectExpr('inline(items)').where("tag = 'tag 1'"), 1.5));
  test('a join to a filtered key', () =>
    expectNear(df.join(spark.range(8).toDF('shard').where('shard < 2'), 'shard'), 1.5));
});

test('text files are judged by their size, compressed or not', () => {
  expectNear(written('json', 'lines'), 3);
  expectNear(
    written('json', 'packed', (writer) => writer.option('compression', 'gzip')),
    6,
  );
});

test('a damaged file that the query skips does not fail its planning', () => {
  const parts = path.join(folder, 'damaged');
  rows.write.partitionBy('shard').parquet(parts);
  const last = path.join(parts, 'shard=7');
  for (const name of fs.readdirSync(last)) fs.writeFileSync(path.join(last, name), 'not Parquet');
  const df = spark.read.schema('id bigint, shard int').parquet(parts).where('shard = 1');
  expect(df.join(spark.range(100), 'id').count()).toBe(13);
});

test('a constant that fails is left to the rows that reach it', () => {
  const none = spark.range(9).where('id > 20');
  expect(none.where('id < 1 DIV 0').join(spark.range(9), 'id').count()).toBe(0);
});

test('a few rows of long text are not the side to hold', () => {
  const long = spark.sql("SELECT id, concat(id, repeat('x', 20000)) AS text FROM range(300)").cache();
  long.count();
  expect(planOf(spark.range(1000).join(long, 'id'))).toMatch(/:- Scan cache.*\n.*\+- Scan range/);
});
