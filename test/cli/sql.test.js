import { test as base, expect } from 'vitest';
import { folder, ORDERS, success } from './command.js';

const test = base.extend({ folder });
const table = (name, value) => ['+---+', `|${name.padEnd(3)}|`, '+---+', `|${value.padEnd(3)}|`, '+---+'];

test('statements end at a semicolon, but not at one in quotes or comments', async ({ folder: { run } }) => {
  const script = `CREATE TEMP VIEW t AS SELECT ';' AS \`a;\`; -- it's; a comment
    SELECT /* ; */ * FROM t;; SELECT 2 AS b; -- the end`;
  const expected = success(...table('a;', ';'), ...table('b', '2'));
  expect(await run(['sql', script])).toEqual(expected);
  expect(await run(['sql'], `\ufeff${script}`)).toEqual(expected);
  expect(await run(['sql', '-'], script)).toEqual(expected);
});

test('a failure stops the script, and says where', async ({ folder: { run } }) => {
  const { code, out, err } = await run(['sql', 'SELECT 1 AS a;\nSELECT nope; SELECT 3']);
  expect([code, out]).toEqual([1, success(...table('a', '1')).out]);
  expect(err).toMatch(
    /^flintframe: Stopped at statement 2, which begins on line 2.\nflintframe: \[UNRESOLVED_COLUMN.*\n$/,
  );
});

test('nothing runs if a quote is never closed', async ({ folder: { run } }) => {
  expect(await run(['sql', "SELECT 1; SELECT 'a"])).toMatchObject({
    code: 1,
    out: '',
    err: expect.stringContaining('PARSE_SYNTAX_ERROR'),
  });
});

test('files and stdin as views', async ({ folder: { run } }) => {
  const query = 'SELECT count(*) AS n FROM orders JOIN again USING (id) JOIN piped USING (id)';
  const views = ['--view', 'orders.jsonl', '--view', 'again=orders.jsonl', '--view', 'piped=-'];
  expect(await run(['sql', ...views, '-f', 'jsonl', query], ORDERS)).toEqual(success('{"n":3}'));
});

test('settings', async ({ folder: { run } }) => {
  expect(await run(['sql', '-c', 'spark.sql.ansi.enabled=false', '-f', 'jsonl', 'SELECT 1 / 0 AS a'])).toEqual(
    success('{"a":null}'),
  );
});

test('a stream of data holds the last result, and says so', async ({ folder: { run } }) => {
  const { code, out, err } = await run(['sql', '-f', 'csv', 'SET a = b; SELECT 1 AS a; SELECT 2 AS b']);
  expect([code, out]).toEqual([0, 'b\n2\n']);
  expect(err).toMatch(/^flintframe: warning: Only the last result .* statement 2,.*\n$/);
});
