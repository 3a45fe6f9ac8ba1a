import { Decimal, Row, SparkError, SparkSession } from 'flintframe';
import { assertDataFrameEqual, SparkAssertionError } from 'flintframe/testing';
import { describe, expect, test } from 'vitest';

const spark = SparkSession.builder.create();
const select = (items) => spark.sql(`SELECT ${items}`);
const column = (...values) => values.map((a) => Row({ a }));

function failureOf(...args) {
  try {
    return assertDataFrameEqual(...args);
  } catch (error) {
    expect(error).toBeInstanceOf(SparkError);
    return error;
  }
}

const [SAME, ROWS, SCHEMA] = [undefined, 'DIFFERENT_ROWS', 'DIFFERENT_SCHEMA'];
const [ARGUMENT, TYPE] = ['INVALID_TYPE_DF_EQUALITY_ARG', 'NOT_EXPECTED_TYPE'];
const frameOf = (side) => (typeof side === 'string' ? select(side) : side);

/** A string stands for its SELECT. Each case must come out alike in both ways of comparing. */
const verdicts = (cases) =>
  test.each(cases)('%s', (_, actual, expected, condition, options) => {
    for (const checkRowOrder of [false, true])
      expect(failureOf(frameOf(actual), frameOf(expected), { checkRowOrder, ...options })?.condition).toBe(condition);
  });

describe('as PySpark answers', () => {
  verdicts([
    ['two nulls', null, null, SAME],
    ['one null', null, [], ARGUMENT],
    ['a number', 1, [], ARGUMENT],
    ['no rows', [], [], SAME],
    ['null rows', [null], [null], SAME],
    ['Rows match by position', [Row({ a: Row({ x: 1 }) })], [Row({ b: Row({ y: 1 }) })], SAME],
    ['a Row and an array', column(1), [[1]], SAME],
    ['a DataFrame and Rows', '1 a', [Row({ b: 1 })], SAME],
    ['whole numbers are exact', column(1000000), column(1000001), ROWS],
    ['an int column is exact', '1 a', column(1.0000001), ROWS],
    ['a double column is not', '1000000D a', column(1000001), SAME],
    ['NaN and infinity', column(NaN, Infinity), column(NaN, Infinity), SAME],
    ['rtol is of the expected value', '1D a', '2D a', SAME, { rtol: 0.5 }],
    ['and not of the actual', '2D a', '1D a', ROWS, { rtol: 0.5 }],
    ['close decimals', column(new Decimal('1.0')), column(new Decimal('1.000001')), SAME],
    ['distant decimals', column(new Decimal('1.0')), column(new Decimal('1.1')), ROWS],
    ['a decimal and a number', '1.0 a', column(1), SAME],
    ['maps in any order', 'map(1, 1D, 2, 2D) a', 'map(2, 2D, 1, 1.0000001D) a', SAME],
    ['arrays in order', 'array(1, 2) a', 'array(2, 1) a', ROWS],
    ['variants', `parse_json('{"a":1}') a`, `parse_json('{"a": 1}') a`, SAME],
    ['the case of a name', '1 a', '1 A', SCHEMA],
    ['types', '1 a', '1L a', SCHEMA],
    ['scales', '1.0 a', '1.00 a', SCHEMA],
    ['nullability', '1 a', 'nullif(1, 2) a', SAME],
    ['ignoreNullable', '1 a', 'nullif(1, 2) a', SCHEMA, { ignoreNullable: false }],
    ['ignoreColumnName', '1 a', '1 b', SAME, { ignoreColumnName: true }],
    ['but not field names', "named_struct('x', 1) a", "named_struct('y', 1) b", SCHEMA, { ignoreColumnName: true }],
    ['order, then names', '1 a, 2 b', '2 d, 1 c', SAME, { ignoreColumnName: true, ignoreColumnOrder: true }],
    ['ignoreColumnType', '1 a', "'1' a", SAME, { ignoreColumnType: true }],
    ['which compares text', '1.5D a', '1.50 a', ROWS, { ignoreColumnType: true }],
  ]);
});

describe('stricter than PySpark', () => {
  verdicts([
    ['NaN and a number', column(NaN), column(1.5), ROWS],
    ['a number and infinity', column(1.5), column(Infinity), ROWS],
    ['a longer row', column(1), [Row(1, 2)], ROWS],
    ['a boolean and a number', column(1), column(true), ROWS],
    ['a negative tolerance', [], [], TYPE, { rtol: -1 }],
  ]);
});

describe('JavaScript values', () => {
  const nested = "1 id, array(named_struct('x', 1, 'y', 2D)) s, map('k', 1) m";
  const exactly = { rtol: 0, atol: 0 };
  const digits = '1234567890123456789012345678901234567';
  const instant = (micros) => `array(timestamp'2020-01-01 00:00:00.${micros}') a`;
  verdicts([
    ['objects match by name', nested, [{ m: { k: 1 }, s: [{ y: 2, x: 1 }], id: 1 }], SAME],
    ['an array as a struct', nested, [[1, [[1, 2]], new Map([['k', 1]])]], SAME],
    ['an object with another name', '1 a', [{ b: 1 }], ROWS],
    ['an object that lacks a name', '1 a, null b', [{ a: 1 }], ROWS],
    ['an object and ignoreColumnName', '1 a', [{ b: 1 }], SAME, { ignoreColumnName: true }],
    ['objects on both sides', [{ a: 1, b: 2 }], [{ b: 2, a: 1 }], SAME],
    ['objects and Rows', [{ b: 2, a: 1 }], [Row({ a: 1, b: 2 })], SAME],
    ['Rows and ignoreColumnOrder', '1 a, 2 b', [Row({ b: 2, a: 1 })], SAME, { ignoreColumnOrder: true }],
    ['nameless Rows and ignoreColumnOrder', '1 a', [Row(1)], TYPE, { ignoreColumnOrder: true }],
    ['Rows and ignoreColumnType', '1 a', column(1), TYPE, { ignoreColumnType: true }],
    ['columns of one name', '1 a, 2 a', '1 a, 3 a', ROWS, { ignoreColumnType: true }],
    ['a bigint and a number', '5L a', column(5n), SAME],
    ['large bigints', '9007199254740993L a', column(9007199254740992n), ROWS],
    ['large bigints with no schema', column(9007199254740993n), column(9007199254740992), ROWS],
    ['every digit of a decimal', `${digits}.1 a`, `${digits}.2 a`, ROWS, exactly],
    ['signed zeros', column(-0), column(0), SAME, exactly],
    ['a string and a number', column('1'), column(1), ROWS],
    ['a string and null', column('null'), column(null), ROWS],
    ['commas in strings', [['a","b', 'c']], [['a', 'b","c']], ROWS],
    ['dates', "date'2020-01-02' a", column(new Date('2020-01-02')), SAME],
    ['other dates', "date'2020-01-02' a", column(new Date('2020-01-03')), ROWS],
    ['microseconds count between DataFrames', instant('000001'), instant('000002'), ROWS],
    ['but a Date has none', instant('000001'), select(instant('000001')).collect(), SAME],
    ['binary', "X'01ff' a", column(Buffer.from([1, 255])), SAME],
    ['other binary', "X'01ff' a", column(Uint8Array.of(1, 254)), ROWS],
    ['intervals', "interval '1' day a", "interval '2' day a", ROWS],
    ['other variants', "parse_json('[1]') a", "parse_json('[2]') a", ROWS],
    ['other keys', 'map(1, 1) a', 'map(2, 1) a', ROWS],
    ['an empty array and null', column([]), column(null), ROWS],
    ['repeated rows', column(1, 1, 2), column(1, 2, 2), ROWS],
    ['undefined', undefined, undefined, ARGUMENT],
    ['a function', column(() => 1), [], TYPE],
    ['an unknown option', [], [], 'UNRECOGNIZED_PARAMETER_NAME', { checkOrder: true }],
  ]);

  test('a row that holds itself', () => {
    const row = {};
    row.self = row;
    expect(failureOf([row], [row]).condition).toBe('NESTING_TOO_DEEP');
  });
});

test('options come by position too', () => {
  expect(failureOf(column(1.5, 2), column(2, 1.5))).toBeUndefined();
  expect(failureOf(column(1.5, 2), column(2, 1.5), true).condition).toBe(ROWS);
  expect(failureOf(column(1.5, 2), column(2, 1.5), true, 0, { atol: 0.5 })).toBeUndefined();
  const all = [false, 1e-5, 1e-8, true, false, true, false, null, true, true];
  expect(failureOf(select('1 a'), select('2 b'), ...all).data).toEqual([[Row({ a: 1 }), Row({ b: 2 })]]);
});

describe('in any order, with a tolerance', () => {
  test('as many rows are paired as can be', () => {
    let seed = 1;
    const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
    const isClose = (a, e) => a.every((value, i) => Math.abs(value - e[i]) <= 1);
    function mostPairs(actual, expected) {
      const holders = new Map();
      const seat = (row, tried) =>
        expected.some(
          (other) =>
            isClose(row, other) &&
            !tried.has(other) &&
            tried.add(other) &&
            (!holders.has(other) || seat(holders.get(other), tried)) &&
            holders.set(other, row),
        );
      return actual.filter((row) => seat(row, new Set())).length;
    }
    for (let round = 0; round < 300; round++) {
      const [count, width] = [1 + random(60), 1 + random(3)];
      const rows = () => Array.from({ length: count }, () => Array.from({ length: width }, () => random(7) + 0.5));
      const [actual, expected] = [rows(), rows()];
      const { data = [] } = failureOf(actual, expected, { rtol: 0, atol: 1, includeDiffRows: true }) ?? {};
      expect(data.filter(([row]) => row).length).toBe(count - mostPairs(actual, expected));
    }
  });

  // Trying every pair of these would take far longer than a test may.
  test.each([
    ['far apart', (i) => [i + 0.5, i * 3.5], (x) => x * (1 + 1e-9)],
    ['each close to thousands', (i) => [1e9 + i + 0.5], (x) => x + 1],
    ['on a grid', (i) => [(i % 300) + 0.5, Math.floor(i / 300) + 0.5], (x) => x * (1 + 1e-9)],
    ['all alike', () => [0.1 + 0.2], () => 0.3],
  ])('many rows, %s', (_, rowAt, nudge) => {
    const actual = Array.from({ length: 40_000 }, (_, i) => rowAt(i));
    const expected = actual.map((row) => row.map(nudge)).reverse();
    expect(failureOf(actual, expected)).toBeUndefined();
    expected[7] = expected[7].map(() => -1.5);
    expect(failureOf(actual, expected).message).toContain('1 extra (+) of 40000 actual rows, 1 missing');
  });
});

describe('the report', () => {
  const order = (id, price, tags) => ({ id, items: [{ sku: 'pen', price }], tags: new Map(Object.entries(tags)) });

  test('names the rows, and the places inside them', () => {
    const actual = spark.createDataFrame([order(1, 1.5, { a: 1 }), order(2, 2.5, { a: 1 }), order(3, 1, { z: 9 })]);
    const error = failureOf(actual, [order(2, 2.75, { a: 1, b: 2 }), order(1, 1.5, { a: 1 })]);
    expect(error).toBeInstanceOf(SparkAssertionError);
    expect(error).not.toHaveProperty('data');
    expect(error.message.split('\n')).toEqual([
      '[DIFFERENT_ROWS] The rows differ: 2 extra (+) of 3 actual rows, 1 missing (-) of 2 expected.',
      '+ actual[1]    Row(id=2, items=[Row(sku="pen", price=2.5)], tags={"a": 1})',
      '- expected[0]  Row(id=2, items=[Row(sku="pen", price=2.75)], tags={"a": 1, "b": 2})',
      '    items[0].price: 2.5, expected 2.75',
      '    tags["b"]: nothing, expected 2',
      '+ actual[2]    Row(id=3, items=[Row(sku="pen", price=1)], tags={"z": 9})',
      'These match:',
      '  actual[0]    Row(id=1, items=[Row(sku="pen", price=1.5)], tags={"a": 1})',
    ]);
  });

  test('showOnlyDiff, maxErrors and includeDiffRows', () => {
    const options = { showOnlyDiff: true, includeDiffRows: true, checkRowOrder: true, maxErrors: 1 };
    const { message, data } = failureOf(column(1, 2, 3), column(1, 4, 5), options);
    expect(message).not.toMatch(/a=[135]/);
    expect(message).toContain('… and 1 more');
    expect(data).toEqual([[Row({ a: 2 }), Row({ a: 4 })]]);
  });

  test('in order, a lost row is one difference', () => {
    const { data } = failureOf(column(1, 3, 4), column(1, 2, 3, 4), { checkRowOrder: true, includeDiffRows: true });
    expect(data).toEqual([[null, Row({ a: 2 })]]);
  });

  test('says when only the order is wrong', () => {
    expect(failureOf(column(1, 2), column(2, 1), true).message).toContain('the same, but in another order');
  });

  test('is short and has no colours, whatever the rows hold', () => {
    const rows = (end) => Array.from({ length: 500 }, (_, id) => ({ id, text: `\x1b[31m${'x'.repeat(3000)}${end}` }));
    const { message } = failureOf(rows('A'), rows('B'));
    expect(message.length).toBeLessThan(12_000);
    expect(message).not.toContain('\x1b');
    expect(message).toMatch(/text: …x+A", expected …x+B"/);
  });
});
