// The routines of casts, rounding and datetime functions against the general code.
import { describe, expect, test } from 'vitest';
import { below, chance, compare, expectSettled, fraction, orNull, pick, sessionIn, some, TIMES } from './both-ways.js';

const mistyped = (text) => {
  const at = below(text.length + 1);
  return chance(0.8) ? text : text.slice(0, at) + pick([...'0199 -+.:eTZx', '', '']) + text.slice(at + below(2));
};

describe('numbers', () => {
  const digits = (most) => some(1 + below(most), () => pick([...'00012345567899'])).join('');
  const numeral = () =>
    pick(['', '', '-', ' ']) +
    digits(pick([2, 3, 10, 20])) +
    pick(['', '', `.${digits(9)}`, `.${digits(2)}5`, `e${below(40) - 20}`]);
  const numerals = sessionIn().createDataFrame(
    some(1000 * TIMES, () => [orNull(mistyped(numeral()))]),
    's string',
  );

  test.each([
    ['tinyint', 'textToInteger', 'integerToText'],
    ['smallint', 'textToInteger', 'integerToText'],
    ['int', 'textToInteger', 'integerToText'],
    ['bigint', 'textToInteger', 'integerToText'],
    ['float', 'textToFloating', 'floatingToText'],
    ['double', 'textToFloating', 'floatingToText'],
    ['decimal(7, 2)', 'textToDecimal', 'decimalToText'],
    ['decimal(18, 9)', 'textToDecimal', 'decimalToText'],
    ['decimal(38, 12)', 'textToDecimal', 'decimalToText'],
  ])('casts of %s', (type, reader, writer) => {
    expectSettled(numerals, `try_cast(s AS ${type})`, reader, 0.15);
    expectSettled(numerals, `cast(try_cast(s AS ${type}) AS string)`, writer);
    expect(compare(numerals, `cast(s AS ${type})`).expected).toBeTypeOf('string');
  });

  test.each([0, 1, 2, 3, 9, 15])('rounding to %i digits', (scale) => {
    for (const name of ['round', 'bround'])
      expectSettled(numerals, `${name}(try_cast(s AS double) / ${scale > 9 ? 1e9 : 1}, ${scale})`, 'roundDouble', 0.2);
    for (const name of ['round', 'bround', 'floor', 'ceil']) {
      for (const type of ['decimal(18, 3)', 'decimal(30, 10)']) {
        expectSettled(numerals, `cast(${name}(try_cast(s AS ${type}), ${scale}) AS string)`, 'roundDecimal');
      }
    }
  });
});

describe.each(['UTC', '-03:30', 'America/New_York', 'Australia/Lord_Howe', 'America/Sao_Paulo'])(
  'times in %s',
  (zone) => {
    const CHANGES = [
      '2024-03-10T07:00',
      '2024-11-03T06:00',
      '2024-04-06T15:00',
      '2024-10-05T15:30',
      '2017-10-15T03:00',
      '2018-02-18T02:00',
      '1970-01-01T00:00',
      '2000-02-29T00:00',
      '0001-01-01T00:00',
      '9999-12-31T23:00',
    ].map((text) => Date.parse(`${text}Z`));
    const millis = () =>
      chance(0.6)
        ? pick(CHANGES) + (below(50) - 30) * 9e5 + pick([0, 0, -1, 1234])
        : Math.floor((fraction() - 0.5) * 6e12);
    const spark = sessionIn(zone);
    const times = spark
      .createDataFrame(
        some(450 * TIMES, () => {
          const iso = new Date(millis())
            .toISOString()
            .slice(0, pick([10, 16, 19, 19, 23]))
            .replace('T', pick([...'T ']));
          const text = iso + pick(['', '', '', '', 'Z', '+05:30', '-0800', '+01', ' UTC', '456']);
          return [orNull(BigInt(millis()) * 1000n + pick([0n, 0n, 70n])), orNull(mistyped(text)), below(90) - 45];
        }),
        'micros bigint, s string, n int',
      )
      .selectExpr('timestamp_micros(micros) AS t', '*')
      .selectExpr('cast(t AS date) AS d', '*');
    const micros = (call) => `unix_micros(${call})`;

    test.each([
      [micros('try_cast(s AS timestamp)'), 'textToTimestamp'],
      ['cast(try_cast(s AS timestamp_ntz) AS string)', 'textToTimestamp'],
      ['unix_date(try_cast(s AS date))', 'textToDate'],
      ['cast(t AS string)', 'timestampToText'],
      ['cast(d AS string)', 'dateToText'],
      ['unix_date(d)', 'instantToDate'],
      [micros('cast(d AS timestamp)'), 'dateToInstant'],
      [micros('cast(cast(t AS timestamp_ntz) AS timestamp)'), 'localToInstant'],
      [micros("from_utc_timestamp(t, 'Europe/Paris')"), 'instantToLocal'],
      [micros(`to_utc_timestamp(t, '${zone}')`), 'localToInstant'],
      [
        'array(year(d), quarter(d), month(d), day(d), dayofyear(d), dayofweek(d), weekday(d), weekofyear(d))',
        'dateField',
      ],
      ['array(extract(yearofweek FROM d), extract(dow_iso FROM d))', 'dateField'],
      ['array(hour(t), minute(t), second(t))', 'clockField'],
      ['unix_date(add_months(d, n))', 'shiftDate'],
      [
        'array(unix_date(d - INTERVAL 3 DAY), unix_date(d + make_ym_interval(1, n)), unix_date(d - make_interval(0, n, 0, 9)))',
        'shiftDate',
      ],
      ...[
        't + INTERVAL 7 MONTH',
        't - make_interval(0, 1, 0, n, n)',
        'timestampadd(WEEK, n, t)',
        'timestampadd(QUARTER, n, t)',
      ].map((call) => [micros(call), 'shiftInstant']),
      [`array(${micros('t + make_dt_interval(n % 2, n)')}, ${micros('timestampadd(HOUR, n, t)')})`, 'addUnits'],
      ["timestampdiff(MINUTE, t, timestamp'2024-03-10 12:00')", 'unitsBetween'],
      ["cast(d - date'2020-01-01' AS string)", 'daysBetween'],
      ['unix_date(make_date(2000 + n, abs(n) % 12 + 1, abs(n) % 28 + 1))', 'makeDate'],
      ['cast(t AS bigint)', 'microsToCount'],
      [micros('cast(n AS timestamp)'), 'countToMicros'],
      ['unix_date(last_day(d))', 'lastDay'],
      [
        `array(${['year', 'quarter', 'mm', 'week', 'day'].map((unit) => `unix_date(trunc(d, '${unit}'))`)})`,
        'truncateDate',
      ],
      [
        `array(${['year', 'quarter', 'month', 'week'].map((unit) => micros(`date_trunc('${unit}', t)`))})`,
        'truncateToDate',
      ],
      [
        `array(${['day', 'hour', 'minute', 'second'].map((unit) => micros(`date_trunc('${unit}', t)`))})`,
        'truncateToSeconds',
      ],
      ['array(unix_seconds(t), unix_millis(t), unix_timestamp(t))', 'microsToCount'],
      [`array(${micros('timestamp_seconds(n)')}, ${micros('timestamp_millis(micros div 999)')})`, 'countToMicros'],
      ['from_unixtime(micros div 1000000)', 'writeByPattern'],
      ["date_format(t, 'EEE EEEE QQQ Q D DDD y yyyyy SSSSSSSSS 年')", 'writeByPattern'],
    ])('%s', (expression, name) => expectSettled(times, expression, name, 0.25));

    test.each([
      'yyyy-MM-dd HH:mm:ss',
      'yyyyMMddHHmmss',
      'M/d/yy h:mm a',
      'dd MMM yyyy hh',
      'MMMM d, y',
      'HH:mm:ss.SSSSSS',
      "yyyy-MM-dd'T'HH:mm:ss.SXXX",
      'dd/MMM/yyyy:HH:mm:ss Z',
      'yyyy-MM-dd HX',
    ])('the pattern %s', (pattern) => {
      const { expected } = compare(times, `date_format(t, "${pattern}")`);
      const written = spark.createDataFrame(
        expected.map((text) => [text && mistyped(pick([text, text, text.toUpperCase(), text.toLowerCase()]))]),
        's string',
      );
      expectSettled(written, micros(`try_to_timestamp(s, "${pattern}")`), 'readByPattern');
      expect(compare(written, `unix_timestamp(s, "${pattern}")`).expected).toBeTypeOf('string');
      const lenient = sessionIn(zone, { 'spark.sql.ansi.enabled': false }).createDataFrame(
        written.collect(),
        's string',
      );
      expectSettled(lenient, `unix_timestamp(s, "${pattern}")`, 'readByPattern');
      compare(lenient, `cast(to_timestamp_ntz(s, "${pattern}") AS string)`);
    });
  },
);
