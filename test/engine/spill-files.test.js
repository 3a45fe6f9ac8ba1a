import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { SparkSession } from 'flintframe';
import { expect, onTestFinished, test, vi } from 'vitest';
import { newFolder } from './support.js';

const DATA = "(SELECT id, concat(id * 7919 % 40009, repeat('x', 50)) AS s FROM range(40000))";
const SORTED = `SELECT id FROM ${DATA} ORDER BY s`;
const HOLDING = {
  sort: SORTED,
  grouping: `SELECT s, count(*) FROM ${DATA} GROUP BY s`,
  distinct: `SELECT DISTINCT s FROM ${DATA}`,
  join: `SELECT a.id, b.id FROM ${DATA} a JOIN ${DATA} b USING (s)`,
  window: `SELECT lag(s) OVER (PARTITION BY id % 100 ORDER BY s) FROM ${DATA}`,
};

const settingsFor = (folder) => ({ 'flintframe.memoryBudget': '1m', 'spark.local.dir': folder });

function spilling(threads = 1) {
  const folder = newFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const shared = { 'flintframe.threads.leastMilliseconds': 0, 'flintframe.threads.leastSize': '64k' };
  const spark = SparkSession.builder
    .master(`local[${threads}]`)
    .config({ ...settingsFor(folder), ...shared })
    .create();
  return { spark, folder, entries: () => fs.readdirSync(folder, { recursive: true }) };
}

test.each(Object.entries(HOLDING))('a %s spills to private files, which go once it is read', (_, query) => {
  const { spark, folder, entries } = spilling();
  const rows = spark.sql(query).toLocalIterator();
  rows.next();
  const stats = entries().map((entry) => fs.statSync(path.join(folder, entry)));
  expect(stats.some((stat) => stat.isFile() && stat.size > 0)).toBe(true);
  if (process.platform !== 'win32') expect(stats.filter(({ mode }) => mode & 0o77)).toEqual([]);
  expect([...rows].length).toBe(39_999);
  expect(entries()).toEqual([]);
});

test.each([1, 3])(
  'on %i threads, the files go when the reader stops, the query fails or a signal aborts it',
  async (threads) => {
    const { spark, entries } = spilling(threads);
    for (const _ of spark.sql(SORTED).toLocalIterator()) {
      expect(entries()).not.toEqual([]);
      break;
    }
    expect(entries()).toEqual([]);

    expect(() => spark.sql(`SELECT 1 / (id - 39000) FROM ${DATA} ORDER BY s, 1`).first()).toThrow(/DIVIDE_BY_ZERO/);
    expect(() => spark.sql(`SELECT s FROM ${DATA} ORDER BY 1 / (id - 39000)`).toLocalIterator().next()).toThrow(
      /DIVIDE_BY_ZERO/,
    );
    expect(entries()).toEqual([]);

    const controller = new AbortController();
    const watch = setInterval(() => entries().length > 0 && controller.abort(), 0);
    onTestFinished(() => clearInterval(watch));
    const endless = spark.sql('SELECT id FROM range(1000000000000) ORDER BY -id');
    await expect(endless.collectAsync({ signal: controller.signal })).rejects.toThrow(/abort/i);
    expect(entries()).toEqual([]);
  },
);

/** A process that has spilled to the folder, and waits with its query unfinished until its input ends. */
async function spilledIn(folder) {
  const script = `import { SparkSession } from 'flintframe';
    const spark = SparkSession.builder.config(${JSON.stringify(settingsFor(folder))}).create();
    globalThis.rows = spark.sql(${JSON.stringify(SORTED)}).toLocalIterator();
    console.log(rows.next().done);
    process.stdin.resume();`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: import.meta.dirname });
  onTestFinished(() => child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return child;
}

test("a later run removes a killed process's files, and leaves a living one's until it ends", async () => {
  const { spark, folder } = spilling();
  const killed = await spilledIn(folder);
  const [left] = fs.readdirSync(folder);
  const living = await spilledIn(folder);
  const [used] = fs.readdirSync(folder).filter((name) => name !== left);
  fs.mkdirSync(path.join(folder, 'other'));
  killed.kill('SIGKILL');
  await once(killed, 'exit');
  expect(fs.readdirSync(folder)).toContain(left);
  spark.range(1).collect();
  expect(fs.readdirSync(folder).sort()).toEqual([used, 'other']);
  living.stdin.end();
  await once(living, 'exit');
  expect(fs.readdirSync(folder)).toEqual(['other']);
});

test('a query keeps its files when the clock jumps and another spills', () => {
  const { spark } = spilling();
  const rows = spark.sql(SORTED).toLocalIterator();
  rows.next();
  const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  onTestFinished(() => now.mockRestore());
  expect([...spark.sql(SORTED).toLocalIterator()].length).toBe(40_000);
  expect([...rows].length).toBe(39_999);
});

test('a full disk is a coded error, and the session goes on', () => {
  const { spark, folder, entries } = spilling();
  const write = vi.spyOn(fs, 'writeSync').mockImplementation(() => {
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC', syscall: 'write' });
  });
  onTestFinished(() => write.mockRestore());
  const count = () => [...spark.sql(SORTED).toLocalIterator()].length;
  expect(count).toThrow(
    expect.objectContaining({ condition: 'SPILL_FAILED.DISK_FULL', message: expect.stringContaining(folder) }),
  );
  expect(entries()).toEqual([]);
  write.mockRestore();
  expect(count()).toBe(40_000);
});

test('a folder that cannot be made matters only to a query that spills', () => {
  const { spark, folder } = spilling();
  fs.writeFileSync(path.join(folder, 'file'), '');
  spark.conf.set('spark.local.dir', path.join(folder, 'file', 'inside'));
  expect(spark.range(5).orderBy('id').collect().length).toBe(5);
  expect(() => spark.sql(SORTED).toLocalIterator().next()).toThrow(
    expect.objectContaining({ condition: 'SPILL_FAILED.FOLDER' }),
  );
});

test.each(Object.entries(HOLDING))('in a browser, a %s past the budget is an error', async (_, query) => {
  const browser = await import('../../dist/browser/index.js');
  const rowsUnder = (budget) => [
    ...browser.SparkSession.builder.config('flintframe.memoryBudget', budget).create().sql(query).toLocalIterator(),
  ];
  expect(() => rowsUnder('1m')).toThrow(expect.objectContaining({ condition: 'MEMORY_BUDGET_EXCEEDED' }));
  expect(rowsUnder('1g').length).toBe(40_000);
});
