import fs from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { linesOf, QUERIES, sessionWith } from './same-rows.js';
import { newFolder } from './support.js';

const folder = newFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

// Each has the same plan, which is not the one that a small query would have.
const ALONE = { 'spark.master': 'local[1]', 'spark.local.dir': folder, 'flintframe.optimizer.leastJoinCost': 1 };
const SHARED = {
  'spark.master': 'local[3]',
  'flintframe.threads.leastMilliseconds': 0,
  'flintframe.threads.leastSize': '48k',
};
const plain = sessionWith(ALONE);
const others = Object.entries({
  'on three threads': SHARED,
  spilling: { 'flintframe.memoryBudget': '64k', 'flintframe.threads.leastSize': '128k' },
  'spilling on two threads': { ...SHARED, 'flintframe.memoryBudget': '128k' },
}).map(([name, settings]) => [name, sessionWith({ ...ALONE, ...settings })]);
const unoptimized = sessionWith({ ...ALONE, 'flintframe.optimizer.enabled': false });

test.each(QUERIES)('%s', (query) => {
  const expected = linesOf(plain, query);
  expect(expected.length).toBeGreaterThan(0);
  expect(linesOf(unoptimized, query).sort(), 'without the optimizer').toEqual(expected.toSorted());
  for (const [name, spark] of others) expect(linesOf(spark, query), name).toEqual(expected);
  expect(fs.readdirSync(folder)).toEqual([]);
});
