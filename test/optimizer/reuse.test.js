import { functions } from 'flintframe';
import { describe, expect, test } from 'vitest';
import { AS_IF_LARGE, planOf, rewriting, timesIn } from './rewrites.js';

const { spark, plain, planned } = rewriting(AS_IF_LARGE, { keepsOrder: false });
const scansOf = (query, condition) => timesIn(planned(query, condition), 'Scan cache');
const TOTALS = 'SELECT k, j, sum(x) AS total, max(id) AS top, min(s) AS s FROM t GROUP BY k, j';

describe('a repeated subquery', () => {
  test('runs once, for the rows and columns that any reader wants', () => {
    const plan = planned(`WITH w AS (${TOTALS})
      SELECT a.total, a.top, b.total FROM w a JOIN w b USING (k) WHERE a.j IN (1, 2, 3) AND b.j IN (2, 3)`);
    expect(timesIn(plan, 'Scan reused rows #1')).toBe(2);
    expect(plan.match(/Aggregate.*\]/g)).toEqual(['Aggregate [sum(x), max(id)] by [k, j]']);
    expect(plan).toMatch(/Aggregate[^]*Filter \(j IN \(\d, \d, \d\)\)/);
    expect(plan).toMatch(/Scan cache.*~300 rows/);
  });

  test('is found when it is written twice', () => {
    const other = (text) => `SELECT * FROM (${TOTALS}) a JOIN (${text}) b USING (k, j)`;
    expect(scansOf(other(TOTALS.replace('total', 'sum')))).toBe(1);
    for (const [from, to] of [
      ['sum(x)', 'sum(j)'],
      ['sum(x)', 'sum(DISTINCT x)'],
      ['sum(x)', 'sum(x) FILTER (WHERE x > 3)'],
      ['max(id)', 'min(id)'],
      ['FROM t', 'FROM t WHERE x > 3'],
    ])
      expect(scansOf(other(TOTALS.replace(from, to)))).toBe(2);
  });

  test('may be a DataFrame, and hold another', () => {
    const inner = spark.sql(TOTALS);
    const outer = inner.join(inner.select('k', 'j'), ['k', 'j']).groupBy('k').count();
    const plan = planOf(outer.union(outer));
    expect(['#1', '#2', 'Scan cache'].map((part) => timesIn(plan, part))).toEqual([2, 2, 1]);
    expect(outer.union(outer).count()).toBe(14);
  });

  test('keeps only the fields that are read', () => {
    const rows = spark.createDataFrame([1, 2, 3].map((id) => ({ id, o: { a: id, b: id, c: id } })));
    const first = rows.groupBy('id').count().join(rows, 'id').limit(9);
    const both = first.select('o.a').union(first.select('o.b'));
    expect(planOf(both)).toMatch(/reused[^]*Scan memory \[id, o.a, o.b\]/);
    expect(both.agg(functions.sum('a')).first().get(0)).toBe(12);
  });

  test.each([
    'WITH w AS (SELECT * FROM t WHERE x > 1) SELECT id FROM w UNION ALL SELECT k FROM w',
    'WITH w AS (SELECT *, explode(array(k, j, x)) e FROM t) SELECT s FROM w UNION ALL SELECT CAST(e AS string) FROM w',
    'WITH w AS (SELECT upper(lower(upper(s))) FROM t) SELECT * FROM w UNION ALL SELECT * FROM w LIMIT 3',
  ])('is run by each reader where that is cheaper: %s', (query) => {
    expect(planned(query)).not.toContain('reused');
  });

  test('is left alone in a small query', () => {
    expect(rewriting().planned(`WITH w AS (${TOTALS}) SELECT * FROM w UNION ALL SELECT * FROM w`)).not.toContain(
      'reused',
    );
  });

  test("does not work out one reader's columns for another's rows", () => {
    const query = `WITH w AS (SELECT k, sum(10 DIV k) AS a, count(*) AS b FROM t GROUP BY k)
      SELECT a FROM w WHERE k > 0 UNION ALL SELECT b FROM w`;
    expect(spark.sql(query).collect()).toHaveLength(13);
  });

  test('that may fail is shared by readers that choose by one column, for their rows alone', () => {
    const query = `WITH w AS (SELECT k, j, sum(10 DIV k) AS a FROM t GROUP BY k, j)
      SELECT a FROM w WHERE k = 1 UNION ALL SELECT a FROM w WHERE k > 4`;
    expect(planOf(spark.sql(query))).toContain('reused');
    expect(spark.sql(query).collect()).toHaveLength(15);
  });

  test('takes linear time to plan, however deep the repeats go', () => {
    let df = spark.range(3);
    for (let i = 0; i < 30; i++) df = df.join(df, 'id').select('id');
    expect(df.count()).toBe(3);
  });

  test('that cannot be drawn twice runs once, with the optimizer off too', () => {
    for (const session of [spark, plain]) {
      let calls = 0;
      const next = functions.udf(() => calls++, 'int').asNondeterministic();
      const drawn = session.range(5).select(next().alias('n'));
      expect([drawn.join(drawn, 'n').count(), calls]).toEqual([5, 5]);
    }
  });
});

describe('totals over the same rows', () => {
  test('take one pass', () => {
    const plan =
      planned(`SELECT (SELECT count(*) FROM t WHERE x < 5 AND id > 9), (SELECT avg(price) FROM t WHERE id > 9),
      (SELECT max(y) FROM (SELECT x + 1 AS y FROM t WHERE id > 9) WHERE y > 99)`);
    expect([timesIn(plan, 'Scan cache'), timesIn(plan, 'Aggregate')]).toEqual([1, 1]);
  });

  test('share their joins', () => {
    const total = (name, j) => `(SELECT sum(x) FROM t, u WHERE t.k = u.k AND name = '${name}' AND j < ${j})`;
    expect(scansOf(`SELECT * FROM ${total('n1', 9)}, ${total('n2', 4)}, ${total('n1', 3)}`)).toBe(2);
  });

  test('keep their guards', () => {
    const total = (guard) => `(SELECT sum(9 DIV x) FROM t WHERE upper(s) != '' AND ${guard} AND 20 DIV x > 1)`;
    expect(scansOf(`SELECT ${total('x > 0')}, ${total('x != 0')}, ${total('x > 9')}`)).toBe(1);
  });

  test('stay apart if they are joined by different keys, or draw', () => {
    const joined = (key) => `(SELECT count(*) FROM t a, t b WHERE a.id = b.${key})`;
    expect(scansOf(`SELECT ${joined('id')}, ${joined('x')}`)).toBe(4);
    expect(scansOf('SELECT (SELECT sum(x) FROM t WHERE x > 3 AND rand(1) < 0.5), (SELECT count(*) FROM t)')).toBe(2);
  });
});
