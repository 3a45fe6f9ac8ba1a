// Each routine against the general code, which runs when WebAssembly is hidden.
import { isUtf8 } from 'node:buffer';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Desk } from '../../src/expressions/routines/desk.js';
import { SparkSession } from '../../src/index.js';
import { seededRandom } from '../harness/random.js';

const TIMES = Number(process.env.FUZZ_TIMES ?? 1);
const { below, chance, fraction, pick } = seededRandom(Number(process.env.SEED ?? 5));
const some = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const orNull = (value) => (chance(0.05) ? null : value);

const sessionIn = (timeZone = 'UTC', more = {}) =>
  SparkSession.builder
    .master('local[1]')
    .config({ 'flintframe.batchSize': 150, 'spark.sql.session.timeZone': timeZone, ...more })
    .create();

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

function outcomeOf(df, expression) {
  try {
    return df
      .selectExpr(expression)
      .collect()
      .map((row) => row.get(0));
  } catch (error) {
    if (!error.condition) throw error;
    return error.message;
  }
}

/** Checks that both ways agree, and tells what share of the rows each routine settled. */
function compare(df, expression) {
  vi.stubGlobal('WebAssembly', undefined);
  const expected = outcomeOf(df, expression);
  vi.unstubAllGlobals();
  const run = vi.spyOn(Desk.prototype, 'run');
  expect(outcomeOf(df, expression), expression).toEqual(expected);
  const settled = new Map();
  run.mock.calls.forEach(([{ name }, , length], i) =>
    settled.set(name, (settled.get(name) ?? 0) + length - run.mock.results[i].value.declined.length),
  );
  run.mockRestore();
  return { settled: (name) => (settled.get(name) ?? 0) / df.count(), expected };
}

function expectSettled(df, expression, name, share = 0.4) {
  const { settled, expected } = compare(df, expression);
  expect(expected).toBeInstanceOf(Array);
  expect(settled(name)).toBeGreaterThan(share);
}

const encoder = new TextEncoder();
const ALPHABETS = ['ab', 'abAZ@[ ,1', 'aab  \t\n_.', 'ab é😀ÉßİǆΣяЯ\u2028', 'aé '].map((letters) => [...letters]);
const DAMAGE = [0x80, 0xc3, 0xe2, 0xed, 0xa0, 0xf0, 0xff, 0];

/** Lengths fall on both sides of every block. Batches of ASCII take other paths, so rows come in runs of an alphabet. */
function bytesOf(row, most) {
  const alphabet = ALPHABETS[Math.floor(row / 200) % ALPHABETS.length];
  const bytes = encoder.encode(some(below(most), () => pick(alphabet)).join(''));
  if (row % 1000 >= 600 && chance(0.1)) bytes[below(bytes.length)] = pick(DAMAGE);
  return orNull(bytes);
}

const texts = sessionIn()
  .createDataFrame(
    some(1000 * TIMES, (i) => [
      bytesOf(i, pick([4, 20, 40, 150])),
      bytesOf(i, 4),
      orNull(below(50) - 25),
      below(9) - 2,
    ]),
    's binary, p binary, n int, m int',
  )
  .selectExpr('cast(s AS string) AS s', 'cast(p AS string) AS p', 'n', 'm');
const exactly = (call) => `cast(${call} AS binary)`;

describe('text', () => {
  test.each([
    ['length(s)', 'length'],
    ['contains(s, p)', 'contains'],
    ['contains(s, substring(s, 3, 19))', 'contains'],
    ['startswith(s, p)', 'startswith'],
    ['startswith(s, left(s, n + 25) || p)', 'startswith'],
    ['endswith(s, p)', 'endswith'],
    ['instr(s, p)', 'instr'],
    ["locate('b', s)", 'instr'],
    ...[
      ['lower(s)', 'recase'],
      ['upper(s)', 'recase'],
      ['initcap(s)', 'initcap'],
      ["translate(s, 'aéb,', 'éa ')", 'translate'],
      ['trim(s)', 'trim'],
      ['ltrim(s)', 'trim'],
      ['rtrim(p, s)', 'trim'],
      ['btrim(s, p)', 'trim'],
      ['substring(s, n, m)', 'substring'],
      ['substring(s, m, n)', 'substring'],
      ['substring(s, n)', 'substring'],
      ['substring(s, -2147483648, 2147483647)', 'substring'],
      ["substring('aé😀bcd', m, n)", 'substring'],
      ['left(s, n)', 'left'],
      ['right(s, n)', 'right'],
      ['substring_index(s, p, m)', 'substringIndex'],
      ['split_part(s, p, if(m = 0, -7, m))', 'splitPart'],
      ["concat(s, '-', p)", 'concat'],
      ['concat_ws(p, s, p, string(NULL), s)', 'concatWs'],
      ['lpad(s, n, p)', 'pad'],
      ['rpad(p, n, s)', 'pad'],
      ['lpad(p, n)', 'pad'],
      ['repeat(s, m)', 'repeat'],
      ["replace(s, p, 'é!')", 'replace'],
      ["replace(s, 'a')", 'replace'],
    ].map(([call, name]) => [exactly(call), name]),
    ...[
      ["split(s, ' ')", 'splitAtMembers'],
      ["split(s, '\\\\s+')", 'splitAtMembers'],
      ["split(s, '[a,]')", 'splitAtMembers'],
      ["split(s, 'ab')", 'splitAtText'],
      ["split(s, 'é')", 'splitAtText'],
      ["split(s, 'a', 3)", 'splitAtText'],
      ["split(s, '\\\\W+')", 'splitAtMembers'],
      ["split(s, '\\\\W')", 'splitAtMatches'],
      ["split(s, '[^aé]+')", 'splitAtMatches'],
      ["split(s, ' *', 4)", 'splitAtMatches'],
    ].map(([call, name]) => [`cast(${call} AS array<binary>)`, name]),
  ])('%s', (expression, name) => expectSettled(texts, expression, name));

  test('LIKE', () => {
    for (let round = 0; round < 60 * TIMES; round++) {
      const pattern = some(below(7), () => pick(['a', 'b', 'ab', 'é', ' ', '%', '%', '%', '_', '\\\\_'])).join('');
      expectSettled(texts.limit(1000), `s LIKE '${pattern}'`, 'like');
    }
  });

  test('all that is not UTF-8 is declined, wherever in a block it lies', () => {
    const EDGES = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
    const rows = some(6000 * TIMES, () => [
      Uint8Array.from([
        ...some(below(36), () => 0x61),
        pick(EDGES.slice(7)),
        ...some(below(4), () => pick(chance(0.8) ? EDGES.slice(1, 7) : EDGES)),
      ]),
    ]);
    const df = sessionIn().createDataFrame(rows, 's binary');
    const valid = rows.filter(([bytes]) => isUtf8(bytes)).length;
    expect(compare(df, 'length(cast(s AS string))').settled('length')).toBe(valid / rows.length);
  });

  test('errors are those of the general code', () => {
    for (const call of ['split_part(s, p, m)', "s LIKE 'a\\\\'", "regexp_extract(s, 'a', 1)", "s RLIKE '('"]) {
      expect(compare(texts, call).expected).toBeTypeOf('string');
    }
  });

  test('long values are taken in parts, or left to the general code', () => {
    const long = sessionIn().range(300).selectExpr("repeat('Ab é', cast(if(id = 170, 450000, id * 16) AS int)) AS s");
    expectSettled(long, 'md5(upper(s))', 'recase');
    expectSettled(long, 'md5(repeat(s, 9))', 'repeat', 0.2);
    expectSettled(long.where('length(s) < 9999'), "size(split(s, 'b|c'))", 'splitAtMatches', 0.2);
  });

  test('more characters than the table of answers holds', () => {
    const rows = some(600, (i) => [String.fromCodePoint(...some(60, (j) => 0x10000 + 60 * i + j))]);
    expectSettled(sessionIn().createDataFrame(rows, 's string'), 'upper(s)', 'recase');
  });
});

describe('regular expressions', () => {
  const ATOMS = String.raw`a a b é 😀 . \w \W \s \S \d [ab] [^a] [^é] \p{L} [a-я] (?i:É) (?iu:É) \x20`.split(' ');
  const PLACES = String.raw`^ $ \b \B \z`.split(' ');
  const COUNTS = ['', '', '', '*', '+', '?', '*?', '+?', '{2}', '{1,3}'];
  function patternOf(depth) {
    const parts = some(1 + below(3), () => {
      if (chance(0.1)) return pick(PLACES);
      return (
        (depth > 0 && chance(0.3) ? `(${pick(['', '', '?:'])}${patternOf(depth - 1)})` : pick(ATOMS)) + pick(COUNTS)
      );
    });
    return parts.join('') + (chance(0.2) ? `|${patternOf(depth - 1)}` : '');
  }

  test('random patterns', () => {
    const short = texts.limit(1000).where('length(s) < 20');
    let total = 0;
    for (let round = 0; round < 100 * TIMES; round++) {
      const pattern = patternOf(2);
      const group = /\((?!\?)/.test(pattern) ? 1 : 0;
      const [call, name] = pick([
        [`s RLIKE r'${pattern}'`, 'rlike'],
        [`regexp_count(s, r'${pattern}')`, 'regexpCount'],
        [`regexp_extract(s, r'${pattern}', ${group})`, 'regexpExtract'],
        [`regexp_extract_all(s, r'${pattern}', ${group})`, 'regexpExtractAll'],
        [`regexp_replace(s, r'${pattern}', '<$${group}é$0')`, 'regexpReplace'],
        [`split(s, r'(?:${pattern})()')`, 'splitAtMatches'],
      ]);
      total += compare(short, call).settled(name);
    }
    expect(total / (100 * TIMES)).toBeGreaterThan(0.4);
  });

  test.each([
    ['too many ways to fail', '(a|aa)+c', 30],
    ['too many choices to hold', '^(?:a|b)*$', 12000],
    ['a lookahead', 'a(?=b)', 3],
    ['a back reference', '(a)\\1', 3],
  ])('%s is left to the general code', (_, pattern, size) => {
    const df = sessionIn().createDataFrame(
      some(100, () => ['a'.repeat(size)]),
      's string',
    );
    expect(compare(df, `s RLIKE r'${pattern}'`).settled('rlike')).toBe(0);
  });
});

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
      ['array(unix_date(date_add(d, n)), unix_date(date_sub(d, 3)), datediff(d, date"2020-01-01"))', 'addInts'],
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
