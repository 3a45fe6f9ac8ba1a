SELECT cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval day) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval day to hour) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval day to minute) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval day to second) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval hour) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval hour to minute) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval hour to second) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval minute) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval minute to second) AS string),
  cast(cast({INTERVAL '-1 02:03:04.5' DAY TO SECOND} AS interval second) AS string);

SELECT cast({INTERVAL '-1-2' YEAR TO MONTH} AS interval year),
  cast({INTERVAL '-1-2' YEAR TO MONTH} AS interval month),
  cast({INTERVAL '-1-2' YEAR TO MONTH} AS int),
  cast({INTERVAL '-1-2' YEAR TO MONTH} AS decimal(4,1)),
  cast({INTERVAL '-1-2' YEAR TO MONTH} AS string);

SELECT cast({INTERVAL '1:02.55' MINUTE TO SECOND} AS tinyint),
  cast({INTERVAL '1:02.55' MINUTE TO SECOND} AS bigint),
  cast({INTERVAL '1:02.55' MINUTE TO SECOND} AS decimal(4,1));

SELECT cast({2} AS interval year),
  cast({14L} AS interval year to month),
  cast({1.5} AS interval year),
  cast({1.5} AS interval hour),
  cast({-1.0000005} AS interval second);

SELECT try_cast(v AS interval year) AS c0, try_cast(v AS interval month) AS c1, try_cast(v AS interval year to month) AS c2
FROM VALUES ('1'), ('-1-2'), ('+1-11'), ('1-12'), (' 3 '), ('x'), ('999999999999'), ("INTERVAL '1' YEAR"), ("interval -'-1-2' year to month"), ("INTERVAL '14' MONTH"), (NULL) AS t(v);

SELECT try_cast(v AS interval day) AS c0, try_cast(v AS interval day to hour) AS c1, try_cast(v AS interval day to minute) AS c2, try_cast(v AS interval day to second) AS c3, try_cast(v AS interval hour) AS c4, try_cast(v AS interval hour to minute) AS c5, try_cast(v AS interval hour to second) AS c6, try_cast(v AS interval minute) AS c7, try_cast(v AS interval minute to second) AS c8, try_cast(v AS interval second) AS c9
FROM VALUES ('1'), ('-1 2'), ('1 24'), ('1 2:3'), ('1 2:3:4.5'), ('25:30'), ('1:60'), ('1:2:3'), ('1:2.5'), ('1.5'), ('1.1234567891'), ('106751991'), (''), ("INTERVAL '1' DAY"), ("interval -'1:2' hour to minute"), ("INTERVAL '1.5' SECOND"), (NULL) AS t(v);

SELECT cast(cast(v AS interval) AS string) AS c
FROM VALUES ('1 day'), ('interval 1 year -2 months 3 weeks'), ('- 1.5 seconds'), ('1 millisecond 1 microsecond'), ('0 days'), ('1.5 days'), ('1'), ('day'), (''), (NULL) AS t(v);

SELECT cast({'x'} AS interval day);
SELECT cast({'x'} AS interval year);
SELECT cast({'1 25'} AS interval day to hour);
SELECT cast({'99999999999'} AS interval year);
SELECT cast({2147483647} AS interval year);
SELECT cast({INTERVAL 300 DAYS} AS tinyint);
SELECT cast({INTERVAL 300 DAYS} AS decimal(2,0));

SELECT INTERVAL 1 YEAR 2 MONTHS, INTERVAL 2 WEEKS, INTERVAL '1 day 2 hours', INTERVAL 1 MILLISECOND, INTERVAL -1.5 SECONDS, INTERVAL '100' HOUR, INTERVAL -'1 2:3' DAY TO MINUTE, INTERVAL '-178956970-8' YEAR TO MONTH;

SELECT INTERVAL '1 day 1 month';
SELECT INTERVAL '1-12' YEAR TO MONTH;
SELECT INTERVAL '1 25' DAY TO HOUR;
SELECT INTERVAL '1' DAY TO HOUR;
SELECT INTERVAL '1 dayz';
SELECT INTERVAL 1.5 DAY;
SELECT INTERVAL 'a' DAY;
SELECT INTERVAL 2147483647 DAY;
SELECT INTERVAL 2147483648 MONTH;
SELECT INTERVAL '';
SELECT INTERVAL '1';

-- @differs rows: Spark wraps around to a negative interval
SELECT try_cast('106751992' AS interval day);

SET spark.sql.ansi.enabled = false;

SELECT cast({'x'} AS interval day);
SELECT cast({2147483647} AS interval year);
SELECT cast({INTERVAL 300 DAYS} AS tinyint);
SELECT cast({INTERVAL 300 DAYS} AS decimal(2,0));
