import { functions } from 'flintframe';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { LARGE, sessionOn } from './support.js';

const spark = sessionOn(2);
const endless = () => spark.range(1e15);

async function drain(batches) {
  for await (const batch of batches) expect(batch.numRows).toBeGreaterThanOrEqual(0);
}

// None of these would ever end, unless the timer behind the signal got its turn.
test.each([
  ['a filter that passes nothing', () => endless().where('id % 7 = 9')],
  ['an aggregation', () => endless().selectExpr('max(id % 7)')],
  ['a sort with a limit', () => endless().orderBy(functions.expr('id % 7')).limit(1)],
  ['an explode', () => endless().selectExpr('explode(array(id, 1)) AS x').where('x % 7 = 9')],
])('timers fire and abort works during %s', async (_, query) => {
  const aborted = { name: 'TimeoutError' };
  await expect(query().collectAsync({ signal: AbortSignal.timeout(20) })).rejects.toMatchObject(aborted);
  await expect(drain(query().batches({ signal: AbortSignal.timeout(20) }))).rejects.toMatchObject(aborted);
});

test('batches() works only as its batches are taken', async () => {
  let made = 0;
  function* counting(input) {
    for (const batch of input) {
      made += batch.numRows;
      yield batch;
    }
  }
  const batches = endless().mapInArrow(counting, 'id bigint').batches();
  const { value: first } = await batches.next();
  for (let turn = 0; turn < 20; turn++) await nextTurn();
  expect(made).toBe(first.numRows);
  const { value: second } = await batches.next();
  await batches.return();
  await nextTurn();
  expect(made).toBe(first.numRows + second.numRows);
});

test('no batch comes after an abort, and the threads serve the next query', async () => {
  const large = spark.sql(LARGE).cache();
  large.count();
  const tags = large.selectExpr('explode(tags) AS tag');
  const controller = new AbortController();
  const batches = tags.batches({ signal: controller.signal });
  await batches.next();
  controller.abort(new Error('enough'));
  await expect(batches.next()).rejects.toThrow('enough');
  expect(await tags.groupBy('tag').count().collectAsync()).toHaveLength(501);
});
