-- Thousands of numbers of every size, so that rows fall on both sides of each fast path. Results are summed as hashes.
CREATE TEMPORARY VIEW t AS SELECT
  id,
  nullif(xxhash64(id) >> int(id % 64), 3) AS a, nullif(xxhash64(id, 1) >> int(id div 64), 2) AS b,
  nullif(hash(id) >> int(id % 32), 3) AS i, nullif(hash(id, 1) >> int(id div 128), 2) AS j
  FROM range(4096);
CREATE TEMPORARY VIEW u AS SELECT
  id, a * 0.01 AS p, b * 0.0001 AS q, cast(i AS decimal(10, 0)) * 0.1 AS r, a / 1000 AS x, j / 200 AS y, string(j) AS s
  FROM t;
SELECT sum(hash(id, try_add(a, b))) AS plus, sum(hash(id, try_subtract(a, b))) AS minus, sum(hash(id, try_multiply(a, b))) AS times, sum(hash(id, try_mod(a, b))) AS rest, sum(hash(id, a div nullif(b, 0))) AS whole, sum(hash(id, pmod(a, nullif(b, 0)))) AS positive FROM t;
SELECT sum(hash(id, try_add(i, j))) AS plus, sum(hash(id, try_subtract(i, j))) AS minus, sum(hash(id, try_multiply(i, j))) AS times, sum(hash(id, try_mod(i, j))) AS rest, sum(hash(id, pmod(i, nullif(j, 0)))) AS positive FROM t;
SELECT sum(hash(id, a < b, a >= b, a = b, i <= j, i > 0, a < -1, a <=> b)) AS ordered, sum(hash(id, -a, abs(a), abs(j), a & b, a | 7, a << j, a >> j, a >>> j)) AS bits FROM t;
SELECT sum(hash(id, greatest(a, b, i), least(i, j), coalesce(a, b, 0), CASE WHEN i < j THEN a WHEN a < b THEN j END, if(i < 0, string(a), 'none'), a IN (0, -1, 5), round(a div 10, -3))) AS chosen FROM t;
SELECT sum(hash(id, p + q)) AS plus, sum(hash(id, r - p)) AS minus, sum(hash(id, try_multiply(p, q))) AS times, sum(hash(id, r * r)) AS square, sum(hash(id, try_divide(p, q))) AS ratio, sum(hash(id, try_mod(p, r))) AS rest, sum(hash(id, p < q, -p, abs(q), if(p < r, p, q), p IN (0, -0.01))) AS others FROM u;
SELECT sum(hash(id, round(x, 2), bround(x, 2), round(y, 2), bround(y, 2), round(float(y), 1))) AS doubles, sum(hash(id, floor(x), ceil(y), rint(y))) AS wholes, sum(hash(id, round(q, 3), bround(q, 3), floor(p), ceil(q, 1), round(r, -1))) AS decimals, sum(hash(id, s < '12', s = '-1', s IN ('0', '1', '-17'))) AS strings FROM u;

SET spark.sql.ansi.enabled = false;
SELECT sum(hash(id, a + b, a - b, a * b, a div b, a % b)) AS longs, sum(hash(id, i + j, i * j, pmod(i, j))) AS ints, sum(hash(id, tinyint(i) * tinyint(j), smallint(i) - smallint(j), pmod(tinyint(i), tinyint(j)))) AS narrow FROM t;
