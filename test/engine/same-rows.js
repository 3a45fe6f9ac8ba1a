// Queries that hold rows, over tables with nulls, repeated keys and nested values. Their rows must come in one order.
import { SparkSession } from 'flintframe';

const TABLES = {
  a: `SELECT id, if(id % 17 = 0, NULL, int(id * 7919 % 701)) AS k, if(id % 5 = 0, 3, id * 31 % 1009) AS skewed,
      if(id % 23 = 0, NULL, concat('clé-', repeat('x', id % 19), id * 13 % 911)) AS s, id * 2654435761 % 1000 / 8 AS d,
      cast(id % 977 / 7 AS decimal(20, 2)) AS m, if(id % 7 = 0, NULL, slice(array(id % 3, NULL, id % 2), 1, id % 4)) AS list,
      if(id % 11 = 0, NULL, named_struct('x', id % 9, 'tags', array(string(id % 4)))) AS box FROM range(3000)`,
  b: `SELECT id AS n, if(id % 29 = 0, NULL, int(id * 53 % 811)) AS j, if(id % 3 = 0, 3, id * 10000000019) AS wide,
      if(id % 31 = 0, NULL, concat('clé-', repeat('x', id % 19), id % 911)) AS t, map(id % 3, string(id)) AS pairs FROM range(1200)`,
};

const joins = (on) =>
  ['INNER', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI'].map((type) => `SELECT * FROM a ${type} JOIN b ON ${on}`);

export const QUERIES = [
  'SELECT * FROM a ORDER BY k DESC',
  'SELECT id, box FROM a ORDER BY s NULLS LAST, d DESC',
  'SELECT id FROM a ORDER BY list, box',
  'SELECT * FROM a ORDER BY skewed LIMIT 900',
  'SELECT s, count(*), sum(m), avg(m), min(box), max(d), count(DISTINCT k) FROM a GROUP BY s',
  'SELECT k, collect_list(box), collect_set(skewed), first(s), last(list, true), min_by(id, skewed), median(d) FROM a GROUP BY k',
  "SELECT list, box, d % 2, count(*) FILTER (WHERE k > 9), listagg(s, ','), sum(DISTINCT m) FROM a GROUP BY ALL",
  'SELECT count(DISTINCT s), collect_list(k), last(id), sum(m), mode(k) FROM a',
  'SELECT count(*), max(s), first(k) FROM a WHERE d < 0',
  'SELECT id * 1000, k * 5000, id * 999, skewed * 3000, box, list, count(*) FROM a WHERE id < 500 GROUP BY ALL',
  'SELECT DISTINCT k, box FROM a',
  'SELECT DISTINCT s, skewed FROM a LIMIT 2000',
  'SELECT n, count(*) FROM (SELECT s, count(*) AS n FROM a GROUP BY s) GROUP BY n',
  'SELECT e, max(s) FROM (SELECT s, explode(collect_list(k)) AS e FROM a GROUP BY s) GROUP BY e',
  'SELECT n, first(s) FROM (SELECT s, count(*) AS n FROM a GROUP BY s) GROUP BY n',
  'SELECT k, count(*) AS n FROM a GROUP BY k ORDER BY n',
  'SELECT k, sum(id) FROM a GROUP BY k UNION ALL SELECT j, n FROM b UNION ALL SELECT 1, 2',
  'SELECT k, s, count(*) FROM a GROUP BY ROLLUP(k, s)',
  'SELECT k FROM a INTERSECT ALL SELECT j FROM b',
  'SELECT id, rank() OVER w, lag(box) OVER w, sum(m) OVER w FROM a WINDOW w AS (PARTITION BY skewed ORDER BY k)',
  'SELECT id, row_number() OVER (ORDER BY k), count(*) OVER () FROM a',
  'SELECT s, row_number() OVER (PARTITION BY n % 3 ORDER BY n) FROM (SELECT s, count(*) AS n FROM a GROUP BY s)',
  'SELECT * FROM (SELECT id, rank() OVER (PARTITION BY k % 50 ORDER BY skewed) AS r FROM a) WHERE r <= 3',
  ...joins('k = j'),
  ...joins('s = t AND d > n % 50'),
  ...joins('skewed = wide AND id % 400 = 0'),
  ...joins('k <=> j AND id % 2 = n % 2'),
  ...joins('id BETWEEN n * 2 AND n * 2 + n % 4 AND id % 8 < 2 AND n % 4 > 1'),
  'SELECT id, k IN (SELECT j FROM b WHERE n > id AND n < 200), (SELECT max(t) FROM b WHERE j = k) FROM a',
  'SELECT id, (SELECT pairs FROM b WHERE n = id) FROM a',
  'SELECT * FROM b WHERE n < 40 AND EXISTS (SELECT * FROM a WHERE k = j AND id > n)',
  'SELECT n, EXISTS (SELECT * FROM a WHERE s = t) FROM b WHERE n < 90',
  'SELECT * FROM (SELECT k, max(s) FROM a GROUP BY k) JOIN (SELECT j, t, count(*) FROM b GROUP BY ALL) ON k = j',
  'SELECT x.id, y.id, n FROM a x JOIN a y ON x.id = y.skewed + 1 JOIN b ON y.k = j WHERE n < 99',
  'WITH c AS (SELECT s, count(*) AS n, max(k) AS k FROM a GROUP BY s) SELECT * FROM c x JOIN c y ON x.k = y.n + 600',
  'SELECT id, rand(7) < 0.5 FROM (SELECT min(id) AS id FROM a GROUP BY s)',
];

export function sessionWith(settings) {
  const spark = SparkSession.builder.config({ 'flintframe.batchSize': 128, ...settings }).create();
  for (const [name, text] of Object.entries(TABLES)) spark.sql(text).createTempView(name);
  return spark;
}

/** It streams, since a collected result counts against the budget. */
export const linesOf = (spark, query) =>
  Array.from(spark.sql(`SELECT to_json(struct(*)) FROM (${query})`).toLocalIterator(), ([line]) => line);
