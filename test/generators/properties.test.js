// The generators against a naive model, over seeded random input. A failure names its seed.
import { functions, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';
import { seededRandom } from '../harness/random.js';
import { awkwardArrow } from './awkward-arrow.js';

const { col, count, explode, inline, lit, stack, sum } = functions;
const SEEDS = Number(process.env.SEEDS ?? 40);

const plain = (value) => (value !== null && typeof value === 'object' ? [...value].map(plain) : value);
const rowsOf = (df) => plain(df.collect());
const nulls = (width) => Array(width).fill(null);

/** The rows that a generator gives for one collection, whose items are already rows of the given width. */
function model(name, items, width) {
  const hasPosition = name.startsWith('pos');
  const rows = (items ?? []).map((item, position) => [...(hasPosition ? [position] : []), ...(item ?? nulls(width))]);
  return rows.length || !name.endsWith('_outer') ? rows : [nulls(width + hasPosition)];
}

const asRows = (array) => array?.map((element) => [element]);

/** `check` gets the shapes, and `given(columns)`: a DataFrame of random rows (also the view `t`), and those rows. */
function property(title, check) {
  test(title, () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const random = seededRandom(seed);
      const shapes = awkwardArrow(random);
      const spark = SparkSession.builder
        .config('flintframe.batchSize', String(random.pick([1, 2, 17, 100_000])))
        .config('flintframe.optimizer.enabled', String(random.chance(0.75)))
        .create();
      function given(columns) {
        const { rows, table } = shapes.table(columns);
        const df = random.chance(0.25) ? spark.createDataFrame(table).cache() : spark.createDataFrame(table);
        df.createOrReplaceTempView('t');
        return [df, rows];
      }
      try {
        check({ ...shapes, spark, given });
      } catch (error) {
        error.message = `seed ${seed}: ${error.message}`;
        throw error;
      }
      spark.stop();
    }
  });
}

const EXPLODERS = ['explode', 'explode_outer', 'posexplode', 'posexplode_outer'];
const INPUTS = [
  { of: 'arrays', names: EXPLODERS, width: 1, shape: (s) => s.list(s.anyShape(2)), items: asRows },
  { of: 'maps', names: EXPLODERS, width: 2, shape: (s) => s.map(s.anyShape(2)) },
  {
    of: 'structs',
    names: ['inline', 'inline_outer'],
    width: 2,
    shape: (s) => s.list(s.struct(s.anyShape(1), s.anyShape(1))),
  },
];

for (const { of, names, width, shape, items = (same) => same } of INPUTS) {
  for (const name of names) {
    property(`${name} of ${of}, in every position`, (shapes) => {
      const { spark, given, anyShape } = shapes;
      const [df, rows] = given({ parent: anyShape(1), c: shape(shapes) });
      const expected = rows.flatMap(([parent, c]) => model(name, items(c), width).map((row) => [parent, ...row]));
      const exploded = df.select('parent', functions[name]('c'));
      expect(rowsOf(exploded)).toEqual(expected);
      expect(exploded.count()).toBe(expected.length);
      expect(rowsOf(exploded.limit(7))).toEqual(expected.slice(0, 7));
      expect(rowsOf(spark.createDataFrame(exploded.toArrow()))).toEqual(expected);
      expect(rowsOf(spark.sql(`SELECT parent, v.* FROM t LATERAL VIEW ${name}(c) v`))).toEqual(expected);
      expect(rowsOf(spark.sql(`SELECT parent, v.* FROM t, LATERAL ${name}(c) v`))).toEqual(expected);
    });
  }
}

property('the source column survives beside its elements', ({ given, list, anyShape }) => {
  const [df, rows] = given({ a: list(anyShape(1)) });
  expect(rowsOf(df.withColumn('x', explode('a')))).toEqual(rows.flatMap(([a]) => (a ?? []).map((x) => [a, x])));
});

property('two outer generators in turn', ({ spark, given, list, anyShape, text }) => {
  const [, rows] = given({ name: text(), aa: list(list(anyShape(1))) });
  const expected = rows.flatMap(([name, aa]) =>
    model('posexplode_outer', asRows(aa), 1).flatMap(([p, a]) =>
      model('posexplode_outer', asRows(a), 1).map((row) => [name, p, ...row]),
    ),
  );
  const views = 'LATERAL VIEW OUTER posexplode(aa) v AS p, a LATERAL VIEW OUTER posexplode(a) w AS q, x';
  expect(rowsOf(spark.sql(`SELECT name, p, q, x FROM t ${views}`))).toEqual(expected);
});

property('a list inside a null struct gives no rows', ({ given, list, struct, anyShape }) => {
  const [df, rows] = given({ s: struct(anyShape(1), list(anyShape(1))) });
  expect(rowsOf(df.select(explode('s.f1')))).toEqual(rows.flatMap(([s]) => asRows(s?.[1]) ?? []));
});

property('one field of exploded structs', ({ given, list, struct, anyShape }) => {
  const [df, rows] = given({ a: list(struct(anyShape(1), struct(anyShape(1), anyShape(1)))) });
  const expected = rows.flatMap(([a]) => (a ?? []).map((element) => [element?.[1]?.[0] ?? null]));
  expect(rowsOf(df.select(explode('a').alias('e')).select('e.f1.f0'))).toEqual(expected);
  expect(rowsOf(df.select(explode('a.f1.f0')))).toEqual(expected);
});

property('stack deals its arguments into rows', ({ given, anyShape }) => {
  const [left, right] = [anyShape(1), anyShape(1)];
  const [df, rows] = given({ a: left, b: right, c: left });
  const expected = rows.flatMap(([a, b, c]) => [
    [a, b],
    [c, null],
  ]);
  expect(rowsOf(df.select(stack(lit(2), 'a', 'b', 'c')))).toEqual(expected);
});

property('values that no row refers to are never evaluated', ({ given, list, struct, int }) => {
  const [df, rows] = given({ n: int(), a: list(struct(int())) });
  const share = (divisor) => (divisor === null ? null : 100 / divisor);
  const expected = rows.flatMap(([n, a]) => model('inline', a, 1).map(([x]) => [share(n), share(x)]));
  expect(rowsOf(df.select('n', inline('a')).selectExpr('100 / n', '100 / f0'))).toEqual(expected);
});

property('filters on either side of a generator', ({ given, list, int }) => {
  const [df, rows] = given({ n: int(), a: list(int()) });
  const exploded = df.where(col('n').gt(2)).select('n', functions.explode_outer('a').alias('x'));
  const expected = rows
    .flatMap(([n, a]) => model('explode_outer', asRows(a), 1).map(([x]) => [n, x]))
    .filter(([n, x]) => n > 2 && n < 8 && (x === null || x > 4));
  expect(rowsOf(exploded.where('n < 8 AND (x IS NULL OR x > 4)'))).toEqual(expected);
});

property('grouping by a parent or by an element', ({ given, list, struct, int, text, dictionary }) => {
  const [df, rows] = given({ parent: dictionary(), a: list(struct(text(), int())) });
  const exploded = rows.flatMap(([parent, a]) => model('inline', a, 2).map(([f0, f1]) => ({ parent, f0, f1 })));
  for (const key of ['parent', 'f0']) {
    const expected = new Map();
    for (const row of exploded) {
      const [size, total] = expected.get(row[key]) ?? [0, null];
      expected.set(row[key], [size + 1, row.f1 === null ? total : total + row.f1]);
    }
    const groups = rowsOf(df.select('parent', inline('a')).groupBy(key).agg(count('*'), sum('f1')));
    expect(groups).toHaveLength(expected.size);
    expect(new Map(groups.map(([value, ...aggregates]) => [value, aggregates]))).toEqual(expected);
  }
});
