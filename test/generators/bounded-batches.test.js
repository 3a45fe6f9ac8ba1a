// However the elements are spread over the rows, they leave a generator in full batches of bounded size.
import { functions, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';

const { explode } = functions;
const MILLION = 1_000_000;
const BATCH_SIZE = 4096;
const spark = SparkSession.builder.config('flintframe.batchSize', String(BATCH_SIZE)).create();

async function batchesOf(df) {
  const batches = [];
  for await (const batch of df.batches()) batches.push(batch);
  return batches;
}

test.each([
  ['one row of a million elements', `SELECT sequence(0L, ${MILLION - 1}L) AS a`],
  ['a million rows of one element', `SELECT array(id) AS a FROM range(${MILLION})`],
  ['a thousand rows of a thousand', 'SELECT sequence(id * 1000, id * 1000 + 999) AS a FROM range(1000)'],
])('%s', async (_, query) => {
  const batches = await batchesOf(spark.sql(query).select(explode('a')));
  expect(Math.max(...batches.map((batch) => batch.numRows))).toBeLessThanOrEqual(BATCH_SIZE);
  expect(batches.length).toBeLessThan((2 * MILLION) / BATCH_SIZE);
  const values = batches.flatMap((batch) => Array.from(batch.getChildAt(0).toArray(), Number));
  expect(values).toHaveLength(MILLION);
  expect(values.findIndex((value, i) => value !== i)).toBe(-1);
});

test('a wide parent makes batches shorter', async () => {
  const [width, length] = [100_000, 2000];
  const df = spark
    .createDataFrame([['x'.repeat(width)]], 'text string')
    .selectExpr('text', `explode(sequence(1, ${length}))`);
  let total = 0;
  for await (const { numRows } of df.batches()) {
    expect(numRows * width).toBeLessThanOrEqual(64 * 2 ** 20);
    total += numRows;
  }
  expect(total).toBe(length);
});

test('a limit stops a generator over an endless input', () => {
  const df = spark.range(1e15).selectExpr('explode(array(id, -id)) AS x').where('x > 0').limit(3);
  expect(df.collect().map((row) => row.x)).toEqual([1, 2, 3]);
});
