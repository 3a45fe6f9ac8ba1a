// The kernels against the general code, which is all there is without WebAssembly.
import { readdirSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { StreamedColumn } from '../../src/formats/parquet/column.js';
import { PARQUET_FORMAT } from '../../src/formats/parquet/format.js';
import { listedGroups } from '../../src/formats/parquet/listed-groups.js';
import { PageCursor } from '../../src/formats/parquet/pages.js';
import { finished } from '../../src/plan/working.js';
import { scanSplit } from '../../src/sources/split.js';
import { everything, folderOf, rowsIn, rowsOf, settings, watchWarnings } from '../json/support.js';
import { randomOf } from '../rows/random-data.js';
import { encode, fixture, fixtureBytes, footerOf, linesOf, openAs, sessionWith, withFooter } from './support.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 50);
const NAMES = readdirSync(fixture('')).filter((name) => /^(?!swelling|time-of-day).*\.parquet$/.test(name));
const count = (length, make) => Array.from({ length }, (_, i) => make(i));

afterEach(() => vi.restoreAllMocks());

const textOf = (rows) => JSON.stringify(rows, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));

/** The rows as text, or the error's condition. */
function outcomeOf(work) {
  try {
    return textOf(work());
  } catch (error) {
    if (!error.condition) throw error;
    return error.condition;
  }
}

function withoutKernels(work) {
  vi.stubGlobal('WebAssembly', undefined);
  try {
    return work();
  } finally {
    vi.unstubAllGlobals();
  }
}

const rowsAt = (source, batchSize) => rowsIn(source, source.scan(everything(source), { ...settings, batchSize }));

function damaged(bytes, seed) {
  const random = randomOf(seed);
  const copy = Uint8Array.from(bytes);
  for (let left = 1 + (seed % 2); left > 0; left--) {
    const at = random.int(copy.length);
    copy[at] = random.pick([random.int(256), copy[at] ^ (1 << random.int(8)), 0, 255]);
  }
  return copy;
}

describe('one file', () => {
  test.each(NAMES)('%s is read by the kernels alone, as the general code reads it', (name) => {
    watchWarnings();
    const source = openAs('parquet', fixture(name));
    const expected = textOf(withoutKernels(() => rowsOf(source)));
    const general = vi.spyOn(StreamedColumn.prototype, 'read');
    for (const batchSize of [16384, 64, 7]) expect(textOf(rowsAt(source, batchSize))).toBe(expected);
    expect(general).not.toHaveBeenCalled();
  });

  test.each(['plain', 'dictionary', 'delta'])('%s pages are read from any row on', (name) => {
    const source = openAs('parquet', fixture(`pages-${name}.parquet`));
    const rows = rowsOf(source);
    const [split] = finished(source.splits(everything(source), settings));
    for (const start of [1, 1699, 1700, 1701, 3400, 4999]) {
      const end = Math.min(5000, start + 40);
      const part = { ...split.part, ranges: [{ ...split.part.ranges[0], start, end }] };
      const read = () => textOf(rowsIn(source, scanSplit({ ...split, part })));
      expect([read(), withoutKernels(read)]).toEqual(count(2, () => textOf(rows.slice(start, end))));
    }
  });

  test('decimals of every width in bytes keep their sign', () => {
    const valueOf = (digits, i) => (-1n) ** BigInt(i) * ((10n ** BigInt(digits) - 1n) / BigInt((i % 9) + 1));
    const rows = count(21, (i) =>
      [2, 4, 6, 9, 11, 14, 16, 18, 19].map((digits) => (i % 7 === 3 ? null : valueOf(digits, i))),
    );
    expect(rowsOf(openAs('parquet', fixture('bare-decimals.parquet')))).toEqual(rows);
  });

  test('the kernels turn small pages by themselves', () => {
    const next = vi.spyOn(PageCursor.prototype, 'next');
    const source = openAs('parquet', fixture('pages-plain.parquet'), 'large bigint');
    expect(rowsOf(source)).toHaveLength(5000);
    expect(next.mock.results.filter(({ value }) => value)).toHaveLength(1);
  });

  test('indices and levels of every width, around every boundary', () => {
    for (let bits = 0; bits <= 13; bits++) {
      const random = randomOf(bits);
      const values = count(2 ** bits, (i) => i * 7919);
      const item = () => (random.int(9) ? random.pick(values) : null);
      const rows = count(4090 + 2 * bits, () => [random.int(7) ? random.list(bits, item) : null, `${item()}`]);
      const source = openAs('parquet', encode('parquet', 'a array<int>, b string', rows));
      expect(textOf(rowsAt(source, random.pick([63, 65, 4097])))).toBe(textOf(rows));
    }
  });

  test.each([
    ['string', 'x'.repeat(9e6), 'y'],
    ['array<int>', count(3e5, (i) => i), [1]],
  ])('a %s that is too large for them is read by the general code, after the rows before it', (type, large, small) => {
    const rows = [...count(5, () => [small]), [large], [small]];
    const general = vi.spyOn(StreamedColumn.prototype, 'read');
    expect(textOf(rowsAt(openAs('parquet', encode('parquet', `a ${type}`, rows)), 2)) === textOf(rows)).toBe(true);
    expect(general).toHaveBeenCalled();
  });
});

describe.each(['scalars', 'orders-snappy'])('a large footer like that of %s', (name) => {
  const file = withFooter(fixtureBytes(`${name}.parquet`), ({ rowGroups: [group] }) => ({
    rowGroups: count(30, (i) => ({ ...group, rows: i * 2 ** 33 })),
  }));
  const start = file.length - 8 - file.readUint32LE(file.length - 8);

  /** What readers use of each chunk. */
  function chunksOf(bytes) {
    return footerOf(bytes).rowGroups.map(({ rows, columns }) => [
      rows,
      columns.map(
        ({ codec, encodings = [], valueCount, plainSize, size, dataOffset, dictionaryOffset, statistics }) => {
          const { min, max, signedMin, signedMax, nullCount } = statistics ?? {};
          const places = [plainSize, size, dataOffset, dictionaryOffset];
          return [codec, [...new Set(encodings)].sort(), valueCount, places, min, max, signedMin, signedMax, nullCount];
        },
      ),
    ]);
  }

  test('is read by a kernel, as the general code reads it', () => {
    expect(listedGroups(file.subarray(start, -8), true).rowGroups).toHaveLength(30);
    expect(chunksOf(file)).toEqual(withoutKernels(() => chunksOf(file)));
  });

  test('gives the same chunks or the same error when it is damaged', () => {
    const seeds = count(ROUNDS, (i) => i + 1).filter((seed) => {
      const bytes = Buffer.concat([file.subarray(0, start), damaged(file.subarray(start), seed)]);
      const read = () => outcomeOf(() => chunksOf(bytes));
      return read() !== withoutKernels(read);
    });
    expect(seeds).toEqual([]);
  });
});

describe('many small files', () => {
  const copies = (name, length = 5) => count(length, () => fixtureBytes(name));
  const small = (schema, ...rows) => encode('parquet', schema, rows);

  test.each(NAMES.filter((name) => !/gzip|brotli|spark-lz4/.test(name)))('copies of %s are read in bundles', (name) => {
    watchWarnings();
    const one = rowsOf(openAs('parquet', fixture(name)));
    const alone = vi.spyOn(PARQUET_FORMAT, 'read');
    expect(textOf(rowsOf(openAs('parquet', copies(name, 4))))).toBe(textOf(count(4, () => one).flat()));
    expect(alone).not.toHaveBeenCalled();
  });

  test('files of other schemas and codecs among them keep their place', () => {
    const files = count(40, (i) => {
      if (i % 11 === 5) return small('b string, a smallint', [`${i}`, i]);
      return encode(
        'parquet',
        'a int, b string',
        i % 9 === 3 ? [] : [[i, `${i}`]],
        i % 7 ? {} : { compression: 'gzip' },
      );
    });
    const expected = count(40, (i) => (i % 9 === 3 && i % 11 !== 5 ? [] : [[i, `${i}`]])).flat();
    const source = openAs('parquet', files, 'a int, b string');
    for (const batchSize of [16384, 3]) expect(rowsAt(source, batchSize)).toEqual(expected);
  });

  test.each([['snappy'], ['gzip']])('in %s they make one batch, with the values of their folders', (compression) => {
    const file = (i) =>
      encode(
        'parquet',
        'a int',
        count(i % 3, () => [i]),
        { compression },
      );
    const folder = folderOf(Object.fromEntries(count(9, (i) => [`k=${i}/part`, file(i)])));
    const source = openAs('parquet', folder);
    expect([...source.scan(everything(source), settings)]).toHaveLength(1);
    const df = sessionWith().read.parquet(folder);
    const named = df.selectExpr('a', 'k', "input_file_name() LIKE concat('%/k=', a, '/part')");
    expect(linesOf(named)).toEqual([1, 2, 2, 4, 5, 5, 7, 8, 8].map((i) => `{${i}, ${i}, true}`));
  });

  test('the rows before a damaged file are given, and its error names it', () => {
    const good = small('a int', [1], [2]);
    const short = withFooter(good, ({ rowGroups: [group] }) => ({ rowGroups: [{ ...group, rows: 3 }] }));
    const source = openAs('parquet', [good, good, good, short, good]);
    const rows = [];
    expect(() => {
      for (const chunk of source.scan(everything(source), settings)) rows.push(...rowsIn(source, [chunk]));
    }).toThrow(/input 4 in memory/);
    expect(rows.flat().slice(0, 6)).toEqual([1, 2, 1, 2, 1, 2]);
  });

  test('a type that cannot be read names its own file', () => {
    const files = [...count(4, () => small('a string', [null])), small('a string', ['x'])];
    expect(() => rowsOf(openAs('parquet', files, 'a int'))).toThrow(/MISMATCH.*input 5 in memory/);
  });
});

describe.each([
  'bare-dictionary',
  'bare-delta',
  'bare-decimals',
  'orders-none',
  'orders-snappy',
  'orders-lz4',
  'orders-zstd',
  'scalars',
  'spark-julian-int96',
])('damage to %s', (name) => {
  const bytes = fixtureBytes(`${name}.parquet`);

  test.each([
    ['alone', (file) => file],
    ['among others', (file) => [bytes, bytes, file, bytes]],
  ])('%s gives the same rows or the same error', (_, inputOf) => {
    watchWarnings();
    const seeds = count(ROUNDS, (i) => i + 1).filter((seed) => {
      const read = () => outcomeOf(() => rowsOf(openAs('parquet', inputOf(damaged(bytes, seed)))));
      return read() !== withoutKernels(read);
    });
    expect(seeds).toEqual([]);
  });
});
