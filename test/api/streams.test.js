import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Decimal, Row, SparkSession } from 'flintframe';
import { seededRandom } from '../harness/random.js';
import { folderWith } from '../io/support.js';

const spark = SparkSession.builder.create();
const TEXT = '{"id": 1, "name": "Åse 😀"}\n{"id": 2, "name": "Bo"}\n';
const OBJECTS = [
  { id: 1, name: 'Åse 😀' },
  { id: 2, name: 'Bo' },
];
const BYTES = Buffer.from(TEXT);

async function* flowing(items) {
  yield* items;
}

/** A session that keeps almost nothing of a stream in memory, and the folder that takes the rest. */
function tightSession() {
  const folder = folderWith({});
  const session = SparkSession.builder.config({ 'spark.local.dir': folder, 'flintframe.memoryBudget': '16m' }).create();
  return { session, folder, held: () => fs.readdirSync(folder).length };
}

async function serving(handler, use) {
  const server = http.createServer(handler);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    return await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

describe('loadAsync', () => {
  async function* inOneBuffer() {
    const buffer = new Uint8Array(1);
    for (const byte of BYTES) yield buffer.fill(byte);
  }

  test.each([
    ['a Node stream', () => Readable.from([BYTES])],
    ['a file stream', () => fs.createReadStream(path.join(folderWith({ a: TEXT }), 'a'), { highWaterMark: 7 })],
    ['a web stream', () => new Blob([TEXT]).stream()],
    ['a Response', () => new Response(TEXT)],
    ['a promise of one', () => Promise.resolve(new Response(TEXT))],
    ['a Request', () => new Request('http://localhost/', { method: 'POST', body: TEXT })],
    ['a Blob', () => new Blob([TEXT])],
    ['a gzipped Blob', () => new Blob([gzipSync(TEXT)])],
    ['several', () => TEXT.split(/(?<=\n)/).map((line) => new Blob([line]))],
    ['promises of several', () => TEXT.split(/(?<=\n)/).map(async (line) => new Response(line))],
    ['text that is cut inside a character', () => flowing(TEXT.split(''))],
    ['a source that uses its buffer again', inOneBuffer],
    ['bytes', () => BYTES],
    ['text', () => ({ text: TEXT })],
  ])('reads %s, and the result can be used twice', async (_, make) => {
    const df = await spark.read.format('json').loadAsync(make());
    expect([df.toObjects(), df.count()]).toEqual([OBJECTS, 2]);
    expect((await spark.read.loadAsync(make())).toObjects()).toEqual(OBJECTS);
  });

  test('tells the format by name, by media type or by the first bytes', async () => {
    const [df, csv] = [spark.createDataFrame(OBJECTS), 'id,name\n1,Åse 😀\n2,Bo\n'];
    const options = { header: true, inferSchema: true };
    for (const source of [
      new File([csv], 'a.CSV'),
      new Response(csv, { headers: { 'content-type': 'text/csv; charset=utf-8' } }),
    ])
      expect((await spark.read.loadAsync(source, options)).toObjects()).toEqual(OBJECTS);
    for (const format of ['parquet', 'arrow'])
      expect((await spark.read.loadAsync(df.write.toStream({ format }))).toObjects()).toEqual(OBJECTS);
    await expect(spark.read.loadAsync(new Blob([csv]))).rejects.toThrow('DATA_SOURCE_NOT_FOUND');
  });

  test('refuses what would pass for a shorter file', async () => {
    const used = new Response(TEXT);
    await used.text();
    await expect(spark.read.loadAsync(used)).rejects.toThrow(/FAILED_READ_FILE.*read already/);
    const ended = Readable.from([BYTES]);
    await ended.toArray();
    await expect(spark.read.loadAsync(ended)).rejects.toThrow(/FAILED_READ_FILE.*read already/);
    function answer(request, response) {
      if (request.url !== '/cut') return response.writeHead(404).end(TEXT);
      response.writeHead(200, { 'content-length': 1000 }).write(TEXT, () => response.destroy());
    }
    await serving(answer, async (origin) => {
      const { message } = await spark.read.loadAsync(fetch(`${origin}/a.json?token=secret`)).catch((error) => error);
      expect(message).toMatch(/FAILED_READ_FILE.*a\.json has the status 404 Not Found/);
      expect(message).not.toContain('secret');
      await expect(spark.read.loadAsync(await fetch(`${origin}/cut`))).rejects.toThrow('FAILED_READ_FILE');
    });
  });

  test('closes a source that it leaves, even a silent one', async () => {
    const [silent, controller] = [new PassThrough(), new AbortController()];
    const loading = spark.read.loadAsync(silent, { signal: controller.signal });
    setImmediate(() => controller.abort(new Error('enough')));
    await expect(loading).rejects.toThrow('enough');
    const objects = Readable.from(OBJECTS);
    await expect(spark.read.loadAsync(objects)).rejects.toThrow(/NOT_EXPECTED_TYPE.*createDataFrameAsync/);
    expect([silent.destroyed, objects.destroyed]).toEqual([true, true]);
  });

  test('closes every source when one fails, and hears of a fault that comes before its turn', async () => {
    const folder = folderWith({ a: TEXT });
    const signal = AbortSignal.abort(new Error('early'));
    for (const [options, problem, ...names] of [
      [{}, 'ENOENT', 'a', 'none'],
      [{}, 'ENOENT', 'none', 'a'],
      [{ signal }, 'early', 'a', 'none'],
    ]) {
      const streams = names.map((name) => fs.createReadStream(path.join(folder, name)));
      await expect(spark.read.loadAsync(streams, options)).rejects.toThrow(problem);
      expect(streams.map(({ destroyed }) => destroyed)).toEqual([true, true]);
    }
    const rows = Readable.from(OBJECTS);
    await expect(spark.createDataFrameAsync(rows, 'no type')).rejects.toThrow('UNSUPPORTED_DATATYPE');
    expect(rows.destroyed).toBe(true);
  });

  test("obeys a message's character set, and refuses a coding that it cannot undo", async () => {
    const upload = (body, headers) => new Request('http://localhost/', { method: 'POST', body, headers });
    const latin = () => upload(Buffer.from('Åse', 'latin1'), { 'content-type': 'text/csv; charset=ISO-8859-1' });
    expect((await spark.read.loadAsync(latin())).toObjects()).toEqual([{ _c0: 'Åse' }]);
    expect((await spark.read.loadAsync(latin(), { charset: 'windows-1251' })).toObjects()).toEqual([{ _c0: 'Еse' }]);
    expect((await spark.read.loadAsync(upload(gzipSync(TEXT), { 'content-encoding': 'gzip' }))).count()).toBe(2);
    await expect(spark.read.loadAsync(upload(BYTES, { 'content-encoding': 'br' }))).rejects.toThrow(
      'Content-Encoding is br',
    );
  });

  test('leaves a server able to answer the request that it refuses', async () => {
    const answer = (request, response) =>
      spark.read.loadAsync(request).catch((error) => response.writeHead(400).end(error.condition));
    await serving(answer, async (origin) => {
      const response = await fetch(origin, { method: 'POST', body: TEXT, headers: { 'content-encoding': 'br' } });
      expect([response.status, await response.text()]).toEqual([400, 'FAILED_READ_FILE.NO_HINT']);
    });
  });

  test('keeps a long stream in a file until its session stops, and not after a failure', async () => {
    const { session, held } = tightSession();
    const pieces = Array(40).fill(TEXT.repeat(1000));
    const df = await session.read.loadAsync(flowing(pieces));
    expect([held(), df.count(), df.dropDuplicates().orderBy('id').toObjects()]).toEqual([1, 80_000, OBJECTS]);
    async function* breaking() {
      yield* pieces;
      throw new Error('the line broke');
    }
    await expect(session.read.loadAsync(breaking())).rejects.toMatchObject({
      condition: 'FAILED_READ_FILE.NO_HINT',
      cause: { message: 'the line broke' },
    });
    await expect(session.read.format('parquet').loadAsync(flowing(pieces))).rejects.toThrow('FAILED_READ_FILE');
    expect(held()).toBe(1);
    session.stop();
    expect(held()).toBe(0);
  });

  test('removes that file once its DataFrame is collected, or the process ends', () => {
    const folder = folderWith({});
    const script = `
      import fs from 'node:fs';
      import { SparkSession } from 'flintframe';
      const spark = SparkSession.builder.config({ 'spark.local.dir': process.argv[1], 'flintframe.memoryBudget': '16m' }).create();
      const load = () => spark.read.loadAsync(new Blob(['{"a": 1}\\n'.repeat(50000)]));
      const kept = (await load()).select('a');
      await (async () => (await load()).count())();
      const held = () => fs.readdirSync(process.argv[1]).length;
      for (let round = 0; round < 10; round++) await new Promise((resolve) => setTimeout(resolve, 1)).then(() => gc());
      console.log(held(), kept.count());`;
    const printed = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script, folder], {
      encoding: 'utf8',
    });
    expect([printed, fs.readdirSync(folder)]).toEqual(['1 50000\n', []]);
  });

  test('is what a synchronous reader points to', () => {
    for (const source of [new Blob([TEXT]), new Response(TEXT), Readable.from([]), Promise.resolve('a')])
      expect(() => spark.read.json(source)).toThrow(/NOT_EXPECTED_TYPE.*loadAsync/);
    expect(() => spark.createDataFrame(flowing(OBJECTS))).toThrow(/NOT_EXPECTED_TYPE.*createDataFrameAsync/);
  });
});

describe('createDataFrameAsync', () => {
  const described = (df) => [df.schema.simpleString(), df.toObjects()];

  test.each([
    [OBJECTS, undefined],
    [OBJECTS, ['name', 'id']],
    [OBJECTS, 'id int, name string, more double'],
    [
      [
        [1, 'a'],
        [2, 'b'],
      ],
      ['n'],
    ],
    [[Row({ a: 1 }), Row({ b: 'x' })], undefined],
    [[1, null], 'int'],
    [[], 'a int'],
  ])('gives what createDataFrame does for %j with %j', async (rows, schema) => {
    const expected = described(spark.createDataFrame(rows, schema));
    for (const source of [flowing(rows), rows, Readable.toWeb(Readable.from(rows.filter((row) => row !== null)))].slice(
      0,
      rows.includes(null) ? 2 : 3,
    ))
      expect(described(await spark.createDataFrameAsync(source, schema))).toEqual(expected);
    expect(described(await spark.createDataFrameAsync(flowing(rows), { schema }))).toEqual(expected);
  });

  test('infers from every row, however late a column widens, in memory or not', async () => {
    const random = seededRandom(15).fraction;
    const WIDENINGS = [
      [() => null, (i) => i, (i) => i + 0.5],
      [(i) => i, (i) => new Decimal(`${i}.25`), (i) => BigInt(i) * 10n ** 22n],
      [() => [], (i) => [{ a: i }], (i) => [{ b: `x${i}`, a: 0.5 }, null]],
      [
        () => new Map(),
        (i) => new Map([['k', { at: new Date(i) }]]),
        () => new Map([['j', { bytes: Uint8Array.of(1) }]]),
      ],
      [() => undefined, () => undefined, (i) => `late ${i}`],
    ];
    for (let round = 0; round < 6; round++) {
      const count = round % 2 ? 12_000 : 300;
      const cuts = WIDENINGS.map(() => [random(), random()].map((share) => share * count));
      const rowAt = (i) => WIDENINGS.map((makers, c) => [`c${c}`, makers[cuts[c].filter((cut) => i >= cut).length](i)]);
      const rows = Array.from({ length: count }, (_, i) =>
        Object.fromEntries(rowAt(i).filter(([, value]) => value !== undefined)),
      );
      const { session, held } = tightSession();
      const df = await session.createDataFrameAsync(flowing(rows));
      expect(held()).toBe(round % 2);
      session.conf.unset('flintframe.memoryBudget');
      expect(described(df)).toEqual(described(spark.createDataFrame(rows)));
      expect(df.select('c4').toObjects()).toEqual(rows.map(({ c4 = null }) => ({ c4 })));
      session.stop();
    }
  });

  test('takes each row as it is when it comes', async () => {
    async function* inOneObject(row = { id: 0 }) {
      while (row.id++ < 3) yield row;
    }
    expect((await spark.createDataFrameAsync(inOneObject())).toObjects()).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }]);
  });

  test('takes Arrow batches, with names or a schema', async () => {
    const df = spark.sql('SELECT id, array(id, NULL) AS a FROM range(40000)');
    const { session, held } = tightSession();
    expect((await session.createDataFrameAsync(df.batches())).tail(1).map((row) => row.asDict())).toEqual([
      { id: 39999, a: [39999, null] },
    ]);
    expect(held()).toBe(1);
    expect((await spark.createDataFrameAsync(df.batches(), ['n'])).columns).toEqual(['n', 'a']);
    const cast = await spark.createDataFrameAsync(df.toArrow(), 'n string, b array<double>');
    expect(cast.limit(1).toObjects()).toEqual([{ n: '0', b: [0, null] }]);
    session.stop();
  });

  test('names the row that does not fit, closes its source, and keeps no file', async () => {
    const { session, held } = tightSession();
    let isClosed = false;
    async function* rows() {
      try {
        for (let i = 0; ; i++) yield { id: i === 30_000 ? 'x' : i };
      } finally {
        isClosed = true;
      }
    }
    await expect(session.createDataFrameAsync(rows())).rejects.toThrow(/CANNOT_MERGE_TYPE.*Row 30000/);
    await expect(session.createDataFrameAsync(rows(), 'id int')).rejects.toThrow(/Row 30000/);
    expect([isClosed, held()]).toEqual([true, 0]);
    const batchOf = (sql) => spark.sql(sql).toArrow().batches[0];
    await expect(spark.createDataFrameAsync([batchOf('SELECT 1 a'), batchOf("SELECT 'x' a")])).rejects.toThrow(
      'ARROW_TYPE_MISMATCH',
    );
    await expect(spark.createDataFrameAsync([batchOf('SELECT 1 a'), { a: 1 }])).rejects.toThrow('not both');
    await expect(spark.createDataFrameAsync(flowing([]))).rejects.toThrow('CANNOT_INFER_EMPTY_SCHEMA');
    await expect(spark.createDataFrameAsync(5)).rejects.toThrow('NOT_EXPECTED_TYPE');
  });

  test('lets a timer stop a source that never pauses', async () => {
    async function* endless() {
      for (;;) yield { id: 1 };
    }
    await expect(spark.createDataFrameAsync(endless(), { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    await expect(
      spark.createDataFrameAsync(endless(), 'id int', { signal: AbortSignal.timeout(1) }),
    ).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});
