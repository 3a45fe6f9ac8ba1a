import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SparkSession } from 'flintframe';
import { expect, onTestFinished, test } from 'vitest';
import { newFolder, runClient } from './client.js';
import { serverHas } from './real-server.js';
import { startProxy } from './sockets.js';

const SERVER = process.env.SPARK_REMOTE;

function newSession(url = SERVER) {
  const spark = SparkSession.builder.remote(url).create();
  onTestFinished(() => spark.stop());
  return spark;
}

const cutEvery = (bytes) => ({ down: (_, received) => received > bytes && 'cut' });

test.for(['collect', 'collectAsync'])('%s resumes after each cut, with every row once', async (action, context) => {
  const proxy = await startProxy(context, SERVER, cutEvery(500_000));
  const outcome = await runClient(
    proxy.url,
    async (spark, action) => {
      const rows = await spark.range(0, 400_000, 1, 40)[action]();
      return { count: rows.length, isInOrder: rows.every((row, i) => row.get(0) === i) };
    },
    { input: action },
  );
  expect(outcome).toMatchObject({ value: { count: 400_000, isInOrder: true } });
  expect(proxy.cuts).toBeGreaterThan(3);
});

test.runIf(serverHas('4.1'))('a batch comes in chunks', async (context) => {
  // No connection lasts long enough to carry the batch whole.
  const proxy = await startProxy(context, SERVER, cutEvery(30_000_000));
  const outcome = await runClient(proxy.url, (spark) => {
    const [row] = spark.range(1).selectExpr("repeat(concat(id, 'abcdef'), 6000000)").collect();
    return row.get(0) === '0abcdef'.repeat(6_000_000);
  });
  expect(outcome).toMatchObject({ value: true });
  expect(proxy.cuts).toBeGreaterThan(0);
});

test('rows too many for one message are cached on the server, and sent once', async (context) => {
  let sent = 0;
  const proxy = await startProxy(context, SERVER, { up: (bytes) => void (sent += bytes.length) });
  const outcome = await runClient(proxy.url, (spark) => {
    const rows = Array.from({ length: 1400 }, (_, id) => [id, String(id).padEnd(100_000, 'x')]);
    const df = spark.createDataFrame(rows, 'id int, text string');
    return [df.count(), ...df.selectExpr('sum(id)', 'sum(length(text))').first()];
  });
  expect(outcome).toMatchObject({ value: [1400, 979_300, 140_000_000] });
  expect(sent).toBeLessThan(150_000_000);
});

test.for(['before', 'after'])('a write cut %s it reaches the server happens once', async (when, context) => {
  const folder = newFolder(context);
  let sendings = 0;
  const isWritten = () => fs.existsSync(path.join(folder, '_SUCCESS'));
  const proxy = await startProxy(context, SERVER, {
    up: (bytes) => bytes.includes(folder) && ++sendings === 1 && when === 'before' && 'cut',
    // The client hears nothing of its write until that is done, and then only that the connection broke.
    down: () => when === 'after' && sendings > 0 && proxy.cuts === 0 && (isWritten() ? 'cut' : 'drop'),
  });
  const write = (spark, folder) => spark.range(100).write.mode('append').json(folder);
  expect((await runClient(proxy.url, write, { input: folder })).error).toBeUndefined();
  expect({ cuts: proxy.cuts, sendings }).toEqual({ cuts: 1, sendings: when === 'before' ? 2 : 1 });
  expect(newSession().read.json(folder).count()).toBe(100);
});

test('an abort stops the work on the server', async () => {
  const spark = newSession();
  // The job notes each row in a property of the server's JVM, where a query over VALUES, which needs no core, can watch it.
  const key = crypto.randomUUID();
  const progress = () =>
    spark.sql(`SELECT reflect('java.lang.System', 'getProperty', '${key}') FROM VALUES 1`).first().get(0);
  const job = spark
    .range(0, 1000, 1, 1)
    .selectExpr(
      `reflect('java.lang.System', 'setProperty', '${key}', string(id))`,
      "reflect('java.lang.Thread', 'sleep', 20L)",
    );
  const controller = new AbortController();
  const outcome = job.collectAsync({ signal: controller.signal }).catch((error) => error);
  await expect.poll(progress, { timeout: 60_000 }).toMatch(/^\d+$/);
  controller.abort();
  expect(await outcome).toBe(controller.signal.reason);
  const isStill = async () => progress() === (await sleep(1000).then(progress));
  await expect.poll(isStill, { timeout: 30_000 }).toBe(true);
  expect(Number(progress())).toBeLessThan(999);
});

test.runIf(serverHas('4.0'))('a named session is shared until stop releases it', () => {
  const url = `${SERVER}/;session_id=${crypto.randomUUID()}`;
  const [first, second] = [newSession(url), newSession(url)];
  first.range(3).createTempView('three');
  expect(second.table('three').count()).toBe(3);
  first.stop();
  expect(() => second.table('three').count()).toThrow('INVALID_HANDLE.SESSION_CLOSED');
});

test.runIf(serverHas('4.0'))('an error too long for the trailers arrives whole', () => {
  const failing = newSession().range(1).selectExpr("raise_error(concat(repeat('x', 20000), id))");
  expect(() => failing.collect()).toThrow(
    expect.objectContaining({
      condition: 'USER_RAISED_EXCEPTION',
      sqlState: 'P0001',
      message: expect.stringContaining(`${'x'.repeat(20000)}0`),
    }),
  );
});
