-- @always @unordered
CREATE TEMPORARY VIEW t AS VALUES (1, 10, 'x'), (1, 20, 'y'), (2, NULL, 'x'), (NULL, 5, NULL) AS t(a, b, c);
CREATE TEMPORARY VIEW u AS VALUES (1, 10), (1, 3), (3, 7), (NULL, 5) AS u(a, d);

SELECT a, b FROM t QUALIFY row_number() OVER (PARTITION BY a ORDER BY b) = 1;
SELECT a, rank() OVER (ORDER BY b) r FROM t QUALIFY r > 1 AND c = 'x';
-- @differs Spark refuses this query, which is answered here
SELECT a, rank() OVER (ORDER BY b) b FROM t QUALIFY b = 10;
SELECT a, sum(b) s FROM t GROUP BY a HAVING a > 0 QUALIFY rank() OVER (ORDER BY s DESC) = 1;
SELECT a FROM t GROUP BY a QUALIFY rank() OVER (ORDER BY sum(b) DESC) = 1;
SELECT a, rank() OVER (ORDER BY a) r FROM t GROUP BY a QUALIFY sum(b) > 5;
SELECT a FROM t GROUP BY a QUALIFY rank() OVER (ORDER BY b) = 1;
SELECT DISTINCT a FROM t WINDOW w AS (ORDER BY b) QUALIFY rank() OVER w > 1 ORDER BY a;
SELECT a FROM t QUALIFY a > 1;
SELECT a qualify FROM t qualify;
