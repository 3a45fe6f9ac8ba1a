// Where show() prints. test/notebook has the real kernel.
import { spawnSync } from 'node:child_process';
import { SparkSession } from 'flintframe';
import { expect, onTestFinished, test, vi } from 'vitest';

const QUERY = "SELECT '%s 100%%' AS a";
const df = SparkSession.builder.create().sql(QUERY);
const TABLE = `${df.showString()}\n`;

/** Runs one piece of code before the package loads, and another after. */
function outputOf(before, after) {
  const script = `${before};
    const spark = (await import('flintframe')).SparkSession.builder.create();
    const df = spark.sql("${QUERY}");
    ${after}`;
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  return { stdout, stderr };
}

test("a test runner's spy on console.log sees what is printed", () => {
  const log = vi.spyOn(console, 'log').mockReturnValue();
  onTestFinished(() => log.mockRestore());
  df.show();
  df.printSchema();
  df.explain();
  expect(log.mock.calls).toEqual([[df.showString()], [df.schema.treeString()], [expect.stringContaining('Plan')]]);
});

test.each([
  ['before the package loads', 'console.log = (text) => console.error(text)', ''],
  ['by a proxy', '', 'console.log = new Proxy(console.log, { apply: (_, __, args) => console.error(...args) })'],
  ['with the whole console', 'globalThis.console = new console.Console(process.stderr)', ''],
])('console.log may be replaced %s', (_, before, after) => {
  expect(outputOf(before, `${after}; df.show()`)).toEqual({ stdout: '', stderr: TABLE });
});

test('a script prints the very text, even inside a group of the console', () => {
  expect(outputOf('', 'console.group(); df.show()')).toEqual({ stdout: TABLE, stderr: '' });
});
