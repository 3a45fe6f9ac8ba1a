import fs from 'node:fs';
import { test as base, expect } from 'vitest';
import { folder, ORDERS, success } from './command.js';

const test = base.extend({ folder });
const remote = ['--remote', process.env.SPARK_REMOTE];

test('sql runs on the cluster', async ({ folder: { run } }) => {
  const script = "CREATE TEMP VIEW t AS SELECT reflect('java.lang.Math', 'abs', -1) AS a; SELECT * FROM t";
  expect(await run(['sql', ...remote, '-f', 'csv', script])).toEqual(success('a', '1'));
  expect(await run(['sql', ...remote, 'SELECT nope'])).toMatchObject({ code: 1, out: '' });
});

test('flatten sends stdin there, and writes here', async ({ folder: { read, run } }) => {
  expect(await run(['flatten', '-', ...remote, '-o', 'a.csv'], ORDERS)).toEqual(success());
  expect(read('a.csv')).toBe((await run(['flatten', '-', '-f', 'csv'], ORDERS)).out);
});

test("schema and tables give for the cluster's files what they give here", async ({ folder: { at, run } }) => {
  for (const command of ['schema', 'tables'])
    expect(await run([command, at('orders.jsonl'), ...remote])).toEqual(await run([command, 'orders.jsonl']));
});

test('tables does without singleAsArray where the JSON cannot be parsed here', async ({ folder: { at, run } }) => {
  fs.mkdirSync(at('days/day=1'), { recursive: true });
  fs.writeFileSync(at('days/day=1/a.json'), ORDERS);
  expect(await run(['tables', at('days'), '--input-format', 'json', '-n', '0', ...remote])).toEqual({
    code: 0,
    out: expect.stringMatching(/days_items +3/),
    err: expect.stringContaining('singleAsArray'),
  });
});

test("SQL names the cluster's files, beside syntax that only Spark knows", async ({ folder: { at, run } }) => {
  const file = `'${at('orders.jsonl')}'`;
  const query = `SELECT count(orders.id) AS n FROM ${file} JOIN ${file} b USING (id) WHERE id > 1`;
  const script = `DECLARE x INT; DESCRIBE ${file}; ${query}`;
  expect(await run(['sql', ...remote, '-f', 'csv', script])).toMatchObject({ code: 0, out: 'n\n2\n' });
});
