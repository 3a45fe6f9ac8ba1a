import { ArrayType, IntegerType, SparkSession, StructType } from 'flintframe';
import { assertSchemaEqual } from 'flintframe/testing';
import { expect, test } from 'vitest';

const spark = SparkSession.builder.create();
const schemaOf = (given) => (typeof given === 'string' ? spark.createDataFrame([], given).schema : given);
const withMetadata = (metadata) => new StructType().add('a', IntegerType(), true, metadata);
const check = (actual, expected, options) => assertSchemaEqual(schemaOf(actual), schemaOf(expected), ...options);

test.each([
  ['a int not null', 'a int', []],
  [withMetadata({ x: 1 }), 'a int', []],
  [withMetadata({ x: 1, y: 2 }), withMetadata({ y: 2, x: 1 }), [false]],
  ['a int, b string', 'b string, a int', [true, true]],
  ['a int', 'b int', [{ ignoreColumnName: true }]],
  ['a int, b string', 'd string, c int', [true, true, true]],
])('%s is the same as %s with %j', (...args) => {
  expect(() => check(...args)).not.toThrow();
});

test.each([
  ['a int, c int', 'a int, b int, c int', [], ['b: missing (int)']],
  ['a int, b int', 'a int', [], ['b: extra (int)']],
  ['a int, b int', 'b int, a int', [], ['order of columns: a, b, expected b, a']],
  ['a map<int,int>', 'a map<int,string>', [], ['a.value: int, expected string']],
  [
    'a array<struct<x decimal(3,1)>>',
    'a array<struct<x decimal(4,1)>>',
    [],
    ['a.element.x: decimal(3,1), expected decimal(4,1)'],
  ],
  ['a interval day', 'a interval hour', [], ['a: interval day, expected interval hour']],
  ['a int not null', 'a int', [false], ['a: not null, expected nullable']],
  [
    new StructType().add('a', ArrayType(IntegerType(), false)),
    'a array<int>',
    [false],
    ['a.element: not null, expected nullable'],
  ],
  [withMetadata({ x: 1 }), 'a int', [false], ['a: metadata {"x":1}, expected metadata {}']],
  ['a struct<x int>', 'b struct<y int>', [{ ignoreColumnName: true }], ['a.x: extra (int)', 'a.y: missing (int)']],
  ['a struct<x int, y int>', 'a struct<y int, x int>', [true, true], ['order of a: x, y, expected y, x']],
])('%s differs from %s with %j', (actual, expected, options, differences) => {
  const lines = differences.map((line) => `  ${line}\n`).join('');
  expect(() => check(actual, expected, options)).toThrow(`[DIFFERENT_SCHEMA] The schemas differ.\n${lines}actual: `);
});

test('only schemas are taken', () => {
  expect(() => assertSchemaEqual(spark.range(1), schemaOf('a int'))).toThrow(/NOT_EXPECTED_TYPE.*not a DataFrame/);
  expect(() => assertSchemaEqual(null, null)).toThrow('NOT_EXPECTED_TYPE');
});
