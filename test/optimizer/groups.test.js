import { describe, expect, test } from 'vitest';
import { AS_IF_LARGE, rewriting, timesIn } from './rewrites.js';

const { spark, planned } = rewriting(AS_IF_LARGE, { keepsOrder: false });
const legacy = rewriting({ ...AS_IF_LARGE, 'spark.sql.ansi.enabled': false }, { keepsOrder: false });
const keysOf = (plan) => [...plan.matchAll(/Aggregate .* by \[(.*)\]/g)].map(([, keys]) => keys);

const MEASURES = `count(*), count(j), count_if(x > 3), sum(x), sum(id), sum(price), sum(price * x), sum(x / 4), avg(j), avg(id),
  avg(price), avg(x / 4), avg(price) FILTER (WHERE x > 21), min(s), max(price), bool_and(x > 0), bit_xor(x)`;
const LARGEST = 2n ** 63n - 1n;
/** By `k`, its sums overflow. Over all rows they are zero. */
const EXTREMES = (value, type) =>
  `(SELECT k, j, CAST(CASE k WHEN 0 THEN ${value} WHEN 1 THEN -${value} END AS ${type}) AS v FROM t WHERE id < 294)`;

describe('grouping sets', () => {
  test('are made one from another', () => {
    const plan = planned(`SELECT k, j, grouping_id(), ${MEASURES} FROM t GROUP BY ROLLUP(k, j)`);
    expect(keysOf(plan).sort()).toEqual(['k', 'k, j', 'true AS all']);
    expect(plan).not.toContain('stack');
  });

  test('repeat the finest groups, where those are few', () => {
    const few = rewriting({ 'flintframe.optimizer.leastJoinCost': 1000 }, { keepsOrder: false });
    const plan = few.planned(`SELECT k, j, ${MEASURES} FROM t GROUP BY CUBE(k, j)`);
    expect(plan).toMatch(/stack.*\n.*Aggregate .* by \[k, j\]/);
  });

  test.each([
    'GROUP BY GROUPING SETS ((k), (j), (k), ())',
    'GROUP BY k, ROLLUP(j, x % 2) HAVING grouping(j) = 1',
    'GROUP BY ROLLUP(k, CAST(j - 2 AS double) * 0)',
    'WHERE id < 0 GROUP BY ROLLUP(k, j)',
    'GROUP BY GROUPING SETS ((), ())',
  ])('give the same rows: %s', (rest) => {
    for (const session of [{ planned }, legacy]) session.planned(`SELECT grouping_id(), ${MEASURES} FROM t ${rest}`);
  });

  test('are left alone if they are small, or if a measure cannot be merged', () => {
    expect(keysOf(rewriting().planned('SELECT sum(x) FROM t GROUP BY ROLLUP(k, j)'))).toHaveLength(1);
    expect(keysOf(planned('SELECT median(x) FROM t GROUP BY ROLLUP(k, j)'))).toHaveLength(1);
  });

  test.each([
    [LARGEST, 'bigint'],
    ['9'.repeat(38), 'decimal(38, 0)'],
  ])('overflow only where they did: %s', (value, type) => {
    const query = `SELECT sum(v) FROM ${EXTREMES(value, type)} GROUP BY ROLLUP(k)`;
    planned(query, 'ARITHMETIC_OVERFLOW');
    legacy.planned(query);
    expect(String(spark.sql(`${query} HAVING grouping(k) = 1`).first().get(0))).toBe('0');
  });
});

describe('DISTINCT aggregates', () => {
  test('become two groupings', () => {
    expect(keysOf(planned(`SELECT count(DISTINCT x), avg(DISTINCT x), ${MEASURES} FROM t GROUP BY k`))).toEqual([
      'k',
      'k, x',
    ]);
    expect(keysOf(planned('SELECT count(DISTINCT j, x) FROM t'))).toEqual(['', 'j, x']);
  });

  test('with other filters share a grouping, and with other arguments are stacked', () => {
    expect(planned('SELECT count(DISTINCT x) FILTER (WHERE k = 1), sum(DISTINCT x) FROM t')).not.toContain('stack');
    expect(planned(`SELECT count(DISTINCT s), sum(DISTINCT price), ${MEASURES} FROM t GROUP BY k`)).toContain('stack');
  });

  test.each([
    `count(DISTINCT x), count(DISTINCT j), ${MEASURES} FROM t WHERE id < 0`,
    'sum(DISTINCT 20 DIV x) FILTER (WHERE x > 0), count(DISTINCT 1), count(DISTINCT NULL) FROM t',
    "count(DISTINCT CAST(j - 2 AS double) * 0), count(DISTINCT split(s, ',')) FROM t GROUP BY ROLLUP(k, j)",
    `count(DISTINCT k), sum(v), avg(v) FROM ${EXTREMES(LARGEST, 'bigint')}`,
  ])('give the same rows: %s', (rest) => {
    expect(planned(`SELECT ${rest}`)).not.toContain('(DISTINCT x)]');
  });

  test('still overflow', () => {
    planned(`SELECT count(DISTINCT j), sum(abs(v)) FROM ${EXTREMES(LARGEST, 'bigint')}`, 'ARITHMETIC_OVERFLOW');
  });
});

describe('a grouping before a join', () => {
  const isBefore = (query) => /Join[^]*Aggregate/.test(planned(query));

  test.each(['t JOIN u', 't LEFT JOIN u', 'u RIGHT JOIN t'])('over %s', (from) => {
    expect(isBefore(`SELECT name, ${MEASURES} FROM ${from} USING (k) GROUP BY name`)).toBe(true);
  });

  test('leaves the conditions of its measures for after the join', () => {
    const measures = `sum(CASE WHEN name = 'n1' THEN price END), avg(if(name = 'n2', price, NULL)),
      count(*) FILTER (WHERE name > 'n1'), count(CASE WHEN name = 'none' THEN x END)`;
    expect(isBefore(`SELECT ${measures} FROM t JOIN u USING (k) GROUP BY k`)).toBe(true);
    expect(isBefore("SELECT sum(if(name = 'n1', x, 1)) FROM t JOIN u USING (k) GROUP BY k")).toBe(false);
  });

  test('of a padded side counts no padding', () => {
    const query = (measures) => `SELECT name, ${measures} FROM u LEFT JOIN t ON t.k = u.k + 4 GROUP BY name`;
    expect(isBefore(query('count(x), avg(price)'))).toBe(true);
    expect(isBefore(query('count(*), count(x)'))).toBe(false);
    expect(isBefore(query('sum(coalesce(x, 1))'))).toBe(false);
  });

  test('raises no error for the rows that the join drops', () => {
    expect(isBefore('SELECT name, sum(9 DIV (t.k - 6)) FROM t JOIN u USING (k) GROUP BY name')).toBe(false);
    const extremes = EXTREMES(LARGEST, 'bigint');
    expect(isBefore(`SELECT name, sum(v) FROM ${extremes} e JOIN u ON e.k = u.k + 2 GROUP BY name`)).toBe(true);
  });

  test('is not made where it leaves as many rows', () => {
    expect(isBefore('SELECT name, sum(x) FROM t JOIN u USING (k) GROUP BY name, id')).toBe(false);
  });
});

test('INTERSECT and EXCEPT drop repeats first, and only once', () => {
  for (const rest of ['INTERSECT SELECT x FROM t', 'EXCEPT SELECT j FROM t WHERE j = 1']) {
    const plan = planned(`SELECT k FROM t ${rest}`);
    expect(plan).not.toMatch(/Aggregate[^]*Join/);
    expect(timesIn(plan, 'Aggregate')).toBe(2);
  }
});
