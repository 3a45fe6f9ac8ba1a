// The routines of text functions against the general code.
import { isUtf8 } from 'node:buffer';
import { describe, expect, test } from 'vitest';
import { below, chance, compare, expectSettled, orNull, pick, sessionIn, some, TIMES } from './both-ways.js';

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
