import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { Decimal } from '../../src/rows/decimal.js';
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from '../../src/rows/intervals.js';
import { Row } from '../../src/rows/row.js';

const coded = (condition) => expect.objectContaining({ condition });

test('a field is reached by name, by position and by iteration', () => {
  for (const row of [Row({ id: 1, name: 'a' }), new Row({ id: 1, name: 'a' })]) {
    expect([row.name, row[1], row.get('name'), row.get(-1), [...row][1]]).toEqual(['a', 'a', 'a', 'a', 'a']);
    expect([row instanceof Row, row.length, { ...row }]).toEqual([true, 2, { id: 1, name: 'a' }]);
    expect(() => row.get('nme')).toThrow(coded('FIELD_NOT_FOUND'));
    expect(() => row.get(2)).toThrow(coded('INDEX_OUT_OF_RANGE'));
  }
  expect([Row(1, 'a')[1], JSON.stringify(Row(1, 'a')), String(Row(1, 'a'))]).toEqual(['a', '[1,"a"]', "Row(1, 'a')"]);
});

test('no name can hide a method or a position', () => {
  const text = '{"1":"one","get":1,"length":"long","__proto__":{"x":1},"toJSON":2}';
  const row = Row(JSON.parse(text));
  expect([row[1], row.get('1'), row.get('get'), row.length, row.x]).toEqual([1, 'one', 1, 'long', undefined]);
  expect([JSON.stringify(row), JSON.stringify(row.asDict())]).toEqual([text, text]);
});

test('deep equality sees every field', () => {
  assert.deepEqual(Row({ get: [Row(1)] }), Row({ get: [Row(1)] }));
  assert.notDeepEqual(Row({ get: [Row(1)] }), Row({ get: [Row(2)] }));
});

test('nested values print and convert', () => {
  const row = Row({ m: new Map([[1, [Row({ n: 2n ** 60n })]]]), b: Uint8Array.of(97), d: new Decimal('1.50') });
  expect(JSON.stringify(row)).toBe('{"m":{"1":[{"n":"1152921504606846976"}]},"b":"YQ==","d":"1.50"}');
  expect(String(row)).toBe('Row(m={1: [Row(n=1152921504606846976)]}, b=[97], d=1.50)');
  expect(inspect([Row({ a: [Row({ d: row.d })] })])).toBe("[ Row(a=[ Row(d=Decimal('1.50')) ]) ]");
  assert.deepEqual(row.asDict(true).m.get(1), [{ n: 2n ** 60n }]);
});

test('decimals are exact', () => {
  const made = [new Decimal('-0.050'), new Decimal(1250n, 2), new Decimal('1e3'), new Decimal(1e-7)];
  expect(made.map(String)).toEqual(['-0.050', '12.50', '1000', '0.0000001']);
  expect([made[1].toNumber(), made[1].equals(new Decimal('12.5')), made[0].compareTo(made[3])]).toEqual([
    12.5,
    true,
    -1,
  ]);
  for (const bad of ['', '1,5', NaN, '1e999999999', null])
    expect(() => new Decimal(bad)).toThrow(coded('INVALID_DECIMAL'));
});

test('intervals print as Spark does', () => {
  expect([new YearMonthInterval(14), new DayTimeInterval(-1.5e6), new CalendarInterval(1, 2)].map(String)).toEqual([
    "INTERVAL '1-2' YEAR TO MONTH",
    "INTERVAL '-0 00:00:01.5' DAY TO SECOND",
    '1 months 2 days',
  ]);
  expect(() => new YearMonthInterval(0.5)).toThrow(coded('VALUE_OUT_OF_BOUNDS'));
});
