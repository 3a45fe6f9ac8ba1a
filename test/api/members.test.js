// What PySpark cannot answer for us: callbacks, printing, and sessions.
import { functions, SparkError, SparkSession, Window } from 'flintframe';
import { expect, test, vi } from 'vitest';

const { col } = functions;
const spark = SparkSession.builder.create();
const df = spark.range(3);
const idsOf = (rows) => Array.from(rows, (row) => Number(row.id));

test('rows can be walked in each way', async () => {
  const [each, partitions] = [[], []];
  df.foreach((row) => each.push(row));
  df.foreachPartition((rows) => partitions.push(...rows));
  const batches = [];
  for await (const batch of df.batches()) batches.push(...batch);
  const ways = [each, partitions, batches, df.toLocalIterator(), await df.collectAsync(), df.toArrow()];
  expect(ways.map(idsOf)).toEqual(ways.map(() => [0, 1, 2]));
});

test('mapInArrow passes batches through a function, and checks their schema', () => {
  const twice = (batches) => [...batches].flatMap((batch) => [batch, batch]);
  expect(idsOf(df.mapInArrow(twice, 'id bigint').collect())).toEqual([0, 1, 2, 0, 1, 2]);
  expect(() => df.mapInArrow(twice, 'id string').collect()).toThrow('ARROW_TYPE_MISMATCH');
});

test('show, printSchema and explain print', () => {
  const log = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
  df.show(1);
  df.printSchema();
  df.explain({ mode: 'extended' });
  const printed = log.mock.calls.map(([text]) => text.trim());
  log.mockRestore();
  expect(printed).toEqual([
    df.showString(1).trim(),
    df.schema.treeString().trim(),
    expect.stringContaining('Analyzed'),
  ]);
});

test('a DataFrame describes itself', () => {
  expect([df.isLocal(), df.inputFiles(), df.toString()]).toEqual([true, [], 'DataFrame[id: bigint]']);
});

test('a tagged template binds values, never text', () => {
  const hostile = "' OR true --";
  expect([...spark.sql`SELECT ${hostile}, '?', ${2} + 1, size(${[1, 2]})`.first()]).toEqual([hostile, '?', 3, 2]);
});

test("a new session has the builder's settings, and views of its own", () => {
  const first = SparkSession.builder.config('spark.sql.ansi.enabled', false).create();
  first.range(1).createTempView('mine');
  const second = first.newSession();
  expect([second.conf.get('spark.sql.ansi.enabled'), second.catalog.tableExists('mine')]).toEqual(['false', false]);
});

test('clearCache frees views and DataFrames', () => {
  let reads = 0;
  const counted = df.mapInArrow((batches) => (reads++, batches), 'id bigint').cache();
  df.createTempView('kept');
  spark.catalog.cacheTable('kept');
  expect([counted.count(), counted.count(), reads]).toEqual([3, 3, 1]);
  spark.catalog.clearCache();
  expect([counted.count(), reads, spark.catalog.isCached('kept')]).toEqual([3, 2, false]);
});

test('a wrong argument gives a coded error', async () => {
  const own = SparkSession.builder.create();
  const frame = own.range(1);
  const skipped = /^(constructor|stop|derive|frame|show|printSchema|explain|batches)$/;
  const lists = [[], [null], [5], ['id'], [{}], [[null]], [col('id')], ['id', null], ['id', { x: 1 }], [frame]];
  const uncoded = [];
  for (const target of [frame, frame.groupBy(), col('id'), Window, own, own.catalog, own.tvf]) {
    const methods = [Object.getPrototypeOf(target), Object.getPrototypeOf(Object.getPrototypeOf(target))]
      .filter((holder) => holder !== Object.prototype)
      .flatMap((holder) => Object.entries(Object.getOwnPropertyDescriptors(holder)))
      .filter(([name, { value }]) => typeof value === 'function' && !skipped.test(name));
    for (const [name] of methods) {
      for (const args of lists) {
        try {
          await target[name](...args);
        } catch (error) {
          if (!(error instanceof SparkError)) uncoded.push(`${name}: ${error.message}`);
        }
      }
    }
  }
  expect(uncoded).toEqual([]);
});

test('write leads to a table that can be read back', () => {
  df.write.saveAsTable('written');
  expect(idsOf(spark.table('written').collect())).toEqual([0, 1, 2]);
  expect(spark.catalog.getTable('default.written').tableType).toBe('MANAGED');
});
