// Pages of every encoding, files that swell, and damage.
import { describe, expect, test } from 'vitest';
import { DeltaReader, oldLevelReader } from '../../src/formats/parquet/integers.js';
import { unsnappy } from '../../src/storage/compression/snappy.js';
import { settingsOf } from '../../src/settings/settings.js';
import { bytesOfRows } from '../../src/vector/size.js';
import { everything, rowsIn, rowsOf, settings, watchWarnings } from '../json/support.js';
import { randomOf } from '../rows/random-data.js';
import { encode, fixture, fixtureBytes, openAs, sessionWith, withFooter } from './support.js';

const formatOf = (name) => (name.endsWith('parquet') ? 'parquet' : 'arrow');
const open = (name, schema) => openAs(formatOf(name), fixture(name), schema);
const count = (length, make) => Array.from({ length }, (_, i) => make(i));

describe.each(['plain', 'dictionary', 'delta'])('%s pages', (name) => {
  const source = open(`pages-${name}.parquet`);
  const ROWS = count(5000, (i) => [
    i % 7 === 0 ? null : Number(i % 3 === 0),
    i % 11 === 0 ? null : (i % 50) * 85_000_000 - 2 ** 31,
    BigInt(i % 40) * 450_000_000_000_000_001n - 2n ** 63n,
    (i % 8) / 4,
    i % 5 === 0 ? null : 'ab'.repeat(i % 90) + Math.floor(i / 1000),
    i % 4 === 0 ? null : Uint8Array.of(i % 3, i % 5),
    i % 13 === 0 ? null : count(i % 5, (j) => (j === 2 ? null : [BigInt(i % 9), count(j, (k) => 'x'.repeat(k))])),
  ]);
  const textOf = (rows) =>
    rows.map((row) =>
      JSON.stringify(row, (_, v) => (typeof v === 'bigint' ? `${v}n` : typeof v === 'boolean' ? Number(v) : v)),
    );

  test('are decoded', () => expect(textOf(rowsOf(source))).toEqual(textOf(ROWS)));

  test.each([16384, 17])('are streamed under a limit, %i rows at a time', (batchSize) => {
    const chunks = source.scan({ ...everything(source), limit: 2499 }, { ...settings, batchSize });
    expect(textOf(rowsIn(source, chunks))).toEqual(textOf(ROWS.slice(0, 2499)));
  });
});

test('the levels of the oldest files', () => {
  const levels = new Int32Array(8);
  oldLevelReader(Uint8Array.of(0b00000101, 0b00111001, 0b01110111), 3).read(levels);
  expect([...levels]).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

describe('files that swell', () => {
  const MOST = 48 << 20;
  function sizesOf(source, usage) {
    const chunks = source.scan({ usage, filters: [] }, settings);
    return Array.from(chunks, ({ length, columns }) => ({
      length,
      size: bytesOfRows(
        columns.filter((_, i) => usage[i]),
        0,
        length,
        Infinity,
      ),
    }));
  }
  const sum = (batches, key) => batches.reduce((total, batch) => total + batch[key], 0);

  test.each([
    ...['dictionary', 'fixed', 'delta', 'list', 'nulls'].map((column) => ['swelling.parquet', column]),
    ['swelling-views.arrow', 'text'],
  ])('%s gives %s in small batches', (name, column) => {
    const source = open(name);
    const batches = sizesOf(
      source,
      source.fields.map((field) => field.name === column),
    );
    expect(sum(batches, 'length')).toBe(8000);
    expect(sum(batches, 'size')).toBeGreaterThanOrEqual(80e6);
    expect(batches.filter(({ size }) => size > MOST)).toEqual([]);
  });

  test('columns that are cut at different rows stay in step', () => {
    const df = sessionWith().read.parquet(fixture('swelling.parquet'));
    const rows = df.selectExpr('monotonically_increasing_id() i', '*').where('size(list) > 0 AND delta = dictionary');
    expect(rows.collect().map((row) => row.get(0))).toEqual([0, 2000, 4000, 6000]);
  });

  test.each([
    ['swelling-page.parquet', 'text', 'The pages'],
    ['swelling.parquet', 'list', 'One row'],
    ['swelling-batch.arrow', 'text', 'One batch'],
  ])('what cannot stream in %s is refused, until the limit is raised', (name, column, piece) => {
    const source = open(name);
    const request = { usage: source.fields.map((field) => field.name === column), filters: [], limit: 1 };
    const scan = (size) => [...source.scan(request, settingsOf({ 'flintframe.maxUnpackedSize': size }))];
    expect(() => scan('1m')).toThrow(new RegExp(`RECORD_TOO_LARGE.* ${piece} .*1 MiB.*flintframe.maxUnpackedSize`));
    expect(scan('30m')).not.toHaveLength(0);
  });

  test.each([
    [3e9, 'a int'],
    [1e15, 'a int'],
    [1e15, undefined],
  ])('a count does not believe a claim of %d rows in %s', (rows, columns) => {
    const bytes = withFooter(encode('parquet', 'a int', [[1]]), ({ schema, rowGroups: [group] }) =>
      columns
        ? { rowGroups: [{ ...group, rows }] }
        : { schema: [{ ...schema[0], childCount: 0 }], rowGroups: [{ rows, columns: [] }] },
    );
    expect(() => sessionWith().read.parquet(bytes).count()).toThrow('FAILED_READ_FILE');
  });
});

describe('damage', () => {
  const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 120);
  /** What may be said of a file whose schema has turned into another. */
  const EXPECTED =
    /^(FAILED_READ_FILE\.|PARQUET_TYPE_NOT_SUPPORTED|UNSUPPORTED_ARROWTYPE|COLUMN_ALREADY_EXISTS|DATETIME_OVERFLOW)/;

  function damaged(bytes, seed) {
    const random = randomOf(seed);
    const copy = Uint8Array.from(bytes);
    for (let left = 1 + (seed % 3); left > 0; left--) copy[random.int(copy.length)] = random.int(256);
    return copy;
  }

  test.each([
    'orders-none.parquet',
    'orders-snappy.parquet',
    'orders-delta.parquet',
    'orders-zstd.parquet',
    'noted.parquet',
    'spark-lz4.parquet',
    'spark-julian-int96.parquet',
    'spark-variant-shredded.parquet',
    'orders.arrow',
    'layouts.arrow',
    'polars-lz4.arrow',
  ])('%s is read or refused, whichever bytes change', (name) => {
    const bytes = fixtureBytes(name);
    const faults = [];
    watchWarnings();
    for (let seed = 1; seed <= ROUNDS; seed++) {
      try {
        rowsOf(openAs(formatOf(name), damaged(bytes, seed)));
      } catch (error) {
        if (!EXPECTED.test(error.condition)) faults.push(`${seed}: ${error.message}`);
      }
    }
    expect(faults).toEqual([]);
  });

  test('random bytes give values or a RangeError', () => {
    for (let seed = 1; seed <= 10 * ROUNDS; seed++) {
      const random = randomOf(seed);
      const bytes = Uint8Array.from(count(random.int(40), () => random.int(seed % 2 ? 256 : 12)));
      const deltas = Uint8Array.of(128, 1, 4, 40, ...bytes);
      for (const decode of [
        () => unsnappy(bytes, 30),
        () => new DeltaReader(deltas, 2).read(new Int32Array(80)),
        () => DeltaReader.after(deltas),
      ]) {
        try {
          decode();
        } catch (error) {
          expect(error, `seed ${seed}`).toBeInstanceOf(RangeError);
        }
      }
    }
  });
});
