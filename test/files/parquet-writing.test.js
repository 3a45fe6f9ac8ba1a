// What is written is read again by our reader and, since that could share a mistake, by DuckDB.
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { PAGE_HEADER, PageKind, startOf } from '../../src/formats/parquet/footer.js';
import { decodeThrift } from '../../src/formats/parquet/thrift.js';
import { parquetWriter } from '../../src/formats/parquet/write/writer.js';
import { finished } from '../../src/plan/working.js';
import { parseDataType } from '../../src/sql/parse.js';
import { itemType } from '../../src/types/data-type.js';
import { variantMaker } from '../../src/values/variant-build.js';
import { vectorOf } from '../../src/vector/build.js';
import { take } from '../../src/vector/gather.js';
import { evenOffsets } from '../../src/vector/nested.js';
import { allocatingIn, Scratch } from '../../src/vector/scratch.js';
import { slice } from '../../src/vector/slice.js';
import { constantVector, fixedVector, listVector, selectionOf, structVector } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';
import { folderOf, rowsOf, settings } from '../json/support.js';
import { chunkOf, encode, encodeChunks, footerOf, openAs } from './support.js';

const CODECS = ['none', 'snappy', 'lz4', 'zstd', 'gzip', 'brotli'];
const SEEDS = Number(process.env.SEEDS ?? 1);

const duckdb = await (await DuckDBInstance.create()).connect();
afterAll(() => duckdb.closeSync());

/** The rows of a query in which `FILE` stands for the bytes. */
async function ask(bytes, query) {
  const path = join(folderOf({ 'a.parquet': bytes }), 'a.parquet');
  return (await duckdb.runAndReadAll(query.replaceAll('FILE', `'${path}'`))).getRowsJS();
}

const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));
const readBack = (bytes) => rowsOf(openAs('parquet', bytes));
const fieldsOf = (schema) => parseDataType(schema).fields;
const firstColumnOf = (bytes) => footerOf(bytes).rowGroups[0].columns[0];
const chunksOf = (fields, rows, size) =>
  listOf(Math.ceil(rows.length / size), (i) => chunkOf(fields, rows.slice(i * size, (i + 1) * size)));

function pagesOf(bytes, column = firstColumnOf(bytes)) {
  const pages = [];
  for (let at = startOf(column); at < startOf(column) + column.size;) {
    const { value, length } = decodeThrift(bytes.subarray(at), PAGE_HEADER);
    pages.push(value);
    at += length + value.size;
  }
  return pages;
}

const kindsOfPages = (bytes) => [
  ...new Set(
    pagesOf(bytes).map(({ kind, data }) =>
      kind === PageKind.dictionary ? 'dictionary' : data.encoding ? 'ids' : 'plain',
    ),
  ),
];

describe('any rows, in any kind of vector', () => {
  const variantOf = (type, value) => variantMaker(parseDataType(type))(value);
  const digits = (count) => [
    0n,
    -1n,
    128n % 10n ** BigInt(count),
    10n ** BigInt(count) - 1n,
    1n - 10n ** BigInt(count),
  ];
  const SAMPLES = {
    void: [null],
    boolean: [true, false],
    tinyint: [0, -128, 127],
    smallint: [1, -32768, 32767],
    int: [0, 7, -(2 ** 31), 2 ** 31 - 1],
    bigint: [0n, -1n, 2n ** 32n, -(2n ** 63n), 2n ** 63n - 1n],
    float: [0.5, 0, -0, NaN, Infinity],
    double: [0.1, 0, -0, NaN, 5e-324],
    string: ['', 'a', 'é日本😀', 'sixteen letters.', 'sixteen letters.!', 'long '.repeat(40)],
    binary: [Uint8Array.of(), Uint8Array.of(0), Uint8Array.of(0, 0), Uint8Array.of(128, 255)],
    date: [0, -700_000, 20_000],
    timestamp: [0n, -1n, 1_700_000_000_123_456n],
    timestamp_ntz: [0n, -(2n ** 55n)],
    'interval year to month': [-14, 3],
    'interval day to second': [-1n, 2n ** 62n],
    variant: [variantOf('int', 7), variantOf('struct<key: array<string>>', [['a', null]])],
    ...Object.fromEntries([1, 9, 10, 18, 19, 27, 38].map((count) => [`decimal(${count},1)`, digits(count)])),
  };
  const samplesOf = ({ kind, precision }) =>
    SAMPLES[
      { decimal: `decimal(${precision},1)`, yearMonth: 'interval year to month', dayTime: 'interval day to second' }[
        kind
      ] ?? kind
    ];

  function randomType(random, depth) {
    const inner = () => randomType(random, depth - 1);
    const shapes = [
      () => `array<${inner()}>`,
      () => `map<${random.pick(['string', 'int', 'struct<k: date>'])}, ${inner()}>`,
      () => `struct<a: ${inner()}, b: ${inner()}>`,
    ];
    return depth > 0 && random.chance(0.6) ? random.pick(shapes)() : random.pick(Object.keys(SAMPLES));
  }

  function randomValue(random, type, nulls, mayBeNull = true) {
    if (mayBeNull && random.chance(nulls)) return null;
    const inner = (part) => randomValue(random, part, nulls);
    if (type.kind === 'struct') return type.fields.map((field) => inner(field.type));
    if (type.kind === 'array') return listOf(random.below(4), () => inner(type.element));
    if (type.kind !== 'map') return random.pick(samplesOf(type));
    return listOf(random.below(2), () => [randomValue(random, type.key, nulls, false), inner(type.value)]);
  }

  /** Flat, with lazy children, and with values under a null struct. */
  function nestedVector(random, type, values) {
    const vector = vectorOf(type, values);
    if (type.kind === 'array' || type.kind === 'map')
      return listVector(
        vector.offsets,
        someVector(
          random,
          itemType(type),
          values.flatMap((list) => list ?? []),
        ),
        vector.valid,
      );
    if (type.kind !== 'struct') return vector;
    const under = ({ type }, i) => values.map((row) => (row ? row[i] : randomValue(random, type, 0)));
    const children = type.fields.map((field, i) => someVector(random, field.type, under(field, i)));
    return structVector(values.length, children, vector.valid);
  }

  function someVector(random, type, values) {
    const other = () => randomValue(random, type, 0.2);
    if (values.length > 0 && values.every((value) => Object.is(value, values[0])) && random.chance(0.5))
      return constantVector(vectorOf(type, [values[0]]), values.length);
    if (random.chance(0.3)) return nestedVector(random, type, values);
    if (random.chance(0.3)) return slice(vectorOf(type, [other(), ...values, other()]), 1, values.length + 1);
    const [base, gap] = [listOf(random.pick([0, 30]), other), random.pick([0, 0, 3])];
    const indices = Int32Array.from(values, (value, i) => {
      if (value === null && random.chance(0.5)) return -1;
      if (i === 0 || !Object.is(value, base.at(-1))) base.push(...listOf(gap, other), value);
      return base.length - 1;
    });
    return take(vectorOf(type, base), selectionOf(indices, indices.includes(-1), random.chance(0.5)));
  }

  test.each(listOf(60 * SEEDS, (seed) => seed))('seed %i', async (seed) => {
    const random = seededRandom(seed);
    const fields = fieldsOf(listOf(4, (i) => `c${i} ${randomType(random, 3)}`).join());
    const nulls = random.pick([0, 0.05, 0.3, 0.9]);
    const batches = listOf(random.below(4), () =>
      listOf(random.pick([0, 1, 7, 40]), () => fields.map(({ type }) => randomValue(random, type, nulls))).flatMap(
        (row) => Array(random.pick([1, 1, 2, 30])).fill(row),
      ),
    );
    const chunks = batches.map((rows) => ({
      length: rows.length,
      columns: fields.map(({ type }, i) =>
        someVector(
          random,
          type,
          rows.map((row) => row[i]),
        ),
      ),
    }));
    const bytes = encodeChunks('parquet', fields, chunks, { compression: random.pick(CODECS) });
    expect(readBack(bytes)).toEqual(batches.flat());
    const plain = encodeChunks('parquet', fields, [chunkOf(fields, batches.flat())], { compression: 'none' });
    const query = 'select t::varchar from FILE t';
    expect(await ask(bytes, query)).toEqual(await ask(plain, query));
  });

  test('DuckDB finds the nulls and the empty lists at each level', async () => {
    const rows = [
      [null],
      [[]],
      [[null]],
      [[[null, null]]],
      [[[[], []]]],
      [
        [
          [[null, 1], [['k', null]]],
          [[2], [['l', 'x']]],
        ],
      ],
    ];
    const bytes = encode('parquet', 'a array<struct<b: array<int>, m: map<string, string>>>', rows);
    expect((await ask(bytes, 'select a::varchar from FILE')).flat()).toEqual([
      null,
      '[]',
      '[NULL]',
      "[{'b': NULL, 'm': NULL}]",
      "[{'b': [], 'm': {}}]",
      "[{'b': [NULL, 1], 'm': {k=NULL}}, {'b': [2], 'm': {l=x}}]",
    ]);
  });

  test('memory may be used again once a chunk is written', () => {
    const fields = fieldsOf('a array<string>, b bigint, c boolean');
    const batches = listOf(3, (batch) => listOf(50, (i) => [[`${batch}-${i}`, null], BigInt(batch * i), i > batch]));
    const scratch = Scratch.borrow();
    function* chunks() {
      for (const rows of batches) {
        yield allocatingIn(scratch, () => chunkOf(fields, rows));
        new Uint8Array(scratch.buffer).fill(7);
        scratch.reset();
      }
    }
    expect(readBack(encodeChunks('parquet', fields, chunks()))).toEqual(batches.flat());
  });
});

describe('codecs', () => {
  /** Stretches of noise, of bytes of which some are far commoner, and of what has come before. */
  function randomBytes(random, size) {
    const bytes = new Uint8Array(size);
    const [symbols, skew] = [random.pick([1, 2, 17, 128, 129, 256]), random.pick([1, 2, 8, 40])];
    const [longest, copies] = [random.pick([5, 12, 70, 300, 5000, 300_000]), random.pick([0, 0.1, 0.5, 0.95])];
    for (let at = 0; at < size;) {
      const end = Math.min(size, at + 1 + random.below(longest));
      const distance =
        at > 0 && random.chance(copies) && 1 + random.below(Math.min(at, random.pick([4, 2100, 70_000, at])));
      for (; at < end; at++) bytes[at] = distance ? bytes[at - distance] : symbols * random.fraction() ** skew;
    }
    return bytes;
  }

  // Ten bytes of a page come before its one value.
  const EDGES = [13, 32, 61, 256, 1024, 4096, 1 << 14, 1 << 16, 256 + (1 << 16), 1 << 17, 1 << 20];
  const SIZES = [10, ...EDGES.flatMap((size) => [size - 1, size, size + 1]), 300_000, 1_300_000].map(
    (size) => size - 10,
  );

  test.each(listOf(SEEDS, (seed) => ['snappy', 'lz4', 'zstd'].map((codec) => [codec, seed])).flat())(
    '%s keeps pages of every size and texture, with seed %i',
    async (compression, seed) => {
      const random = seededRandom(seed);
      const values = [...SIZES, ...listOf(60, () => random.below(2 ** random.below(18)))].map((size) =>
        randomBytes(random, size),
      );
      const bytes = encode('parquet', values.map((_, i) => `c${i} binary`).join(), [values], { compression });
      for (const row of [readBack(bytes)[0], (await ask(bytes, 'from FILE'))[0]])
        expect(values.findIndex((value, i) => Buffer.compare(value, row[i]) !== 0)).toBe(-1);
    },
  );

  test.each([
    ['snappy', 0.4],
    ['lz4', 0.4],
    ['zstd', 0.2],
    ['gzip', 0.2],
    ['brotli', 0.2],
  ])('%s makes text small', (compression, most) => {
    const rows = listOf(20_000, (i) => [`order ${i} for customer ${(i * 7919) % 1000}, to be sent by post`]);
    const { size, plainSize } = firstColumnOf(encode('parquet', 'a string', rows, { compression }));
    expect(size / plainSize).toBeLessThan(most);
  });
});

describe('pages', () => {
  const wordOf = (number) => `${number}`.padStart(200, 'w');

  async function check(schema, rows, kinds, chunkRows = 10_000) {
    const fields = fieldsOf(schema);
    const bytes = encodeChunks('parquet', fields, chunksOf(fields, rows, chunkRows));
    const text = (all) => JSON.stringify(all, (_, value) => (typeof value === 'bigint' ? `${value}` : value));
    expect(text(readBack(bytes)) === text(rows)).toBe(true);
    expect(text(await ask(bytes, 'from FILE')) === text(rows)).toBe(true);
    expect(kindsOfPages(bytes)).toEqual(kinds);
    return bytes;
  }

  test.each([2, 3, 256, 257, 5000])('%i different values, alone and in runs, have a dictionary', async (count) => {
    const random = seededRandom(count);
    const numbers = listOf(12_000, (i) => Array(random.pick([1, 1, 1, 7, 8, 9, 25])).fill(i % count)).flat();
    await check(
      'a int, b string',
      numbers.map((number) => [number, `${number}`]),
      ['dictionary', 'ids'],
    );
  });

  test('values that do not repeat have none', () =>
    check(
      'a bigint',
      listOf(5000, (i) => [BigInt(i)]),
      ['plain'],
    ));

  test('a full dictionary gives way to plain pages, of a bounded size', async () => {
    const bytes = await check(
      'a string',
      listOf(45_000, (i) => [i % 7 ? wordOf(i >> 1) : null]),
      ['dictionary', 'ids', 'plain'],
    );
    const sizes = pagesOf(bytes)
      .slice(1)
      .map(({ plainSize }) => plainSize);
    expect(Math.max(...sizes)).toBeLessThan(1.01 * 2 ** 20);
  });

  test('so does one of numbers, between two rows', () =>
    check(
      'a array<bigint>',
      listOf(900, (row) => [listOf(1001, (i) => BigInt((row * 1001 + i) >> 1))]),
      ['dictionary', 'ids', 'plain'],
    ));

  test('a row that is larger than a page stays whole', async () => {
    const rows = [[[1]], [listOf(600_000, (i) => (i % 5 ? i : null))], [null], [[2]]];
    const bytes = await check('a array<int>', rows, ['plain']);
    expect(pagesOf(bytes).map(({ data }) => data.count)).toEqual([1, 600_000, 2]);
    await check('a string', [['a'], ['é'.repeat(3_000_000)], [null], ['b']], ['plain']);
  });

  describe('of rows that are encoded before their group ends', () => {
    const filler = 'f'.repeat(1000);
    test.each([
      ['share a dictionary', (i) => wordOf(i % 1000), ['dictionary', 'ids']],
      ['may begin with nulls alone', (i) => (i < 30_000 ? null : wordOf(i % 3)), ['dictionary', 'ids']],
      ['may be nulls alone', () => null, ['dictionary', 'ids']],
      ['may fill the dictionary late', (i) => wordOf(i < 20_000 ? i % 9 : i), ['dictionary', 'ids', 'plain']],
      ['may have no use for one', (i) => wordOf((i + 25_000) % 50_000), ['plain']],
    ])('%s', async (_, textOf, kinds) => {
      const rows = listOf(50_000, (i) => [textOf(i), i % 11 ? (i * 7) % 40_000 : null, i === 5, filler]);
      const bytes = await check('a string, b int, c boolean, d string', rows, kinds);
      const noted =
        'select stats_min_value, stats_max_value, stats_null_count from parquet_metadata(FILE) where column_id in (1, 2)';
      expect(await ask(bytes, noted)).toEqual([
        ['0', '39999', 4546n],
        ['false', 'true', 0n],
      ]);
      expect(firstColumnOf(bytes).statistics.nullCount).toBe(rows.filter(([text]) => text === null).length);
    });

    test('have bounds that take in the first of them', () => {
      const rows = listOf(50_000, (i) => [
        { 7: 'a', 8: 'z' }[i] ?? wordOf(i),
        i === 9 ? NaN : i,
        BigInt(50_000 - i),
        filler,
      ]);
      const fields = fieldsOf('a string, b double, c decimal(20,0), d string');
      const [text, number, decimal] = footerOf(
        encodeChunks('parquet', fields, chunksOf(fields, rows, 10_000)),
      ).rowGroups[0].columns.map(({ statistics }) => statistics);
      expect([text.min, text.max]).toEqual([Uint8Array.of(97), Uint8Array.of(122)]);
      expect(number).toEqual({ nullCount: 0 });
      expect([decimal.min, decimal.max].map((bytes) => Buffer.from(bytes).readUint16BE(7))).toEqual([1, 50_000]);
    });
  });
});

describe('row groups', () => {
  /** The MiB of the first row group, when so many files take noise by turns. */
  function sizeOfFirst(files) {
    const numbers = fixedVector(Float64Array.from({ length: 1 << 19 }, seededRandom(1).fraction));
    const chunk = { length: 512, columns: [listVector(evenOffsets(512, 1024), numbers)] };
    const writer = parquetWriter(fieldsOf('a array<double>'), { compression: 'none' }, settings);
    const sizes = [];
    const encoders = listOf(files, () => writer.encoder(({ length }) => sizes.push(length / 2 ** 20)));
    for (let turn = 0; sizes.length === 0; turn++) finished(encoders[turn % files].write(chunk));
    return sizes[0];
  }

  test('end sooner when their rows are large, and sooner still when many files are open', () => {
    expect(sizeOfFirst(1)).toBeLessThan(70);
    expect(sizeOfFirst(12)).toBeLessThan(25);
  });
});

describe('statistics', () => {
  const statisticsOf = (type, values) =>
    firstColumnOf(
      encode(
        'parquet',
        `a ${type}`,
        values.map((value) => [value]),
      ),
    ).statistics;

  test.each([
    ['boolean', [true, null], 'true', 'true'],
    ['tinyint', [3, -128, 127], '-128', '127'],
    ['bigint', [2n ** 32n, -1n, 5n], '-1', '4294967296'],
    ['float', [0, 2.5], '-0.0', '2.5'],
    ['double', [-0, -2.5], '-2.5', '0.0'],
    ['double', [1, NaN, 2], null, null],
    ['float', [NaN, 1], null, null],
    ['decimal(5,2)', [100n, -99_999n], '-999.99', '1.00'],
    ['decimal(18,0)', [2n ** 40n, -3n], '-3', '1099511627776'],
    ['decimal(25,0)', [2n ** 63n, 2n ** 64n, -(2n ** 64n), -1n], '-18446744073709551616', '18446744073709551616'],
    ['string', ['z', 'é', 'ab', 'a', null], 'a', 'é'],
    [
      'string',
      ['the same for sixteen bytes: b', 'the same for sixteen bytes: a', ''],
      '',
      'the same for sixteen bytes: b',
    ],
    ['binary', [Uint8Array.of(128), Uint8Array.of(1, 255)], '\\x01\\xFF', '\\x80'],
    ['int', [null], null, null],
  ])('of %s, case %#', async (type, values, min, max) => {
    const query = 'select stats_min_value, stats_max_value, stats_null_count from parquet_metadata(FILE)';
    for (const times of [1, 50]) {
      const rows = listOf(times, () => values.map((value) => [value])).flat();
      const nulls = BigInt(rows.filter(([value]) => value === null).length);
      expect(await ask(encode('parquet', `a ${type}`, rows), query)).toEqual([[min, max, nulls]]);
    }
  });

  test.each([
    ['a'.repeat(65), 'a'.repeat(64), `${'a'.repeat(63)}b`],
    [`a${'é'.repeat(40)}`, `a${'é'.repeat(31)}`, `a${'é'.repeat(30)}ê`],
    ['\ud7ff'.repeat(30), '\ud7ff'.repeat(21), `${'\ud7ff'.repeat(20)}\ue000`],
    [`a${'\u{10ffff}'.repeat(20)}`, `a${'\u{10ffff}'.repeat(15)}`, 'b'],
  ])('of long text are cut between letters, case %#', (text, min, max) => {
    const [least, greatest] = [min, max].map((bound) => new TextEncoder().encode(bound));
    expect(statisticsOf('string', [text])).toEqual({
      min: least,
      max: greatest,
      isMinExact: false,
      isMaxExact: false,
      nullCount: 0,
    });
  });

  test('of long binaries are cut, unless nothing short is greater', () => {
    expect(statisticsOf('binary', [new Uint8Array(70).fill(255).with(1, 4)]).max).toEqual(Uint8Array.of(255, 5));
    expect(statisticsOf('binary', [new Uint8Array(70).fill(255)])).toEqual({ nullCount: 0 });
  });
});

describe('refusals', () => {
  test('a letter that is split between two strings', () => {
    expect(() => encode('parquet', 'a string', [[Uint8Array.of(0xc3)], [Uint8Array.of(0xa9)]])).toThrow(
      /TASK_WRITE_FAILED.*not valid UTF-8/,
    );
  });

  test('but not bad bytes that no row has', () => {
    const fields = fieldsOf('a string');
    const chosen = take(vectorOf(fields[0].type, ['b', Uint8Array.of(255), 'c']), selectionOf(Int32Array.of(2, 0)));
    const bytes = encodeChunks('parquet', fields, [{ length: 2, columns: [chosen] }]);
    expect(readBack(bytes)).toEqual([['c'], ['b']]);
    expect(firstColumnOf(bytes).statistics.max).toEqual(Uint8Array.of(99));
  });

  test('more than a hundred levels', () => {
    const schemaOf = (lists) => `a ${'array<'.repeat(lists)}int${'>'.repeat(lists)}`;
    const nested = (lists, value) => (lists === 0 ? value : [nested(lists - 1, value)]);
    const rows = [[nested(99, 1)], [nested(99, null)], [nested(70, [])]];
    expect(readBack(encode('parquet', schemaOf(99), rows))).toEqual(rows);
    expect(() => encode('parquet', schemaOf(100), [])).toThrow(/NESTING_TOO_DEEP.*`a`/);
  });

  test('no WebAssembly', () => {
    vi.stubGlobal('WebAssembly', undefined);
    onTestFinished(() => void vi.unstubAllGlobals());
    expect(() => encode('parquet', 'a int', [[1]])).toThrow(/TASK_WRITE_FAILED.*WebAssembly/);
  });
});
