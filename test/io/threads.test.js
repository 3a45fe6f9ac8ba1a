// A write gives the same folder on any number of threads.
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LARGE, newFolder, runScript, sessionOn } from '../engine/support.js';
import { folderWith, noticed } from './support.js';

const SCHEMA = 'id bigint, region string, tags array<string>';
const LINES = 'SELECT id, id % 3 AS k, region, pos, tag FROM data LATERAL VIEW OUTER posexplode(tags) AS pos, tag';
const QUERIES = {
  'a chain': LINES,
  'a sort': `${LINES} ORDER BY tag, id, pos`,
};

const folder = newFolder();
const [file, damagedFile] = ['data.json', 'damaged.json'].map((name) => path.join(folder, name));
const sessions = [1, 3].map(sessionOn);
const cached = new Map(sessions.map((spark) => [spark, spark.sql(LARGE).cache()]));
const fromFile = (spark, input = file) => spark.read.schema(SCHEMA).json(input);

beforeAll(() => {
  for (const df of cached.values()) df.count();
  const lines = cached
    .get(sessions[0])
    .selectExpr('to_json(struct(*))')
    .collect()
    .map(([line]) => line);
  fs.writeFileSync(file, lines.join('\n'));
  fs.writeFileSync(damagedFile, lines.map((line, i) => (i % 1000 === 500 ? '{"id": oops' : line)).join('\n'));
}, 120_000);
afterAll(() => fs.rmSync(folder, { recursive: true }));

/** Writes on each session, and gives the folders. */
const writtenBy = (write) =>
  sessions.map((spark) => {
    const out = `${folderWith()}/out`;
    write(spark, out);
    return out;
  });

const partsOf = (out) =>
  fs
    .readdirSync(out, { recursive: true })
    .filter((name) => name.includes('part-'))
    .sort();
const withoutId = (name) => name.replace(/[\da-f-]{36}(?=-c000)/, '');

function expectSameText([expected, actual], nameOf = withoutId) {
  const textOf = (out, name) =>
    (name.endsWith('.gz') ? gunzipSync : (bytes) => bytes)(fs.readFileSync(`${out}/${name}`));
  const [names, others] = [expected, actual].map(partsOf);
  expect(names.length).toBeGreaterThan(0);
  expect(others.map(nameOf)).toEqual(names.map(nameOf));
  expect(names.filter((name, i) => !textOf(expected, name).equals(textOf(actual, others[i])))).toEqual([]);
}

describe.each(Object.entries(QUERIES))('%s', (_, query) => {
  function rowsIn(spark, source = fromFile(spark)) {
    source.createOrReplaceTempView('data');
    return spark.sql(query);
  }

  test.each([
    ['csv', { header: true }],
    ['csv', { encoding: 'utf-16' }],
    ['json', { compression: 'gzip' }],
    ['csv', { header: true, compression: 'gzip', partitionBy: 'k' }],
    ['json', { partitionBy: 'region' }],
    ['csv', { header: true, maxRecordsPerFile: 7001 }],
  ])('gives the same %s with %j', (format, options) =>
    expectSameText(writtenBy((spark, out) => rowsIn(spark).write[format](out, options))),
  );

  // Which folder is next to need a file, and so takes the next number, depends on where the batches end.
  test('gives each partition the same files of limited size', () => {
    const write = (spark, out) => rowsIn(spark).write.csv(out, { maxRecordsPerFile: 7001, partitionBy: 'k' });
    expectSameText(writtenBy(write), (name) => path.dirname(name));
  });

  test('gives the same nested JSON from cached rows', () => {
    const nested = (spark) =>
      rowsIn(spark, cached.get(spark)).selectExpr('array(struct(id, tag)) a', 'map(k, region) m');
    expectSameText(writtenBy((spark, out) => nested(spark).write.json(out)));
  });

  test.each([
    ['many', 'array_repeat(pos, 8)'],
    ['few', 'if(id % 100 = 0, array(pos), NULL)'],
  ])('gives %s rows in order, in Parquet of about the same size', (_, list) => {
    const rows = (spark) => rowsIn(spark).selectExpr('id', 'tag', `posexplode(${list}) AS (i, n)`);
    const outs = writtenBy((spark, out) => rows(spark).write.parquet(out));
    const [expected, actual] = outs.map((out) => ({
      size: fs.statSync(`${out}/${partsOf(out)[0]}`).size,
      hashes: sessions[0].read.parquet(out).selectExpr('hash(*)').toArrow().getChildAt(0).toArray(),
    }));
    expect(actual.hashes.length).toBe(rows(sessions[0]).count());
    expect(Buffer.from(actual.hashes.buffer).equals(Buffer.from(expected.hashes.buffer))).toBe(true);
    expect(actual.size).toBeLessThan(1.1 * expected.size);
  });
});

test('the first row that cannot be encoded is reported, and nothing is left', () => {
  const text = "if(id % 1000 = 0 AND id > 8589934592 + 14000, chr(id % 23 + 200), 'x')";
  const messages = sessions.map((spark) => {
    const root = folderWith();
    try {
      return fromFile(spark).selectExpr(text).write.csv(`${root}/out`, { encoding: 'us-ascii' });
    } catch (error) {
      expect(fs.readdirSync(root)).toEqual([]);
      return error.message;
    }
  });
  expect(messages[0]).toContain('MALFORMED_CHARACTER_CODING');
  expect(messages[1]).toBe(messages[0]);
});

test('malformed records give the same warning', () => {
  const [expected, actual] = sessions.map(
    (spark) => noticed(() => fromFile(spark, damagedFile).write.json(`${folderWith()}/out`)).text,
  );
  expect(expected).toMatch(/^30 malformed records/);
  expect(actual).toBe(expected);
});

test('only a large write starts threads', () => {
  const counts = runScript(`const counts = [];
    for (const rows of [50_000, 2_000_000]) {
      spark.range(rows).write.csv('out' + rows);
      await settled();
      counts.push(workers);
    }
    print(counts);`);
  expect(counts).toEqual([0, 1]);
});

test.each([
  ['a chain', 'large'],
  ['other plans', 'large.limit(29000)'],
])('other threads compress some of the rows of %s', (_, rows) => {
  // A thread may be too slow to start for one write, so there are several.
  const isShared = runScript(`const zlib = process.getBuiltinModule('node:zlib');
    const fs = process.getBuiltinModule('node:fs');
    const gzip = zlib.gzipSync;
    let [own, all] = [0, 0];
    zlib.gzipSync = (bytes) => ((made) => ((own += made.length), made))(gzip(bytes));
    large.count();
    for (let i = 0; i < 50 && own >= all; i++) {
      ${rows}.selectExpr('explode(tags)', 'id').write.json('out' + i, { compression: 'gzip' });
      for (const name of fs.readdirSync('out' + i)) all += fs.statSync('out' + i + '/' + name).size;
    }
    print(own < all);`);
  expect(isShared).toBe(true);
});
