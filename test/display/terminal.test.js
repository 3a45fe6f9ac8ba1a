// Data never steers a terminal.
import { inspect } from 'node:util';
import { SparkSession } from 'flintframe';
import { expect, onTestFinished, test, vi } from 'vitest';

const HOSTILE = 'a\x1b[2J\x9b\x00\x7f';
const SPELLED = 'a\\x1B[2J\\x9B\\x00\\x7F';
const CONTROL = /(?!\n)\p{Cc}/u;
const spark = SparkSession.builder.create();
const df = spark.createDataFrame([{ [HOSTILE]: HOSTILE, list: [HOSTILE] }]);

function printed(isTTY, action) {
  const before = process.stdout.isTTY;
  const write = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
  process.stdout.isTTY = isTTY;
  try {
    action();
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    process.stdout.isTTY = before;
    write.mockRestore();
  }
}

test.each([
  ['show', () => df.show({ truncate: false })],
  ['a vertical show', () => df.show({ vertical: true })],
  ['printSchema', () => df.printSchema()],
  ['explain', () => df.where(df.col(`\`${HOSTILE}\``).eq(HOSTILE)).explain()],
])('%s spells out control characters on a terminal, and only there', (_, action) => {
  expect(printed(true, action)).toContain(SPELLED);
  expect(printed(true, action)).not.toMatch(CONTROL);
  expect(printed(false, action)).toContain(HOSTILE);
});

test("the table stays aligned, and showString stays Spark's", () => {
  const lines = printed(true, () => df.show())
    .trim()
    .split('\n');
  expect(new Set(lines.map((line) => line.length)).size).toBe(1);
  printed(true, () => expect(df.showString()).toContain(HOSTILE));
});

test('errors, warnings and logged objects spell them out', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  spark.read.csv({ text: 'a\x1b[2J\n01/02/2024\n' }, { header: true, inferSchema: true });
  expect(warn.mock.calls[0][0]).toContain('a\\x1B[2J');
  expect(() => df.selectExpr('int(list[0])').collect()).toThrow(SPELLED);
  for (const value of [df, df.schema, df.first()]) expect(inspect(value, { breakLength: 999 })).not.toMatch(CONTROL);
});
