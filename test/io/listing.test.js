import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { SparkSession } from 'flintframe';
import { describe, expect, test } from 'vitest';
import { matcherOf } from '../../src/sources/glob.js';
import { seededRandom } from '../harness/random.js';
import { layoutFolder, LAYOUTS, outcomeOf } from './layouts.js';
import { folderWith, noticed, rowsOf } from './support.js';

const spark = SparkSession.builder.create();
const line = (v) => `{"v":${v}}\n`;
const read = (location, options) => noticed(() => rowsOf(spark.read.json(location, options)).map(([v]) => v));

test.each(LAYOUTS)('%s at %j with %j', (entries, paths, options, expected) => {
  expect(noticed(() => outcomeOf(spark, entries, paths, options)).value).toBe(expected);
});

test.each([
  ['a k=1/b', [2], 'FILES_LEFT_OUT'],
  ['a out/k=1/b', [1], 'FILES_LEFT_OUT'],
  ['a l->nowhere', [1], 'BROKEN_LINKS'],
])('each read of %s tells what it leaves out', (entries, value, code) => {
  const root = layoutFolder(entries);
  for (let i = 0; i < 2; i++) expect(read(root)).toMatchObject({ value, codes: [code] });
});

test.each(['a k=1/b', 'k=1/a sub/b', 'sub/a sub/b'])('the advice for %s works', (entries) => {
  expect(read(layoutFolder(entries), { recursiveFileLookup: true })).toMatchObject({ value: [1, 2], codes: [] });
});

test('a link back to a folder above, and a pipe in a folder, are passed over', () => {
  const root = layoutFolder('a d/b d/up->..');
  execFileSync('mkfifo', [path.join(root, 'pipe')]);
  expect(read(root, { recursiveFileLookup: true }).value).toEqual([1, 2]);
  expect(read(`${root}/[ap]*`).value).toEqual([1]);
});

test('a name that exists is no glob, even on the way to one', () => {
  const root = layoutFolder('[slug]/a[1] [slug]/b');
  expect(read(`${root}/[slug]/a[1]`).value).toEqual([1]);
  expect(read(`${root}/[slug]/*`).value).toEqual([1, 2]);
});

test('a glob matches what its regular expression does, and cannot be made slow', () => {
  const random = seededRandom(5);
  const PARTS = { a: 'a', b: 'b', '*': '.*', '?': '.', '[ab]': '[ab]', '[!a]': '[^a]', '\\*': '\\*', '[*-b]': '[*-b]' };
  for (let round = 0; round < 3000; round++) {
    const parts = Array.from({ length: random.below(6) }, () => random.pick(Object.keys(PARTS)));
    const name = Array.from({ length: random.below(7) }, () => random.pick('abc*')).join('');
    const expected = new RegExp(`^${parts.map((part) => PARTS[part]).join('')}$`).test(name);
    expect(matcherOf(parts.join(''))(name), `${parts.join('')} ${name}`).toBe(expected);
    const junk = Array.from({ length: random.below(8) }, () => random.pick('[]!^-\\*a')).join('');
    expect(matcherOf(junk)(name)).toBeTypeOf('boolean');
  }
  expect(matcherOf(`${'*a'.repeat(30)}*b`)('a'.repeat(250))).toBe(false);
});

describe('a folder with a log', () => {
  const entry = (name, action = 'add') => JSON.stringify({ path: `file:///elsewhere/out/${name}`, action });
  const SINK = {
    'k=a%3Ab/one.json': line(1),
    'k=c/two.json': line(2),
    'k=c/ten.json': line(10),
    'k=c/failed.json': line(3),
    '_spark_metadata/0': `v1\n${entry('k=c/forgotten.json')}`,
    '_spark_metadata/9.compact': `v1\n${entry('k=a%253Ab/one.json')}\n${entry('k=c/two.json')}`,
    '_spark_metadata/10': `v1\n${entry('k=c/ten.json')}`,
    '_spark_metadata/.11.tmp': `v1\n${entry('k=c/failed.json')}`,
  };

  test("a streaming query's output is read by it", () => {
    const root = folderWith(SINK);
    expect(noticed(() => rowsOf(spark.read.json(root)))).toMatchObject({
      value: [
        [1, 'a:b'],
        [10, 'c'],
        [2, 'c'],
      ],
      codes: [],
    });
    fs.rmSync(`${root}/k=c/two.json`);
    expect(() => read(root)).toThrow('FAILED_READ_FILE.FILE_NOT_EXIST');
    expect(read(root, { ignoreMissingFiles: true }).value).toEqual([1, 10]);
  });

  test.each([
    ['a part of that output', SINK, '/k=c'],
    ['a glob in it', SINK, '/*/t*'],
    ['one whose log is damaged', { ...SINK, '_spark_metadata/10': 'v1\n{' }, ''],
    ['a Delta table', { 'a.json': line(1), '_delta_log/0.json': '{}' }, ''],
    ['a glob in one', { 'a.json': line(1), '_delta_log/0.json': '{}' }, '/*'],
    ['the folder above one', { 't/k=1/a.json': line(1), 't/_delta_log/0.json': '{}' }, ''],
  ])('%s is read with a warning', (_, entries, end) => {
    expect(read(folderWith(entries) + end).codes).toEqual(['TABLE_LOG_IGNORED']);
  });

  test.each(['/t/a.json', '/t/_delta_log', '/t/_delta_log/*.json', ''])('%s needs none', (end) => {
    const root = folderWith({ 'b.json': line(1), 't/a.json': line(1), 't/_delta_log/0.json': line(1) });
    expect(read(root + end)).toMatchObject({ value: [1], codes: [] });
  });
});

describe('files that cannot be read', () => {
  function parquetFolder() {
    const root = folderWith();
    spark.range(3).write.parquet(`${root}/out`, { maxRecordsPerFile: 1 });
    const files = fs
      .readdirSync(`${root}/out`)
      .filter((name) => name.startsWith('part'))
      .sort();
    return [`${root}/out`, files.map((name) => `${root}/out/${name}`)];
  }
  const ids = (df) => noticed(() => rowsOf(df()).flat());

  test('ignoreCorruptFiles skips them, in inference too, and says so', () => {
    const [root, [first]] = parquetFolder();
    fs.truncateSync(first, 40);
    expect(() => spark.read.parquet(root)).toThrow('FAILED_READ_FILE');
    const own = SparkSession.builder.config('spark.sql.files.ignoreCorruptFiles', true).create();
    for (const df of [() => spark.read.parquet(root, { ignoreCorruptFiles: true }), () => own.read.parquet(root)])
      expect(ids(df)).toMatchObject({ value: [1, 2], codes: ['FILES_SKIPPED'], text: expect.stringContaining(first) });
    expect(() => own.read.parquet(first)).toThrow('UNABLE_TO_INFER_SCHEMA');
    expect(() => own.read.schema('id date').parquet(root).collect()).toThrow('TYPE_MISMATCH');
  });

  test('the rows before the damage in a compressed file are kept', () => {
    const whole = zlib.gzipSync(Array.from({ length: 5000 }, (_, i) => line(i)).join(''));
    const root = folderWith({ 'a.json.gz': whole.subarray(0, whole.length >> 1) });
    const { value, codes } = read(root, { ignoreCorruptFiles: true });
    expect(codes).toEqual(['FILES_SKIPPED']);
    expect(value.length).toBeGreaterThan(1000);
    expect(value.toSorted((a, b) => a - b)).toEqual([...value.keys()]);
  });

  test('a CSV file that cannot be read gives neither names nor types', () => {
    const root = folderWith({ 'a.csv.gz': zlib.gzipSync('x\nfoo\n').subarray(0, 11), 'b.csv': 'v\n1\n' });
    const df = spark.read.csv(root, { ignoreCorruptFiles: true, header: true, inferSchema: true });
    expect([df.dtypes, ids(() => df).value]).toEqual([[['v', 'int']], [1]]);
  });

  test('a malformed record is no damage', () => {
    const root = folderWith({ 'a.json': `${line(1)}{` });
    expect(() => read(root, { ignoreCorruptFiles: true, mode: 'FAILFAST', schema: 'v int' })).toThrow(
      'FAILED_READ_FILE',
    );
  });

  test('ignoreMissingFiles skips only those that have gone', () => {
    const [root, [first, second]] = parquetFolder();
    const own = SparkSession.builder.config('spark.sql.files.ignoreMissingFiles', true).create();
    const [strict, lenient, byDefault, corrupt] = [
      spark.read.parquet(root),
      spark.read.parquet(root, { ignoreMissingFiles: true }),
      own.read.parquet(root),
      spark.read.parquet(root, { ignoreCorruptFiles: true }),
    ];
    fs.rmSync(first);
    for (const df of [strict, corrupt]) expect(() => df.collect()).toThrow('FILE_NOT_EXIST');
    for (const df of [lenient, byDefault]) expect(ids(() => df).value).toEqual([1, 2]);
    fs.truncateSync(second, 40);
    expect(() => lenient.collect()).toThrow('FAILED_READ_FILE');
  });
});
