// Also runs on real Spark, under `npm run test:spark`.
import { SparkSession } from 'flintframe';
import { afterAll, expect, test } from 'vitest';

const spark = SparkSession.builder.create();
afterAll(() => spark.stop());

const table = (df) => [df.columns, ...df.collect().map((row) => JSON.parse(JSON.stringify([...row])))];
const condition = (name) => expect.objectContaining({ condition: expect.stringContaining(name) });

const orders = spark.createDataFrame(
  [
    [1, ['Oslo', [59]], ['a', 'b'], [['x', [1, 2]], null, ['y', []]]],
    [2, null, [], null],
  ],
  'id int, home struct<city: string, at: struct<lat: int>>, tags array<string>, items array<struct<sku: string, sizes: array<int>>>',
);

test('structs become columns, arrays become rows, and no row is lost', () => {
  expect(table(orders.drop('tags').flatten())).toEqual([
    ['id', 'home_city', 'home_at_lat', 'items_sku', 'items_sizes'],
    [1, 'Oslo', 59, 'x', 1],
    [1, 'Oslo', 59, 'x', 2],
    [1, 'Oslo', 59, null, null],
    [1, 'Oslo', 59, 'y', null],
    [2, null, null, null, null],
  ]);
});

test('sibling arrays cross', () => {
  expect(table(spark.sql("SELECT array(1, 2) AS a, array('x', 'y') AS b").flatten()).slice(1)).toEqual([
    [1, 'x'],
    [1, 'y'],
    [2, 'x'],
    [2, 'y'],
  ]);
});

test('or zip, where a short or null one gives nulls', () => {
  const df = spark.sql(
    "VALUES (array(1, 2), map('k', array(7, 8))), (NULL, map('l', array(9))), (array(), NULL) AS t(a, m)",
  );
  expect(table(df.flatten({ siblings: 'zip', positions: true }))).toEqual([
    ['a_pos', 'a', 'm_pos', 'm_key', 'm_value_pos', 'm_value'],
    [0, 1, 0, 'k', 0, 7],
    [0, 1, 0, 'k', 1, 8],
    [1, 2, null, null, null, null],
    [null, null, 0, 'l', 0, 9],
    [null, null, null, null, null, null],
  ]);
});

test('arrays of arrays have a position for each level', () => {
  expect(table(spark.sql('SELECT array(array(1), array(2, 3)) AS a').flatten({ positions: 'at' }))).toEqual([
    ['a_at', 'a_at2', 'a'],
    [0, 0, 1],
    [1, 0, 2],
    [1, 1, 3],
  ]);
});

test('the keys and values of a map are opened too', () => {
  const df = spark.sql("SELECT map(named_struct('k', 1), named_struct('v', array(2))) AS m");
  expect(table(df.flatten({ separator: '.' }))).toEqual([
    ['m.key.k', 'm.value.v'],
    [1, 2],
  ]);
  expect(df.flatten({ depth: 1 }).dtypes).toEqual([
    ['m_key', 'struct<k:int>'],
    ['m_value', 'struct<v:array<int>>'],
  ]);
});

test.each([
  [{ depth: 0 }, 'id home tags items', 2],
  [{ depth: 1 }, 'id home_city home_at tags items', 7],
  [{ depth: 2 }, 'id home_city home_at_lat tags items_sku items_sizes', 7],
  [{ explode: false }, 'id home_city home_at_lat tags items', 2],
  [{ explode: 'TAGS' }, 'id home_city home_at_lat tags items', 3],
  [{ explode: ['items'] }, 'id home_city home_at_lat tags items_sku items_sizes', 4],
  [
    { explode: ['items.sizes'], positions: true },
    'id home_city home_at_lat tags items_pos items_sku items_sizes_pos items_sizes',
    5,
  ],
  [{}, 'id home_city home_at_lat tags items_sku items_sizes', 9],
])('%j chooses what is opened', (options, columns, count) => {
  const flat = orders.flatten(options);
  expect([flat.columns.join(' '), flat.count()]).toEqual([columns, count]);
});

test('awkward names, and a struct without fields, come through', () => {
  const df = spark.sql("SELECT named_struct('a.b', 1, 'c`d', array(2), '*', 3) AS `s t`, 4 AS c0, struct() AS e");
  expect(table(df.flatten())).toEqual([
    ['s t_a.b', 's t_c`d', 's t_*', 'c0', 'e'],
    [1, 2, 3, 4, {}],
  ]);
});

test('a clash names both paths, and a separator settles it', () => {
  const df = spark.sql("SELECT 1 AS A_b, named_struct('b', 2) AS a");
  expect(() => df.flatten()).toThrow(/COLUMN_ALREADY_EXISTS.*`A_b` and `a.b`/);
  expect(df.flatten({ separator: '__' }).columns).toEqual(['A_b', 'a__b']);
  expect(() => spark.sql("SELECT array(named_struct('pos', 1)) AS a").flatten({ positions: true })).toThrow(
    condition('COLUMN_ALREADY_EXISTS'),
  );
});

test.each([
  [{ explode: ['item'] }, 'UNRESOLVED_COLUMN'],
  [{ explode: ['home'] }, 'UNRESOLVED_COLUMN'],
  [{ explode: 1 }, 'NOT_EXPECTED_TYPE'],
  [{ depth: -1 }, 'NEGATIVE_VALUE'],
  [{ depth: 1.5 }, 'NOT_EXPECTED_TYPE'],
  [{ siblings: 'both' }, 'VALUE_NOT_ALLOWED'],
  [{ positions: 1 }, 'NOT_EXPECTED_TYPE'],
  [{ seperator: '.' }, 'UNRECOGNIZED_PARAMETER_NAME'],
  ['items', 'NOT_EXPECTED_TYPE'],
])('%j is refused', (options, name) => expect(() => orders.flatten(options)).toThrow(condition(name)));

test.each(['cross', 'zip'])('ninety arrays side by side %s', (siblings) => {
  const record = Object.fromEntries(Array.from({ length: 90 }, (_, i) => [`a${i}`, [{ v: i }]]));
  const rows = spark.createDataFrame([record]).flatten({ siblings }).collect();
  expect(rows.map((row) => [...row])).toEqual([Array.from({ length: 90 }, (_, i) => i)]);
});
