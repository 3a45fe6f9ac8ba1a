SELECT try_cast(v AS tinyint) AS c0, try_cast(v AS int) AS c1, try_cast(v AS bigint) AS c2
FROM VALUES ('1'), ('-0'), ('+12'), (' 7 '), ('\t8\n'), ('007'), ('128'), ('-129'), ('2147483648'), ('9223372036854775807'), ('9223372036854775808'), ('1.5'), ('1.'), ('.5'), ('.'), ('-'), ('1e2'), (''), ('1 2'), ('1L'), ('٣'), (NULL) AS t(v);

SELECT try_cast(v AS float) AS c0, try_cast(v AS double) AS c1, try_cast(v AS decimal(5,2)) AS c2
FROM VALUES ('1'), ('-1.5'), ('.5'), ('5.'), ('1e3'), ('1E-3'), ('1.5f'), ('2d'), ('inf'), ('-Infinity'), ('+INF'), ('nan'), ('NaN'), ('-nan'), ('0x1.8p1'), ('0x10'), ('1e'), ('e1'), ('1e400'), ('1,5'), (' 2.5 '), ('999.995'), ('1e-50'), ('0e50'), (''), (NULL) AS t(v);

SELECT try_cast(v AS int) AS c0, try_cast(v AS bigint) AS c1, try_cast(v AS double) AS c2
FROM VALUES ('0'), ('-12'), ('345'), ('-0'), ('2147483647'), (NULL) AS t(v);

SELECT try_cast(v AS double) AS c0
FROM VALUES ('0.1'), ('-12.75'), ('3.'), ('1234567.1234567'), (NULL) AS t(v);

SELECT try_cast(v AS boolean) AS c0
FROM VALUES ('t'), ('TRUE'), (' y '), ('Yes'), ('1'), ('f'), ('False'), ('n'), ('NO'), ('0'), ('2'), ('on'), (''), (NULL) AS t(v);

SELECT try_cast(v AS date) AS c0, try_cast(v AS timestamp) AS c1, try_cast(v AS timestamp_ntz) AS c2
FROM VALUES ('2020'), ('2020-2'), ('2020-2-3'), ('2020-02-29'), ('2021-02-29'), ('2020-02-03T'), ('2020-02-03 junk'), ('2020-02-03x'), (' 2020-02-03 '), ('20-02-03'), ('-0044-03-15'), ('+12345-01-01'), ('5881580-07-11'), ('5881580-07-12'), ('0000-01-01'), ('1582-10-10'), ('2020-13'), ('2020/01/01'), ('20200101'), (''), ('2020-02-03 4'), ('2020-02-03 04:05'), ('2020-02-03T04:05:06'), ('2020-02-03 04:05:06.'), ('2020-02-03 04:05:06.1234567'), ('2020-02-03 04:05:06Z'), ('2020-02-03 04:05:06+1'), ('2020-02-03 04:05:06 -0130'), ('2020-02-03 04:05:06+1:2'), ('2020-02-03 04:05:06.5 Europe/Paris'), ('2020-02-03 04:05:06 europe/paris'), ('2020-02-03 04:05:06PST'), ('2020-02-03 04:05:06 EST'), ('2020-02-03 04:05:06GMT+8'), ('2020-02-03 04:05:06+19:00'), ('2020-02-03 04:05Z'), ('2020-02-03 24:00:00'), ('2020-02-03 00:00:60'), ('2020-02-03 04:'), ('294247-01-10 04:00:54'), ('294247-01-11'), (NULL) AS t(v);

SELECT cast({'1.5'} AS int);
SELECT cast({'x'} AS double);
SELECT cast({'x'} AS decimal(3,1));
SELECT cast({'100'} AS decimal(3,1));
SELECT cast({'1e50'} AS decimal(3,1));
SELECT cast({'x'} AS boolean);
SELECT cast({'x'} AS date);
SELECT cast({'x'} AS timestamp);
SELECT cast({'x'} AS timestamp_ntz);

SELECT cast('epoch' AS date), timestamp'epoch', timestamp_ntz' Epoch ', cast('today' AS date) = current_date(), date'tomorrow' > date'yesterday' AS later;
SELECT try_cast('T12:30' AS timestamp) IS NULL, hour('12:30:01'), try_cast('12:30' AS timestamp_ntz);

SELECT cast({'é'} AS binary), cast({X'61'} AS string), cast({array(1, NULL)} AS string), cast({map('a', array(1.50))} AS string), cast({struct(1, NULL, X'61', date'2020-01-01')} AS string);

-- @show(5, false)
SELECT array(1, NULL) AS a, map('k', X'0aff') AS m, struct(NULL, 1e10D, 0.00000001) AS s, INTERVAL 90 MINUTES AS i;

SET spark.sql.session.timeZone = America/Los_Angeles;
SELECT string(timestamp(v)), unix_micros(timestamp(v)), string(cast(v AS timestamp_ntz)), string(date(left(v, 10)))
FROM VALUES ('0000-01-01'), ('9999-12-31 23:59:59.999999'), ('1969-12-31T15:59:59.5'), ('2021-03-14 02:30:00'),
  ('2021-11-07 01:30:00.000100'), ('2020-02-29 10:20:30.'), (NULL) AS t(v);
SELECT try_cast({'2021-02-29'} AS date), try_cast({'2021-0x-01'} AS date), try_cast({'2021-01-01 24:00:00'} AS timestamp),
  try_cast({'2021-01-01 10:00:00.1Z'} AS timestamp), try_cast({'2021-01-01 10:00:00+01'} AS timestamp);

SET spark.sql.ansi.enabled = false;

SELECT cast(v AS tinyint) AS c0, cast(v AS int) AS c1, cast(v AS bigint) AS c2
FROM VALUES ('1'), ('-0'), ('+12'), (' 7 '), ('\t8\n'), ('007'), ('128'), ('-129'), ('2147483648'), ('9223372036854775807'), ('9223372036854775808'), ('1.5'), ('1.'), ('.5'), ('.'), ('-'), ('1e2'), (''), ('1 2'), ('1L'), ('٣'), (NULL) AS t(v);

SELECT cast(v AS double) AS c0, cast(v AS decimal(5,2)) AS c1, cast(v AS date) AS c2, cast(v AS boolean) AS c3
FROM VALUES ('x'), ('1e50'), ('1'), (NULL) AS t(v);
