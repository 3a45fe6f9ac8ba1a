// Files of one folder whose schemas differ.
import { describe, expect, test } from 'vitest';
import { schemaOfFiles } from '../../src/formats/merge.js';
import { finished } from '../../src/plan/working.js';
import { field, INT } from '../../src/types/data-type.js';
import { folderOf, settings } from '../json/support.js';
import { encode, fixtureBytes, linesOf, sessionWith } from './support.js';

const spark = sessionWith();

describe.each([
  ['parquet', {}],
  ['arrow', {}],
  ['arrow', { stream: 'true' }],
])('%s %j', (format, layout) => {
  const fileOf = (schema, ...rows) => encode(format, schema, rows, layout);
  const read = (files, options = {}, schema = undefined) => {
    const reader = spark.read.format(format).options(options);
    return (schema ? reader.schema(schema) : reader).load(folderOf({ ...files }));
  };

  describe.each([false, true])('columns that are all null, with mergeSchema %s', (mergeSchema) => {
    const SCHEMA = 'struct<a:string,b:array<struct<n:bigint>>,c:struct<x:array<date>>,d:map<string,boolean>>';
    const full = fileOf(SCHEMA, ['x', [[1n]], [[0]], [['k', true]]]);
    const [FULL, NULLS] = ['{x, [{1}], {[1970-01-01]}, {k -> true}}', '{null, [], {null}, {k -> null}}'];
    const standIns = (type) =>
      fileOf(`a ${type}, b array<${type}>, c struct<x ${type}>, d map<string,${type}>`, [
        null,
        [],
        [null],
        [['k', null]],
      ]);

    test.each([
      ["pyarrow's null type", fixtureBytes(`nulls.${format}`)],
      ...(format === 'parquet' ? [["DuckDB's stand-in", fixtureBytes('duckdb-nulls.parquet')]] : []),
      ['void', standIns('void')],
      ['a made-up type', standIns('double')],
    ])('%s', (_, nulls) => {
      for (const files of [
        [nulls, nulls, full],
        [full, nulls],
        [nulls, standIns('int'), full, nulls],
      ]) {
        const df = read(files, { mergeSchema });
        expect([df.schema.simpleString(), linesOf(df)]).toEqual([
          SCHEMA,
          files.map((file) => (file === full ? FULL : NULLS)),
        ]);
        expect([df.where("a = 'x'").count(), df.where('a IS NULL').count()]).toEqual([1, files.length - 1]);
      }
    });
  });

  test('a type with only nulls is kept if the other files can be read as it', () => {
    const files = [fileOf('n bigint', [null]), fileOf('n int', [1]), fileOf('n bigint', [2n ** 40n])];
    expect(linesOf(read(files))).toEqual(['{null}', '{1}', '{1099511627776}']);
  });

  test('a damaged file fails only a query that reads it', () => {
    const df = read([fileOf('n int', [null]), 'damaged', fileOf('n string', ['x'])]);
    expect(df.dtypes).toEqual([['n', 'string']]);
    expect(() => df.collect()).toThrow('FAILED_READ_FILE');
  });

  describe('advice', () => {
    function adviceOf(action) {
      try {
        action();
      } catch ({ message }) {
        return /schema with the wider type[:,] (.+?)(?: for `n`)?\.$/.exec(message)?.[1] ?? message;
      }
    }

    test.each([
      [{ int: 1, bigint: 2n }, 'bigint', '1 2'],
      [{ bigint: 1n, double: 2.5 }, 'double', '1.0 2.5'],
      [{ int: 1, float: 2.5 }, 'double', '1.0 2.5'],
      [{ 'decimal(3,1)': 1n, double: 2.5 }, 'double', '0.1 2.5'],
      [{ 'decimal(5,1)': 11n, 'decimal(4,3)': 2222n }, 'decimal(7,3)', '1.100 2.222'],
      [{ int: 1, 'decimal(4,2)': 225n }, 'decimal(12,2)', '1.00 2.25'],
      [{ date: 0, timestamp_ntz: 1n }, 'timestamp_ntz', '1970-01-01 00:00:00 1970-01-01 00:00:00.000001'],
    ])('for %o is %s', (values, wider, expected) => {
      const files = Object.entries(values).map(([type, value]) => fileOf(`n ${type}`, [value]));
      expect(adviceOf(() => read(files, { mergeSchema: true }))).toBe(wider);
      expect(adviceOf(() => read(files).collect())).toBe(wider);
      expect(
        linesOf(read(files, {}, `n ${wider}`))
          .join(' ')
          .replace(/[{}]/g, ''),
      ).toBe(expected);
    });

    test('holds for all the files', () => {
      const files = [fileOf('n int', [1]), fileOf('n bigint', [2n]), fileOf('n double', [3])];
      expect(adviceOf(() => read(files, { mergeSchema: true }))).toBe('double');
    });

    test.each([
      [{ int: 1, string: 'x' }],
      [{ 'decimal(38,0)': 1n, 'decimal(38,10)': 1n }],
      [{ timestamp: 1n, timestamp_ntz: 1n }],
    ])('for %o is to read them apart', (values) => {
      const files = Object.entries(values).map(([type, value]) => fileOf(`n ${type}`, [value]));
      expect(adviceOf(() => read(files, { mergeSchema: true }))).toMatch(/CANNOT_MERGE_SCHEMAS.*apart/);
    });

    test.each([
      ['bigint', 2n ** 63n - 1n],
      ['decimal(25,5)', 123456789012345678901n],
    ])('a %s loses no digit to a double', (type, value) => {
      const df = read([fileOf(`n ${type}`, [value])], {}, 'n double');
      expect(() => df.collect()).toThrow(/DATA_TYPE_MISMATCH.*more digits.*apart/);
    });
  });
});

test('files are opened only until every column has had a value', () => {
  function opened(...standIns) {
    let count = 0;
    const fieldsOf = () => [field('n', { ...INT, standIn: standIns[count++] })];
    finished(schemaOfFiles(Array(5).fill({ path: 'file' }), fieldsOf, {}, settings));
    return count;
  }
  expect([opened(), opened('untyped', 'typed')]).toEqual([1, 3]);
});
