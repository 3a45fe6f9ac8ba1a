import assert from 'node:assert/strict';
import vm from 'node:vm';
import { describe, expect, test } from 'vitest';
import { Decimal } from '../../src/rows/decimal.js';
import { literalOf } from '../../src/rows/literal.js';
import { Row } from '../../src/rows/row.js';
import { chunksFromRows } from '../../src/rows/values-in.js';
import { rowsOf } from '../../src/rows/values-out.js';
import { settingsOf } from '../../src/settings/settings.js';
import * as T from '../../src/types/data-type.js';
import { typeName } from '../../src/types/type-names.js';
import { randomFields, randomOf, randomRow } from './random-data.js';

const UTC = settingsOf({ 'spark.sql.session.timeZone': 'UTC' });

function load(data, schema, settings = UTC) {
  const { fields, chunks } = chunksFromRows(data, schema, settings);
  const rows = chunks.flatMap((chunk) => rowsOf(chunk, fields, settings));
  return { type: typeName(T.structType(fields)), rows, values: rows.map((row) => [...row]) };
}

const column = (values, type, settings) => load(values, type, settings).rows.map((row) => row.value);

test('values of every type come back as they went in', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = randomOf(seed);
    const fields = randomFields(random, 3);
    const rows = random.list(20, () => randomRow(random, fields));
    for (const data of [rows, rows.map((row) => [...row]), rows.map((row) => row.asDict(true)).values()]) {
      assert.deepEqual(load(data, T.structType(fields)).rows, rows, `seed ${seed}`);
    }
  }
});

test('rows keep their values across chunks', () => {
  const data = Array.from({ length: 70_000 }, (_, i) => ({ i, a: i % 3 ? [`s${i}`, null] : null }));
  assert.deepEqual(
    load(data).rows.map((row) => ({ ...row })),
    data,
  );
});

describe('inference', () => {
  test.each([
    [[{ a: [] }, { a: [{ p: 1 }] }, { z: true, a: [{ q: 'z' }] }], 'a:array<struct<p:bigint,q:string>>,z:boolean'],
    [
      [
        [1, 1n, null],
        [1.5, 2, undefined],
      ],
      '_1:double,_2:bigint,_3:void',
    ],
    [[[1e20, 2n ** 70n, new Decimal('1.5')]], '_1:double,_2:decimal(38,16),_3:decimal(38,18)'],
    [[{ m: new Map([[1, new Set(['x'])]]), f: Float32Array.of(0.5) }], 'm:map<bigint,array<string>>,f:array<double>'],
    [[Row(new Date(0), Buffer.from('a'))], '_1:timestamp,_2:binary'],
    [['a', null], '_1:string'],
    [
      vm.runInNewContext('[{ d: new Date(0), m: new Map([["k", {x: 1}]]) }]'),
      'd:timestamp,m:map<string,struct<x:bigint>>',
    ],
  ])('case %#', (data, fields) => expect(load(data).type).toBe(`struct<${fields}>`));

  test('named rows are merged by name, but fill a schema by position', () => {
    const rows = [Row({ a: 1, b: 2 }), Row({ b: 3, a: 4 })];
    expect(load(rows).values).toEqual([
      [1, 2],
      [4, 3],
    ]);
    expect(load(rows, T.structType([T.field('b', T.INT), T.field('a', T.INT)])).values).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  test('rows with twin names can be loaded again', () => {
    const first = load([[1, 'x']], ['c', 'c']);
    expect(load(first.rows)).toMatchObject({ type: 'struct<c:bigint,c:string>', values: [[1, 'x']] });
  });

  test("names rename by position, unless they are the objects' own keys", () => {
    expect(load([[1, 2]], ['x']).type).toBe('struct<x:bigint,_2:bigint>');
    expect(load([{ a: 1, b: 2 }], ['x', 'y']).rows[0].asDict()).toEqual({ x: 1, y: 2 });
    expect(load([{ a: 1, b: 2 }], ['b', 'a']).values).toEqual([[2, 1]]);
  });

  test('a missing key is null even when every object inherits its name', () => {
    expect(load([{ constructor: 'x' }, {}]).values).toEqual([['x'], [null]]);
  });
});

describe('conversion', () => {
  test('a Date gives its local day, but midnight in UTC gives that day', () => {
    const settings = settingsOf({ 'spark.sql.session.timeZone': 'America/Los_Angeles' });
    const given = [new Date('2020-01-31'), new Date('2020-01-31T20:00-08:00'), '2020-01-31'];
    expect(column(given, T.DATE, settings)).toEqual(given.map(() => new Date('2020-01-31')));
  });

  test('microseconds round towards the past', () => {
    expect(column(['1969-12-31 23:59:59.999999'], T.TIMESTAMP)).toEqual([new Date(-1)]);
  });

  test('decimals round half away from zero', () => {
    expect(column([1.005, '-0.005', 3n], T.decimalType(4, 2)).map(String)).toEqual(['1.01', '-0.01', '3.00']);
  });

  test('an object fills a map', () => {
    expect(column([{ 1: 'a' }], T.mapType(T.INT, T.STRING))).toEqual([new Map([[1, 'a']])]);
  });

  test('a setting makes every bigint a BigInt', () => {
    expect(column([[1]], T.arrayType(T.BIGINT), settingsOf({ 'flintframe.alwaysBigInt': 'true' }))).toEqual([[1n]]);
  });
});

describe('refusals', () => {
  const cycle = { name: 'x' };
  cycle.friends = [cycle, cycle];
  const deep = Array.from({ length: 50_000 }).reduce((inner) => [inner], 1);
  const pair = T.structType([T.field('a', T.INT, false), T.field('b', T.arrayType(T.TINYINT))]);

  test.each([
    ['CANNOT_MERGE_TYPE', 'Row 1, at a[0].p:', [{ a: [{ p: 1 }] }, { a: [{ p: 'x' }] }]],
    ['CANNOT_INFER_TYPE_FOR_FIELD', 'Row 0, at f:', [{ f: () => 1 }]],
    ['CANNOT_INFER_EMPTY_SCHEMA', 'no rows', []],
    ['CIRCULAR_VALUE', 'Row 0, at friends[0].friends', [cycle]],
    ['NESTING_TOO_DEEP', '200 levels', [{ deep }]],
    ['TOO_MANY_FIELDS', 'Row 10000', Array.from({ length: 10_001 }, (_, i) => ({ [`k${i}`]: 1 }))],
    ['NULL_MAP_KEY', 'Row 0, at m[0]:', [{ m: new Map([[null, 1]]) }]],
    [
      'DUPLICATED_MAP_KEY',
      'Row 0, at m:',
      [
        {
          m: new Map([
            [new Date(0), 1],
            [new Date(0), 2],
          ]),
        },
      ],
    ],
    ['VALUE_OUT_OF_BOUNDS', 'Date is invalid', [{ d: new Date(NaN) }]],
    ['NOT_EXPECTED_TYPE', 'an object', { a: 1 }],
    ['AXIS_LENGTH_MISMATCH', '2 names', [[1]], ['a', 'b']],
    ['FIELD_STRUCT_LENGTH_MISMATCH', 'Row 0: expected 2', [[1], [1, 2]]],
    ['FIELD_NOT_NULLABLE_WITH_NAME', 'Row 1, at a:', [{ a: 1 }, { b: [] }], pair],
    ['FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', 'Row 0, at a: the number 1.5', [[1.5, null]], pair],
    ['VALUE_OUT_OF_BOUNDS', 'Row 0, at b[1]:', [[1, [1, 128]]], pair],
    ['VALUE_OUT_OF_BOUNDS', 'bigint', [2n ** 63n], T.BIGINT],
    ['VALUE_OUT_OF_BOUNDS', 'decimal(2,1)', [9.95], T.decimalType(2, 1)],
    ['INVALID_TYPED_LITERAL', 'Row 0, at value:', ['soon'], T.DATE],
  ])('%s: %s', (condition, words, data, schema) => {
    const error = expect.objectContaining({ condition, message: expect.stringContaining(words) });
    expect(() => load(data, schema)).toThrow(error);
  });
});

test.each([
  [2 ** 31 - 1, 'int', 2 ** 31 - 1],
  [2 ** 31, 'bigint', 2n ** 31n],
  [1n, 'bigint', 1n],
  [2 ** 53, 'double', 2 ** 53],
  [-0, 'double', -0],
  [10n ** 20n, 'decimal(21,0)', 10n ** 20n],
  [new Decimal('-0.05'), 'decimal(2,2)', -5n],
  [new Date(1), 'timestamp', 1000n],
  [[1, null, 2.5], 'array<double>', [1, null, 2.5]],
  [new Map([['k', [1]]]), 'map<string,array<int>>', [['k', [1]]]],
  [{ a: 'x' }, 'struct<a:string>', ['x']],
])('literal %#', (given, type, value) => {
  const literal = literalOf(given);
  expect([typeName(literal.type), literal.value]).toEqual([type, value]);
});
