import { functions, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';
import { mayBacktrackForever } from '../../src/functions/string/regex/ambiguity.js';
import { MemoizingSearcher } from '../../src/functions/string/regex/memoizing.js';
import { nativeRegex } from '../../src/functions/string/regex/native.js';
import { PatternParser } from '../../src/functions/string/regex/parse.js';
import { programOf } from '../../src/functions/string/regex/program.js';
import { compileJavaRegex, firstMatch } from '../../src/functions/string/regex/translate.js';
import { seededRandom } from '../harness/random.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1500);
const parse = (source) => new PatternParser(source).parse('');

function patternOf(random, depth = 3) {
  const ATOMS = [
    'a',
    'a',
    'b',
    '.',
    '\\w',
    '[^a]',
    '\\s',
    '😀',
    'é',
    '^',
    '$',
    '\\b',
    '\\R',
    '\\1',
    '\\2',
    '(?i)A',
    '',
  ];
  const GROUPS = ['(', '(', '(?:', '(?:', '(?>', '(?=', '(?!', '(?<=', '(?<!'];
  const COUNTS = ['', '', '', '*', '+', '?', '*?', '+?', '??', '++', '{2}', '{0,2}', '{1,3}?', '{2,}'];
  function part() {
    const atom =
      depth > 0 && random.chance(0.45) ? `${random.pick(GROUPS)}${patternOf(random, depth - 1)})` : random.pick(ATOMS);
    return atom && atom + random.pick(COUNTS);
  }
  const branch = () => Array.from({ length: 1 + random.below(3) }, part).join('');
  return random.chance(0.3) ? `${branch()}|${branch()}` : branch();
}

test("the memoizing engine finds what the runtime's does", () => {
  const random = seededRandom(11);
  let matches = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const source = patternOf(random, random.below(3));
    const parsed = parse(source);
    const native = nativeRegex(parsed);
    const own = { expression: new MemoizingSearcher(parsed, programOf(parsed)), groups: [...native.groups.keys()] };
    // V8 also tries a match that may be empty between the halves of a pair.
    const letters = /\\b|\(\?<?[=!]|\\\d/.test(source) ? [...'aaabA \né'] : [...'aaabA \né😀'];
    for (let i = 0; i < 6; i++) {
      const text = Array.from({ length: random.below(7) }, () => random.pick(letters)).join('');
      const from = /^[ab]/.test(text) ? random.below(2) : 0;
      const [expected, found] = [native, own].map((regex) => {
        const match = firstMatch(regex, text, from);
        return match && JSON.stringify([match.index, regex.groups.map((group) => match[group])]);
      });
      if (found !== expected) expect(found, `${source} on ${JSON.stringify(text)} from ${from}`).toBe(expected);
      matches += Number(found !== null);
    }
  }
  expect(matches).toBeGreaterThan(ROUNDS);
});

test('any text is a pattern or a coded error', () => {
  const random = seededRandom(12);
  const conditions = new Set();
  for (let round = 0; round < ROUNDS; round++) {
    const source = Array.from({ length: random.below(12) }, () =>
      random.pick([...'(())[]{}|*+?\\^$.-&ab19,<=!:>QEpkx']),
    ).join('');
    try {
      firstMatch(compileJavaRegex(source), 'ab1 aab');
    } catch (error) {
      conditions.add(error.condition ?? `${source}: ${error}`);
    }
  }
  expect([...conditions]).toEqual(['INVALID_PARAMETER_VALUE.PATTERN']);
});

test.each([
  String.raw`^[\w.+-]+@(?:[\w-]+\.)+[a-z]{2,}$`,
  String.raw`"(?:[^"\\]|\\.)*"`,
  String.raw`^\d{1,3}(,\d{3})*(\.\d+)?$`,
  String.raw`^(?:(?:25[0-5]|2[0-4]\d|[01]?\d\d?)\.){3}\d+$`,
  String.raw`^([0-9a-f]{2})+$`,
  String.raw`^(Mon|Tue|Thu)(,\s*(Mon|Tue|Thu))*$`,
  String.raw`(<br>|<b>|</b>)+`,
  String.raw`^(?:[^,]*,){12}([^,]*)`,
  String.raw`,(?=(?:[^"]*"[^"]*")*[^"]*$)`,
  String.raw`^(\S+) (\S+) \[(.*?)\] "(.*)" (\d+)$`,
  String.raw`(\p{L}+\s)*(\w)\2+`,
])("%s keeps the runtime's engine", (source) => expect(mayBacktrackForever(parse(source).pattern)).toBe(false));

const spark = SparkSession.builder.create();
const valueOf = (text, change) =>
  spark
    .range(1)
    .select(change(functions.lit(text)))
    .first()
    .get(0);

test.each([
  [String.raw`^(\w+\s?)*$`, 'a'],
  [String.raw`^(a+)+$`, 'a'],
  [String.raw`^(a|aa)+$`, 'a'],
  [String.raw`^(a|a)*?$`, 'a'],
  [String.raw`^(a*)*$`, 'a'],
  [String.raw`^(a{1,3})+$`, 'a'],
  [String.raw`^(a(b?|c?))+$`, 'a'],
  [String.raw`^(a+){2,30}$`, 'a'],
  [String.raw`^(a?){40}a{40}$`, 'a'],
  [String.raw`^(.*,){12}P`, '1,'],
  [String.raw`(?i)^(x|X)+$`, 'x'],
  [String.raw`^(\p{L}|[à-ÿ])+$`, 'é'],
  [String.raw`^(?=(\w+\s?)*$)\b.`, 'a'],
  [String.raw`^(?!x)(?:\w+\b\s*|\w)+(?<!!)$`, 'a'],
  [String.raw`^\R+$`, '\r\n'],
])('%s fails on a long text as it does on a short one', (source, unit) => {
  for (const count of [40, 20_000]) expect(valueOf(`${unit.repeat(count)}!`, (text) => text.rlike(source))).toBe(false);
});

test('a back reference in such a pattern meets a limit', () => {
  expect(valueOf('ab ab', (text) => text.rlike(String.raw`^(\w+\s?)*\s\1$`))).toBe(true);
  expect(() => valueOf(`${'a'.repeat(60)}!`, (text) => text.rlike(String.raw`^(\w+\s?)*\1$`))).toThrow(
    'PATTERN_LIMIT_EXCEEDED',
  );
});
