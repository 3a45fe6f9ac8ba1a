// Every function takes PySpark's keyword arguments as a last object. Spark's answers are in cases/api/keywords.js.
import fs from 'node:fs';
import { functions as F, Row, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';
import { NAMES_FILE } from '../harness/case-file.js';
import { INDEX_FILE, indexText } from '../tools/public-functions.js';

const spark = SparkSession.builder.create();
const valueOf = (column) =>
  JSON.parse(
    spark
      .range(1)
      .select(F.to_json(F.array(column)))
      .first()[0],
  )[0];
const inPySpark = JSON.parse(fs.readFileSync(NAMES_FILE, 'utf8')).python;
const index = fs.readFileSync(INDEX_FILE, 'utf8');

const signatures = Array.from(index.matchAll(/publish\('(\w+)', [\w.]+, (.*)\);/g), ([, name, text]) => ({
  name,
  required: [],
  optional: [],
  ...JSON.parse(text.replaceAll("'", '"').replace(/(\w+):/g, '"$1":')),
}));

test('the index of functions is fresh (else run `npm run functions`)', () => {
  expect(index === indexText()).toBe(true);
  expect(signatures.map(({ name }) => name).sort()).toEqual(Object.keys(F).sort());
});

test("the parameters are PySpark's", () => {
  const textOf = ({ required, optional, rest }) =>
    [...required, ...optional.map((name) => `${name}?`), ...(rest ? ['*'] : [])].join(' ');
  const different = signatures.filter((each) => textOf(each) !== inPySpark[each.name].replace(/\*\w+/, '*'));
  // Python's are decorators too, and so can be called without their function, which for a udtf is a class.
  expect(different.map((each) => `${each.name}: ${textOf(each)}`)).toEqual([
    'udf: f returnType? useArrow?',
    'udtf: f returnType useArrow?',
  ]);
});

/** An argument that the function accepts, and that shows in the text of its result. */
function sampleFor(name, parameter, place) {
  if (['f', 'merge', 'finish', 'comparator'].includes(parameter)) return (x) => x;
  if (parameter === 'options') return { mode: 'FAILFAST' };
  if (parameter === 'condition') return F.lit(true);
  if (name === 'sha2' && parameter === 'numBits') return 256;
  return parameter === 'unit' ? 'day' : `c${place}`;
}
const textOf = (column) => String(column).replace(/x_\d+/g, 'x');
const SPECIAL = ['lit', 'broadcast', 'udf', 'udtf', 'json_tuple'];

test('each call with keywords is the same as that by position', () => {
  for (const { name, required, optional, struct } of signatures.filter(({ name }) => !SPECIAL.includes(name))) {
    const names = [...required, ...optional].filter(
      (each) => !/^make_|_make_/.test(name) || !/^(date|time)$/.test(each),
    );
    const args = names.map((parameter, place) => sampleFor(name, parameter, place));
    for (const [place, first] of names.entries()) {
      if (first === struct) continue;
      const keywords = Object.fromEntries(
        names
          .map((each, i) => [each, args[i]])
          .slice(place)
          .reverse(),
      );
      expect(textOf(F[name](...args.slice(0, place), keywords)), name).toBe(textOf(F[name](...args)));
    }
  }
});

test('a function keeps its name, and can stand for a lambda', () => {
  expect(Object.keys(F).filter((name) => F[name].name !== name)).toEqual([]);
  expect(valueOf(F.transform(F.lit(['a']), F.upper))).toEqual(['A']);
  expect(['a', 'b'].map(F.col).map(String)).toEqual(["Column<'a'>", "Column<'b'>"]);
});

test.each([
  [() => F.round('a', { scal: 1 }), /UNRECOGNIZED_PARAMETER_NAME.*round.*`scal`. Nearest names: `scale`/],
  [() => F.first('a', { ignoreNulls: true }), /UNRECOGNIZED_PARAMETER_NAME.*names: `ignorenulls`/],
  [() => F.sequence(1, 5, { steps: 2 }), /UNRECOGNIZED_PARAMETER_NAME.*names: `step`/],
  [() => F.from_json('a', 'k int', { options: {}, mode: 'x' }), /UNRECOGNIZED_PARAMETER_NAME.*`mode`/],
  [() => F.pi({ digits: 3 }), /UNRECOGNIZED_PARAMETER_NAME/],
  [() => F.round('a', JSON.parse('{"__proto__": 1}')), /UNRECOGNIZED_PARAMETER_NAME/],
  [() => F.round('a', 1, { scale: 2 }), /DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.*`scale`/],
  [() => F.concat_ws('-', 'a', { sep: '+' }), /DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.*`sep`/],
  [() => F.split('a', { limit: 2 }), /REQUIRED_PARAMETER_NOT_FOUND.*`pattern`/],
  [() => F.make_timestamp({ years: 1, days: 1 }), /REQUIRED_PARAMETER_NOT_FOUND/],
  [() => F.make_timestamp({ date: 'd', timezone: 'z' }), /REQUIRED_PARAMETER_NOT_FOUND.*`time`/],
])('%s is an error', (call, message) => expect(call).toThrow(message));

test.each([
  [() => F.lit({ col: 1 }), { col: 1 }],
  [() => F.max({ k: 1 }), { k: 1 }],
  [() => F.when(F.lit(true), { value: 1 }), { value: 1 }],
  [() => F.array_contains(F.array({ value: 1 }), { value: 1 }), true],
  [() => F.coalesce(F.lit(null), { cols: 1 }), { cols: 1 }],
  [() => F.nvl(F.lit(null), { a: 1 }), { a: 1 }],
  [() => F.nvl(F.lit(null), Row({ col2: 1 })), { col2: 1 }],
  [() => F.array_repeat({ count: 1 }, 1), [{ count: 1 }]],
  [() => F.from_json(F.lit('{a: 1}'), 'a int', { allowUnquotedFieldNames: true }), { a: 1 }],
  [() => F.from_json(F.lit('{a: 1}'), 'a int', { options: { allowUnquotedFieldNames: true } }), { a: 1 }],
])('the object in %s is a value', (call, value) => expect(valueOf(call())).toEqual(value));

test('a struct can be the default of lag, and no keywords at all are none', () => {
  expect(String(F.lag('s', 1, { a: 1 }))).toBe(String(F.lag('s', 1, F.lit({ a: 1 }))));
  expect(String(F.lag('s', 1, {}))).toBe(String(F.lag('s')));
});

test('functions that take no column have keywords too', () => {
  expect(valueOf(F.udf({ f: () => 7, returnType: 'int', useArrow: true })())).toBe(7);
  expect(F.broadcast({ df: spark.range(2) }).count()).toBe(2);
});

test("null leaves an optional keyword out, as Python's None does", () => {
  expect(String(F.split('s', ',', { limit: null }))).toBe(String(F.split('s', ',')));
});

test("an error's stack begins at the call of a function, or of a udf", () => {
  for (const call of [() => F.round('a', { scal: 1 }), () => F.udf(String)(Symbol())]) {
    expect(call).toThrow(expect.objectContaining({ stack: expect.stringMatching(/^.*\n +at .*keywords\.test\.js/) }));
  }
});
