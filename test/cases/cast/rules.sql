SELECT cast(1 AS date);
SELECT cast(date'2020-01-01' AS int);
SELECT cast(date'2020-01-01' AS boolean);
SELECT cast(1 AS binary);
SELECT cast(1.5 AS binary);
SELECT cast(true AS timestamp);
SELECT cast(timestamp'2020-01-01' AS boolean);
SELECT cast(timestamp_ntz'2020-01-01' AS bigint);
SELECT cast(1 AS timestamp_ntz);
SELECT cast(X'01' AS int);
SELECT cast(1.5D AS interval day);
SELECT cast(INTERVAL 1 DAY AS double);
SELECT cast(INTERVAL 1 DAY AS interval year);
SELECT cast(array(1) AS int);
SELECT cast(1 AS array<int>);
SELECT cast('a' AS array<int>);
SELECT cast(array(1) AS array<date>);
SELECT cast(array(1) AS array<binary>);
SELECT cast(struct(1, 2) AS struct<a: int>);
SELECT cast(map(1, 1) AS array<int>);
SELECT cast(1 AS void);
SELECT cast(struct(1) AS variant);
SELECT cast(INTERVAL 1 DAY AS variant);
SELECT cast(parse_json('1') AS interval day);

SELECT try_cast(1 AS date);
SELECT try_cast(1 AS binary);
SELECT try_cast(true AS timestamp);
SELECT try_cast(map('1', 1) AS map<int, int>);
SELECT try_cast(array(1) AS array<binary>);

SELECT cast(NULL AS string),
  cast(true AS string),
  cast(1 AS string),
  cast(1.5 AS string),
  cast(1.5D AS string),
  cast('1' AS string),
  cast(X'01' AS string),
  cast(date'2020-01-01' AS string),
  cast(timestamp'2020-01-01' AS string),
  cast(timestamp_ntz'2020-01-01' AS string),
  cast(INTERVAL 1 YEAR AS string),
  cast(INTERVAL 1 DAY AS string),
  cast(array(1) AS string),
  cast(map(1, 1) AS string),
  cast(struct(1) AS string);

SELECT try_cast(NULL AS string),
  try_cast(true AS string),
  try_cast(1 AS string),
  try_cast(1.5 AS string),
  try_cast(1.5D AS string),
  try_cast('1' AS string),
  try_cast(X'01' AS string),
  try_cast(date'2020-01-01' AS string),
  try_cast(timestamp'2020-01-01' AS string),
  try_cast(timestamp_ntz'2020-01-01' AS string),
  try_cast(INTERVAL 1 YEAR AS string),
  try_cast(INTERVAL 1 DAY AS string),
  try_cast(array(1) AS string),
  try_cast(map(1, 1) AS string),
  try_cast(struct(1) AS string);

SELECT cast(1 AS bigint), try_cast(1 AS bigint), try_cast(1L AS int), cast(1.5 AS int), cast(1 AS decimal(10,0)), cast(1 AS decimal(9,0)), cast(date'2020-01-01' AS timestamp), cast(date'2020-01-01' AS timestamp_ntz), cast(timestamp_ntz'2020-01-01' AS date), try_cast(date'2020-01-01' AS timestamp), try_cast(1.5 AS double), try_cast(1L AS timestamp);

SELECT cast({array('1', NULL)} AS array<int>), cast({map('1', array(1.9))} AS map<int, array<int>>), cast({named_struct('a', 1, 'b', '2')} AS struct<x: string, y: double>), cast({array(struct(1), NULL)} AS array<struct<z: bigint>>), cast(array() AS array<date>), cast(NULL AS map<int, int>);

SELECT try_cast({array('1', 'x')} AS array<int>), try_cast({struct(300, 'x')} AS struct<a: tinyint, b: date>), try_cast({map(1, 'x')} AS map<bigint, int>);
SELECT try_cast(map(300, 1) AS map<tinyint, int>) IS NULL;
SELECT cast({array('1', 'x')} AS array<int>);

SELECT cast({1} AS variant), cast({array(1.5, NULL)} AS variant), cast({'a'} AS variant), cast({parse_json('1')} AS bigint), cast({parse_json('"a"')} AS string), cast({parse_json('{"a": [1, "2"]}')} AS struct<a: array<int>>), try_cast({parse_json('"a"')} AS int), cast({array(parse_json('null'), parse_json('2'))} AS array<int>), cast({array(parse_json('"a"'))} AS string), cast({array(1)} AS array<variant>);
SELECT cast({parse_json('"a"')} AS int);

SET spark.sql.ansi.enabled = false;

SELECT cast(1 AS date);
SELECT cast(map('1', 1) AS map<int, int>);
SELECT cast(array('x') AS array<int>);
