import { expect, test } from 'vitest';
import { runScript } from './support.js';

/** 500 tags, and null. */
const TAGS = 501;

test('a small query starts no worker', () => {
  const script = `const tags = countTags(spark.sql("SELECT array('a', 'b') AS tags").cache());
    await settled();
    print({ tags, workers });`;
  expect(runScript(script)).toEqual({ tags: 2, workers: 0 });
});

test('nor does a query that is quick enough alone', () => {
  const script = `spark.conf.set('flintframe.threads.leastMilliseconds', 999_999_999);
    const tags = countTags(large);
    await settled();
    print({ tags, workers });`;
  expect(runScript(script)).toEqual({ tags: TAGS, workers: 0 });
});

test('a large query starts workers, which then do not keep the process alive', () => {
  // An unreferenced timer fires only if something else holds the process. The pool's own idle timer is later.
  const script = `const tags = countTags(large);
    await settled();
    print({ tags, hasWorkers: workers > 0 });
    setTimeout(() => process.exit(1), 25_000).unref();`;
  expect(runScript(script)).toEqual({ tags: TAGS, hasWorkers: true });
});

test('without the thread scripts, as in a bundle, a query runs on one thread', () => {
  const script = 'const tags = countTags(large); await settled(); print({ tags, workers });';
  expect(runScript(script, { 'query-thread.cjs': null, 'supervisor.cjs': null })).toEqual({ tags: TAGS, workers: 0 });
});

test('a worker that cannot load leaves the work to the caller', () => {
  expect(runScript('print(countTags(large));', { 'query-thread.cjs': 'throw new Error("broken");' })).toBe(TAGS);
});

test.each([
  ['Node', ''],
  ['a runtime that needs a supervisor', "Object.defineProperty(process.versions, 'bun', { value: '1' });"],
])('in %s, a worker that dies with work in hand gives an error, and the session goes on', (_, setUp) => {
  // The owners of the morsels come after five words. See Control and runAt in job.ts.
  const dying = `const { workerData } = require('node:worker_threads');
    workerData.on('message', ({ sealed }) => {
      const { control, morsels, thread } = sealed.get(0);
      if (Atomics.compareExchange(control, 5 + morsels.length - 1, 0, (1 << 16) | thread) === 0) process.exit(1);
    });`;
  const script = `${setUp} let condition;
    for (let tries = 0; !condition && tries < 5000; tries++) {
      try { countTags(large); } catch (error) { condition = error.condition ?? error.message; }
    }
    print({ condition, after: spark.range(3).count() });`;
  expect(runScript(script, { 'query-thread.cjs': dying })).toEqual({ condition: 'WORKER_THREAD_DIED', after: 3 });
});
