CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 1, 3Y, 5, 4000000000L, 1.5D, 1.25, 'pear', true, DATE '2020-03-01', array(2, 1)),
  (2, 1, -7Y, NULL, -1L, -2.25D, -0.50, 'apple', false, DATE '1969-01-01', array(2)),
  (3, 2, NULL, 2147483647, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (4, 2, 100Y, 2147483647, -9000000000L, 8D, 99.99, 'é', true, DATE '2020-02-29', array(1, NULL)),
  (5, 1, 3Y, -4, 4000000000L, 0.5D, 1.25, '', NULL, NULL, array(2, 1)),
  (6, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (7, 2, 100Y, 9, 7L, 3D, 7.10, 'pears', true, DATE '2021-01-01', array())
  AS t(id, g, y, i, l, d, m, s, b, day, a);

SELECT id, row_number() OVER (ORDER BY y, id), rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w, rank(id) OVER w FROM t WINDOW w AS (ORDER BY y) ORDER BY id;
SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w FROM t WINDOW w AS (PARTITION BY g ORDER BY l DESC) ORDER BY id;
SELECT id, ntile() OVER w, ntile(2) OVER w, ntile(3) OVER w, ntile(5) OVER w, ntile(100) OVER w, ntile(2) OVER (PARTITION BY g ORDER BY id) FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
SELECT row_number() OVER w, lag(s) OVER w, nth_value(s, 1) OVER w FROM t WHERE id < 0 WINDOW w AS (ORDER BY id);
SELECT row_number(1) OVER (ORDER BY id) FROM t;
SELECT ntile(0) OVER (ORDER BY id) FROM t;
SELECT ntile(2L) OVER (ORDER BY id) FROM t;
SELECT ntile(NULL) OVER (ORDER BY id) FROM t;
SELECT ntile(id) OVER (ORDER BY id) FROM t;

SELECT id, lag(s) OVER w, lead(a) OVER w, lag(s, 2, 'none') OVER w, lead(i, 1, -id) OVER w, lag(i, -1) OVER w, lead(i, 0) OVER w, lag(id, 1, 2.5) OVER w, lead(id, 2147483647) OVER w FROM t WINDOW w AS (PARTITION BY g ORDER BY id) ORDER BY id;
SELECT id, lag(y) IGNORE NULLS OVER w, lead(y) IGNORE NULLS OVER w, lag(b, 2, false) IGNORE NULLS OVER w, lead(s, 2) IGNORE NULLS OVER w, lag(y, 0) IGNORE NULLS OVER w, lag(y) RESPECT NULLS OVER w FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
SELECT id, lag(y) IGNORE NULLS OVER w, lead(b) IGNORE NULLS OVER w FROM t WINDOW w AS (PARTITION BY g ORDER BY id) ORDER BY id;
SELECT id, lag(id, 1 + 1) OVER w, lead(id, 1 + 1) OVER w FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
SELECT lag(NULL, 1, 2) OVER (ORDER BY id) FROM t;
SELECT lag(id, id) OVER (ORDER BY id) FROM t;
SELECT lag(id, 1, 'a') OVER (ORDER BY id) FROM t;
SELECT lag(id, 1, a) OVER (ORDER BY id) FROM t;
SELECT lag(y, 1, NULL, true) OVER (ORDER BY id) FROM t;

SELECT id, nth_value(s, 1) OVER w, nth_value(y, 3) OVER w, nth_value(y, 3) IGNORE NULLS OVER w, nth_value(a, 9) OVER w FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
SELECT id, nth_value(s, 2) OVER w, nth_value(s, 2) IGNORE NULLS OVER w FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 3 FOLLOWING) ORDER BY id;
SELECT id, nth_value(id, 2) OVER w, nth_value(y, 1, true) OVER w FROM t WINDOW w AS (PARTITION BY g ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) ORDER BY id;
SELECT nth_value(id, 2L) OVER (ORDER BY id) FROM t;
SELECT nth_value(id, 0) OVER (ORDER BY id) FROM t;
SELECT nth_value(id, id) OVER (ORDER BY id) FROM t;
