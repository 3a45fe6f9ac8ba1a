import { SparkSession } from 'flintframe';
import { expect, test } from 'vitest';
import { seededRandom } from '../harness/random.js';

const spark = SparkSession.builder.config('flintframe.batchSize', '37').create();
const { below, pick } = seededRandom(11);
const textOf = (alphabet, most) => Array.from({ length: below(most) }, () => pick(alphabet)).join('');

// Batches of ASCII alone take other paths than mixed ones, so the rows come in runs of each.
const rows = Array.from({ length: 1200 }, (_, i) => {
  const alphabet = i % 200 < 100 ? [...'abAZ@[ '] : [...'ab é😀'];
  return [
    below(10) ? textOf(alphabet, pick([4, 12, 30])) : null,
    textOf([...alphabet, ...'%%%__'], 5),
    below(15) - 7,
    below(8),
  ];
});

test.each([
  ['length(s)', (s) => [...s].length],
  ['upper(s)', (s) => s.toUpperCase()],
  ['lower(s)', (s) => s.toLowerCase()],
  ['trim(s)', (s) => s.trim()],
  ["split(s, ' ')", (s) => s.split(' ')],
  ["split(s, 'ab')", (s) => s.split('ab')],
  ["split(s, '[ a]+')", (s) => s.split(/[ a]+/)],
  ["split(s, '\\\\W')", (s) => s.split(/\W/u)],
  ["split_part(s, 'a', -2) || split_part(s, ' ', 2)", (s) => (s.split('a').at(-2) ?? '') + (s.split(' ')[1] ?? '')],
  ["concat_ws(s, p, split(p, 'a'))", (s, p) => [p, ...p.split('a')].join(s)],
  ["contains(s, 'aba')", (s) => s.includes('aba')],
  ["s LIKE '%b%'", (s) => s.includes('b')],
  ["replace(s, 'ab', p)", (s, p) => s.replaceAll('ab', p)],
  ['contains(s, p)', (s, p) => s.includes(p)],
  ['startswith(s, p)', (s, p) => s.startsWith(p)],
  ['endswith(s, p)', (s, p) => s.endsWith(p)],
  [
    's LIKE p',
    (s, p) => new RegExp(`^${p.replace(/[[%_]/g, (c) => ({ '%': '.*', _: '.', '[': '\\[' })[c])}$`, 'u').test(s),
  ],
  [
    'substring(s, start, count)',
    (s, _, start, count) => {
      const first = start > 0 ? start - 1 : start && [...s].length + start;
      return [...s].filter((_, i) => i >= first && i < first + count).join('');
    },
  ],
])('%s on bytes agrees with JavaScript strings', (call, reference) => {
  const results = spark.createDataFrame(rows, 's string, p string, start int, count int').selectExpr(call).collect();
  expect(results.map((row) => row.get(0))).toEqual(rows.map((row) => (row[0] === null ? null : reference(...row))));
});

test.each([
  "repeat('ab', 2000000000)",
  'space(2000000000)',
  "lpad('a', 2000000000, 'b')",
  "rpad(x'00', 2000000000)",
  'randstr(2000000000, 0)',
  "format_string('%2000000000d', 1)",
  'format_number(1, 2000000000)',
  "replace(repeat('a', 100000), 'a', repeat('b', 100000))",
  "regexp_replace(repeat('a', 100000), 'a', repeat('b', 100000))",
])('%s is refused', (call) => {
  expect(() => spark.sql(`SELECT ${call}`).collect()).toThrow('[STRING_TOO_LONG]');
});

test('a LIKE pattern with many wildcards does not backtrack', () => {
  const [row] = spark.sql("SELECT repeat('a', 10000) LIKE repeat('%a', 500) || '%b%'").collect();
  expect(row.get(0)).toBe(false);
});

test('a regular expression that nests too deeply is refused', () => {
  expect(() => spark.sql("SELECT 'a' RLIKE repeat('(', 100000)").collect()).toThrow(
    '[INVALID_PARAMETER_VALUE.PATTERN]',
  );
});
