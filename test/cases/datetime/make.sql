SET spark.sql.session.timeZone = America/Los_Angeles;

SELECT make_date({2024}, {2}, {29}), make_date({-44}, {'3'}, {15L}), make_date(NULL, 13, 1);

SELECT make_timestamp({2021}, {3}, {14}, {2}, {30}, {1.5}),
  try_make_timestamp({2021}, {3}, {14}, {2}, {30}, {1.5}),
  make_timestamp_ltz({2021}, {3}, {14}, {2}, {30}, {1.5}),
  try_make_timestamp_ltz({2021}, {3}, {14}, {2}, {30}, {1.5}),
  make_timestamp_ntz({2021}, {3}, {14}, {2}, {30}, {1.5}),
  try_make_timestamp_ntz({2021}, {3}, {14}, {2}, {30}, {1.5});

SELECT make_timestamp(2020, 12, 31, 23, 59, {60}, {'CET'}),
  try_make_timestamp(2020, 12, 31, 23, 59, {60}, {'CET'}),
  make_timestamp_ltz(2020, 12, 31, 23, 59, {60}, {'CET'}),
  try_make_timestamp_ltz(2020, 12, 31, 23, 59, {60}, {'CET'});

SELECT try_make_timestamp(2020, {2}, 30, 0, 0, 0),
  try_make_timestamp_ltz(2020, {2}, 30, 0, 0, 0),
  try_make_timestamp_ntz(2020, {2}, 30, 0, 0, 0);

SELECT make_date({2023}, 2, 29);
SELECT make_date(9999999, 1, 1);
SELECT make_timestamp(2020, 1, 1, {24}, 0, 0);
SELECT make_timestamp(2020, 1, 1, 0, 0, {60.5});
SELECT make_timestamp(2020, 1, 1, 0, 0, -1);
SELECT make_timestamp(2020, 1, 1, 0, 0, 0, 'x');
SELECT try_make_timestamp(2020, 1, 1, 0, 0, 0, 'x');
SELECT try_make_timestamp(2020, 1, 1, 0, 0, 60.5);
SELECT make_timestamp(300000, 1, 1, 0, 0, 0);
SELECT make_timestamp(2020, 1, 1, 0);
SELECT make_timestamp_ntz(2020, 1, 1, 0, 0, 0, 'UTC');
SELECT make_timestamp({date'2020-01-01'}), try_make_timestamp({'2020-01-01'});
SELECT make_timestamp(1);
SELECT make_timestamp_ltz(date'2020-01-01');
SELECT make_timestamp_ntz(date'2020-01-01');
SELECT make_timestamp(date'2020-01-01', 1);
SELECT make_timestamp(date'2020-01-01', NULL);
SELECT try_make_timestamp(date'2020-01-01', NULL);
SELECT make_timestamp_ltz(date'2020-01-01', NULL);
SELECT try_make_timestamp_ltz(date'2020-01-01', NULL);
SELECT make_timestamp_ntz(date'2020-01-01', NULL);
SELECT try_make_timestamp_ntz(date'2020-01-01', NULL);

SELECT make_ym_interval(), make_ym_interval({1}), make_ym_interval({1}, {-14}), make_dt_interval(), make_dt_interval({1}, {25}), make_dt_interval({-1}, {2}, {3}, {4.000005});

SELECT cast(make_interval() AS string),
  cast(make_interval({1}, {2}) AS string),
  cast(make_interval({1}, {-14}, {1}, {1}, {25}, {-1}, {0.5}) AS string),
  cast(try_make_interval({1}) AS string),
  cast(try_make_interval({2147483647}) AS string),
  cast(make_interval(0, 0, 0, 0, 0, 0, {-0.5}) AS string);

SELECT make_ym_interval(2147483647, 1);
SELECT make_dt_interval(2147483647);
SELECT cast(make_interval(2147483647) AS string);
SELECT cast(try_make_interval() AS string);

SELECT timestamp_seconds({1}), timestamp_seconds({-1.5}), timestamp_seconds({1.0000005D}), timestamp_seconds({double('nan')}), timestamp_millis({-1}), timestamp_micros({1L}), date_from_unix_date({-1}), date_from_unix_date({'1'}), timestamp_seconds(NULL), timestamp_millis(NULL);

SELECT timestamp_seconds(9223372036854775807L);
SELECT timestamp_seconds(0.1234567);
SELECT timestamp_seconds('1');
SELECT timestamp_millis('1');
SELECT timestamp_micros(1.5);
SELECT unix_seconds('2020-01-01');
SELECT unix_seconds(timestamp_ntz'2020-01-01');
SELECT unix_millis(date'2020-01-01');
SELECT unix_date('2020-01-01');
SELECT unix_date(timestamp'2020-01-01');

SET spark.sql.ansi.enabled = false;

SELECT make_date({2023}, 2, 29), make_timestamp(2020, 1, 1, {24}, 0, 0), make_date(2020, 1, 1), cast(make_interval(2147483647) AS string);
