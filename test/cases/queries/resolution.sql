-- @always @unordered
CREATE TEMPORARY VIEW t AS VALUES (1, 10, 'x'), (1, 20, 'y'), (2, NULL, 'x'), (NULL, 5, NULL) AS t(a, b, c);
CREATE TEMPORARY VIEW u AS VALUES (1, 10), (1, 3), (3, 7), (NULL, 5) AS u(a, d);

SELECT a + 1 AS p, p * 2, p + 1 AS q, q FROM t;
-- @differs Spark refuses this query, which is answered here
SELECT 1 AS p, explode(array(p));
SELECT a AS p, sum(b) AS s, s + p FROM t GROUP BY a HAVING s > 1;
SELECT a AS p, p + 1 AS q FROM t GROUP BY p, q;
SELECT a AS p, p + 1 AS q, count(*) FROM t GROUP BY ALL;
SELECT a AS p, p + 1 AS q FROM t GROUP BY 1, 2;
SELECT b AS p, sum(b) OVER (PARTITION BY p) FROM t;
SELECT sum(b) AS s, s + sum(sum(b)) OVER () FROM t;
-- @differs Spark refuses this query, which is answered here
SELECT a AS p, (SELECT p) FROM t;
SELECT a AS p, b AS p FROM t GROUP BY p;
SELECT a, a FROM t GROUP BY a HAVING a > 1;
SELECT a + 1 FROM t GROUP BY a + 1 HAVING a + 1 > 2;
SELECT sum(b) AS b FROM t GROUP BY a HAVING b > 5;
SELECT a AS p FROM t GROUP BY a HAVING max(p) > 1;
SELECT 1 FROM t HAVING true;
SELECT a FROM t HAVING a > 1;
SELECT DISTINCT a FROM t ORDER BY b;
SELECT DISTINCT a + 1 FROM t ORDER BY a + 1;
SELECT DISTINCT t.a FROM t ORDER BY t.a;
SELECT a FROM t ORDER BY count(*);
-- @differs Spark refuses this query, which is answered here
SELECT a FROM t GROUP BY a ORDER BY rank() OVER (ORDER BY sum(b));
SELECT a FROM t UNION SELECT a FROM u ORDER BY t.a;
SELECT a FROM t GROUP BY rank() OVER (ORDER BY a);
SELECT count(*) FROM t GROUP BY ();
SELECT count(*) FROM t GROUP BY (a, c);
SELECT count(*) FROM t WHERE false GROUP BY GROUPING SETS ((), ());
SELECT count(*) FROM t WHERE false GROUP BY ROLLUP (a);
SELECT sum(rand(1)) > 0 FROM t;
SELECT a FROM t GROUP BY 1 ORDER BY -1;
SELECT t.* FROM t JOIN u USING (a);
SELECT u.*, a FROM t FULL JOIN u USING (a);
SELECT * FROM t NATURAL SEMI JOIN u;
SELECT * FROM (t JOIN u USING (a)) j WHERE j.d > 3;
SELECT * FROM t JOIN u USING (a, a);
SELECT * FROM t, u JOIN u v ON t.a = v.a AND u.d = 3;
SELECT 1 one, 2 order, 3 left, 4 full, 5 select, 6 end;
SELECT 1 AS from, 2 AS `a``b`, 3 AS 1a;
SELECT 1 AS é;
SELECT 1 AS a-b;
SELECT * FROM a-b;
SELECT * FROM t AS left;
-- @differs Spark refuses this query, which is answered here
SELECT IDENTIFIER('a'), IDENTIFIER('t').b, IDENTIFIER('ab' || 's')(-1) FROM IDENTIFIER('t');
SELECT 1 AS IDENTIFIER('x');
-- @differs IDENTIFIER takes only literals, parameters and their concatenation
SELECT IDENTIFIER(lower('A')) FROM t;
SELECT IDENTIFIER(1);
SELECT IDENTIFIER(NULL);
SELECT position('a' IN 'ba'), substr('abc' FROM 2), substr('abc', 2);
SELECT struct(s.*) FROM (SELECT struct(1 b) s);
SELECT cast(cast(a AS string) AS int), cast(s.b AS string), s.b, s['b'], (s).b FROM (SELECT 1 a, struct(1 b) s);
SELECT from_csv('1', 'a InvalidType');
SELECT 1 IN (*), 1 FROM u;
SELECT * FROM VALUES (1 AS a, 2 AS b);
SELECT * FROM VALUES (named_struct('a', 1, 'b', 2));
SELECT * FROM VALUES (1, DEFAULT);
-- @differs Spark refuses this query, which is answered here
SELECT 1 IS UNKNOWN;
SELECT 1 WHERE NULL;
SELECT /*+ BROADCAST(t) */ a FROM t;
WITH w AS (SELECT 1), v AS (WITH w AS (SELECT 2) SELECT * FROM w) SELECT * FROM v, w;
WITH w AS (SELECT nope) SELECT 1;
WITH RECURSIVE r(n) MAX RECURSION LEVEL 3 AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 9) SELECT * FROM r;
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT * FROM r LIMIT 5;
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 3 UNION ALL SELECT 9) SELECT * FROM r;
-- @differs refused under another condition
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT max(n) FROM r) SELECT * FROM r;
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT x.n FROM r x, r y) SELECT * FROM r;
WITH RECURSIVE r(n) AS (WITH s AS (SELECT 1) SELECT * FROM s UNION ALL SELECT n + 1 FROM r WHERE n < 3) SELECT * FROM r;
-- @differs refused under another condition
SELECT * FROM explode(TABLE(t));
-- @differs refused under another condition
SELECT * FROM range(TABLE t);
