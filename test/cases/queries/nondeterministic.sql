-- A seeded function is drawn once a row, in the order in which the rows come, wherever it stands.
SELECT id FROM range(60) ORDER BY rand(1) LIMIT 3;
SELECT id FROM (SELECT * FROM range(8) ORDER BY rand(1)) WHERE id > 3;
SELECT id FROM range(60) ORDER BY id % 2, shuffle(array(1, 2, 3), 5), id LIMIT 5;

SELECT id, row_number() OVER (ORDER BY rand(1)) a, rank() OVER (ORDER BY rand(1)) b FROM range(6);
-- @unordered
SELECT id, row_number() OVER (ORDER BY rand(1)) a, rank() OVER (ORDER BY rand(2)) b FROM range(6);
SELECT id, sum(rand(1)) OVER (PARTITION BY id % 3 ORDER BY id DESC) FROM range(9);
SELECT id, lag(rand(1)) OVER (ORDER BY id DESC) FROM range(4);
SELECT id, lag(double(id), 1, rand(1)) OVER (PARTITION BY id % 2 ORDER BY id DESC) FROM range(4);
SELECT id, nth_value(rand(1), 2) OVER (ORDER BY id DESC) FROM range(4);
SELECT id, count(*) OVER (PARTITION BY int(rand(1) * 2)) FROM range(6);
SELECT id, count(*) OVER (ORDER BY rand(1) RANGE BETWEEN 0.2 PRECEDING AND 0.2 FOLLOWING) FROM range(8);
SELECT id, rand(1), row_number() OVER (ORDER BY id DESC), monotonically_increasing_id() FROM range(4);
SELECT id, rand(1) + row_number() OVER (ORDER BY id DESC) FROM range(4);
SELECT * FROM (SELECT k, id, row_number() OVER (PARTITION BY k ORDER BY rand(1)) FROM (SELECT id, id % 2 k FROM range(8)))
WHERE k = 1;
SELECT id FROM range(6) QUALIFY row_number() OVER (ORDER BY rand(1)) <= 2;

SELECT rand(1) < 0.5 k, count(*) FROM range(40) GROUP BY rand(1) < 0.5 ORDER BY 1;
SELECT * FROM (SELECT k, count(*) n FROM (SELECT id % 4 k FROM range(40)) GROUP BY k, rand(1) < 0.5) WHERE k = 3 ORDER BY n;

SELECT string(int(rand(1) * 3)) LIKE ANY ('0', '1') AS found FROM range(12);
SELECT CASE int(rand(1) * 3) WHEN 0 THEN 'a' WHEN 1 THEN 'b' WHEN 2 THEN 'c' END FROM range(12);
SELECT aggregate(sequence(1, id + 1), 0D, (a, x) -> a + rand(1)) FROM range(5);
SELECT try_divide(INTERVAL '6' DAY, int(rand(1) * 3)) AS part FROM range(8);
SELECT exists(sequence(1, 4), x -> rand(1) < 0.3), forall(sequence(1, 4), x -> rand(1) > 0.3) FROM range(10);

SELECT id, (SELECT rand(1)) FROM range(3);
SELECT k, (SELECT rand(1) + a.k) AS r FROM (SELECT id % 2 k FROM range(4)) a;
SELECT id, (SELECT count(*) FROM range(10) b WHERE b.id < a.r * 10) n FROM (SELECT id, rand(1) r FROM range(4)) a;
SELECT * FROM range(4) a JOIN range(4) b ON a.id = b.id AND rand(1) < 0.5 AND a.id IN (SELECT 1);
SELECT count(*) FILTER (WHERE rand(1) < 0.5 AND id IN (SELECT 1)) FROM range(4);

-- Without a seed, one is chosen when the query is analyzed.
WITH t AS (SELECT shuffle(sequence(1, 20)) r, randstr(9) s, uuid() u FROM range(3))
SELECT count(*) FROM t a JOIN t b USING (r, s, u);
