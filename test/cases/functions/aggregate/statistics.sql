CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 1, 3Y, 5, 4000000000L, 1.5D, 1.25, 'pear', true, DATE '2020-03-01', array(2, 1)),
  (2, 1, -7Y, NULL, -1L, -2.25D, -0.50, 'apple', false, DATE '1969-01-01', array(2)),
  (3, 2, NULL, 2147483647, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (4, 2, 100Y, 2147483647, -9000000000L, 8D, 99.99, 'é', true, DATE '2020-02-29', array(1, NULL)),
  (5, 1, 3Y, -4, 4000000000L, 0.5D, 1.25, '', NULL, NULL, array(2, 1)),
  (6, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (7, 2, 100Y, 9, 7L, 3D, 7.10, 'pears', true, DATE '2021-01-01', array())
  AS t(id, g, y, i, l, d, m, s, b, day, a);

-- @always @approx 1e-9
SELECT var_samp(d), variance(y), var_pop(m), stddev(l), std(d), stddev_samp('1'), stddev_pop(d), skewness(d), kurtosis(d), stddev(DISTINCT y) FROM t;
SELECT g, var_samp(y), var_pop(y), stddev(d), skewness(y), kurtosis(y) FROM t GROUP BY g ORDER BY g;
SELECT var_samp(d), var_pop(d), skewness(d), kurtosis(d), corr(d, i), covar_samp(d, i), covar_pop(d, i), regr_sxy(d, i), regr_slope(d, i) FROM t WHERE id = 1;
SELECT var_pop(d), kurtosis(d), corr(d, i), covar_pop(d, i), regr_sxx(d, i), regr_r2(d, i) FROM t WHERE id < 0;
SELECT stddev(c), corr(c, c) FROM VALUES (1D), (double('nan')) AS v(c);
SELECT stddev(b) FROM t;
SELECT g, corr(d, m), covar_pop(d, m), covar_samp(d, y), regr_slope(d, m), regr_intercept(d, m), regr_r2(d, m), regr_r2(y, d), regr_r2(d, y), regr_sxx(d, m), regr_syy(d, m), regr_sxy(d, m) FROM t GROUP BY g ORDER BY g;
SELECT id, stddev(x) OVER w, skewness(x) OVER w, kurtosis(x) OVER w, corr(x, id) OVER w, regr_intercept(x, id) OVER w
  FROM (SELECT id, id * id * id % 23 + id * id AS x FROM range(20)) WINDOW w AS (ORDER BY id ROWS BETWEEN 9 PRECEDING AND 3 FOLLOWING) ORDER BY id;
-- @always

SELECT g, median(y), median(m), percentile(d, 0.3), percentile(l, array(0, 0.25, 1)), percentile(d, 0.5, id), percentile(d, array()), percentile(DISTINCT y, '0.5') FROM t GROUP BY g ORDER BY g;
SELECT median(d), percentile(d, array(0.5)), percentile_approx(d, 0.5), mode(s), approx_count_distinct(s), histogram_numeric(d, 2) FROM t WHERE id < 0;
SELECT percentile(d, 0.5, 0), percentile(d, 0.5, NULL), percentile(d, 0.4, id % 2), median(NULL) FROM t;
SELECT median(ym), percentile(dt, array(0.3)), percentile_disc(0.5) WITHIN GROUP (ORDER BY dt), percentile_approx(ym, 0.5) FROM VALUES
  (INTERVAL 1 MONTH, INTERVAL 1 DAY), (INTERVAL 2 MONTH, INTERVAL -4 DAY), (NULL, NULL) AS v(ym, dt);
SELECT median(c), percentile(c, 1) FROM VALUES (double('nan')), (1D), (2D) AS v(c);
SELECT g, percentile_cont(0.3) WITHIN GROUP (ORDER BY d), percentile_cont(0.3) WITHIN GROUP (ORDER BY d DESC), percentile_disc(array(0, 0.34, 1)) WITHIN GROUP (ORDER BY m), percentile_disc(0.5) WITHIN GROUP (ORDER BY l DESC) FROM t GROUP BY g ORDER BY g;
SELECT id, median(d) OVER (PARTITION BY g), percentile(d, 0.5) OVER (ORDER BY id), mode(y, true) OVER (ORDER BY id ROWS 2 PRECEDING), approx_count_distinct(s) OVER (ORDER BY id) FROM t ORDER BY id;
SELECT median(d) OVER (ORDER BY id) FROM t;
SELECT percentile(d, 1.1) FROM t;
SELECT percentile(d, NULL) FROM t;
SELECT percentile(d, d) FROM t;
SELECT percentile(d, array(0.1, NULL)) FROM t;
SELECT percentile(d, 0.5, -1) FROM t;
SELECT percentile(d, 0.5, 1.5) FROM t;
SELECT percentile(b, 0.5) FROM t;
SELECT percentile_cont(0.5) FROM t;
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY d, i) FROM t;
SELECT percentile_disc(DISTINCT 0.5) WITHIN GROUP (ORDER BY d) FROM t;
SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY b) FROM t;

SELECT g, percentile_approx(y, 0.5), approx_percentile(m, array(0, 0.5, 1)), percentile_approx(day, 0.5), percentile_approx(timestamp(day), 0.9), percentile_approx(float(d), 0.4, 100) FROM t GROUP BY g ORDER BY g;
SELECT percentile_approx(id * 7919 % 1009, array(0.01, 0.1, 0.33, 0.5, 0.77, 0.99), 10), percentile_approx(id, array(0.2, 0.5), 37), percentile_approx(id, 0.5, 1) FROM range(0, 1000, 1, 1);
SELECT percentile_approx(id * 7919 % 100003, array(0.001, 0.25, 0.5, 0.9)), percentile_approx(id * 7919 % 100003, array(0.25, 0.5), 100) FROM range(0, 120000, 1, 1);
SELECT percentile_approx(d, 0.5, 0) FROM t;
SELECT percentile_approx(d, 0.5, NULL) FROM t;

SELECT g, mode(y), mode(l), mode(s, true), mode(a, true), mode() WITHIN GROUP (ORDER BY d), mode() WITHIN GROUP (ORDER BY s DESC) FROM t GROUP BY g ORDER BY g;
SELECT mode(id), mode(int(id) - 5), mode(concat('key', id)), mode(id + 0.5D), mode(float(id)), mode(date_add(DATE '2020-01-01', int(id))), mode(map(1, 2)) FROM range(9);
SELECT mode(DISTINCT y) FROM t;
SELECT mode() FROM t;
SELECT mode(y) WITHIN GROUP (ORDER BY y) FROM t;
SELECT mode(y, b) FROM t;
SELECT mode(y, NULL) FROM t;
SELECT mode(y, 'true') FROM t;

SELECT g, approx_count_distinct(s), approx_count_distinct(a), approx_count_distinct(m, 0.01), approx_count_distinct(NULL) FROM t GROUP BY g ORDER BY g;
SELECT approx_count_distinct(id), approx_count_distinct(string(id)), approx_count_distinct(id / 3, 0.02D) FROM range(300);
SELECT approx_count_distinct(id), approx_count_distinct(string(id), 0.1), approx_count_distinct(id, 0.39) FROM range(5000);
-- @differs rows: Middling counts are corrected by a formula, not by Spark's tables.
SELECT approx_count_distinct(id), approx_count_distinct(id % 600), approx_count_distinct(id % 1000) FROM range(2000);
SELECT approx_count_distinct(1, 0.5);
SELECT approx_count_distinct(1, 1);

SELECT histogram_numeric(id, 3), histogram_numeric(id * id / 4, 4), histogram_numeric(id % 2, 5), histogram_numeric(date_add(DATE '2020-01-01', int(id)), 2) FROM range(0, 12, 1, 1);
SELECT histogram_numeric(d, 1) FROM t;
