SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9
FROM VALUES (true), (false), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (0Y), (-128Y), (127Y), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (1), (-7), (100), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (0), (128), (-32769), (2147483647), (-2147483648), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (5L), (-5L), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (4294967296L), (-4294967297L), (9007199254740991L), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (9223372036854775807L), (-9223372036854775808L), (9007199254740993L), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (1.9D), (-1.9D), (-0.0D), (0.005D), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (127.9D), (-128.9D), (3e9D), (-3e9D), (1e-7D), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (9.223372036854775807e18D), (1e300D), (double('nan')), (double('-inf')), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (0.1F), (-2.5F), (16777216F), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (1.005), (-1.995), (0.000), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (999.995), (-128.999), (12345678901234567890.123), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (0.00000001), (0.00000000), (NULL) AS t(v);
SELECT try_cast(v AS boolean) AS c0, try_cast(v AS tinyint) AS c1, try_cast(v AS smallint) AS c2, try_cast(v AS int) AS c3, try_cast(v AS bigint) AS c4, try_cast(v AS float) AS c5, try_cast(v AS double) AS c6, try_cast(v AS decimal(5,2)) AS c7, try_cast(v AS decimal(38,10)) AS c8, try_cast(v AS string) AS c9, try_cast(v AS timestamp) AS c10
FROM VALUES (12BD), (-300BD), (NULL) AS t(v);
SELECT try_cast(v AS tinyint) AS c0, try_cast(v AS smallint) AS c1, try_cast(v AS int) AS c2, try_cast(v AS bigint) AS c3, try_cast(v AS float) AS c4, try_cast(v AS double) AS c5, try_cast(v AS decimal(5,2)) AS c6, try_cast(v AS decimal(38,10)) AS c7, try_cast(v AS string) AS c8, try_cast(v AS timestamp) AS c9
FROM VALUES (timestamp'1970-01-01 00:00:01.5'), (timestamp'1969-12-31 23:59:59.5'), (timestamp'2040-01-01'), (NULL) AS t(v);

SELECT cast({1} AS bigint),
  cast({-1L} AS int),
  cast({1.5D} AS decimal(3,0)),
  cast({3} AS decimal(10,2)),
  cast({1.25} AS double),
  cast({true} AS int),
  cast({127} AS tinyint),
  cast({0.1F} AS double);

SELECT cast({128} AS tinyint);
SELECT cast({2147483648L} AS int);
SELECT cast({double('nan')} AS int);
SELECT cast({1e19D} AS bigint);
SELECT cast({100} AS decimal(3,1));
SELECT cast({99.95} AS decimal(3,1));
SELECT cast({double('nan')} AS decimal(3,1));
SELECT cast({double('inf')} AS timestamp);
SELECT cast({1e300D} AS timestamp);
SELECT cast({timestamp'2040-01-01'} AS int);
SELECT cast({1e10BD} AS int);

SELECT int({'1'}), bigint({1}), tinyint({1}), smallint({1}), float({1}), double({1}), decimal({1.5}), boolean({1}), string({1}), binary({'a'}), date({'2020-01-01'}), timestamp({'2020-01-01'});
SELECT int(1, 2);

SET spark.sql.ansi.enabled = false;

SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (true), (false), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (0Y), (-128Y), (127Y), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (1), (-7), (100), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (0), (128), (-32769), (2147483647), (-2147483648), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (5L), (-5L), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (4294967296L), (-4294967297L), (9007199254740991L), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (9223372036854775807L), (-9223372036854775808L), (9007199254740993L), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (1.9D), (-1.9D), (-0.0D), (0.005D), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (127.9D), (-128.9D), (3e9D), (-3e9D), (1e-7D), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (9.223372036854775807e18D), (1e300D), (double('nan')), (double('-inf')), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (0.1F), (-2.5F), (16777216F), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (1.005), (-1.995), (0.000), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (999.995), (-128.999), (12345678901234567890.123), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (0.00000001), (0.00000000), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (12BD), (-300BD), (NULL) AS t(v);
SELECT cast(v AS boolean) AS c0, cast(v AS tinyint) AS c1, cast(v AS smallint) AS c2, cast(v AS int) AS c3, cast(v AS bigint) AS c4, cast(v AS float) AS c5, cast(v AS double) AS c6, cast(v AS decimal(5,2)) AS c7, cast(v AS decimal(38,10)) AS c8, cast(v AS string) AS c9, cast(v AS timestamp) AS c10
FROM VALUES (timestamp'1970-01-01 00:00:01.5'), (timestamp'1969-12-31 23:59:59.5'), (timestamp'2040-01-01'), (NULL) AS t(v);

SELECT cast({1} AS binary), cast({-2L} AS binary), cast({1Y} AS binary), cast({date'2020-01-01'} AS int), cast({date'2020-01-01'} AS boolean);
