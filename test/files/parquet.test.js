import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scanSplit } from '../../src/sources/split.js';
import { parseDataType } from '../../src/sql/parse.js';
import { partsOf } from '../../src/formats/parquet/parts.js';
import { finished } from '../../src/plan/working.js';
import { fileWriterOf } from '../../src/sources/write/encode.js';
import { FileEncoder } from '../../src/sources/write/file-encoder.js';
import { sequenceOf } from '../../src/vector/allocate.js';
import { fixedVector } from '../../src/vector/vector.js';
import { everything, folderOf, rowsIn, rowsOf, schemaOf, settings } from '../json/support.js';
import {
  encode,
  encodeChunks,
  fixture,
  fixtureBytes,
  footerOf,
  LONG,
  openAs,
  ORDERS,
  ORDERS_SCHEMA,
  POLARS_ORDERS,
  textsOf,
  withFooter,
} from './support.js';

const open = (name, schema) => openAs('parquet', fixture(`${name}.parquet`), schema);

describe('what other programs write', () => {
  test.each(['none', 'snappy', 'gzip', 'brotli', 'lz4', 'zstd', 'delta'])('pyarrow, %s', (name) => {
    expect(schemaOf(open(`orders-${name}`))).toBe(ORDERS_SCHEMA);
    expect(rowsOf(open(`orders-${name}`))).toEqual(ORDERS);
  });

  test('Polars', () => {
    expect(rowsOf(open('polars'))).toEqual(POLARS_ORDERS);
  });

  test("Spark's legacy lists and maps, with and without its schema", () => {
    const bytes = fixtureBytes('spark-legacy.parquet');
    for (const input of [bytes, withFooter(bytes, () => ({}))]) {
      expect(textsOf(openAs('parquet', input))).toEqual([
        ['[1, 2]', '[{1, x}]', '[[1], [2, 3]]', '[1, null]', '{k -> [1]}', '1.5'],
      ]);
    }
    expect(rowsOf(open('spark-legacy', 'structs array<struct<b string>>'))).toEqual([[[['x']]]]);
  });

  test('a repeated field outside any list', () => {
    const schema = [
      { name: 'root', childCount: 1 },
      { name: 'plain', physical: 1, repetition: 2 },
    ];
    const bytes = withFooter(fixtureBytes('spark-legacy.parquet'), ({ rowGroups: [{ rows, columns }] }) => ({
      schema,
      rowGroups: [{ rows, columns: columns.slice(0, 1) }],
    }));
    expect(rowsOf(openAs('parquet', bytes))).toEqual([[[1, 2]]]);
  });

  test("INT96 past 2262, and the intervals that only Spark's schema knows of", () => {
    expect(textsOf(open('spark-types'))).toEqual([
      ['9999-12-31 23:59:59.999999', "INTERVAL '1-2' YEAR TO MONTH", "INTERVAL '36' HOUR"],
    ]);
  });

  test.each(['spark-variant', 'spark-variant-shredded'])('%s', (name) => {
    const texts = [
      '{"a":1,"b":[1.5,null],"c":{"d":"x"}}',
      '{"a":2,"b":[],"c":{"d":"y","e":true}}',
      '{"a":"odd","c":null}',
      '7',
      'null',
      null,
    ];
    expect(textsOf(open(name)).flat()).toEqual(texts);
  });

  test('a column of a type that we lack is named, and can be left out', () => {
    expect(() => open('time-of-day')).toThrow(/PARQUET_TYPE_NOT_SUPPORTED.*`at`/);
    expect(rowsOf(open('time-of-day', 'id bigint, nothing string'))).toEqual([[1n, null]]);
  });

  test("bare LZ4 under the number of Hadoop's", () => {
    const asHadoop = (group) => ({ ...group, columns: group.columns.map((column) => ({ ...column, codec: 5 })) });
    const bytes = withFooter(fixtureBytes('orders-lz4.parquet'), ({ rowGroups }) => ({
      rowGroups: rowGroups.map(asHadoop),
    }));
    expect(rowsOf(openAs('parquet', bytes))).toEqual(ORDERS);
  });

  test("Hadoop's LZ4, with several runs to a block", () => {
    expect(rowsOf(open('spark-lz4'))).toEqual([['ab'.repeat(3000)]]);
  });
});

describe('reading less', () => {
  const source = open('orders-none');

  test.each([
    ['a column', [false, true], ['note']],
    ['a field of a list', [false, false, [false, true]], ['items.list.element.qty']],
    ['the narrowest leaf, for lengths', [false, false, []], ['items.list.element.qty']],
    ['the keys of a map', [false, false, false, [true]], ['attrs.key_value.key']],
    ['nothing, for a count', [], []],
  ])('%s', (_, usage, paths) => {
    const [{ part }] = finished(source.splits({ usage, filters: [] }, settings));
    const [{ columns }] = footerOf(fixtureBytes('orders-none.parquet')).rowGroups;
    const pathOf = ({ dataOffset }) => columns.find((column) => column.dataOffset === dataOffset).path.join('.');
    expect(part.ranges[0].columns.map(pathOf)).toEqual(paths);
    expect(rowsOf(source, { usage })).toHaveLength(4);
  });

  test('nulls and lengths survive pruning', () => {
    const rows = rowsOf(source, { usage: [false, false, [], [false, true], false] });
    expect(rows.map((row) => row[2])).toEqual([[[null, null], null], null, [], [[null, null]]]);
    expect(rows.map((row) => row[3]?.map(([, value]) => value))).toEqual([[1, null], [], undefined, [3]]);
  });

  test.each([
    ['n', '=', [3n], [1]],
    ['n', 'in', [0n, 2n, 9n], [0]],
    ['n', '<', [3n], [0]],
    ['n', '<=', [3n], [0, 1]],
    ['n', '>', [4n], []],
    ['n', '>=', [4n], [1]],
    ['n', 'isnull', [], [2]],
    ['n', 'isnotnull', [], [0, 1]],
    ['text', '>', ['z'], [1]],
    ['x', '>', [100], [0, 1, 2]],
    ['x', '=', [NaN], [0, 1, 2]],
    ['x', '=', [3.5], [1]],
    ['unsigned', '>', [100n], [0]],
    ['price', '<', [0n], [0]],
  ])('%s %s %s keeps row groups %j', (name, operator, values, groups) => {
    const ranges = open('ranges');
    const filters = [{ column: ranges.fields.findIndex((field) => field.name === name), operator, values }];
    const all = rowsOf(ranges);
    expect(rowsOf(ranges, { filters })).toEqual(groups.flatMap((group) => all.slice(2 * group, 2 * group + 2)));
  });

  test('small row groups make one split, which can go to a thread', () => {
    const splits = structuredClone(finished(source.splits(everything(source), settings)));
    expect(splits.map((split) => rowsIn(source, scanSplit(split)))).toEqual([ORDERS]);
  });

  test.each([
    [[100], 1, [[100]]],
    [[200], 2, [[100], [100]]],
    [[200, 200, 200], 2, [[200], [200], [100], [100]]],
    [[100, 100, 100, 100, 20], 2, [[100], [100], [100], [100], [20]]],
    [[30, 30, 30, 30], 2, [[30, 30, 30], [30]]],
  ])('row groups of %j thousand rows, for %i threads', (sizes, threads, expected) => {
    const groups = sizes.map((size) => ({ rows: 1000 * size, start: 0, end: 1000 * size, columns: [{ size }] }));
    const parts = partsOf(groups, threads);
    expect(parts.map((ranges) => ranges.map(({ start, end }) => (end - start) / 1000))).toEqual(expected);
  });

  test('a large row group is shared among threads', () => {
    const rows = Array.from({ length: 140_000 }, (_, i) => [i, i % 3 ? [i] : []]);
    const file = openAs('parquet', join(folderOf({ a: encode('parquet', 'a int, b array<int>', rows) }), 'a'));
    const splits = structuredClone(finished(file.splits(everything(file), { ...settings, threads: 2 })));
    expect(splits).toHaveLength(2);
    expect(splits.flatMap((split) => rowsIn(file, scanSplit(split))).join()).toBe(rows.join());
  });

  test('a limit decodes only the first rows', () => {
    expect(rowsOf(open('orders-snappy'), { limit: 2 })).toEqual(ORDERS.slice(0, 2));
  });
});

describe('text that is stored as a dictionary', () => {
  const repeated = (rows) => Array.from({ length: 20_000 }, (_, i) => rows[i % rows.length]);
  const firstColumns = (source) => [...source.scan(everything(source), settings)].map(({ columns }) => columns[0]);

  test('stays one, which its batches share', () => {
    const rows = repeated([['Zoë'], [null], [''], [LONG]]);
    const source = openAs('parquet', encode('parquet', 'a string', rows));
    const [first, second] = firstColumns(source);
    expect(first.base.length).toBe(3);
    expect(second.base).toBe(first.base);
    expect(rowsOf(source)).toEqual(rows);
  });

  test('is copied out if the dictionary is large', () => {
    const rows = Array.from({ length: 20_000 }, (_, i) => [`${i * 7919}-${i}`]);
    const source = openAs('parquet', encode('parquet', 'a string', rows));
    expect(firstColumns(source)[0].kind).toBe('bytes');
    expect(rowsOf(source)).toEqual(rows);
  });

  const nested = (depth, value) => (depth === 0 ? value : [nested(depth - 1, value)]);
  test.each([
    ['in lists, structs and maps', ORDERS_SCHEMA, ORDERS],
    ['with nothing but nulls', 'a string, b array<string>', [[null, [null]]]],
    ['required, under a null', 'a struct<b: string not null>', [[['x']], [null], [['y']]]],
    ['beside other types', 'a string, b binary, c decimal(30,2), d boolean', [['x', Uint8Array.of(1), 125n, true]]],
    ...[18, 50].map((depth) => [
      `${depth} lists deep`,
      `a ${'array<'.repeat(depth)}string${'>'.repeat(depth)}, b string`,
      [[nested(depth, 'x'), 'y']],
    ]),
  ])('reads right %s', (_, schema, rows) => {
    const many = repeated(rows).slice(0, 2000);
    expect(rowsOf(openAs('parquet', encode('parquet', schema, many)))).toEqual(many);
  });
});

describe('writing', () => {
  test.each([
    ['none', 0],
    ['Snappy', 1],
    ['gzip', 2],
    ['brotli', 4],
    ['zstd', 6],
    ['lz4', 7],
  ])('with %s', (compression, codec) => {
    const bytes = encode('parquet', ORDERS_SCHEMA, ORDERS, { compression });
    expect(footerOf(bytes).rowGroups[0].columns[0].codec).toBe(codec);
    expect(rowsOf(openAs('parquet', bytes))).toEqual(ORDERS);
  });

  test('row groups go out as they fill, with statistics', () => {
    const pieces = [];
    const encoding = { format: 'parquet', fields: parseDataType('n int').fields, options: {}, settings };
    const writer = new FileEncoder(fileWriterOf(encoding), (bytes) => pieces.push(bytes.slice()));
    finished(writer.write({ length: 600_000, columns: [fixedVector(sequenceOf(600_000))] }));
    expect(pieces).toHaveLength(3);
    finished(writer.close());
    const bytes = Buffer.concat(pieces);
    expect(footerOf(bytes).rowGroups.map(({ rows }) => rows)).toEqual([262_144, 262_144, 75_712]);
    const last = rowsOf(openAs('parquet', bytes), { filters: [{ column: 0, operator: '=', values: [599_999] }] });
    expect([last.length, last.at(-1)]).toEqual([75_712, [599_999]]);
  });

  test('variants are marked as such for other programs', () => {
    const { fields } = parseDataType('m map<string,array<variant>>, s struct<v variant>');
    const bytes = withFooter(encodeChunks('parquet', fields, []), () => ({}));
    expect(schemaOf(openAs('parquet', bytes))).toBe('struct<m:map<string,array<variant>>,s:struct<v:variant>>');
  });

  test('what cannot be written is refused', () => {
    expect(() => encode('parquet', 'a array<interval>', [])).toThrow(/UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE.*`a`/);
    expect(() => encode('parquet', 'a struct<>', [])).toThrow('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE');
    expect(() => encode('parquet', 'a string', [[Uint8Array.of(255)]])).toThrow('not valid UTF-8');
  });
});

describe('damage', () => {
  test('a page that cannot be decoded names its file', () => {
    const folder = folderOf({ 'bad.parquet': fixtureBytes('orders-gzip.parquet').fill(0xff, 4, 60) });
    expect(() => rowsOf(openAs('parquet', folder))).toThrow(/FAILED_READ_FILE.*bad\.parquet.*damaged/);
  });

  test('a footer that promises more rows than there are', () => {
    const bytes = withFooter(fixtureBytes('orders-gzip.parquet'), ({ rowGroups: [group] }) => ({
      rowGroups: [{ ...group, rows: 9 }],
    }));
    expect(() => rowsOf(openAs('parquet', bytes))).toThrow('FAILED_READ_FILE');
  });
});
