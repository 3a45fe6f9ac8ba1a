import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import * as S from '../../src/rows/index.js';
import { toDataType, toPublicSchema } from '../../src/rows/type-conversion.js';
import { randomFields, randomOf } from './random-data.js';

const { ArrayType, DayTimeIntervalType, DecimalType, LongType, MapType, StringType, StructField, StructType } = S;

test('a type serves bare, called, constructed and as DDL', () => {
  for (const type of [StringType, StringType(), new StringType(), 'string']) {
    expect(toDataType(type)).toEqual({ kind: 'string' });
    expect(ArrayType(type).elementType).toBeInstanceOf(StringType);
  }
  expect([LongType() instanceof S.NumericType, LongType() instanceof StringType]).toEqual([true, false]);
});

test('a struct grows, and is read by name or position', () => {
  const schema = new StructType([StructField('id', LongType, false, { comment: "it's" })])
    .add('m', MapType(StringType, DecimalType(9, 2), false))
    .add(new StructField('a b', DayTimeIntervalType(DayTimeIntervalType.HOUR)));
  expect([schema.names, schema.length, schema.get('m')]).toEqual([['id', 'm', 'a b'], 3, [...schema][1]]);
  expect(schema.get(1).dataType.valueType.typeName()).toBe('decimal');
  expect(schema.toDDL()).toBe("id BIGINT NOT NULL COMMENT 'it\\'s',m MAP<STRING, DECIMAL(9,2)>,`a b` INTERVAL HOUR");
  expect(StructType.fromDDL(schema.toDDL()).get(0)).toEqual(schema.get(0));
  expect([schema.equals(schema.toNullable()), schema.toNullable().get(0).nullable]).toEqual([false, true]);
  expect(inspect(StructType().add('a', 'array<int>'))).toBe(
    "StructType([StructField('a', ArrayType(IntegerType(), true), true)])",
  );
});

test('a tree stops at the given level', () => {
  expect(StructType.fromDDL('a array<struct<x: int>>').treeString(2)).toBe(
    'root\n |-- a: array (nullable = true)\n |    |-- element: struct (containsNull = true)\n',
  );
});

test('every type survives JSON and DDL', () => {
  for (let seed = 0; seed < 200; seed++) {
    const fields = randomFields(randomOf(seed), 3);
    const schema = toPublicSchema(fields);
    for (const back of [StructType.fromJson(schema.json()), StructType.fromJson(schema.jsonValue()), schema.toDDL()]) {
      expect(toDataType(back)).toEqual({ kind: 'struct', fields });
    }
  }
});

const holding = (type) => ({ type: 'struct', fields: [{ name: 'a', type }] });

test.each([
  ['NOT_EXPECTED_TYPE', () => ArrayType()],
  ['NOT_EXPECTED_TYPE', () => ArrayType(String)],
  ['NOT_EXPECTED_TYPE', () => ArrayType(S.NumericType)],
  ['NOT_EXPECTED_TYPE', () => StructField('a', LongType, 'no')],
  ['NOT_EXPECTED_TYPE', () => StructType().add('a')],
  ['KEY_NOT_EXISTS', () => StructType().get('a')],
  ['DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', () => DecimalType(39)],
  ['INVALID_INTERVAL_CASTING', () => DayTimeIntervalType(2, 1)],
  ['INVALID_SCHEMA.NON_STRUCT_TYPE', () => StructType.fromDDL('int')],
  ['INVALID_JSON_DATA_TYPE', () => StructType.fromJson('{')],
  ['INVALID_JSON_DATA_TYPE', () => StructType.fromJson(holding('text'))],
  ['NESTING_TOO_DEEP', () => StructType.fromJson(Array.from({ length: 50_000 }).reduce(holding, 'long'))],
  [
    'NESTING_TOO_DEEP',
    () =>
      Array.from({ length: 50_000 })
        .reduce((type) => ArrayType(type), LongType)
        .json(),
  ],
])('refusal %#: %s', (condition, action) => expect(action).toThrow(expect.objectContaining({ condition })));
