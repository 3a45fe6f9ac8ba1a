-- @always @unordered
CREATE TEMPORARY VIEW t AS VALUES (1, 10, 'x'), (1, 20, 'y'), (2, NULL, 'x'), (NULL, 5, NULL) AS t(a, b, c);
CREATE TEMPORARY VIEW u AS VALUES (1, 10), (1, 3), (3, 7), (NULL, 5) AS u(a, d);

FROM t |> WHERE a = 1 |> SELECT b + 1 AS p, c |> ORDER BY p DESC |> LIMIT 1;
TABLE t |> EXTEND a + 1 AS p, p * 2 |> SET b = b + 1, b = b * 2 |> DROP c;
FROM t |> AS v |> JOIN u ON v.a = u.a |> SELECT v.b, d;
FROM t |> AGGREGATE sum(b) AS s, count(*) GROUP BY a + 1 AS k, c |> WHERE s > 5;
-- @differs GROUP BY takes no places after |> AGGREGATE
FROM t |> AGGREGATE sum(b) GROUP BY 3;
FROM t |> AGGREGATE GROUP BY a;
FROM t |> AGGREGATE max(b);
-- @differs Spark refuses this query, which is answered here
FROM t |> AGGREGATE b GROUP BY b;
FROM t |> SELECT sum(b);
FROM t |> SELECT a |> WHERE b > 1;
FROM t |> SELECT DISTINCT a |> UNION ALL SELECT 7 |> EXCEPT (SELECT 1);
FROM t |> SET nope = 1;
FROM t |> DROP nope;
FROM t |> SET a = 0 |> SELECT t.a, a;
FROM t |> PIVOT (sum(b) FOR c IN ('x', 'y'));
FROM u |> UNPIVOT (v FOR k IN (a, d));
FROM t |> SELECT rank() OVER w AS r WINDOW w AS (ORDER BY b);
