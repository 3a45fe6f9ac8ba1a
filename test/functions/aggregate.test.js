// What recorded cases cannot show: inputs too large to replay in small batches, and results that JSON cannot hold.
import { describe, expect, test } from 'vitest';
import { SparkSession } from 'flintframe';

const session = (batchSize = 16384) => SparkSession.builder.config('flintframe.batchSize', String(batchSize)).create();
const textRows = (df) => df.collect().map((row) => [...row].map(String));

describe.each([16384, 5_000_000])('sums past 2^53, in batches of %i', (batchSize) => {
  const rows = 4_500_000n;

  test.each([1n, 3n])('stay exact in %i groups', (groups) => {
    const df = session(batchSize).sql(`
      SELECT sum(2147483647), sum(-2147483647), sum(4294967295L), sum(-1L), sum(999999999999999999BD),
        sum(-9999999999999999999999999BD)
      FROM range(${rows}) GROUP BY id % ${groups}`);
    const values = [2147483647n, -2147483647n, 4294967295n, -1n, 10n ** 18n - 1n, 1n - 10n ** 25n];
    const totals = values.map((value) => String((value * rows) / groups));
    expect(textRows(df)).toEqual(Array(Number(groups)).fill(totals));
  });
});

test('approx_count_distinct stays within three deviations where it has no bias tables', () => {
  for (const count of [450, 700, 1200, 2000, 2500]) {
    const [row] = session().sql(`SELECT approx_count_distinct(id) FROM range(${count})`).collect();
    expect(Math.abs(row.get(0) / count - 1)).toBeLessThan(0.15);
  }
});

test('a sketch too large to build is refused', () => {
  const spark = session();
  expect(() => spark.sql('SELECT approx_count_distinct(1, 0D)')).toThrow('FAILED_FUNCTION_CALL');
  const many = spark.sql('SELECT approx_count_distinct(id, 0.0002) FROM range(100) GROUP BY id');
  expect(() => many.collect()).toThrow('COLLECTION_SIZE_LIMIT_EXCEEDED');
});

test('lists that grow with the square of a window are refused', () => {
  const df = session().sql('SELECT collect_list(id) OVER (ORDER BY id) FROM range(100000)');
  expect(() => df.collect()).toThrow('COLLECTION_SIZE_LIMIT_EXCEEDED');
});

test('stat.corr gives NaN where there is no correlation', () => {
  expect(session().range(1).stat.corr('id', 'id')).toBeNaN();
});

describe.each([
  [-1000, 0],
  [0, 1000],
  [-7, 4],
  [2, 3],
  [-9, -5],
])('over a frame from %i to %i', (start, end) => {
  const calls = `count(n); sum(n); sum(l); avg(m); min(n); max(l); max(m); min(s); max(array(n)); bit_xor(l); first(s);
    last(s, true); max_by(s, n); min_by(id, l, 3); collect_list(s); collect_set(n); listagg(s, ','); mode(n, true);
    percentile(l, 0.3); percentile_approx(n, 0.5); approx_count_distinct(s); histogram_numeric(n, 3); product(n % 2 + 1);
    round(kurtosis(l), 6); round(corr(l, n), 6)`.split(/;\s+/);
  const edge = (offset) => (Math.abs(offset) === 1000 ? 'UNBOUNDED' : Math.abs(offset));
  const bound = (offset) =>
    offset === 0 ? 'CURRENT ROW' : `${edge(offset)} ${offset < 0 ? 'PRECEDING' : 'FOLLOWING'}`;

  test('combining groups gives what adding their rows gives', () => {
    const spark = session(17);
    spark.sql(`CREATE TEMPORARY VIEW t AS
      SELECT id, id DIV 40 AS part, n, xxhash64(id) >> 20 AS l, n * 1.5 AS m, repeat(string(n), id % 4) AS s
      FROM (SELECT id, nullif(pmod(hash(id), 9), 0) AS n FROM range(100))`);
    const windowed = calls.map((call) => call.replace(/(, 6\))?$/, ' OVER w$1'));
    const combined = spark.sql(`SELECT id, ${windowed} FROM t
      WINDOW w AS (PARTITION BY part ORDER BY id ROWS BETWEEN ${bound(start)} AND ${bound(end)})`);
    const added = spark.sql(`SELECT owner, ${calls} FROM (
        SELECT a.id AS owner, b.* FROM t a JOIN t b ON a.part = b.part AND b.id - a.id BETWEEN ${start} AND ${end}
        ORDER BY b.id
      ) GROUP BY owner ORDER BY owner`);
    const [expected, actual] = [added, combined].map((df) => df.collect().map((row) => JSON.stringify([...row])));
    const owners = added.collect().map((row) => row.get(0));
    expect(owners.length).toBeGreaterThan(80);
    expect(owners.map((owner) => actual[owner])).toEqual(expected);
  });
});

test.each([5, 3000])('collect_list keeps the order of many rows in %i groups', (groups) => {
  const df = session().sql(`
    SELECT count(*), sum(size(ids)), bool_and(ids = array_sort(ids) AND forall(ids, id -> pmod(hash(id), ${groups}) = k))
    FROM (SELECT pmod(hash(id), ${groups}) AS k, collect_list(if(id % 9 = 0, NULL, id)) AS ids FROM range(450000) GROUP BY 1)`);
  expect(textRows(df)).toEqual([[`${groups}`, '400000', 'true']]);
});
