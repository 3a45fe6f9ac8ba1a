// What stored values mean never gets lost in silence.
import { describe, expect, test } from 'vitest';
import { folderOf, watchWarnings } from '../json/support.js';
import { encode, fixture, fixtureBytes, footerOf, linesOf, sessionWith, withFooter } from './support.js';

const spark = sessionWith();
const ID = '00112233-4455-6677-8899-aabbccddeeff';
const typesOf = (df) => df.dtypes.map(([, type]) => type);

/** A file of one value, whose column `c` has other annotations and which has no notes. */
const annotated = (type, value, annotations) =>
  withFooter(encode('parquet', `c ${type}`, [[value]]), ({ schema: [root, leaf] }) => ({
    schema: [root, { ...leaf, logical: undefined, converted: undefined, ...annotations }],
  }));

test('intervals and UUIDs get their types, or their bytes if a schema asks', () => {
  const warnings = watchWarnings();
  const path = fixture('duckdb-types.parquet');
  expect(typesOf(spark.read.parquet(path))).toEqual(['interval', 'string']);
  expect(linesOf(spark.read.parquet(path))).toEqual([`{1 years 2 months 3 days 1.5 seconds, ${ID}}`, '{null, null}']);
  const raw = spark.read.schema('span binary, id binary').parquet(path).selectExpr('hex(span)', 'hex(id)');
  expect([...raw.first()]).toEqual(['0E00000003000000DC050000', ID.replaceAll('-', '').toUpperCase()]);
  expect(spark.read.parquet(path).where(`id = '${ID}'`).count()).toBe(1);
  expect(warnings).toEqual([]);
});

test.each([
  ['JSON', 'string', '1', { converted: 19 }, 'string'],
  ['an enum', 'string', 'a', { logical: { enum: {} } }, 'string'],
  ['an unknown annotation beside a known one', 'string', 'a', { logical: {}, converted: 0 }, 'string'],
  ['BSON', 'string', 'a', { converted: 20 }, 'binary', /`c` holds BSON/],
  ['a geometry', 'string', 'a', { logical: { geometry: {} } }, 'binary', /`c` holds shapes/],
  ['a geography', 'string', 'a', { logical: { geography: {} } }, 'binary', /`c` holds shapes/],
  ['an unknown annotation', 'int', 1, { logical: {} }, 'int', /`c` has an annotation/],
  ['an unknown older one', 'int', 1, { converted: 40 }, 'int', /`c` has an annotation/],
  ['an unknown unit', 'bigint', 1n, { logical: { timestamp: { unit: {} } } }, 'bigint', /`c` has an annotation/],
  ['a date in 64 bits', 'bigint', 1n, { converted: 6 }, 'bigint', /`c` has an annotation/],
  ['a byte in 64 bits', 'bigint', 300n, { converted: 15 }, 'bigint', /`c` has an annotation/],
  ['a UUID of any length', 'string', 'a', { logical: { uuid: {} } }, 'binary', /`c` has an annotation/],
])('%s', (_, stored, value, annotations, type, warning) => {
  const warnings = watchWarnings();
  const df = spark.read.parquet(annotated(stored, value, annotations));
  expect([typesOf(df), linesOf(df)]).toEqual([[type], [`{${value}}`]]);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('a time of day is refused with advice that works', () => {
  const millis = annotated('int', 1500, { converted: 7 });
  expect(() => spark.read.parquet(millis)).toThrow(/PARQUET_TYPE_NOT_SUPPORTED.*`c`.*INTERVAL DAY TO SECOND/);
  const read = (schema, input) => linesOf(spark.read.schema(schema).parquet(input));
  expect(read('c INTERVAL DAY TO SECOND', millis)).toEqual(["{INTERVAL '0 00:00:01.5' DAY TO SECOND}"]);
  expect(read('c int', millis)).toEqual(['{1500}']);
  expect(read('at INTERVAL HOUR TO MINUTE', fixture('time-of-day.parquet'))).toEqual([
    "{INTERVAL '01:02' HOUR TO MINUTE}",
  ]);
});

test("a type that is unknown in Spark's note leaves its other columns as noted", () => {
  const bytes = encode('parquet', 'shape binary, wait interval day', []);
  const [[key, note]] = footerOf(bytes).notes;
  const changed = withFooter(bytes, () => ({ notes: new Map([[key, note.replace('binary', 'geometry(4326)')]]) }));
  expect(typesOf(spark.read.parquet(changed))).toEqual(['binary', 'interval day']);
});

describe("what only Arrow's note tells", () => {
  test("keeps Spark's type, with one warning for each read of any number of files", () => {
    const warnings = watchWarnings();
    const folder = folderOf({ a: fixtureBytes('noted.parquet'), b: fixtureBytes('noted.parquet') });
    expect(linesOf(spark.read.parquet(folder))[0]).toBe(`{90, [1500], 1, ${ID}}`);
    spark.read.parquet(folder, { mergeSchema: true });
    const warning = expect.stringMatching(/`wait` .* of seconds.*`waits` .* of milliseconds.*`flag` .*arrow\.bool8/);
    expect(warnings).toEqual([warning, warning]);
  });

  test('is told once, though a corrupt file is passed over', () => {
    const warnings = watchWarnings();
    const folder = folderOf({ a: 'corrupt', b: fixtureBytes('noted.parquet'), c: fixtureBytes('noted.parquet') });
    expect(spark.read.parquet(folder, { ignoreCorruptFiles: true }).columns).toHaveLength(4);
    expect(warnings).toEqual([expect.stringMatching('`wait` holds durations')]);
  });

  test('is converted by its unit if a schema asks', () => {
    const schema = 'wait INTERVAL DAY TO SECOND, waits array<INTERVAL SECOND>';
    expect(linesOf(spark.read.schema(schema).parquet(fixture('noted.parquet')))).toEqual([
      "{INTERVAL '0 00:01:30' DAY TO SECOND, [INTERVAL '01.5' SECOND]}",
    ]);
  });
});

describe('Arrow files', () => {
  test('a UUID is a string, and any other extension type is warned of', () => {
    const warnings = watchWarnings();
    const path = fixture('noted.arrow');
    expect(linesOf(spark.read.arrow(path).select('flag', 'id'))).toEqual([`{1, ${ID}}`]);
    expect(spark.read.schema('id binary').arrow(path).first().get(0)).toHaveLength(16);
    expect(warnings).toEqual([expect.stringMatching(/`flag` .*arrow\.bool8/)]);
  });

  test('a nested field of a type that we lack can be left out', () => {
    const path = fixture('time-of-day.arrow');
    expect(() => spark.read.arrow(path)).toThrow(/UNSUPPORTED_ARROWTYPE.*`s\.at`.*schema that leaves it out/);
    expect(linesOf(spark.read.schema('s struct<id bigint>').arrow(path))).toEqual(['{{1}}']);
  });
});

describe('settings', () => {
  const read = (key, value, input) => sessionWith({ [`spark.sql.${key}`]: value }).read.parquet(input);

  test("binaryAsString applies to unmarked bytes, unless Spark's note calls them binary", () => {
    const types = (input) => typesOf(read('parquet.binaryAsString', true, input));
    const bytes = encode('parquet', 'a binary, b map<binary,array<binary>>', []);
    expect(types(withFooter(bytes, () => ({})))).toEqual(['string', 'map<string,array<string>>']);
    expect(types(bytes)).toEqual(['binary', 'map<binary,array<binary>>']);
    expect(types(fixture('scalars.parquet')).at(-1)).toBe('binary');
  });

  test('nanosAsLong keeps the digits that a warning says are cut', () => {
    const warnings = watchWarnings();
    const path = fixture('nanoseconds.parquet');
    expect(linesOf(spark.read.parquet(path))).toEqual(['{1970-01-01 00:00:00.000001}']);
    expect(linesOf(read('legacy.parquet.nanosAsLong', true, path))).toEqual(['{1001}']);
    spark.read.parquet(fixture('scalars.parquet'));
    expect(warnings).toEqual([expect.stringMatching(/`at` has digits.*nanosAsLong/)]);
  });

  test('inferTimestampNTZ.enabled', () => {
    const df = read('parquet.inferTimestampNTZ.enabled', false, fixture('scalars.parquet'));
    expect(typesOf(df.select('nanos'))).toEqual(['timestamp']);
  });

  test('int96AsTimestamp', () => {
    const bytes = fixtureBytes('spark-types.parquet');
    expect(typesOf(read('parquet.int96AsTimestamp', false, bytes))[0]).toBe('timestamp');
    const bare = withFooter(bytes, () => ({}));
    expect(() => read('parquet.int96AsTimestamp', false, bare)).toThrow(/PARQUET_TYPE_NOT_SUPPORTED.*INT96/);
  });
});
