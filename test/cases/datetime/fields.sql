SET spark.sql.session.timeZone = America/Los_Angeles;

SELECT year(v), quarter(v), month(v), day(v), dayofmonth(v), dayofyear(v), dayofweek(v), weekday(v), weekofyear(v), dayname(v), monthname(v), last_day(v), unix_date(v)
FROM VALUES (date'2024-02-29'), (date'2021-01-03'), (date'2018-12-31'), (date'1969-12-31'), (date'1582-10-10'), (date'0001-01-01'), (date'-0044-03-15'), (date'+12345-06-07'), (NULL) AS t(v);

SELECT year(v), day(v), hour(v), minute(v), second(v), unix_seconds(v), unix_millis(v), unix_micros(v)
FROM VALUES (timestamp'2024-02-29 13:45:30.123456'), (timestamp'1969-12-31 23:59:59.999999'), (timestamp'2021-03-14 02:30:00'), (timestamp'2021-11-07 01:30:00'), (timestamp'2021-11-07 01:30:00-08:00'), (timestamp'1800-01-01 00:00:01'), (timestamp'2500-07-01 12:00:00'), (NULL) AS t(v);

SELECT year({'2024-02-29 13:45:30'}),
  quarter({'2024-02-29 13:45:30'}),
  month({'2024-02-29 13:45:30'}),
  day({'2024-02-29 13:45:30'}),
  dayofmonth({'2024-02-29 13:45:30'}),
  dayofyear({'2024-02-29 13:45:30'}),
  dayofweek({'2024-02-29 13:45:30'}),
  weekday({'2024-02-29 13:45:30'}),
  weekofyear({'2024-02-29 13:45:30'}),
  dayname({'2024-02-29 13:45:30'}),
  monthname({'2024-02-29 13:45:30'}),
  last_day({'2024-02-29 13:45:30'}),
  hour({'2024-02-29 13:45:30'}),
  minute({'2024-02-29 13:45:30'}),
  second({'2024-02-29 13:45:30'});

SELECT day({timestamp_ntz'2021-03-14 02:30:01'}),
  hour({timestamp_ntz'2021-03-14 02:30:01'}),
  minute({timestamp_ntz'2021-03-14 02:30:01'}),
  second({timestamp_ntz'2021-03-14 02:30:01'});

SELECT year(NULL), hour(NULL), hour({date'2020-01-01'});
SELECT year(1);
SELECT year({'x'});

SELECT extract(year FROM v), extract(yearofweek FROM v), extract(qtr FROM v), extract(mon FROM v), extract(week FROM v), extract(d FROM v), extract(dow FROM v), extract(dow_iso FROM v), extract(doy FROM v), extract(hour FROM v), extract(min FROM v), extract(sec FROM v)
FROM VALUES (timestamp'2024-02-29 13:45:30.123456'), (timestamp'1969-12-31 23:59:59.999999'), (timestamp'2021-03-14 02:30:00'), (timestamp'2021-11-07 01:30:00'), (timestamp'2021-11-07 01:30:00-08:00'), (timestamp'1800-01-01 00:00:01'), (timestamp'2500-07-01 12:00:00'), (NULL) AS t(v);

SELECT date_part('day', {INTERVAL '-1 02:03:04.5' DAY TO SECOND}),
  date_part('HOUR', {INTERVAL '-1 02:03:04.5' DAY TO SECOND}),
  date_part('m', {INTERVAL '-1 02:03:04.5' DAY TO SECOND}),
  date_part('seconds', {INTERVAL '-1 02:03:04.5' DAY TO SECOND});

SELECT datepart('y', {INTERVAL '-1-2' YEAR TO MONTH}),
  datepart('month', {INTERVAL '-1-2' YEAR TO MONTH});

SELECT extract(year FROM make_interval({1}, 14, 0, 1, 30, 61, 1.5)),
  extract(month FROM make_interval({1}, 14, 0, 1, 30, 61, 1.5)),
  extract(day FROM make_interval({1}, 14, 0, 1, 30, 61, 1.5)),
  extract(hour FROM make_interval({1}, 14, 0, 1, 30, 61, 1.5)),
  extract(minute FROM make_interval({1}, 14, 0, 1, 30, 61, 1.5)),
  extract(second FROM make_interval({1}, 14, 0, 1, 30, 61, 1.5));

SELECT extract(year FROM INTERVAL 14 MONTH);
SELECT extract(month FROM INTERVAL 1 YEAR);
SELECT extract(hour FROM INTERVAL 1 DAY);
SELECT extract(week FROM INTERVAL 1 DAY);
SELECT extract(century FROM date'2020-01-01');
SELECT extract(year FROM 1);
SELECT extract(second FROM date'2020-01-01'), extract(year FROM NULL), date_part(NULL, date'2020-01-01');
SELECT date_part(1, date'2020-01-01');
SELECT date_part(v, date'2020-01-01') FROM VALUES ('year') AS t(v);

SELECT trunc(v, 'year'), trunc(v, 'yy'), trunc(v, 'quarter'), trunc(v, 'MM'), trunc(v, 'week'), trunc(v, 'day'), trunc(v, 'x')
FROM VALUES (date'2024-02-29'), (date'2021-01-03'), (date'2018-12-31'), (date'1969-12-31'), (date'1582-10-10'), (date'0001-01-01'), (date'-0044-03-15'), (date'+12345-06-07'), (NULL) AS t(v);

SELECT date_trunc('YYYY', v), date_trunc('quarter', v), date_trunc('mon', v), date_trunc('week', v), date_trunc('dd', v), date_trunc('hour', v), date_trunc('minute', v), date_trunc('second', v), date_trunc('millisecond', v), date_trunc('microsecond', v), date_trunc('x', v)
FROM VALUES (timestamp'2024-02-29 13:45:30.123456'), (timestamp'1969-12-31 23:59:59.999999'), (timestamp'2021-03-14 02:30:00'), (timestamp'2021-11-07 01:30:00'), (timestamp'2021-11-07 01:30:00-08:00'), (timestamp'1800-01-01 00:00:01'), (timestamp'2500-07-01 12:00:00'), (NULL) AS t(v);

SELECT trunc({'2024-02-29'}, {'mon'}), date_trunc({'hour'}, {timestamp_ntz'2024-02-29 13:45:30'});

-- @volatile
SELECT now(), current_timestamp(), current_timestamp, current_date(), curdate(), localtimestamp(), unix_timestamp();
SELECT current_timezone(), now() = current_timestamp(), current_date() = date(now());
SELECT curdate(1);
