import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Decimal, SparkSession } from 'flintframe';
import { col, lit, udf } from 'flintframe/functions';
import { folderWith } from '../io/support.js';

const spark = SparkSession.builder.create();
const small = spark.sql("SELECT * FROM VALUES (1L, 'Åse'), (2L, 'a,b') AS t(id, name)");
const failing = spark.range(3).select(lit(1).divide(col('id').minus(2)).alias('id'));
const bytesOf = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());

describe('toObjects', () => {
  test('gives plain objects at every depth', () => {
    const df =
      spark.sql(`SELECT array(struct(map('k', struct(1 AS n)) AS m), NULL) AS a, map(1, struct('x' AS s)) AS byNumber,
      1.50 AS exact, DATE'2020-01-02' AS day, CAST(NULL AS struct<a:int>) AS none, 3 AS length, 4 AS get`);
    expect(df.toObjects()).toStrictEqual([
      {
        a: [{ m: { k: { n: 1 } } }, null],
        byNumber: new Map([[1, { s: 'x' }]]),
        exact: new Decimal('1.50'),
        day: new Date('2020-01-02'),
        none: null,
        length: 3,
        get: 4,
      },
    ]);
  });

  test('takes __proto__ for a key like any other', () => {
    const objects = spark.sql("SELECT struct(1 AS a) AS __proto__, map('__proto__', struct(2 AS a)) AS m").toObjects();
    expect(JSON.stringify(objects)).toBe('[{"__proto__":{"a":1},"m":{"__proto__":{"a":2}}}]');
    expect([objects[0].a, objects[0].m.a]).toEqual([undefined, undefined]);
  });

  test('loses no field to another of its name', async () => {
    expect(() => spark.sql('SELECT 1 AS a, 2 AS a').toObjects()).toThrow('COLUMN_ALREADY_EXISTS');
    await expect(spark.sql('SELECT array(struct(1 AS a, 2 AS a))').toObjectsAsync()).rejects.toThrow(
      'COLUMN_ALREADY_EXISTS',
    );
    expect(spark.sql('SELECT 1 AS a, 2 AS A').toObjects()).toEqual([{ a: 1, A: 2 }]);
  });
});

describe.each(['file', 'fileAsync'])('%s', (method) => {
  const write = async (df, ...args) => df.write[method](...args);

  test.each([
    ['a.csv', { header: true }, 'id,name\n1,Åse\n2,"a,b"\n'],
    ['a.TSV', {}, '1\tÅse\n2\ta,b\n'],
    ['a.tsv', { sep: ';' }, '1;Åse\n2;a,b\n'],
    ['a.jsonl', {}, '{"id":1,"name":"Åse"}\n{"id":2,"name":"a,b"}\n'],
    ['a.csv.gz', {}, '1,Åse\n2,"a,b"\n'],
    ['a.json', { format: 'csv' }, '1,Åse\n2,"a,b"\n'],
    ['a.data', { format: 'csv' }, '1,Åse\n2,"a,b"\n'],
  ])('writes %s with %j', async (name, options, text) => {
    const folder = folderWith({});
    await write(small, path.join(folder, name), options);
    const bytes = fs.readFileSync(path.join(folder, name));
    expect([fs.readdirSync(folder), String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes)]).toEqual([[name], text]);
  });

  test.each(['parquet', 'arrow', 'json'])(
    'writes many rows of %s in order, and none, into new folders',
    async (format) => {
      const file = path.join(folderWith({}), `new/folder/a.${format}`);
      await write(spark.sql("SELECT id, array('x' || id) AS a FROM range(700000)"), pathToFileURL(file));
      const read = spark.read.load(file, { format });
      expect([read.count(), read.select('id', 'a').tail(1)[0].asDict()]).toEqual([
        700_000,
        { id: 699_999, a: ['x699999'] },
      ]);
      await write(small.limit(0), file, { mode: 'overwrite' });
      expect(spark.read.schema(small.schema).load(file, { format }).count()).toBe(0);
    },
  );

  test('follows the mode, may replace its own source, and renews a cache of it', async () => {
    const file = path.join(folderWith({ 'a.json': '{"id":1}\n' }), 'a.json');
    await expect(write(small, file)).rejects.toThrow(/PATH_ALREADY_EXISTS.*'overwrite'/);
    await expect(write(small, file, { mode: 'append' })).rejects.toThrow('INVALID_SAVE_MODE');
    await write(failing, file, { mode: 'ignore' });
    const cached = spark.read.json(file).cache();
    expect(cached.toObjects()).toEqual([{ id: 1 }]);
    await write(spark.read.json(file).select(col('id').plus(10).alias('id')), file, { mode: 'overwrite' });
    expect(cached.toObjects()).toEqual([{ id: 11 }]);
  });

  test('changes nothing when it fails', async () => {
    const folder = folderWith({ 'a.csv': 'old', 'b.csv/part': '' });
    const at = (name) => path.join(folder, name);
    await expect(write(failing, at('a.csv'), { mode: 'overwrite' })).rejects.toThrow('DIVIDE_BY_ZERO');
    await expect(write(failing, at('new/a.csv'))).rejects.toThrow('DIVIDE_BY_ZERO');
    await expect(write(small, at('b.csv'), { mode: 'overwrite' })).rejects.toThrow('PATH_ALREADY_EXISTS');
    await expect(write(small, at('a.csv/c.csv'))).rejects.toThrow('TASK_WRITE_FAILED');
    await expect(write(small, at('c.xlsx'))).rejects.toThrow('DATA_SOURCE_NOT_FOUND');
    await expect(write(small, at('c.csv.zst'))).rejects.toThrow('CODEC_NOT_AVAILABLE');
    await expect(write(small, at('c.parquet.gz'))).rejects.toThrow('INVALID_OPTION_VALUE');
    await expect(write(small, at('c/'), { format: 'csv' })).rejects.toThrow('INVALID_OPTION_VALUE');
    await expect(write(small, at('c.csv'), { partitionBy: 'id' })).rejects.toThrow('INVALID_OPTION_VALUE');
    expect([fs.readdirSync(folder), fs.readFileSync(at('a.csv'), 'utf8')]).toEqual([['a.csv', 'b.csv'], 'old']);
  });
});

test('a file does not show until it is whole, and a signal leaves none', async () => {
  const folder = folderWith({});
  const controller = new AbortController();
  const writing = spark.range(1e15).write.fileAsync(path.join(folder, 'a.csv'), { signal: controller.signal });
  while (fs.readdirSync(folder).length === 0) await new Promise(setImmediate);
  expect(fs.existsSync(path.join(folder, 'a.csv'))).toBe(false);
  controller.abort(new Error('enough'));
  await expect(writing).rejects.toThrow('enough');
  expect(fs.readdirSync(folder)).toEqual([]);
});

describe('text, bytes and a stream', () => {
  test.each([
    { format: 'csv', header: true },
    { format: 'json', compression: 'gzip' },
    { format: 'parquet' },
    { format: 'arrow' },
  ])('hold what the file does, with %j', async (options) => {
    const file = path.join(folderWith({}), 'a');
    small.write.file(file, options);
    const expected = new Uint8Array(fs.readFileSync(file));
    expect(small.write.toBytes(options)).toEqual(expected);
    expect(await bytesOf(small.write.options(options).toStream())).toEqual(expected);
  });

  test('toText refuses what is no text, and needs no encoding', () => {
    expect(small.write.format('csv').toText({ encoding: 'UTF-16' })).toBe('1,Åse\n2,"a,b"\n');
    expect(small.limit(0).write.format('csv').toText({ header: true })).toBe('id,name\n');
    expect(() => small.write.toText()).toThrow(/NOT_EXPECTED_TYPE.*toBytes/);
    expect(() => small.write.format('json').toText({ compression: 'gzip' })).toThrow(/INVALID_OPTION_VALUE.*toBytes/);
  });

  test('toBytes keeps to the memory budget', () => {
    const tight = SparkSession.builder.config('flintframe.memoryBudget', '16m').create();
    expect(() => tight.range(1e15).write.format('csv').toBytes()).toThrow(/MEMORY_BUDGET_EXCEEDED.*toStream/);
  });

  test('a stream works only as fast as it is read, and stops when it is cancelled', async () => {
    let made = 0;
    const counted = udf(() => ++made, 'int').asNondeterministic();
    const reader = spark.range(1e15).select(counted('id').alias('n')).write.format('csv').toStream().getReader();
    const afterSomeTurns = async () => {
      for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate);
      return made;
    };
    expect(await afterSomeTurns()).toBe(0);
    expect(new TextDecoder().decode((await reader.read()).value)).toMatch(/^1\n2\n/);
    expect(made).toBe(await afterSomeTurns());
    await reader.cancel();
    expect(made).toBe(await afterSomeTurns());
  });

  test('a signal ends the query of a stream that nobody is reading', async () => {
    let isClosed = false;
    function* watching(batches) {
      try {
        yield* batches;
      } finally {
        isClosed = true;
      }
    }
    const controller = new AbortController();
    const df = spark.range(1e15).mapInArrow(watching, 'id bigint');
    const reader = df.write.toStream({ format: 'csv', signal: controller.signal }).getReader();
    await reader.read();
    controller.abort(new Error('enough'));
    await expect(reader.closed).rejects.toThrow('enough');
    await new Promise(setImmediate);
    expect(isClosed).toBe(true);
  });

  test('a stream can be cancelled while it has no rows to give', async () => {
    const reader = spark.range(1e15).where('id < 0').write.format('json').toStream().getReader();
    const reading = reader.read();
    await new Promise(setImmediate);
    await reader.cancel();
    expect(await reading).toEqual({ done: true, value: undefined });
  });

  test('a stream throws a mistake at once, and ends with an error in the rows', async () => {
    expect(() => spark.sql('SELECT array(1) AS a').write.format('csv').toStream()).toThrow(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    );
    const error = await failing.write
      .format('json')
      .toStream()
      .getReader()
      .read()
      .catch((thrown) => thrown);
    expect(error.condition).toBe('DIVIDE_BY_ZERO');
    expect(error.stack.match(/^ +at .*/m)[0]).toContain('output.test.js');
    await expect(bytesOf(small.write.toStream({ signal: AbortSignal.abort(new Error('early')) }))).rejects.toThrow(
      'early',
    );
  });
});
