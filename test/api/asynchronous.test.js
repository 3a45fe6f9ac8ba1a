import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SparkSession } from 'flintframe';
import { col, lit, udf, udtf } from 'flintframe/functions';
import { folderWith, noticed } from '../io/support.js';

const spark = SparkSession.builder.master('local[2]').create();
const nested = spark.sql("SELECT id, array(struct(id AS n, 'x' || id AS s)) AS items FROM range(30000)");
const endless = spark.range(1e15).where(col('id').lt(0));

/** How often the event loop turns during some work. */
async function turnsDuring(work) {
  let [turns, isOver] = [0, false];
  const count = () => isOver || (turns++, setImmediate(count));
  setImmediate(count);
  const result = await work().finally(() => (isOver = true));
  return { turns, result };
}

function abortedSoon() {
  const controller = new AbortController();
  setImmediate(() => setImmediate(() => controller.abort(new Error('enough'))));
  return { signal: controller.signal };
}

describe('an asynchronous action', () => {
  test('gives what its synchronous twin does', async () => {
    expect(await nested.countAsync()).toBe(30000);
    expect(await nested.toObjectsAsync()).toEqual(nested.toObjects());
    expect(await nested.collectAsync()).toEqual(nested.collect());
    expect(spark.createDataFrame(await nested.toArrowAsync()).toObjects()).toEqual(nested.toObjects());
    expect((await nested.limit(0).toArrowAsync()).schema.names).toEqual(['id', 'items']);
    expect(await nested.limit(0).countAsync()).toBe(0);
  });

  test.each([
    [
      'a join on text',
      "SELECT count(*), sum(a.id) FROM (SELECT id, 'k' || id AS k FROM range(1100000)) a JOIN (SELECT 'k' || (2 * id) AS k FROM range(1100000)) USING (k)",
    ],
    [
      'a smaller one',
      "SELECT k FROM (SELECT 'k' || id AS k FROM range(200000)) JOIN (SELECT 'k' || (7 * id) AS k FROM range(90000)) USING (k)",
    ],
    [
      'a sort',
      'SELECT sum(id * place) FROM (SELECT id, row_number() OVER (ORDER BY hash(id), id) AS place FROM range(900000))',
    ],
  ])('gives the same in short steps for %s', async (_, query) => {
    expect(await spark.sql(query).toObjectsAsync()).toEqual(spark.sql(query).toObjects());
  });

  test('reads large Parquet columns as its twin does', async () => {
    const file = path.join(folderWith({}), 'a.parquet');
    spark
      .sql(
        "SELECT int(id % 3) AS few, id, md5(string(id)) AS s, array(struct(-id AS n, 'x' || id AS t)) AS a FROM range(300000)",
      )
      .write.file(file);
    const sums = spark.read.parquet(file).selectExpr('hash(*) * id AS h').selectExpr('count(*)', 'bit_xor(h)');
    expect(await sums.toObjectsAsync()).toEqual(sums.toObjects());
    expect(await spark.read.parquet(file).limit(3).toObjectsAsync()).toEqual(
      spark.read.parquet(file).limit(3).toObjects(),
    );
  });

  test.each(['countAsync', 'toArrowAsync', 'toObjectsAsync'])('%s stops at a signal', async (name) => {
    await expect(endless[name](abortedSoon())).rejects.toThrow('enough');
    await expect(nested[name]({ signal: AbortSignal.abort(new Error('early')) })).rejects.toThrow('early');
    await expect(nested[name]({ singal: 1 })).rejects.toThrow('UNRECOGNIZED_PARAMETER_NAME');
  });

  test('goes on under fake timers', async () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    expect(await spark.range(2e7).where('id % 2 = 0').countAsync()).toBe(1e7);
  });

  test('shares each turn of the event loop with no other', async () => {
    const controller = new AbortController();
    const seen = new Set();
    const actions = [1, 2, 3, 4].map((n) => {
      const note = udf(() => (seen.add(n), false), 'boolean').asNondeterministic();
      return spark
        .range(1e15)
        .where(note('id'))
        .countAsync({ signal: controller.signal })
        .catch(() => 'stopped');
    });
    while (seen.size < 4) await new Promise(setImmediate);
    const counts = [];
    for (let turn = 0; turn < 12; turn++) {
      await new Promise(setImmediate);
      counts.push(seen.size);
      seen.clear();
    }
    controller.abort();
    expect(await Promise.all(actions)).toEqual(Array(4).fill('stopped'));
    expect(Math.max(...counts.slice(2))).toBe(1);
  });
});

describe('saveAsync', () => {
  test.each(['json', 'parquet', 'arrow'])('writes %s', async (format) => {
    const target = path.join(folderWith({}), 'out');
    await nested.withColumn('part', col('id').mod(3)).write.saveAsync(target, { format, partitionBy: 'part' });
    expect(spark.read.load(target, { format }).drop('part').orderBy('id').toObjects()).toEqual(nested.toObjects());
    await expect(nested.write.saveAsync(target)).rejects.toThrow('PATH_ALREADY_EXISTS');
  });

  test('leaves the old data, and nothing else, when it is stopped or fails', async () => {
    const folder = folderWith({});
    const target = path.join(folder, 'out');
    spark.range(3).write.save(target);
    await expect(endless.write.mode('overwrite').saveAsync(target, abortedSoon())).rejects.toThrow('enough');
    await expect(endless.write.saveAsync(path.join(folder, 'a/b/c'), abortedSoon())).rejects.toThrow('enough');
    const failing = spark.range(3).select(lit(1).divide(col('id')).alias('id'));
    await expect(failing.write.mode('overwrite').saveAsync(target)).rejects.toThrow('DIVIDE_BY_ZERO');
    expect(fs.readdirSync(folder)).toEqual(['out']);
    expect(spark.read.parquet(target).count()).toBe(3);
  });

  test('has writes to one folder wait for one another', async () => {
    const target = path.join(folderWith({}), 'out');
    const stopped = endless.write
      .mode('append')
      .saveAsync(target, abortedSoon())
      .catch((error) => error.message);
    await Promise.all([1, 2, 3, 4].map((n) => spark.range(n).write.mode('append').saveAsync(target)));
    expect([await stopped, spark.read.parquet(target).count()]).toEqual(['enough', 10]);
  });
});

describe('loadAsync, given a path,', () => {
  const records = Array.from({ length: 400_000 }, (_, id) => ({
    id,
    name: `name of ${id}`,
    size: id === 399_999 ? 0.5 : id,
  }));
  const lines = records.map((record) => JSON.stringify(record));
  const FILES = {
    'a.jsonl': lines.join('\n'),
    'a.json': `{"data": [${lines.join(',')}]}`,
    'a.csv': ['id,name,size', ...records.map((record) => Object.values(record).join())].join('\n'),
  };
  const CASES = [
    ['a.jsonl', { format: 'json' }],
    ['a.json', { format: 'json', recordPath: 'data' }],
    ['a.csv', { format: 'csv', header: true, inferSchema: true }],
  ];

  test.each(CASES)('infers %s as load does, on any number of threads, beside other work', async (name, options) => {
    const file = path.join(folderWith({ [name]: FILES[name] }), name);
    const sessions = [1, 2, 3].map((threads) => SparkSession.builder.master(`local[${threads}]`).create());
    const { turns, result } = await turnsDuring(() =>
      Promise.all(sessions.map(({ read }) => read.loadAsync(file, options))),
    );
    expect(turns).toBeGreaterThan(0);
    for (const df of result) {
      expect(df.schema.simpleString()).toBe(spark.read.load(file, options).schema.simpleString());
      expect([df.dtypes[2][1], await df.countAsync()]).toEqual(['double', records.length]);
    }
  });

  test.each(CASES)('stops inferring %s at a signal, and leaves the threads free', async (name, options) => {
    const file = path.join(folderWith({ [name]: FILES[name] }), name);
    const controller = new AbortController();
    const loading = spark.read.loadAsync(file, { ...options, signal: controller.signal });
    setImmediate(() => controller.abort(new Error('enough')));
    await expect(loading).rejects.toThrow('enough');
    expect(spark.read.load(file, options).count()).toBe(records.length);
  });

  test('takes the format from its ending, and raises what load does', async () => {
    const folder = folderWith({ 'a.jsonl': lines[0], 'a.json': '{"data": []}' });
    expect((await spark.read.loadAsync(path.join(folder, '*.jsonl'))).columns).toEqual(['id', 'name', 'size']);
    await expect(spark.read.loadAsync(path.join(folder, 'none.csv'))).rejects.toThrow('PATH_NOT_FOUND');
    await expect(spark.read.loadAsync(path.join(folder, 'a.json'), { recordPath: 'dat' })).rejects.toThrow(
      'RECORD_PATH_NOT_FOUND',
    );
  });
});

describe('a function that cannot be waited for', () => {
  const df = spark.range(2);
  const later = () => Promise.reject(new Error('nobody hears this'));
  async function* batches(given) {
    yield* given;
  }

  test.each([
    ['foreach', () => df.foreach(async () => expect.unreachable())],
    ['a udf', () => udf(async (id) => id)],
    ['a registered udf', () => spark.udf.register('f', async (id) => id)],
    ['a udf that gives a promise', () => df.select(udf(later, 'struct<a:int>')('id')).collect()],
    ['a udtf', () => udtf(batches, 'a int')],
    ['a udtf that gives a promise', () => df.select(udtf(later, 'a int')('id')).collect()],
    ['mapInArrow', () => df.mapInArrow(batches, 'id bigint')],
    ['mapInArrow with a promise', () => df.mapInArrow(later, 'id bigint').collect()],
    ['mapInArrow with an async iterable', () => df.mapInArrow((given) => batches(given), 'id bigint').collect()],
    ['mapInArrow with promises', () => df.mapInArrow(() => [later()], 'id bigint').collect()],
  ])('is refused by %s', (_, work) => {
    expect(work).toThrow(/^\[ASYNC_FUNCTION_NOT_SUPPORTED].*cannot wait for an async function.*toLocalIterator/);
  });

  test('gives a warning where its promise is only dropped', () => {
    const seen = [];
    const { text } = noticed(() => {
      df.foreach(({ id }) => Promise.resolve(seen.push(id)));
      df.foreachPartition(async (rows) => seen.push([...rows].length));
    });
    expect(seen).toEqual([0, 1, 2]);
    expect(text).toMatch(/^foreach does not wait.*\nforeachPartition does not wait.*$/);
  });
});
