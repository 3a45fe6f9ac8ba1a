CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 1, 3Y, 5, 4000000000L, 1.5D, 1.25, 'pear', true, DATE '2020-03-01', array(2, 1)),
  (2, 1, -7Y, NULL, -1L, -2.25D, -0.50, 'apple', false, DATE '1969-01-01', array(2)),
  (3, 2, NULL, 2147483647, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (4, 2, 100Y, 2147483647, -9000000000L, 8D, 99.99, 'é', true, DATE '2020-02-29', array(1, NULL)),
  (5, 1, 3Y, -4, 4000000000L, 0.5D, 1.25, '', NULL, NULL, array(2, 1)),
  (6, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (7, 2, 100Y, 9, 7L, 3D, 7.10, 'pears', true, DATE '2021-01-01', array())
  AS t(id, g, y, i, l, d, m, s, b, day, a);

SELECT min(y), max(y), min(i), max(i), min(l), max(l), min(d), max(float(d)), min(m), max(m), min(s), max(s), min(b), max(day), min(a), max(a), max(NULL) FROM t;
SELECT g, min(y), max(i), min(l), max(l), min(d), min(m), max(CAST(m AS decimal(30, 2))), min(s), max(s), max(binary(s)), min(timestamp(day)), max(struct(b, s)) FROM t GROUP BY g ORDER BY g;
SELECT min(i), max(l), min(s), max(a), first(s), last(a), max_by(s, i), bool_or(b) FROM t WHERE id < 0;
SELECT min(c), max(c) FROM VALUES (double('nan')), (1D), (double('inf')), (double('-inf')) AS v(c);
SELECT min(c), max(c) FROM VALUES (double('nan')), (NULL) AS v(c);
SELECT min(c), max(c) FROM VALUES (9223372036854775807L), (9223372036854775806L), (-9223372036854775807L), (-9223372036854775808L) AS v(c);
SELECT id % 3 AS g, max(repeat('a', id)), min(repeat('a', 40 - id)) FROM range(40) GROUP BY g ORDER BY g;
SELECT max(map(1, 1));
SELECT g, bool_and(b), every(b), bool_or(b), some(NOT b), any(b), bool_and('true'), bool_or(NULL) FROM t GROUP BY g ORDER BY g;
SELECT bool_and(i) FROM t;

SELECT g, min_by(s, d), max_by(a, d), max_by(id, s), min_by(map(id, s), l + id), max_by(id, struct(y, id)) FROM t GROUP BY g ORDER BY g;
SELECT max_by(id, 1), min_by(id, 1) FROM range(0, 5, 1, 1);
SELECT g, min_by(s, d, 2), max_by(i, d, 5) FROM t GROUP BY g ORDER BY g;
SELECT max_by(id, id % 101, 3) FROM range(101);
SELECT max_by(1, 1, 0);
SELECT max_by(id, id, i) FROM t;
SELECT min_by(1, map(1, 1));

SELECT g, first(y), first(y, true), first(s) IGNORE NULLS, first_value(a), last(b), last(b, true), last_value(day) IGNORE NULLS, any_value(l, true) FROM t GROUP BY g ORDER BY g;
SELECT sum(f), sum(z) FROM (SELECT first(id) AS f, last(id) AS z FROM range(0, 3000, 1, 1) GROUP BY id % 7);
SELECT first(i, 1) FROM t;
SELECT last(i, b) FROM t;

SELECT g, collect_list(i), array_agg(s), collect_list(a), collect_list(map(id, b)), collect_list(1), collect_list(y) RESPECT NULLS FROM t GROUP BY g ORDER BY g;
SELECT g, sort_array(collect_set(l)), sort_array(collect_set(s)), sort_array(collect_set(a)), sort_array(collect_set(y) RESPECT NULLS), sort_array(collect_list(DISTINCT m)) FROM t GROUP BY g ORDER BY g;
SELECT collect_list(i), collect_set(s), collect_list(NULL) FROM t WHERE id < 0;
SELECT sort_array(collect_set(c)) FROM VALUES (0D), (-0D), (double('nan')), (double('nan')) AS v(c);
SELECT collect_set(map(1, 1));
-- @differs rows: A set is in order of first appearance, not in that of Spark's hash table.
SELECT collect_set(3 - id) FROM range(3);

SELECT id, min(i) OVER w, max(l) OVER w, min(s) OVER w, max(a) OVER w, max_by(s, d) OVER w, min_by(id, d, 2) OVER w, first(s) OVER w, last(s, true) OVER w, collect_list(y) OVER w, sort_array(collect_set(y) OVER w) AS ys
  FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING) ORDER BY id;
SELECT id, max(s) OVER w, last(i) OVER w, first(y, true) OVER w, collect_list(s) OVER w, size(collect_set(l) OVER w) AS n
  FROM t WINDOW w AS (PARTITION BY g ORDER BY id) ORDER BY id;
SELECT id, first(s) OVER w, collect_list(id) OVER w FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) ORDER BY id;

SELECT g, listagg(s), listagg(s, ', '), string_agg(i, '-'), listagg(binary(s), x'00'), listagg(NULL), listagg(s, NULL) FROM t GROUP BY g ORDER BY g;
SELECT g, listagg(s, '|') WITHIN GROUP (ORDER BY s DESC) FROM t GROUP BY g ORDER BY g;
SELECT g, listagg(id) WITHIN GROUP (ORDER BY y NULLS LAST, -id) FROM t GROUP BY g ORDER BY g;
SELECT listagg(DISTINCT y, ' ') WITHIN GROUP (ORDER BY y DESC) FROM t;
SELECT string_agg(DISTINCT s) WITHIN GROUP (ORDER BY s) FROM t;
SELECT listagg(s) FROM t WHERE id < 0;
SELECT id, listagg(s, ',') OVER (ORDER BY id), listagg(id) WITHIN GROUP (ORDER BY id DESC) OVER (PARTITION BY g) FROM t ORDER BY id;
SELECT listagg(id) WITHIN GROUP (ORDER BY id DESC) OVER (ORDER BY id) FROM t;
SELECT listagg(DISTINCT id) WITHIN GROUP (ORDER BY -id) FROM t;
SELECT listagg(s, s) FROM t;
SELECT listagg(s, x'01') FROM t;
SELECT listagg(a) FROM t;
SELECT listagg(s) WITHIN GROUP (ORDER BY map(1, 1)) FROM t;

SELECT max(c), min(d), max_by(1, c), min_by(1, d) FROM VALUES (-9223372036854775808L, 9223372036854775807L) AS v(c, d);
SELECT min(c), max(c) FROM VALUES (2147483648L), (2147483647L), (4294967295L), (4294967296L), (-4294967296L), (-4294967297L) AS v(c);
SELECT min(c), max(c), min(unhex(c)), max(unhex(c)) FROM VALUES ('FFFFFFFF'), ('FFFFFFFF00'), ('00'), ('0000000000'), (''), ('7F'), ('80') AS v(c);
