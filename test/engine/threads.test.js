import fs from 'node:fs';
import path from 'node:path';
import { SparkRuntimeException } from 'flintframe';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { LARGE, newFolder, sessionOn } from './support.js';

const SCHEMA = 'id bigint, region string, tags array<string>';
const EXPLODED = '(SELECT id, region, explode(tags) AS tag FROM data)';
const QUERIES = {
  explode: 'SELECT id, region, posexplode_outer(tags) FROM data',
  filter: `SELECT id, tag FROM ${EXPLODED} WHERE tag LIKE '%7' OR region IS NULL`,
  'nested columns': 'SELECT struct(id, region), tags FROM data WHERE id % 3 = 0',
  aggregate: `SELECT tag, region, count(*), sum(id), min(id), avg(id % 8), max(region) FROM ${EXPLODED} GROUP BY ALL`,
  'aggregate without keys': `SELECT count(tag), max(tag), bit_xor(id), count(*) FILTER (WHERE id < 0) FROM ${EXPLODED}`,
  'aggregate of no rows': `SELECT count(tag), max(tag), avg(id) FROM ${EXPLODED} WHERE length(tag) = 1`,
  'aggregate that depends on order': `SELECT tag, collect_list(id), count(DISTINCT region) FROM ${EXPLODED} GROUP BY tag`,
};

const folder = newFolder();
const [file, damagedFile] = ['data.json', 'damaged.json'].map((name) => path.join(folder, name));
const sessions = [1, 2, 4].map(sessionOn);
const cached = new Map(sessions.map((spark) => [spark, spark.sql(LARGE).cache()]));
const SOURCES = {
  'cached data': (spark) => cached.get(spark),
  'a JSON file': (spark) => spark.read.schema(SCHEMA).json(file),
};

beforeAll(() => {
  for (const df of cached.values()) df.count();
  const lines = sessions[0]
    .sql(`SELECT to_json(struct(*)) FROM (${LARGE})`)
    .collect()
    .map(([line]) => line);
  fs.writeFileSync(file, lines.join('\n'));
  fs.writeFileSync(damagedFile, lines.map((line, i) => (i % 1000 === 500 ? '{"id": oops' : line)).join('\n'));
  expect(fs.statSync(file).size).toBeGreaterThan(8 << 20);
}, 120_000);
afterAll(() => fs.rmSync(folder, { recursive: true }));

/** A hash of each row, by way of toArrow(), which gives threads the most to do. */
function hashesOf(spark, query) {
  const rows = spark.createDataFrame(spark.sql(query).toArrow());
  return rows.selectExpr('hash(*)').toArrow().getChildAt(0).toArray();
}

describe.each(Object.entries(SOURCES))('over %s', (_, source) => {
  beforeAll(() => sessions.forEach((spark) => source(spark).createOrReplaceTempView('data')));

  test.each(Object.entries(QUERIES))('%s gives the same rows in order on 1, 2 and 4 threads', (_, query) => {
    const [expected, ...others] = sessions.map((spark) => hashesOf(spark, query));
    expect(expected.length).toBeGreaterThan(0);
    for (const hashes of others) {
      expect(hashes.length).toBe(expected.length);
      expect(hashes.findIndex((hash, i) => hash !== expected[i])).toBe(-1);
    }
  });

  // One row fails, and which thread meets it is a matter of chance, so it is put in several places.
  test.each([9001, 16001, 29001])('an error in row %i keeps its class and condition', (row) => {
    const query = `SELECT max(tag), sum(1 / (id - 8589934592 - ${row})) FROM ${EXPLODED}`;
    for (const spark of sessions) {
      const run = () => spark.sql(query).collect();
      expect(run).toThrow(SparkRuntimeException);
      expect(run).toThrow(expect.objectContaining({ condition: 'DIVIDE_BY_ZERO' }));
    }
  });
});

test('malformed records give one warning, the same on any number of threads', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  for (const spark of sessions) spark.read.schema(SCHEMA).json(damagedFile).groupBy('region').count().collect();
  const messages = warn.mock.calls.map(([message]) => message);
  expect(messages[0]).toMatch(/^30 malformed records/);
  expect(messages).toEqual(sessions.map(() => messages[0]));
});
