SELECT array({1}, {2L}, {3.5}), array({'a'}, NULL), array({array(1)}, {array(2L, 3L)}), array({1}, {'2'}), array(), array(NULL);
SELECT array(1, true);
SELECT map({'a'}, 1);
SELECT map('a', {1}, 'b', {2L}), map(1, {array(1)}), map(array(1), {'x'}, array(2), NULL), map();
SELECT map_keys(map(-0.0D * (id + 1), 1)) FROM range(1);
-- @differs rows: Spark turns a key of -0.0 into 0.0 only where it folds constants
SELECT map_keys(map(-0.0D, 1));
SELECT map(k, 1, k + 1, 2) FROM VALUES (1), (2), (5) AS t(k);
SELECT map(k, 1, 2, 2) FROM VALUES (1), (2), (5) AS t(k);
SELECT map('a', {1}, 'a', 2);
SELECT map(0.0D, 1, -0.0D, 2);
SELECT map(1);
SELECT map(1, 1, true, 2);
SELECT map(1, 1, 2, true);
SELECT map(map(1, 2), 1);
SELECT struct(1, 'a' AS b, array(2)), struct(), named_struct(), named_struct('a', 1, 'b' || 'c', NULL, 'a', 2);
SELECT named_struct('x', {1}, 'y', {array('a')});
SELECT struct(a, s.b, s['b'], r[0], r.c, m.k, m['k'], a AS z, cast(a AS array<bigint>), t.a)
FROM (SELECT array(1) a, named_struct('b', array(2)) s, array(named_struct('c', 1)) r, map('k', 1) m) t;
SELECT named_struct('a');
SELECT named_struct(1, 1);
SELECT named_struct(cast(NULL AS string), 1);
SELECT named_struct(n, 1) FROM VALUES ('a') AS t(n);

SELECT size({array(1, NULL)}), size({array()}), cardinality({map(1, 2)}), array_size({array(1)}), size(NULL), array_size(NULL);
SELECT size('a');
SELECT array_size(map(1, 2));

SELECT sequence({1}, {5}), sequence({5}, {1}), sequence({1}, {8}, {3}), sequence({8}, {1}, {-3}), sequence({1}, {1}, {0});
SELECT sequence({126Y}, {127Y}), sequence({1S}, {3L}), sequence({1}, {'3'}), sequence(1, NULL), sequence({-2147483648}, {2147483647}, {2147483647});
SELECT sequence({4294967294L}, {4294967298L}), sequence({2L}, {-2L}), sequence({-9223372036854775807L}, {9223372036854775807L}, {9223372036854775807L});
SELECT sequence({1}, {5}, {-1});
SELECT sequence({1L}, {5L}, {0L});
SELECT sequence(1, 2147483647);
SELECT sequence(1.0, 3);
SELECT sequence(NULL, NULL);
SELECT sequence(DATE '2020-01-01', DATE '2020-01-04', 1);
SELECT sequence({DATE '2020-02-28'}, {DATE '2020-03-01'}), sequence({DATE '2020-01-03'}, {DATE '2020-01-01'}),
  sequence({DATE '2020-01-31'}, {DATE '2020-04-30'}, {INTERVAL 1 MONTH}), sequence({DATE '2020-01-01'}, {DATE '2020-01-04'}, {INTERVAL 36 HOURS}),
  sequence({DATE '2020-03-31'}, {DATE '2020-01-01'}, {INTERVAL -1 MONTH}), sequence({DATE '2020-01-01'}, {DATE '2020-01-20'}, make_interval(0, 0, 1));
SELECT sequence(DATE '2020-01-01', DATE '2020-01-02', INTERVAL 12 HOURS);
SELECT sequence(DATE '2020-01-01', DATE '2020-01-04', INTERVAL -1 DAY);
SET spark.sql.session.timeZone = America/Los_Angeles;
SELECT sequence({TIMESTAMP '2020-03-07 12:00:00'}, {TIMESTAMP '2020-03-09 12:00:00'}),
  sequence({TIMESTAMP '2020-03-08 01:00:00'}, {TIMESTAMP '2020-03-08 04:00:00'}, {INTERVAL 1 HOUR}),
  sequence({TIMESTAMP '2020-03-07 12:00:00'}, {TIMESTAMP '2020-03-10 12:00:00'}, {INTERVAL 25 HOURS}),
  sequence({TIMESTAMP_NTZ '2020-03-08 01:00:00'}, {TIMESTAMP_NTZ '2020-03-08 03:00:00'}, {INTERVAL 1 HOUR}),
  sequence({TIMESTAMP '2020-01-31'}, {TIMESTAMP '2020-05-01'}, make_interval(0, 1, 0, 1, 1)),
  sequence({DATE '2020-01-01'}, {TIMESTAMP '2020-01-02'}), sequence({TIMESTAMP '2020-01-01'}, {TIMESTAMP '2020-01-01'}, INTERVAL 0 DAYS);

SELECT stack(2, a, b, a + 1) FROM VALUES (1, 'x'), (NULL, 'y'), (3, NULL) AS t(a, b);
SELECT stack(3, array(a), NULL) FROM VALUES (1), (2), (3) AS t(a);
SELECT stack(2, NULL, NULL, 1, NULL);
SELECT stack(0, 1);
SELECT stack(1L, 1);
SELECT stack(2, 1, 1L);
SELECT stack(1);
SELECT stack(n, 1) FROM VALUES (1) AS t(n);

SET spark.sql.mapKeyDedupPolicy = LAST_WIN;
SELECT map('a', {1}, 'b', {2}, 'a', {3}), map_concat({map(1, 'a', 2, 'b')}, {map(3, 'c', 1, 'd')}), str_to_map({'a:1,b:2,a:3'}),
  map_from_arrays({array(1, 1, 1)}, {array(1, 2, 3)}), transform_keys({map(1, 1, 2, 2, 3, 3)}, (k, v) -> k % 2);
SET spark.sql.ansi.enabled = false;
SELECT size({array(1)}), cardinality({map()}), array_size({array(1)}), array({1}, {'a'});
