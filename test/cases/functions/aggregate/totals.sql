CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 1, 3Y, 5, 4000000000L, 1.5D, 1.25, 'pear', true, DATE '2020-03-01', array(2, 1)),
  (2, 1, -7Y, NULL, -1L, -2.25D, -0.50, 'apple', false, DATE '1969-01-01', array(2)),
  (3, 2, NULL, 2147483647, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (4, 2, 100Y, 2147483647, -9000000000L, 8D, 99.99, 'é', true, DATE '2020-02-29', array(1, NULL)),
  (5, 1, 3Y, -4, 4000000000L, 0.5D, 1.25, '', NULL, NULL, array(2, 1)),
  (6, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (7, 2, 100Y, 9, 7L, 3D, 7.10, 'pears', true, DATE '2021-01-01', array())
  AS t(id, g, y, i, l, d, m, s, b, day, a);

SELECT count(*), count(1), count(NULL), count(i), count(i, l), count(DISTINCT l), count(DISTINCT y, s), count(a), count_if(b) FROM t;
SELECT g, count(*), count(i, l), count_if(b), count(DISTINCT y), regr_count(i, d) FROM t GROUP BY g ORDER BY g;
SELECT count(*), count(i), count_if(b), sum(i), sum(d), sum(m), avg(i), avg(m) FROM t WHERE id < 0;
SELECT count() FROM t;
SELECT count_if(i) FROM t;
SELECT sum(y), sum(i), sum(l), sum(d), sum(m), sum(float(d)), sum(DISTINCT l), sum(1), sum('2.5'), sum(NULL) FROM t;
SELECT g, sum(y), sum(i), sum(l), sum(d), sum(m), sum(CAST(l AS decimal(30, 5))), try_sum(i) FROM t GROUP BY g ORDER BY g;
SELECT avg(y), avg(i), mean(l), avg(d), avg(m), avg(DISTINCT m), try_avg(i), avg(NULL) FROM t;
SELECT g, avg(y), avg(l), avg(d), avg(m), avg(CAST(-m AS decimal(38, 20))), regr_avgx(i, m), regr_avgy(i, m) FROM t GROUP BY g ORDER BY g;
SELECT sum(timestamp(day)), avg(timestamp(day)), try_sum(timestamp(day)), try_avg(timestamp(day)) FROM t;
SELECT avg(TIMESTAMP_NTZ '2020-01-01');
SELECT sum(b) FROM t;
SELECT avg(day) FROM t;
SELECT sum(s) FROM t;

SELECT sum(c) FROM VALUES (9223372036854775806L), (1L) AS v(c);
SELECT sum(c) FROM VALUES (-9223372036854775807L), (-1L) AS v(c);
SELECT sum(c) FROM VALUES (9223372036854775807L), (1L) AS v(c);
SELECT sum(c) FROM VALUES (-9223372036854775808L), (-1L) AS v(c);
SELECT try_sum(c), try_avg(c) FROM VALUES (9223372036854775807L), (1L) AS v(c);
-- @differs Only the final total has to fit, where Spark checks each step.
SELECT try_sum(c) FROM (SELECT explode(array(9223372036854775807L, 1L, -1L)) AS c);
SELECT sum(c) FROM VALUES (99999999999999999999999999999999999999BD), (1BD) AS v(c);
SELECT avg(c) FROM VALUES (99999999999999999999999999999999999999BD) AS v(c);
SELECT try_sum(c), try_avg(c) FROM VALUES (99999999999999999999999999999999999999BD), (1BD) AS v(c);
SELECT sum(c), avg(c) FROM VALUES (double('inf')), (double('-inf')) AS v(c);

SELECT sum(ym), avg(ym), sum(dt), avg(dt), avg(-ym) FROM VALUES
  (INTERVAL 1 MONTH, INTERVAL 1 DAY), (INTERVAL 2 MONTH, INTERVAL -4 DAY), (NULL, NULL) AS v(ym, dt);
SELECT sum(c) FROM VALUES (INTERVAL '2147483647' MONTH), (INTERVAL '1' MONTH) AS v(c);
SELECT avg(c) FROM VALUES (INTERVAL '106751991' DAY), (INTERVAL '1' DAY) AS v(c);
SELECT try_sum(c), try_avg(c) FROM VALUES (INTERVAL '106751991' DAY), (INTERVAL '1' DAY) AS v(c);

SELECT g, bit_and(y), bit_or(i), bit_xor(l), bit_and(l), bit_xor(DISTINCT y), bit_or(NULL) FROM t GROUP BY g ORDER BY g;
SELECT bit_and(d) FROM t;

SELECT id, count(i) OVER w, sum(i) OVER w, sum(l) OVER w, sum(d) OVER w, avg(m) OVER w, bit_xor(l) OVER w FROM t
  WINDOW w AS (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING) ORDER BY id;

SET spark.sql.ansi.enabled = false;
SELECT sum(c), try_sum(c) FROM VALUES (9223372036854775807L), (2L) AS v(c);
SELECT sum(c), avg(c) FROM VALUES (99999999999999999999999999999999999999BD), (1BD) AS v(c);
SELECT sum(s) FROM t;
