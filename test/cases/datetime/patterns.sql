SET spark.sql.session.timeZone = America/Los_Angeles;

SELECT date_format(v, "G GGGG y yy yyy yyyy") AS c0, date_format(v, "y yy yyyy yyyyyy") AS c1, date_format(v, "Q QQ QQQ QQQQ q qqq qqqq") AS c2, date_format(v, "M MM MMM MMMM L LLL LLLL") AS c3, date_format(v, "d dd D DD DDD E EEEE F") AS c4, date_format(v, "a h hh H HH k K m mm s ss") AS c5, date_format(v, "S SSS SSSSSSSSS") AS c6, date_format(v, "VV z zzzz O OOOO") AS c7, date_format(v, "X XX XXX XXXX XXXXX") AS c8, date_format(v, "x xx xxx Z ZZZZ ZZZZZ") AS c9, date_format(v, "[HH[:mm]] 'o''clock' '' é") AS c10, date_format(v, "") AS c11
FROM VALUES (timestamp'2024-02-29 13:45:30.123456'), (timestamp'1969-12-31 23:59:59.999999'), (timestamp'2021-03-14 02:30:00'), (timestamp'2021-11-07 01:30:00'), (timestamp'2021-11-07 01:30:00-08:00'), (timestamp'1800-01-01 00:00:01'), (timestamp'2500-07-01 12:00:00'), (timestamp'-0044-03-15'), (timestamp'+12345-06-07'), (NULL) AS t(v);

SELECT date_format({'2020-02-03'}, {'d/M'}), date_format({timestamp_ntz'2020-02-03 04:05'}, {'HH XXX'}), from_unixtime({0}), from_unixtime({'86400'}, {'yyyy D'}), from_unixtime({1.9D});

SELECT date_format(date'2020-01-01', "YYYY");
SELECT date_format(date'2020-01-01', "u");
SELECT date_format(date'2020-01-01', "e");
SELECT date_format(date'2020-01-01', "A");
SELECT date_format(date'2020-01-01', "B");
SELECT date_format(date'2020-01-01', "ddd");
SELECT date_format(date'2020-01-01', "qqqqq");
SELECT date_format(date'2020-01-01', "MMMMM");
SELECT date_format(date'2020-01-01', "yyyyyyy");
SELECT date_format(date'2020-01-01', "aa");
SELECT date_format(date'2020-01-01', "b");
SELECT date_format(date'2020-01-01', "V");
SELECT date_format(date'2020-01-01', "OO");
SELECT date_format(date'2020-01-01', "HHH");
SELECT date_format(date'2020-01-01', "SSSSSSSSSS");
SELECT date_format(date'2020-01-01', "'a");
SELECT date_format(date'2020-01-01', "y]");
SELECT date_format(date'2020-01-01', "#");

SELECT try_to_timestamp('1', 'E');
SELECT try_to_timestamp('1', 'Q');
SELECT try_to_timestamp('1', 'F');

SELECT date_format(NULL, 'YYYY');

SELECT v, p, try_to_timestamp(v, p), try_to_date(v, p)
FROM VALUES
  ("2020-02-03", "yyyy-MM-dd"),
  ("2020-2-3", "yyyy-MM-dd"),
  ("2020-2-3", "y-M-d"),
  ("20200203", "yyyyMMdd"),
  ("200203", "yyMMdd"),
  ("20200203040506", "yyyyMMddHHmmss"),
  ("20200203040506789", "yyyyMMddHHmmssSSS"),
  ("2020-02-30", "yyyy-MM-dd"),
  ("2020-02-03 x", "yyyy-MM-dd"),
  (" 2020", "yyyy"),
  ("99", "yy"),
  ("1", "yy"),
  ("12345", "yyyy"),
  ("+12345", "yyyy"),
  ("+2020", "yyyy"),
  ("-0044", "yyyy"),
  ("-1", "y"),
  ("44 BC", "y G"),
  ("0 AD", "y G"),
  ("3 FEB 2020", "d MMM y"),
  ("3 February 2020", "d MMM y"),
  ("3 february 2020", "d MMMM y"),
  ("366", "D"),
  ("2020 366", "y D"),
  ("9", "DD"),
  ("02 031", "MM DDD"),
  ("12 AM", "h a"),
  ("12 pm", "h a"),
  ("12", "h"),
  ("0 AM", "h a"),
  ("PM", "a"),
  ("13 AM", "H a"),
  ("24", "k"),
  ("24", "H"),
  ("11 PM", "K a"),
  ("5.12", "s.SSS"),
  ("5.1234", "s.SSS"),
  ("5.123456789", "s.SSSSSSSSS"),
  ("60", "ss"),
  ("10", "HH[:mm]"),
  ("10:20", "HH[:mm]"),
  ("10:", "HH[:mm]"),
  ("10 11", "HH HH"),
  ("10Z", "HHX"),
  ("10+01", "HHX"),
  ("10+0130", "HHX"),
  ("10+01:30", "HHXXX"),
  ("10+0130", "HHXXX"),
  ("10Z", "HHx"),
  ("10+00", "HHx"),
  ("10-0800", "HHZ"),
  ("10+19", "HHX"),
  ("10 GMT+8", "HH O"),
  ("10 GMT+08:00", "HH ZZZZ"),
  ("10 Asia/Tokyo", "HH VV"),
  ("10 +01:00", "HH VV"),
  ("10 UTC", "HH z"),
  ("10 EDT", "HH z"),
  ("10 CET", "HH z"),
  ("10 GMT+01:00", "HH z"),
  ("10 Pacific Standard Time", "HH zzzz"),
  ("10 XYZ", "HH z"),
  ("2020t10", "yyyy'T'HH"),
  ("", "")
AS t(v, p);

SELECT to_date({'2020-02-03 04:05:06'}),
  try_to_date({'2020-02-03 04:05:06'}),
  to_timestamp({'2020-02-03 04:05:06'}),
  try_to_timestamp({'2020-02-03 04:05:06'}),
  to_timestamp_ltz({'2020-02-03 04:05:06'}),
  to_timestamp_ntz({'2020-02-03 04:05:06'}),
  unix_timestamp({'2020-02-03 04:05:06'}),
  to_unix_timestamp({'2020-02-03 04:05:06'});

SELECT to_date({'3.2.2020'}, {'d.M.y'}),
  try_to_date({'3.2.2020'}, {'d.M.y'}),
  to_timestamp({'3.2.2020'}, {'d.M.y'}),
  try_to_timestamp({'3.2.2020'}, {'d.M.y'}),
  to_timestamp_ltz({'3.2.2020'}, {'d.M.y'}),
  to_timestamp_ntz({'3.2.2020'}, {'d.M.y'}),
  unix_timestamp({'3.2.2020'}, {'d.M.y'}),
  to_unix_timestamp({'3.2.2020'}, {'d.M.y'});

SELECT to_date({date'2020-02-03'}, 'y'),
  to_timestamp({date'2020-02-03'}, 'y'),
  to_timestamp_ntz({date'2020-02-03'}, 'y'),
  unix_timestamp({date'2020-02-03'}, 'y');

SELECT to_date({timestamp'1969-02-03 23:00:00.5'}, 'y'),
  to_timestamp({timestamp'1969-02-03 23:00:00.5'}, 'y'),
  to_timestamp_ntz({timestamp'1969-02-03 23:00:00.5'}, 'y'),
  unix_timestamp({timestamp'1969-02-03 23:00:00.5'}, 'y');

SELECT to_date({timestamp_ntz'2020-02-03 04:05'}, 'y'),
  to_timestamp({timestamp_ntz'2020-02-03 04:05'}, 'y'),
  to_timestamp_ntz({timestamp_ntz'2020-02-03 04:05'}, 'y'),
  unix_timestamp({timestamp_ntz'2020-02-03 04:05'}, 'y');

SELECT to_date({'x'});
SELECT to_date({'x'}, 'y');
SELECT to_timestamp({'2020-02-30'}, 'y-M-d');
SELECT unix_timestamp({'2020-02-03'});
SELECT to_date(20200203, 'yyyyMMdd');
SELECT to_date(2020);
SELECT to_timestamp({1.5}), try_to_timestamp({1});
-- @differs Spark fails with an internal error
SELECT to_timestamp(2020, 'yyyy');
-- @differs rows: Java reads these ambiguous names as Iceland's and Bougainville's
SELECT to_timestamp('10 IST', 'HH z'), to_timestamp('10 BST', 'HH z');
SELECT to_timestamp(true);
SELECT to_timestamp_ntz(2020);
-- @differs error: Spark's error has no condition
SELECT to_timestamp_ntz('10 +01', 'HH X');
SELECT to_date('2020', NULL), unix_timestamp(NULL), unix_timestamp(date'2020-01-01', NULL);
SELECT try_to_date({'x'}), try_to_timestamp({'x'});
SELECT to_date(array(1));

SET spark.sql.session.timeZone = UTC;
SELECT date_format(timestamp'2020-07-01', 'VV z zzzz O X x XXX Z'), date_format(timestamp'2020-01-01', 'z');

SET spark.sql.session.timeZone = Europe/Paris;
SELECT date_format(timestamp'2020-07-01', 'VV z zzzz O X x XXX Z'), date_format(timestamp'2020-01-01', 'z');

SET spark.sql.session.timeZone = Europe/London;
SELECT date_format(timestamp'2020-07-01', 'VV z zzzz O X x XXX Z'), date_format(timestamp'2020-01-01', 'z');

SET spark.sql.session.timeZone = Asia/Tokyo;
SELECT date_format(timestamp'2020-07-01', 'VV z zzzz O X x XXX Z'), date_format(timestamp'2020-01-01', 'z');

SET spark.sql.session.timeZone = Asia/Kolkata;
SELECT date_format(timestamp'2020-07-01', 'VV z zzzz O X x XXX Z'), date_format(timestamp'2020-01-01', 'z');

SET spark.sql.session.timeZone = Australia/Sydney;
SELECT date_format(timestamp'2020-07-01', 'VV z zzzz O X x XXX Z'), date_format(timestamp'2020-01-01', 'z');

SET spark.sql.session.timeZone = +05:30;
SELECT date_format(timestamp'2020-07-01', 'VV z zzzz O X x XXX Z'), date_format(timestamp'2020-01-01', 'z');

SET spark.sql.ansi.enabled = false;

SELECT to_date({'x'}), to_date({'x'}, 'y'), to_timestamp({'x'}, 'y'), unix_timestamp({'x'});
