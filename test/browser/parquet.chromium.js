// Parquet in a page, with WebAssembly allowed and without.
import { gunzipSync } from 'node:zlib';
import { SparkSession } from 'flintframe';
import { describe, expect, test } from 'vitest';
import { fixture, openLibrary } from './library-page.js';
import { POLICY } from './support.js';

const CODECS = ['none', 'snappy', 'gzip', 'zstd', 'lz4'];

const QUERY = `SELECT id, if(id % 5 = 0, NULL, concat('é', id % 97)) AS text, CAST(id / 7 AS DECIMAL(28, 3)) AS part,
  array(named_struct('day', date_add(DATE '2020-01-01', int(id % 400)), 'tags', map('k', id))) AS nested FROM range(5000)`;

const asParquet = ({ spark }, _, [query, compression]) =>
  Array.from(spark.sql(query).write.format('parquet').option('compression', compression).toBytes());

function testWhatNeedsNoWebAssembly({ inPage }) {
  test.each(CODECS)('Parquet with the codec %s is read', async (codec) => {
    const notes = ({ spark }, bytes) => Array.from(spark.read.parquet(bytes).limit(3).collect(), ({ note }) => note);
    expect(await inPage(notes, fixture(`orders-${codec}.parquet`))).toEqual(['Zoë 😀', null, '']);
  });

  test('text is written with gzip', async () => {
    const write = ({ spark }) =>
      Array.from(spark.range(2).write.format('json').option('compression', 'gzip').toBytes());
    expect(gunzipSync(Uint8Array.from(await inPage(write))).toString()).toBe('{"id":0}\n{"id":1}\n');
  });
}

describe('under a policy that allows WebAssembly', () => {
  const library = openLibrary(POLICY.replace("script-src 'self'", "script-src 'self' 'wasm-unsafe-eval'"));
  const { inPage, failureOf } = library;
  testWhatNeedsNoWebAssembly(library);

  test.each(CODECS)('Parquet with the codec %s is written, and reads back here and in Node', async (codec) => {
    const written = Uint8Array.from(await inPage(asParquet, [], [QUERY, codec]));
    const compare = ({ spark }, bytes, query) => {
      const df = spark.read.parquet(bytes);
      return [df.count(), JSON.stringify(df.collect()) === JSON.stringify(spark.sql(query).collect())];
    };
    expect(compare({ spark: SparkSession.builder.create() }, written, QUERY)).toEqual([5000, true]);
    expect(await inPage(compare, written, QUERY)).toEqual([5000, true]);
  });

  test('an input that Node would give to threads is written', async () => {
    const roundTrip = ({ spark }) => {
      const df = spark.range(2_000_000).selectExpr('array(id, 1) AS a').cache().selectExpr('explode(a) AS x');
      return [...spark.read.parquet(df.write.format('parquet').toBytes()).selectExpr('count(*)', 'sum(x)').first()];
    };
    expect(await inPage(roundTrip)).toEqual([4e6, 2_000_001_000_000]);
  });

  test('a stream of it becomes a Blob, which reads back', async () => {
    const roundTrip = async ({ spark }) => {
      const blob = await new Response(spark.range(300_000).write.format('parquet').toStream()).blob();
      return spark.read.parquet(new Uint8Array(await blob.arrayBuffer())).count();
    };
    expect(await inPage(roundTrip)).toBe(300_000);
  });

  test('Brotli is a coded error', async () => {
    expect(await failureOf(asParquet, [], [QUERY, 'brotli'])).toMatch(/\[NOT_IMPLEMENTED\].*no Brotli/);
  });
});

describe('under a strict policy', () => {
  const library = openLibrary(POLICY);
  const { tab, inPage, failureOf } = library;
  testWhatNeedsNoWebAssembly(library);

  test('writing Parquet says what the policy lacks, is reported once, and harms nothing else', async () => {
    const failure = () => failureOf(asParquet, [], [QUERY, 'snappy']);
    expect(await failure()).toMatch(/\[TASK_WRITE_FAILED\].*'wasm-unsafe-eval'/);
    await expect.poll(() => tab.faults).toContain('Violates script-src');
    tab.faults.length = 0;
    expect(await failure()).toContain("'wasm-unsafe-eval'");
    expect(await inPage(({ spark }, _, query) => spark.sql(query).sort('text').collect().length, [], QUERY)).toBe(5000);
  });
});
