-- @always @unordered
CREATE TEMPORARY VIEW t AS VALUES (1, 10, 'x'), (1, 20, 'y'), (2, NULL, 'x'), (NULL, 5, NULL) AS t(a, b, c);
CREATE TEMPORARY VIEW u AS VALUES (1, 10), (1, 3), (3, 7), (NULL, 5) AS u(a, d);

SELECT cast(cast(a AS string) AS int) FROM t;
SELECT cast(s.b AS string) FROM (SELECT struct(1 b) s);
SELECT s.b, s['b'], (s).b, s.B, r.b, r[0].b, m.k, m['k'], struct(1 z).z FROM (SELECT struct(1 b) s, array(struct(1 b)) r, map('k', 1) m);
SELECT int(s.b), cast(s['b'] AS string), try_cast(s.b AS int) FROM (SELECT struct(1 b) s);
SELECT cast(cast(s.b AS string) AS int), cast(int(a) AS string) FROM (SELECT 1 a, struct(1 b) s);
SELECT struct(s.b), struct(*), array(s.*), (s.b, 1) FROM (SELECT struct(1 b) s);
-- @differs Spark refuses this query, which is answered here
SELECT NULL IS UNKNOWN, true IS NOT UNKNOWN, 'true' IS UNKNOWN, 'true' IS TRUE;
SELECT 1 IS TRUE;
SELECT 1 FROM t WHERE 'true';
SELECT 1 FROM t JOIN u ON NULL;
SELECT 1 FROM t HAVING NULL;
SELECT 1 union;
SELECT 1 join, 2 on, 3 lateral, 4 where, 5 having, 6 for;
SELECT * FROM t.é;
SELECT é FROM t;
SELECT a AS p, p + 1 AS q FROM t GROUP BY a, q;
SELECT a AS p, p + 1 AS q FROM t GROUP BY a ORDER BY q;
-- @differs Spark refuses this query, which is answered here
SELECT a AS p, (SELECT max(d) FROM u WHERE d > p) FROM t;
SELECT a AS p, p IN (SELECT a FROM u) FROM t;
SELECT a AS p, sum(b) s FROM t GROUP BY a ORDER BY max(p);
SELECT sum(b) s FROM t GROUP BY a HAVING max(s) > 1;
SELECT sum(b) s FROM t GROUP BY a ORDER BY max(s);
-- @differs Spark refuses this query, which is answered here
SELECT a AS p, p + sum(b) s, rank() OVER (ORDER BY a) FROM t GROUP BY a HAVING a > 0;
SELECT a AS p, rank() OVER (ORDER BY b), sum(p) OVER () FROM t;
SELECT 1 AS p, transform(array(1), x -> x + p);
SELECT named_struct('x', 1) AS p, p.x, p.x + 1, p;
SELECT count(DISTINCT uuid()), max(monotonically_increasing_id()) > 0 FROM t;
SELECT sum(rand(1)) OVER () > 0 FROM t;
SELECT a, count(*), grouping(a) FROM t GROUP BY a WITH ROLLUP ORDER BY grouping_id(), 1;
-- @differs Spark refuses this query, which is answered here
SELECT a, a + 1, sum(a) FROM t GROUP BY CUBE (a, c) HAVING grouping(c) = 1;
-- @differs names: LIKE ANY and LIKE ALL are named as the tests that they stand for
SELECT a BETWEEN 1 AND 2, a NOT BETWEEN 1 AND 2, c LIKE ANY ('x%', 'y'), c NOT LIKE ALL ('x%', 'y'), c ILIKE ANY ('X'), a IS DISTINCT FROM 1 FROM t;
SELECT CASE a WHEN 1 THEN 2 END, c LIKE 'a' ESCAPE '/', c RLIKE 'a', !true, - - a, a DIV 2 FROM t;
SELECT sum(b) OVER (ORDER BY a ROWS 1 PRECEDING), sum(b) OVER (ORDER BY a DESC RANGE BETWEEN 1 FOLLOWING AND 2 FOLLOWING) FROM t WHERE b <> 20;
SELECT lag(b) OVER (ORDER BY b ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM t;
SELECT sum(sum(b) OVER ()) OVER () FROM t;
SELECT sum(b) OVER (ORDER BY rank() OVER (ORDER BY b)) FROM t;
SELECT sum(b) OVER (ORDER BY a ROWS BETWEEN CURRENT ROW AND 1 PRECEDING) FROM t;
SELECT sum(b) OVER (ORDER BY a ROWS a PRECEDING) FROM t;
SELECT sum(b) FILTER (WHERE a = 1) OVER () FROM t;
-- @differs Spark refuses this query, which is answered here
SELECT a FROM t WINDOW w AS (ORDER BY b) ORDER BY rank() OVER w LIMIT 1;
SELECT * FROM t ORDER BY b LIMIT 2 OFFSET 2147483647;
SELECT * FROM t TABLESAMPLE (101 PERCENT);
SELECT * FROM t TABLESAMPLE (-1 PERCENT);
SELECT * FROM t TABLESAMPLE (10M);
SELECT * FROM t, LATERAL (SELECT t.*) v;
SELECT * FROM t, LATERAL (SELECT a + 1, count(*) FROM u WHERE d = b GROUP BY 1);
SELECT * FROM t, LATERAL u;
SELECT * FROM t, LATERAL VALUES (a);
SELECT * FROM t UNPIVOT (v FOR k IN (a, b)) x PIVOT (max(v) FOR k IN ('a'));
-- @differs there is no TIME type
SELECT current_time IS NULL, current_schema(), current_catalog();
SELECT * EXCEPT (a, b, c) FROM t;
-- @differs Spark refuses this query, which is answered here
SELECT count(* EXCEPT (a, c)), coalesce(* EXCEPT (c)) FROM t GROUP BY 2;
SELECT a FROM t WHERE 1 IN (* EXCEPT (c));
SELECT cast(* AS int) FROM (SELECT 1);
SELECT * AS x FROM t;
-- @differs Spark refuses this query, which is answered here
SELECT * IS NULL FROM (SELECT 1);
SELECT 1 FROM t GROUP BY *;
SELECT 1 FROM t ORDER BY *;
