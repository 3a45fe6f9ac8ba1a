import { functions } from 'flintframe';
import { expect, test } from 'vitest';
import { rewriting, timesIn } from './rewrites.js';

const { spark, planned } = rewriting();

/** How often a query calls `f` for each of the 300 rows. */
function callsOf(query, isDeterministic = true) {
  let calls = 0;
  const f = functions.udf((x) => (calls++, x), 'int');
  spark.udf.register('f', isDeterministic ? f : f.asNondeterministic());
  spark.sql(query).collect();
  return calls / 300;
}

test.each([
  'SELECT f(x) + 1, f(x) * 2 FROM t',
  'SELECT a, f(x) FROM (SELECT x, f(x) AS a FROM t)',
  'SELECT f(a), f(x + 1) FROM (SELECT x, 1 + x AS a FROM t)',
  'SELECT if(id > 9, f(x), 0), f(x) FROM t',
  'SELECT f(x) FROM t WHERE f(x) >= 0',
  'SELECT id FROM t WHERE f(x) BETWEEN 0 AND 99',
  'SELECT f(x), explode(array(f(x), 1)) FROM t',
  'SELECT sum(f(x)), avg(f(x)) FILTER (WHERE id > 9) FROM t GROUP BY f(x) % 2',
  'SELECT count(*) FILTER (WHERE f(x) > 3), max(id) FILTER (WHERE f(x) > 3) FROM t',
])('works it out once: %s', (query) => {
  expect(callsOf(query)).toBe(1);
});

test('a call that is not deterministic is made each time', () => {
  expect(callsOf('SELECT f(x) + 1, f(x) + 1 FROM t', false)).toBe(2);
  planned('SELECT rand(1) + abs(x), rand(1) + abs(x), if(id > 9, rand(1), 0) FROM t');
});

test.each([
  'SELECT if(x != 0, 10 / x, 0), if(x > 0, 10 / x, 1) FROM t',
  'SELECT x != 0 AND 10 / x > 1, x = 0 OR 10 / x > 1 FROM t',
  'SELECT coalesce(id, 10 / x), coalesce(k, 10 / x) FROM t',
  'SELECT 10 / x, 10 / x + 1 FROM t WHERE x != 0 AND 10 / x > 1',
  'SELECT sum(10 / x) FILTER (WHERE x != 0), max(10 / x) FILTER (WHERE x > 0) FROM t',
  "SELECT try_add(DATE'2020-01-01', 10 % x), try_subtract(DATE'2020-01-01', 10 % x) FROM t",
  'SELECT transform(array_remove(array(x), 0), e -> 10 / x), filter(array_remove(array(x), 0), e -> 10 / x > 1) FROM t',
])('leaves work under its guard: %s', (query) => {
  planned(query);
});

test('an error that nothing guards is still raised', () => {
  planned('SELECT if(x != 0, 10 / x, 0), 10 / x FROM t', 'DIVIDE_BY_ZERO');
});

test('text is split once, and equal measures are one', () => {
  expect(planned("SELECT split(s, ',')[0] AS a, split(s, ',')[1] AS b FROM t")).toContain('Compute split(s, ,, -1), ');
  const { sum, col } = functions;
  const df = spark
    .table('t')
    .groupBy('k')
    .agg(sum('x').alias('a'), sum(col('x')).alias('b'));
  expect(df.where('a != b').count()).toBe(0);
  expect(timesIn(planned('SELECT mean(x) AS a, avg(x) AS b FROM t').match(/Aggregate.*/)[0], '(x)')).toBe(1);
});
