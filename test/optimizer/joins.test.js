import { SparkSession } from 'flintframe';
import { describe, expect, test } from 'vitest';
import { planOf, rewriting, timesIn } from './rewrites.js';

const { planned } = rewriting({ 'flintframe.optimizer.leastJoinCost': 1 }, { keepsOrder: false });
const spark = SparkSession.builder.create();

const joinsIn = (plan) => plan.match(/Join .*?(?= {2}~)/g) ?? [];
/** The sizes of the ranges that a query scans, the one that feeds the joins first. */
const scansOf = (query) => Array.from(planOf(spark.sql(query)).matchAll(/Scan range\(0, (\d+)/g), ([, n]) => Number(n));
const hasKey = (join) => / on \([^<>]*?(=|<=>) /.test(join) && !/ on \(*NOT| OR /.test(join.split('), (')[0]);

describe('keys', () => {
  test.each([
    't.k = u.k AND x < 3 OR u.k = t.k AND name > "n1"',
    'NOT (t.k <> u.k)',
    'NOT (t.k <> u.k OR x > 9)',
    't.k - u.k = 0',
    't.id - u.k = 0',
    'j = u.k OR j IS NULL AND u.k IS NULL',
    'rand() < 2 AND t.k = u.k',
    't.id = u.k',
    'struct(t.k, j) = struct(u.k, u.k)',
  ])('%s', (condition) => {
    expect(joinsIn(planned(`SELECT id, name FROM t, u WHERE ${condition}`)).map(hasKey)).toEqual([true]);
  });

  test('a difference of doubles is no key, since that of two infinities is not zero', () => {
    const side = "(SELECT explode(array(1D, double('inf'))) AS v)";
    expect(planned(`SELECT * FROM ${side} a, ${side} b WHERE a.v - b.v = 0`)).toContain('(v - v)');
  });

  test.each(['INNER', 'LEFT', 'RIGHT', 'LEFT SEMI', 'LEFT ANTI'])('either of two keys, in a %s join', (type) => {
    for (const condition of ['j = u.k OR x = u.k', 'j = u.k AND x > 5 OR s = name', 'u.k IN (j, x)']) {
      const joins = joinsIn(planned(`SELECT * FROM t ${type} JOIN u ON ${condition}`));
      expect(joins.map(hasKey)).toEqual(joins.map(() => true));
    }
  });
});

describe('filters', () => {
  test('an OR across tables filters each of them', () => {
    const plan = planned("SELECT id FROM t JOIN u USING (k) WHERE x = 1 AND name = 'n1' OR x = 2 AND name = 'n2'");
    expect(plan).toContain('Filter ((x = 1) OR (x = 2))');
    expect(plan).toContain('Filter ((name = n1) OR (name = n2))');
  });

  test.each([
    ['t JOIN u ON t.k = u.k WHERE u.k < 3', 2],
    ['t LEFT JOIN u ON t.k = u.k WHERE t.k < 3', 2],
    ['t LEFT JOIN u ON t.k = u.k AND u.k < 3', 1],
    ['t JOIN u ON t.k = u.k JOIN t other ON other.k = u.k WHERE t.k < 3', 3],
    ['u JOIN (SELECT k, count(*) FROM (TABLE t UNION ALL TABLE t) GROUP BY k) g ON g.k = u.k WHERE u.k < 3', 3],
    ['(SELECT * FROM u WHERE k < 3) a FULL JOIN t ON t.k = a.k', 1],
  ])('a test of a key crosses the join where it may: %s', (from, count) => {
    const plan = planned(`SELECT count(*) FROM ${from}`);
    expect(plan.match(/Filter \(k < 3\)/g)).toHaveLength(count);
  });

  test('a filter on a label drops the other branches of a union', () => {
    const labelled = "SELECT 'a' AS label, k FROM t UNION ALL SELECT 'b', j FROM t UNION ALL SELECT 'c', x FROM t";
    const plan = planned(`SELECT name FROM (${labelled}) JOIN u USING (k) WHERE label = 'b'`);
    expect([timesIn(plan, 'Union'), timesIn(plan, 'Scan')]).toEqual([0, 2]);
    expect(planned(`SELECT count(*) FROM u LEFT JOIN (${labelled}) l ON l.k = u.k AND label = 'd'`)).toContain(
      'Limit 0',
    );
  });
});

describe('types of join', () => {
  test.each([
    ["t LEFT JOIN u ON j = u.k WHERE name > 'n0'", /inner/],
    ['t LEFT JOIN u ON j = u.k WHERE name IS NULL', /left|right/],
    ["t LEFT JOIN u ON j = u.k WHERE coalesce(name, 'n1') = 'n1'", /left|right/],
    ["t LEFT JOIN u ON j = u.k WHERE name = 'n1' OR x = 2", /left|right/],
    ['t FULL JOIN u ON j = u.k WHERE x > 3', /left|right/],
    ['t FULL JOIN u ON j = u.k WHERE x > u.k', /inner/],
    ['t WHERE EXISTS (SELECT * FROM u WHERE u.k = j)', /semi/],
    ['t WHERE NOT EXISTS (SELECT * FROM u WHERE u.k = j AND u.k <> x)', /anti/],
    ['t WHERE EXISTS (SELECT * FROM u WHERE u.k > x)', /semi/],
    ['t WHERE x = 1 OR j IN (SELECT k FROM u)', /mark/],
    ['t WHERE x > (SELECT max(k) FROM u)', /inner/],
    ['t WHERE x > (SELECT avg(u.k) FROM u WHERE u.k = j)', /inner/],
    ['t WHERE 0 = (SELECT count(*) FROM u WHERE u.k = j)', /left|right/],
  ])('%s', (from, type) => {
    const plan = planned(`SELECT id FROM ${from}`);
    expect(joinsIn(plan).map((join) => join.split(' ')[1])).toEqual([expect.stringMatching(type)]);
    expect(timesIn(plan, 'Scan')).toBe(2);
  });

  test('NOT IN looks its values up, and reads one row to learn of a null', () => {
    const plan = planned('SELECT k FROM u WHERE nullif(k, 1) NOT IN (SELECT j FROM t WHERE j > 2 OR id < 0)');
    expect(joinsIn(plan).filter(hasKey)).toHaveLength(1);
    expect(timesIn(plan, 'Limit 1')).toBe(2);
  });

  test('a subquery that may give several rows still fails', () => {
    planned('SELECT (SELECT name FROM u WHERE u.k = j) FROM t', 'SCALAR_SUBQUERY_TOO_MANY_ROWS');
  });
});

describe('order', () => {
  test('the largest table streams past the others, the most selective first', () => {
    const query = `SELECT count(*) FROM range(1000) a, range(2000) b, (SELECT id % 1000 x, id % 2000 y FROM range(9000000))
      WHERE a.id = x AND b.id = y AND b.id * 3 IN (3, 6)`;
    expect(scansOf(query)).toEqual([9000000, 2000, 1000]);
  });

  test.each(['LEFT', 'RIGHT', 'FULL'])('a %s join holds its smaller side', (type) => {
    expect(scansOf(`SELECT * FROM range(10) a ${type} JOIN range(9000000) b USING (id)`)).toEqual([9000000, 10]);
  });

  test('a semi join holds its left only if that is the smaller', () => {
    const holdsLeft = (left, right) =>
      planOf(spark.range(left).join(spark.range(right), 'id', 'semi')).includes('holding the left');
    expect([holdsLeft(10, 9e6), holdsLeft(9e6, 10), holdsLeft(9e6, 9e6)]).toEqual([true, false, false]);
  });

  test('a small query stays as it was written', () => {
    const query = 'SELECT * FROM range(3) a, range(4) b, range(500) c WHERE a.id = c.id % 3 AND b.id = c.id % 4';
    expect(scansOf(query)).toEqual([3, 4, 500]);
  });

  test.each([
    ['star', (i) => `t0.id % ${i + 50} = t${i}.id`],
    ['chain', (i) => `t${(i * 7) % 60}.id + 1 = t${((i - 1) * 7) % 60}.id`],
    ['clique', (i) => `t${i}.id = t59.id AND t0.id = t59.id`],
  ])('a %s of sixty tables has no product', (_, link) => {
    const places = Array.from({ length: 60 }, (_, i) => i).reverse();
    const tables = places.map((i) => `range(${1000 + 997 * i}) t${i}`);
    const plan = planOf(spark.sql(`SELECT 1 FROM ${tables} WHERE ${places.slice(0, -1).map(link).join(' AND ')}`));
    expect(joinsIn(plan).filter(hasKey)).toHaveLength(59);
  });

  test.each(['CAST(text AS int) = small.id', 'large.id = small.id AND CAST(text AS int) >= small.id'])(
    'a join that keeps bad rows from a later test stays before it: %s',
    (condition) => {
      const large = "(SELECT id, if(id % 2 = 0, string(id), 'odd') AS text FROM range(400)) large";
      const evens = '(SELECT 2 * id AS even FROM range(900))';
      planned(`SELECT count(*) FROM ${large} JOIN ${evens} ON large.id = even JOIN range(4) small ON ${condition}`);
    },
  );

  test('a test that guards a key of an outer join keeps that side streaming', () => {
    const small = "(SELECT id, if(id = 1, 'one', string(id)) AS text FROM range(3)) small";
    planned(`SELECT * FROM ${small} LEFT JOIN t ON small.id <> 1 AND CAST(text AS int) = x`);
  });

  test('two readers of a limit over a join see the same rows', () => {
    const some = 'SELECT t.id, s, name FROM u JOIN t USING (k) LIMIT 20';
    const large = SparkSession.builder.config('flintframe.optimizer.leastJoinCost', 1).create();
    large.sql("SELECT id, id % 7 AS k, repeat('s', id) AS s FROM range(50)").createOrReplaceTempView('t');
    large.sql("SELECT id % 7 AS k, 'name' AS name FROM range(50)").createOrReplaceTempView('u');
    const unshared = `WITH some AS (${some}) SELECT id FROM (SELECT id, max(s) m FROM some GROUP BY id) WHERE m IS NOT NULL
      EXCEPT SELECT id FROM (SELECT id, max(name) m FROM some GROUP BY id) WHERE m IS NOT NULL`;
    expect(large.sql(unshared).count()).toBe(0);
  });
});
