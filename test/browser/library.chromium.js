// Uses the package in a page with a strict policy.
import { gzipSync } from 'node:zlib';
import { SparkSession } from 'flintframe';
import { expect, test } from 'vitest';
import { fixture, openLibrary, warnings } from './library-page.js';
import { POLICY } from './support.js';

const { tab, inPage, failureOf } = openLibrary(POLICY);

test('it bundles without a warning', () => {
  expect(warnings).toEqual([]);
});

test('the page has neither eval nor shared memory, and a violation is noticed', async () => {
  expect(await inPage(() => typeof SharedArrayBuffer)).toBe('undefined');
  expect(await failureOf(() => new Function(''))).toMatch(/^EvalError/);
  await expect.poll(() => tab.faults).toContain('Violates script-src');
  tab.faults.length = 0;
});

test('objects, SQL and show()', async () => {
  await inPage(({ spark, F }) => {
    const df = spark.createDataFrame([{ id: 1, tags: ['a', 'b'] }]);
    df.select('id', F.explode('tags').alias('tag')).createOrReplaceTempView('t');
    spark.sql('SELECT tag, sum(id) AS n FROM t GROUP BY tag ORDER BY tag').show();
  });
  expect(tab.logged.join().trim()).toBe('+---+---+\n|tag|  n|\n+---+---+\n|  a|  1|\n|  b|  1|\n+---+---+');
});

test('JSON and CSV bytes', async () => {
  const json = ({ spark }, bytes) => JSON.stringify(spark.read.json(bytes).flatten().collect());
  expect(await inPage(json, Buffer.from('{"a": {"b": ["é", "😀"]}}'))).toBe('[{"a_b":"é"},{"a_b":"😀"}]');
  const csv = ({ spark }, bytes) =>
    JSON.stringify(spark.read.csv(bytes, { header: true, inferSchema: true }).collect());
  expect(await inPage(csv, gzipSync('a,b\n1,"x,y"\n'))).toBe('[{"a":1,"b":"x,y"}]');
});

test.each(['orders.arrow', 'orders-lz4.arrow', 'orders-zstd.arrows'])('%s reads as in Node', async (name) => {
  const read = ({ spark }, bytes) => spark.read.arrow(bytes).showString({ truncate: false });
  const expected = read({ spark: SparkSession.builder.create() }, fixture(name));
  expect(expected).toContain('Zoë');
  expect(await inPage(read, fixture(name))).toBe(expected);
});

test("toArrow() gives a table of the page's own apache-arrow, which reads back", async () => {
  const roundTrip = ({ spark, tableToIPC }) => {
    const table = spark.sql("SELECT array(named_struct('s', 'x'), NULL) AS a").toArrow();
    return JSON.stringify([spark.createDataFrame(table).first(), spark.read.arrow(tableToIPC(table)).first()]);
  };
  expect(JSON.parse(await inPage(roundTrip))).toEqual(Array(2).fill({ a: [{ s: 'x' }, null] }));
});

test.each(['bz2', 'deflate', 'gz', 'lz4', 'snappy'].map((ending) => `spark.json.${ending}`).concat('sized.json.zst'))(
  '%s is read',
  async (name) => {
    const totals = ({ spark }, bytes) => [...spark.read.json(bytes).selectExpr('sum(id)', 'sum(length(text))').first()];
    expect(await inPage(totals, fixture(name, 'compression'))).toEqual([11_175, 180_000]);
  },
);

test('digests', async () => {
  const digests = ({ spark }) => [
    ...spark.sql("SELECT md5('abc'), sha1('abc'), sha2('abc', 224), crc32('abc')").first(),
  ];
  expect(await inPage(digests)).toEqual([
    '900150983cd24fb0d6963f7d28e17f72',
    'a9993e364706816aba3e25717850c26c9cd0d89d',
    '23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7',
    891568578,
  ]);
});

test('batches() and collectAsync() over an input that Node would give to threads', async () => {
  const totals = async ({ spark }) => {
    const df = spark.range(2_000_000).selectExpr('array(id, 1) AS a').cache().selectExpr('explode(a) AS x');
    let rows = 0;
    for await (const batch of df.batches()) rows += batch.numRows;
    const [[sum]] = await df.selectExpr('sum(x)').collectAsync();
    return [rows, df.toArrow().numRows, sum];
  };
  expect(await inPage(totals)).toEqual([4e6, 4e6, 2_000_001_000_000]);
});

test('a timer can abort an endless query', async () => {
  const aborted = ({ spark }) =>
    spark
      .range(1e15)
      .where('id % 7 = 8')
      .collectAsync({ signal: AbortSignal.timeout(50) })
      .catch((error) => error.name);
  expect(await inPage(aborted)).toBe('TimeoutError');
});

test('a warning goes to the console', async () => {
  await inPage(({ spark }) => spark.read.json({ text: '{"a": 1}\n{"a": ?}' }, { schema: 'a int' }).collect().length);
  expect(tab.logged).toEqual([expect.stringContaining('FlintframeWarning')]);
});

test.each([
  ['paths', ({ spark }) => spark.read.json('a.json')],
  ['paths', ({ spark }) => spark.sql('SELECT * FROM csv.`a.csv`')],
  ['paths', ({ spark }) => spark.range(1).write.json('out', { compression: 'gzip' })],
  ['this Parquet codec', ({ spark }, bytes) => spark.read.parquet(bytes).collect()],
  ['a remote session', ({ SparkSession }) => SparkSession.builder.remote('sc://127.0.0.1').create()],
])('a coded error for %s (%#)', async (feature, work) => {
  expect(await failureOf(work, fixture('orders-brotli.parquet'))).toContain(
    `UnsupportedOperationException [NOT_IMPLEMENTED] flintframe does not support ${feature} in a browser`,
  );
});
