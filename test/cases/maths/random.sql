SELECT rand(0), rand(42L), random(-7), rand(NULL), rand(1 + 1), uuid(5), uuid(-4294967297L) FROM range(0, 5, 1, 1);
-- @approx
SELECT randn(0), randn(42L) FROM range(0, 5, 1, 1);
SELECT uniform(10, 20, 0), uniform(-5Y, 5S, 1), uniform(0, 10L, 2), uniform(0, 1F, 3), uniform(0D, 1F, 4), uniform(0, 9.99, 5), uniform(0.5, 10.25, 6), uniform(20, 10, 7) FROM range(0, 5, 1, 1);
-- @differs nullability: Spark says that these cannot be null, and then gives null
SELECT uniform(NULL, 1, 0), uniform(0, cast(NULL AS int), 0), uniform(0, 10, NULL);
-- @volatile
SELECT rand(), random(), randn(), uuid(), uniform(1, 5);
SELECT count(DISTINCT u), min(r) >= 0, max(r) < 1 FROM (SELECT uuid() AS u, rand() AS r FROM range(1000));
SELECT rand(id) FROM range(1);
SELECT rand(1.5);
SELECT rand('1');
SELECT uniform(id, 10, 0) FROM range(1);
SELECT uniform('1', 10, 0);
SELECT uniform(1);
