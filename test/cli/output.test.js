import { once } from 'node:events';
import fs from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { test as base, expect } from 'vitest';
import { folder, ORDERS, success } from './command.js';

const test = base.extend({ folder });
const onPosix = test.skipIf(process.platform === 'win32');
const ENDLESS = 'SELECT * FROM range(1000000000000000)';
const failure = (word) => ({ code: 1, out: '', err: expect.stringContaining(word) });

test('a table says when it is cut', async ({ folder: { run } }) => {
  const { out, err } = await run(['sql', ENDLESS]);
  expect(out).toMatch(/\|19 \|\n\+---\+\nonly showing top 20 rows\n$/);
  expect(err).toContain('--rows all');
  expect(await run(['sql', '-n', 'all', 'SELECT * FROM range(30)'])).toMatchObject({
    out: expect.stringMatching(/\|29 \|\n\+---\+\n$/),
    err: '',
  });
});

test('cells are cut only on request', async ({ folder: { run } }) => {
  const query = "SELECT repeat('x', 50) AS a";
  expect((await run(['sql', query])).out).toContain('x'.repeat(50));
  expect((await run(['sql', query, '--truncate', '6', '--vertical'])).out).toContain(' a   | xxx... \n');
});

test('a table that cannot fit in memory is an error', async ({ folder: { run } }) => {
  expect(await run(['sql', ENDLESS, '-n', 'all'])).toEqual(failure('MEMORY_BUDGET_EXCEEDED'));
});

test('CSV doubles its quotes', async ({ folder: { run } }) => {
  const query = `SELECT 'a"b' AS x, 1 AS y`;
  expect(await run(['sql', query, '-f', 'csv'])).toEqual(success('x,y', '"a""b",1'));
  expect(await run(['sql', query, '-f', 'tsv', '--write-option', 'header=false'])).toEqual(success('"a""b"\t1'));
});

test('columns of one name are not written as data', async ({ folder: { run } }) => {
  expect(await run(['sql', 'SELECT 1 AS a, 2 AS a', '-f', 'jsonl'])).toEqual(failure('COLUMN_ALREADY_EXISTS'));
});

test('a long result arrives whole, in a pipe and in a gzipped file', async ({ folder: { at, run } }) => {
  const expected = Array.from({ length: 200_000 }, (_, id) => `{"id":${id}}\n`).join('');
  expect((await run(['sql', 'SELECT * FROM range(200000)', '-f', 'jsonl'])).out === expected).toBe(true);
  await run(['sql', 'SELECT * FROM range(200000)', '-o', 'a.jsonl.gz']);
  expect(String(gunzipSync(fs.readFileSync(at('a.jsonl.gz')))) === expected).toBe(true);
});

test('no rows still make a file', async ({ folder: { read, run } }) => {
  expect(await run(['sql', 'SELECT * FROM range(0)', '-o', 'a.jsonl'])).toEqual(success());
  expect(read('a.jsonl')).toBe('');
});

test('a reader that has had enough ends it quietly', async ({ folder: { start } }) => {
  const child = start(['sql', ENDLESS, '-f', 'csv']);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

onPosix('a file is replaced only on request, and keeps its mode', async ({ folder: { at, read, run } }) => {
  fs.writeFileSync(at('a.csv'), 'old', { mode: 0o600 });
  expect(await run(['sql', 'SELECT 1 AS a', '-o', 'a.csv'])).toEqual(failure('--overwrite'));
  expect(read('a.csv')).toBe('old');
  expect(await run(['sql', 'SELECT 1 AS a', '-o', 'a.csv', '--overwrite'])).toEqual(success());
  expect([read('a.csv'), fs.statSync(at('a.csv')).mode & 0o777]).toEqual(['a\n1\n', 0o600]);
});

onPosix('an input is never replaced', async ({ folder: { at, read, run } }) => {
  fs.symlinkSync('orders.jsonl', at('link.jsonl'));
  const descriptor = fs.openSync(at('orders.jsonl'));
  for (const args of [
    ['flatten', 'orders.jsonl'],
    ['flatten', '-'],
    ['sql', 'SELECT id FROM json.`orders.jsonl`'],
    ['sql', 'SELECT 1', '--view', 'orders.jsonl'],
  ]) {
    expect(await run([...args, '-o', 'link.jsonl', '--overwrite'], descriptor)).toEqual(failure('also an input'));
  }
  fs.closeSync(descriptor);
  expect(read('orders.jsonl')).toBe(ORDERS);
});

test('places where no file can go', async ({ folder: { at, run } }) => {
  fs.mkdirSync(at('a.csv'));
  expect(await run(['sql', 'SELECT 1', '-o', 'a.csv', '--overwrite'])).toEqual(failure('not a regular file'));
  expect(await run(['sql', 'SELECT 1', '-o', 'missing/a.csv'])).toEqual(failure('TASK_WRITE_FAILED'));
});

test('a query that fails midway leaves the old file, and nothing else', async ({
  folder: { at, names, read, run },
}) => {
  fs.writeFileSync(at('a.csv'), 'old');
  const query = 'SELECT 1 / (id - 200000) FROM range(200001)';
  expect(await run(['sql', query, '-o', 'a.csv', '--overwrite'])).toEqual(failure('DIVIDE_BY_ZERO'));
  expect([names(), read('a.csv')]).toEqual([['a.csv', 'orders.jsonl'], 'old']);
});

onPosix.for(['SIGINT', 'SIGTERM'])('%s leaves no file', async (signal, { folder: { names, start } }) => {
  const child = start(['sql', `${ENDLESS} WHERE id < 100000 OR hash(id) = 0`, '-o', 'a.csv']);
  while (names().length === 1) await setTimeout(10);
  child.kill(signal);
  expect(await once(child, 'close')).toEqual([null, signal]);
  expect(names()).toEqual(['orders.jsonl']);
});
