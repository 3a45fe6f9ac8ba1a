// What Parquet and Arrow have in common.
import { join } from 'node:path';
import { SparkSession } from 'flintframe';
import { describe, expect, test } from 'vitest';
import { chunksFromRows } from '../../src/rows/values-in.js';
import { containsType, structType } from '../../src/types/data-type.js';
import { typeName } from '../../src/types/type-names.js';
import { sliceChunk } from '../../src/vector/batch.js';
import { folderOf, rowsIn, rowsOf, schemaOf, settings } from '../json/support.js';
import { randomFields, randomOf, randomRow } from '../rows/random-data.js';
import {
  encode,
  encodeChunks,
  fixture,
  fixtureBytes,
  openAs,
  ORDERS,
  ORDERS_SCHEMA,
  SCALARS,
  textsOf,
} from './support.js';

test.each(['scalars.parquet', 'scalars-integer-decimals.parquet', 'scalars.arrow'])('%s', (name) => {
  const source = openAs(name.split('.')[1], fixture(name));
  const [values, nulls] = textsOf(source);
  expect(source.fields.map(({ type }, i) => [typeName(type), values[i]])).toEqual(SCALARS);
  expect(nulls).toEqual(SCALARS.map(() => null));
});

test('the readers take paths, bytes and options', () => {
  const spark = SparkSession.builder.create();
  const path = fixture('orders-none.parquet');
  expect(spark.read.parquet(path, fixture('ranges.parquet'), { mergeSchema: true }).columns).toHaveLength(10);
  expect(spark.read.parquet([path, fixture('orders-zstd.parquet')]).count()).toBe(8);
  for (const df of [spark.read.load(path), spark.read.arrow(fixtureBytes('orders.arrow'))]) {
    const rows = df.selectExpr('id', 'inline(items)').where('id > 1 AND qty > 0').select('id', 'qty').collect();
    expect(rows.map((row) => [...row])).toEqual([[4, 4]]);
  }
});

describe.each(['parquet', 'arrow'])('%s', (format) => {
  const fileOf = (schema, ...rows) => encode(format, schema, rows);
  const good = encode(format, ORDERS_SCHEMA, ORDERS);

  test('random schemas and rows come back as they were written', () => {
    const isUnfit = (type) => type.kind === 'calendarInterval' || type.fields?.length === 0;
    for (let seed = 1; seed <= 80; seed++) {
      const random = randomOf(seed);
      const fields = randomFields(random, 3);
      if (containsType(structType(fields), isUnfit)) continue;
      const chunks = chunksFromRows(
        Array.from({ length: 20 }, () => randomRow(random, fields)),
        structType(fields),
        settings,
      ).chunks;
      const pieces = chunks.flatMap((chunk) => [sliceChunk(chunk, 3, chunk.length), chunk]);
      const source = openAs(format, encodeChunks(format, fields, pieces));
      expect(rowsOf(source), `seed ${seed}`).toEqual(rowsIn({ fields }, pieces));
    }
  });

  test('a file with no rows keeps its schema', () => {
    const source = openAs(format, fileOf(ORDERS_SCHEMA));
    expect([schemaOf(source), rowsOf(source)]).toEqual([ORDERS_SCHEMA, []]);
  });

  test('a given schema finds fields by name, and widens them', () => {
    const file = fileOf('a int, s array<struct<x float, y decimal(3,1)>>, d date', [1, [[0.5, 15n], null], 1]);
    const schema = 'D timestamp_ntz, s array<struct<y decimal(6,2), z int, X double>>, a bigint, b string';
    expect(rowsOf(openAs(format, file, schema))).toEqual([[86_400_000_000n, [[150n, null, 0.5], null], 1n, null]]);
    expect(rowsOf(openAs(format, file, 's array<struct<z int>>'))).toEqual([[[[null], null]]]);
  });

  test.each([
    ['bigint', 'int', 1n],
    ['bigint', 'double', 2n ** 53n + 1n],
    ['decimal(5,2)', 'decimal(5,3)', 1n],
    ['int', 'string', 1],
    ['array<int>', 'map<int,int>', [1]],
  ])('%s is not read as %s', (stored, wanted, value) => {
    const source = openAs(format, fileOf(`s struct<a ${stored}>`, [[value]]), `s struct<a ${wanted}>`);
    expect(() => rowsOf(source)).toThrow(/FAILED_READ_FILE.*`s\.a` is stored as/);
  });

  test('mergeSchema joins the fields of all the files', () => {
    const files = [fileOf('a int, s struct<x int>', [1, [2]]), fileOf('s struct<y int>, b int', [[3], 4])];
    const merged = (inputs) => openAs(format, inputs, undefined, { mergeschema: 'true' });
    expect(schemaOf(openAs(format, files))).toBe('struct<a:int,s:struct<x:int>>');
    expect(rowsOf(merged(files))).toEqual([
      [1, [2, null], null],
      [null, [null, 3], 4],
    ]);
    expect(() => merged([...files, fileOf('s struct<x string>', [['x']])])).toThrow(
      /CANNOT_MERGE_SCHEMAS.*input 3.*`s\.x`/,
    );
  });

  test.each([
    ['empty', '', 'is empty'],
    ['cut', good.subarray(0, -30), 'cut short'],
    ['json', '{"id": 1, "note": "x"}\n', 'other format|neither'],
  ])('an error names the %s file', (name, content, problem) => {
    const path = join(folderOf({ [name]: content }), name);
    expect(() => rowsOf(openAs(format, path))).toThrow(new RegExp(`FAILED_READ_FILE.*${name}\\b.*(${problem})`));
  });

  test('a file that is cut anywhere is refused', () => {
    for (let size = 1; size < good.length; size += 37) {
      expect(() => rowsOf(openAs(format, good.subarray(0, size))), `${size} bytes`).toThrow('FAILED_READ_FILE');
    }
  });

  test('an unknown codec is refused', () => {
    expect(() => encode(format, 'a int', [], { compression: 'lzo' })).toThrow(/CODEC_NOT_AVAILABLE.*'lzo'/);
  });
});
