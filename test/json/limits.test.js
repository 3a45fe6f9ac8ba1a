import { SparkSession } from 'flintframe';
import { lit, schema_of_json } from 'flintframe/functions';
import { describe, expect, test } from 'vitest';
import { everything, open, settings, watchWarnings } from './support.js';

const spark = SparkSession.builder.create();
const read = (text, options = {}) => spark.read.json({ text }, options);
const valueOf = (text, sql) => spark.range(1).select(lit(text).alias('j')).selectExpr(sql).first().get(0);
const keys = (count, prefix = 'k') => `{${Array.from({ length: count }, (_, i) => `"${prefix}${i}":1`)}}`;

describe.each([
  ['objects', (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`],
  ['arrays', (depth) => `{"a":${'['.repeat(depth - 1)}1${']'.repeat(depth - 1)}}`],
])('nested %s', (_, nested) => {
  test.each([
    ['a file', (text) => read(text).collect()],
    ['schema_of_json', (text) => spark.range(1).select(schema_of_json(text)).collect()],
    ['createDataFrame', (text) => spark.createDataFrame([JSON.parse(text)]).collect()],
  ])('the type of %s may have 200 levels', (_, infer) => {
    expect(infer(nested(200))).toHaveLength(1);
    for (const depth of [201, 1000]) expect(() => infer(nested(depth))).toThrow(/NESTING_TOO_DEEP/);
  });

  test('text may have 1,000, if a schema reads it as a variant or a string, as the error advises', () => {
    const [text, inner] = [nested(1000), nested(1000).slice(5, -1)];
    expect(() => read(text)).toThrow(/as a variant or a string/);
    expect(read(text, { schema: 'a string' }).first().a).toBe(inner);
    expect(read(text, { schema: 'a variant' }).selectExpr('to_json(a) j').first().j).toBe(inner);
    expect(valueOf(text, "from_json(j, 'a string').a")).toBe(inner);
    expect(valueOf(text, 'to_json(parse_json(j))')).toBe(text);
  });

  test.each([1002, 20_000])('text with %i is malformed', (depth) => {
    const warnings = watchWarnings();
    expect(read(nested(depth), { schema: 'a string' }).first().a).toBe(null);
    expect(warnings).toEqual([expect.stringContaining('nests over 1000 deep')]);
    expect(valueOf(nested(depth), "from_json(j, 'a string').a")).toBe(null);
    expect(() => valueOf(nested(depth), 'parse_json(j)')).toThrow(/MALFORMED_RECORD_IN_PARSING/);
  });
});

test('100,000 fields may be inferred for one struct of a file, and 10,000 by createDataFrame', () => {
  expect(open(Buffer.from(keys(100_000))).fields).toHaveLength(100_000);
  expect(() => read(keys(100_001))).toThrow(/TOO_MANY_FIELDS.*'singleVariantColumn'/);
  expect(read(keys(100_001), { singleVariantColumn: 'v' }).selectExpr('v:k100000::int k').first().k).toBe(1);
  expect(spark.createDataFrame([JSON.parse(keys(10_000))]).columns).toHaveLength(10_000);
  expect(() => spark.createDataFrame([JSON.parse(keys(10_001))])).toThrow(/TOO_MANY_FIELDS/);
});

test('a schema may have 1,000,000 fields in all, and a variant as many keys', () => {
  const text = `{${Array.from({ length: 11 }, (_, i) => `"o${i}":${keys(91_000, `${i}.`)}`)}}`;
  expect(() => read(text)).toThrow(/TOO_MANY_FIELDS.*1000000 fields in all/);
  expect(() => valueOf(text, 'parse_json(j)')).toThrow(/VARIANT_SIZE_LIMIT.*1000000 different keys/);
});

describe('lists of wide structs that are mostly empty', () => {
  const FIELDS = Array.from({ length: 4095 }, (_, i) => `k${i} boolean`);
  const schema = `a array<struct<${FIELDS}>>`;
  const record = (count) => `{"a":[${Array(count).fill('{}')}]}\n`;

  test('come in batches of few rows', () => {
    const source = open(Buffer.from(record(512).repeat(9)), schema);
    expect(Array.from(source.scan(everything(source), settings), ({ length }) => length)).toEqual([4, 4, 1]);
  });

  test('are refused if one record would fill gigabytes, and read as the error advises', () => {
    const df = read(record(40_000), { schema });
    expect(() => df.collect()).toThrow(/RECORD_TOO_LARGE.*fewer fields.*as a map/);
    expect(df.select('a.k1').first().k1).toHaveLength(40_000);
    expect(read(record(40_000), { schema: 'a array<map<string, boolean>>' }).first().a).toHaveLength(40_000);
  });
});

test('records that begin to run over lines late in a file are told of, and the advice works', () => {
  const warnings = watchWarnings();
  const text = `${'{"a":1}\n'.repeat(3000)}{\n  "a": 2\n}\n`;
  expect(read(text, { schema: 'a int' }).where('a = 2').count()).toBe(0);
  expect(read(text, { schema: 'a int', multiLine: true }).where('a = 2').count()).toBe(1);
  expect(warnings).toEqual([expect.stringMatching(/line 3001 .*'multiLine'/)]);
});
