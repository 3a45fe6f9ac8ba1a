-- @always @unordered
CREATE TEMPORARY VIEW t AS VALUES (1, 10, 'x'), (1, 20, 'y'), (2, NULL, 'x'), (NULL, 5, NULL) AS t(a, b, c);
CREATE TEMPORARY VIEW u AS VALUES (1, 10), (1, 3), (3, 7), (NULL, 5) AS u(a, d);

SELECT a, a IN (SELECT a FROM u) i, a NOT IN (SELECT a FROM u) n FROM t;
SELECT a FROM t WHERE (a IN (SELECT a FROM u)) IS NULL;
SELECT a FROM t WHERE a NOT IN (SELECT a FROM u) OR b = 5;
SELECT a FROM t WHERE a IN (SELECT a FROM u WHERE d < b ORDER BY d LIMIT 1 OFFSET 1);
SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.a = t.a LIMIT 1 OFFSET 1);
SELECT a, (SELECT sum(d) FROM (SELECT d FROM u WHERE u.a = t.a UNION ALL SELECT d FROM u WHERE d < b)) FROM t;
SELECT a, (SELECT count(*) FROM (SELECT d FROM u WHERE u.a = t.a INTERSECT SELECT b)) FROM t;
SELECT a, (SELECT count(*) FROM u WHERE u.a = t.a GROUP BY u.a) FROM t;
SELECT a, (SELECT count(*) FROM u WHERE u.a = t.a GROUP BY d) FROM t;
SELECT a FROM t WHERE a IN (SELECT rank() OVER (ORDER BY d) FROM u WHERE d <= b);
SELECT a FROM t WHERE a IN (SELECT sum(d) OVER (PARTITION BY b) FROM u);
SELECT a FROM t WHERE EXISTS (SELECT max(b + d) FROM u);
SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u GROUP BY b);
SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u ORDER BY b);
-- @differs refused under another condition
SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u HAVING max(b) > 1);
SELECT a FROM t GROUP BY a HAVING EXISTS (SELECT 1 FROM u WHERE d = min(b));
SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u WHERE EXISTS (SELECT 1 WHERE b = d));
SELECT a, b FROM t ORDER BY (SELECT max(d) FROM u WHERE u.a = t.a), b;
SELECT a, b FROM t ORDER BY a IN (SELECT a FROM u), b;
SELECT a, (SELECT max(d) FROM u WHERE d = b) FROM t GROUP BY a;
SELECT sum(if(a IN (SELECT a FROM u), 1, 0)), count(*) FILTER (WHERE EXISTS (SELECT 1 FROM u WHERE d = b)) FROM t;
SELECT * FROM t LEFT JOIN u ON t.a = u.a AND EXISTS (SELECT 1 FROM u v WHERE v.d = t.b);
SELECT * FROM t FULL JOIN u ON t.a NOT IN (SELECT a FROM u v WHERE v.d > 4);
SELECT * FROM t LEFT JOIN u ON t.a IN (SELECT a FROM u v WHERE v.d = u.d);
SELECT * FROM t LEFT JOIN u ON t.b + u.d IN (SELECT d + 10 FROM u v);
SELECT a FROM t WHERE (a, b) NOT IN (SELECT * FROM u);
SELECT a FROM t WHERE (a, b) IN (SELECT (a, d) FROM u);
SELECT a FROM t WHERE struct(a, b) IN (SELECT struct(a, d) FROM u);
-- @differs Spark refuses this query, which is answered here
SELECT a FROM t WHERE named_struct('a', a, 'b', b) IN (SELECT * FROM u);
SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u RIGHT JOIN (SELECT * FROM u WHERE d = b) v ON u.a = v.a);
SELECT a, (SELECT explode(array(a))) FROM t;
SELECT a FROM t LIMIT (SELECT 1);
SELECT a FROM t WHERE EXISTS (WITH w AS (SELECT * FROM u WHERE d = b) SELECT * FROM w);
SELECT (SELECT a FROM VALUES (t.a) v(a)) FROM t;
VALUES ((SELECT 1));
-- @differs a subquery without an alias has no name
SELECT * FROM (SELECT a FROM u) WHERE __auto_generated_subquery_name.a = 1;
