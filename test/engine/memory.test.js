import { expect, test } from 'vitest';
import { sessionOn } from './support.js';

function withBudget(budget) {
  const spark = sessionOn(1);
  spark.conf.set('flintframe.memoryBudget', budget);
  spark.sql("SELECT id, concat('name-', id * 7919 % 200003) AS name FROM range(200000)").createTempView('data');
  return spark;
}

const query = (text) => (spark) => spark.sql(text).toLocalIterator().next();

test.each([
  ['window', /A window/, query('SELECT size(collect_list(s) OVER ()) FROM (SELECT repeat(name, 5) AS s FROM data)')],
  ['collect_list', /An aggregation/, query('SELECT size(collect_list(name)) FROM data')],
  ['collect', /whole result/, (spark) => spark.table('data').collect()],
  ['toArrow', /whole result/, (spark) => spark.table('data').toArrow()],
  ['cache', /in memory/, (spark) => spark.table('data').cache().count()],
])('%s counts against the budget', (_, holder, run) => {
  expect(() => run(withBudget('1m'))).toThrow(
    expect.objectContaining({ condition: 'MEMORY_BUDGET_EXCEEDED', message: expect.stringMatching(holder) }),
  );
  expect(() => run(withBudget('1g'))).not.toThrow();
});

test('what streams needs no budget', async () => {
  const exploded = withBudget('1m').sql('SELECT name, explode(array(id, id)) FROM data');
  let rows = 0;
  for await (const batch of exploded.batches()) rows += batch.numRows;
  expect(rows).toBe(400_000);
  expect(exploded.count()).toBe(400_000);
});
