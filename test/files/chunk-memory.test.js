// Scans whose chunks lie in memory that is overwritten as soon as the next chunk is asked for.
import { finished } from '../../src/plan/working.js';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scanSplits } from '../../src/sources/split.js';
import { everything, folderOf, rowsIn, settings, watchWarnings } from '../json/support.js';
import { encode, fixture, fixtureBytes, openAs } from './support.js';

const NAMES = readdirSync(fixture('')).filter((name) => /^(?!swelling|time-of-day).*\.parquet$/.test(name));
const count = (length, make) => Array.from({ length }, (_, i) => make(i));
const textOf = (rows) => JSON.stringify(rows, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));

const bytes = new Uint8Array(32 << 20).fill(0xa5);

/** `read` is given an allocator, or none. */
function expectSameRows(source, read) {
  let [used, total] = [0, 0];
  function memory(Class, length) {
    const array = new Class(bytes.buffer, used, length);
    used += Math.ceil(array.byteLength / 8) * 8;
    return array;
  }
  const texts = [];
  for (const chunk of read(memory)) {
    texts.push(...rowsIn(source, [chunk]).map(textOf));
    bytes.fill(0xa5, 0, used);
    [used, total] = [0, total + used];
  }
  const expected = rowsIn(source, read()).map(textOf);
  expect([texts.length, texts.findIndex((text, i) => text !== expected[i])]).toEqual([expected.length, -1]);
  return total;
}

const expectSameScan = (source, batchSize = settings.batchSize) =>
  expectSameRows(source, (memory) => source.scan(everything(source), { ...settings, batchSize }, memory));

test.each(NAMES)('%s, alone and in bundles', (name) => {
  watchWarnings();
  expectSameScan(openAs('parquet', fixture(name)), 2100);
  if (!name.startsWith('pages'))
    expectSameScan(
      openAs(
        'parquet',
        count(4, () => fixtureBytes(name)),
      ),
      9,
    );
});

test('columns keep what they have read beyond a batch that another cuts short', () => {
  const rows = count(3000, (i) => [i, `word ${i % 5}`, i % 9 ? [i] : null, count(100, (j) => i + j)]);
  const source = openAs('parquet', encode('parquet', 'a int, b string, c array<int>, d array<int>', rows));
  expect([...source.scan(everything(source), settings)].length).toBeGreaterThan(1);
  expect(expectSameScan(source)).toBeGreaterThan(0);
});

const rowsOfFile = (length, file) => count(length, (i) => [i + file, i % 7 ? `text ${file} ${i % 11}` : null, i / 4]);
const SCHEMA = 'a bigint, b string, c double';

test.each(['parquet', 'json', 'csv'])('small files of %s wait for others among large ones', (format) => {
  const files = [900, 700, 9000, 3, 800, 5, 9000, 9000, 600].map((length, file) =>
    encode(
      format,
      SCHEMA,
      rowsOfFile(length, file).map(([a, b, c]) => [BigInt(a), b, c]),
      { compression: format === 'parquet' ? 'gzip' : 'none' },
    ),
  );
  expect(expectSameScan(openAs(format, files, SCHEMA), 4000)).toBeGreaterThan(0);
});

test.each([
  ['json', (i) => `{"a":${i},"b":"${'x'.repeat(200 + (i % 9))}"}\n`],
  ['csv', (i) => `${i},${'x'.repeat(200 + (i % 9))},\n`],
])('parts of a file of %s', (format, lineOf) => {
  const source = openAs(format, folderOf({ part: count(45_000, lineOf).join('') }), SCHEMA);
  const splits = () => finished(source.splits(everything(source), { ...settings, threads: 2, batchSize: 3000 }));
  expect(splits().length).toBeGreaterThan(1);
  expectSameRows(source, (memory) => scanSplits(splits(), { count: 0 }, memory));
});
