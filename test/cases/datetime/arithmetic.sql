SET spark.sql.session.timeZone = America/Los_Angeles;

SELECT date_add(v, 366), date_sub(v, 1Y), add_months(v, -13), add_months(v, 12), datediff(v, date'2000-01-01'), next_day(v, 'th'), next_day(v, 'SUNDAY')
FROM VALUES (date'2024-02-29'), (date'2021-01-03'), (date'2018-12-31'), (date'1969-12-31'), (date'1582-10-10'), (date'0001-01-01'), (date'-0044-03-15'), (date'+12345-06-07'), (NULL) AS t(v);

SELECT date_add({'2020-01-01'}, {'1'}), dateadd({timestamp'2020-01-01 23:00'}, {1S}), date_sub({date'2020-01-01'}, NULL), date_diff({'2020-03-01'}, {'2020-02-01'}), add_months({'2020-01-31'}, {1.9}), next_day({'2020-01-01'}, {'Wed'});

SELECT date_add(date'2020-01-01', 1L);
SELECT date_add(1, 1);
SELECT date_add(date'2020-01-01', 2147483647);
SELECT add_months(date'2020-01-01', 2147483647);
SELECT next_day({'2020-01-01'}, 'x');

SELECT months_between(v, '2020-01-31'), months_between(v, '2023-11-29 20:00:00'), months_between('2020-01-15', v, false)
FROM VALUES (timestamp'2024-02-29 13:45:30.123456'), (timestamp'1969-12-31 23:59:59.999999'), (timestamp'2021-03-14 02:30:00'), (timestamp'2021-11-07 01:30:00'), (timestamp'2021-11-07 01:30:00-08:00'), (timestamp'1800-01-01 00:00:01'), (timestamp'2500-07-01 12:00:00'), (NULL) AS t(v);

SELECT timestampadd(MICROSECOND, 25, v), timestampadd(MILLISECOND, 25, v), timestampadd(SECOND, 25, v), timestampadd(MINUTE, 25, v), timestampadd(HOUR, 25, v), timestampadd(DAY, 25, v), timestampadd(WEEK, 25, v), timestampadd(MONTH, 25, v), timestampadd(QUARTER, 25, v), timestampadd(YEAR, 25, v), timestampadd(DAYOFYEAR, 25, v)
FROM VALUES (timestamp'2024-02-29 13:45:30.123456'), (timestamp'1969-12-31 23:59:59.999999'), (timestamp'2021-03-14 02:30:00'), (timestamp'2021-11-07 01:30:00'), (timestamp'2021-11-07 01:30:00-08:00'), (timestamp'1800-01-01 00:00:01'), (timestamp'2500-07-01 12:00:00'), (timestamp'2021-03-13 12:00'), (NULL) AS t(v);

SELECT timestampdiff(MICROSECOND, timestamp'2021-01-31 13:00:00', v), timestampdiff(MILLISECOND, timestamp'2021-01-31 13:00:00', v), timestampdiff(SECOND, timestamp'2021-01-31 13:00:00', v), timestampdiff(MINUTE, timestamp'2021-01-31 13:00:00', v), timestampdiff(HOUR, timestamp'2021-01-31 13:00:00', v), timestampdiff(DAY, timestamp'2021-01-31 13:00:00', v), timestampdiff(WEEK, timestamp'2021-01-31 13:00:00', v), timestampdiff(MONTH, timestamp'2021-01-31 13:00:00', v), timestampdiff(QUARTER, timestamp'2021-01-31 13:00:00', v), timestampdiff(YEAR, timestamp'2021-01-31 13:00:00', v)
FROM VALUES (timestamp'2024-02-29 13:45:30.123456'), (timestamp'1969-12-31 23:59:59.999999'), (timestamp'2021-03-14 02:30:00'), (timestamp'2021-11-07 01:30:00'), (timestamp'2021-11-07 01:30:00-08:00'), (timestamp'1800-01-01 00:00:01'), (timestamp'2500-07-01 12:00:00'), (timestamp'2021-03-31 12:59:59'), (timestamp'2020-12-31 13:00:01'), (NULL) AS t(v);

SELECT timestampadd(HOUR, {2}, {timestamp_ntz'2021-03-14 00:30'}), timestampadd(DAY, {'1'}, {'2020-01-01'}), timestampadd(DAY, {1.5}, {date'2020-01-01'}), timestampdiff(HOUR, {timestamp_ntz'2021-03-14 00:30'}, {timestamp_ntz'2021-03-14 02:30'});

SELECT timestampadd(YEAR, 1000000, timestamp'2020-01-01');
SELECT timestampadd(WEEK, 9223372036854775807L, timestamp'2020-01-01');
SELECT timestampdiff(DAYOFYEAR, timestamp'2020-01-01', timestamp'2020-01-01');

SELECT from_utc_timestamp(v, 'Asia/Kolkata'), to_utc_timestamp(v, 'America/New_York'), from_utc_timestamp(v, '-3:30'), to_utc_timestamp(v, 'JST'), convert_timezone('Europe/Paris', 'Australia/Lord_Howe', v), convert_timezone('UTC', v), cast(v AS date), cast(v AS timestamp_ntz)
FROM VALUES (timestamp'2024-02-29 13:45:30.123456'), (timestamp'1969-12-31 23:59:59.999999'), (timestamp'2021-03-14 02:30:00'), (timestamp'2021-11-07 01:30:00'), (timestamp'2021-11-07 01:30:00-08:00'), (timestamp'1800-01-01 00:00:01'), (timestamp'2500-07-01 12:00:00'), (NULL) AS t(v);

SELECT convert_timezone(v, 'UTC', timestamp_ntz'2011-12-30 12:00')
FROM VALUES ('Pacific/Apia'), ('Z'), ('UT'), ('GMT+1'), ('UTC-01:02:03'), ('+0530'), ('Etc/GMT+5'), ('EST5EDT'), ('CET'), ('US/Pacific'), ('MST'), ('IST'), (NULL) AS t(v);

SELECT from_utc_timestamp({'2020-01-01'}, 'Nowhere');
SELECT from_utc_timestamp({'2020-01-01'}, 'utc');
SELECT from_utc_timestamp({'2020-01-01'}, '+25:00');
SELECT from_utc_timestamp({'2020-01-01'}, '');

SET spark.sql.ansi.enabled = false;

SELECT next_day({'2020-01-01'}, {'x'});

-- A sweep over the transitions of several regions, in both directions.
SELECT zone, sum(unix_seconds(convert_timezone(zone, 'UTC', t)) - s) AS inward, sum(unix_seconds(convert_timezone('UTC', zone, t)) - s) AS outward
FROM (SELECT id * 1380007 - 2208988800 AS s, convert_timezone('UTC', timestamp_seconds(id * 1380007 - 2208988800)) AS t FROM range(3500))
CROSS JOIN VALUES ('America/Sao_Paulo'), ('Europe/London'), ('Africa/Cairo'), ('Australia/Lord_Howe'), ('Asia/Kolkata') AS z(zone)
GROUP BY zone ORDER BY zone;
