// Real work with the package, for every tool to run. Its caller loads the libraries, each in its own way.

const assert = process.getBuiltinModule('node:assert/strict');
const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');
const workerThreads = process.getBuiltinModule('node:worker_threads');
const { createHash } = process.getBuiltinModule('node:crypto');
const { tmpdir } = process.getBuiltinModule('node:os');
const { Readable } = process.getBuiltinModule('node:stream');
const { pathToFileURL } = process.getBuiltinModule('node:url');
const { deflateSync } = process.getBuiltinModule('node:zlib');

const CODECS = {
  json: ['none', 'gzip'],
  csv: ['none', 'gzip'],
  text: ['none', 'gzip'],
  parquet: ['none', 'snappy', 'gzip', 'brotli', 'zstd', 'lz4'],
  arrow: [undefined],
};
/** `{"id":7}` in the codecs that are only read. */
const PACKED = {
  bz2: Buffer.from('QlpoOTFBWSZTWVVK0eoAAAPZgAAQEAAAkAQgAAogACIDGoQwIGRmQ8XckU4UJBVStHqA', 'base64'),
  deflate: deflateSync('{"id":7}'),
  zst: Buffer.from('28b52ffd20084100007b226964223a377d', 'hex'),
  snappy: Buffer.from('000000080000000a081c7b226964223a377d', 'hex'),
  lz4: Buffer.from('0000000800000009807b226964223a377d', 'hex'),
};

const LARGE = `SELECT id, int(id % 1000) AS n, id / 7 AS x, float(id % 9) AS f, decimal(id % 50) AS d,
    concat('région-', id % 7) AS s, array(int(id % 3), 5) AS a FROM range(400000)`;
const SHARED_QUERIES = [
  'SELECT n, sum(id), max(x), min(f), sum(d), count(DISTINCT s) FROM t GROUP BY n ORDER BY n',
  'SELECT x, f, n, s FROM t ORDER BY f DESC, n, x LIMIT 500',
  'SELECT a.s, sum(b.n), max(b.x) FROM t a JOIN t b ON a.id = b.id + 1 GROUP BY a.s ORDER BY a.s',
  'SELECT e, sum(r) FROM (SELECT explode(a) AS e, rank() OVER (PARTITION BY n ORDER BY x) AS r FROM t) GROUP BY e ORDER BY e',
];

function inFolder(action) {
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'flintframe-trial-'));
  try {
    return action(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function countWorkers(action) {
  const { Worker } = workerThreads;
  let count = 0;
  workerThreads.Worker = new Proxy(Worker, { construct: (_, args) => (count++, new Worker(...args)) });
  try {
    action();
    return count;
  } finally {
    workerThreads.Worker = Worker;
  }
}

/** Functions by name, each of which throws if it fails. */
function trialsOf({ flintframe, F, testing, arrow, isBundled = false }) {
  const { SparkSession, SparkError } = flintframe;
  const spark = SparkSession.builder.getOrCreate();
  const valuesOf = (df) => df.collect().map((row) => [...row]);
  const sessionOn = (threads) =>
    SparkSession.builder.master(`local[${threads}]`).config('flintframe.threads.leastMilliseconds', 0).create();

  const roundTrip = (format, compression) => () =>
    inFolder((folder) => {
      const df = spark.range(3000).selectExpr("concat('é', id % 40) AS value");
      df.write.save(path.join(folder, 'out'), { format, compression });
      const read = spark.read.load(pathToFileURL(path.join(folder, 'out')), { format });
      testing.assertDataFrameEqual(read, df, { ignoreColumnName: true });
    });

  return {
    ...Object.fromEntries(
      Object.entries(CODECS).flatMap(([format, codecs]) =>
        codecs.map((codec) => [`${format} (${codec ?? 'plain'}) is written and read`, roundTrip(format, codec)]),
      ),
    ),

    'the other codecs are read': () =>
      inFolder((folder) => {
        for (const [ending, bytes] of Object.entries(PACKED)) {
          const file = path.join(folder, `a.json.${ending}`);
          fs.writeFileSync(file, bytes);
          assert.deepEqual(valuesOf(spark.read.json(file)), [[7]]);
        }
      }),

    'bytes are read from any kind of buffer'() {
      const bytes = Buffer.from('{"id":7}');
      const wide = new Uint32Array(2);
      new Uint8Array(wide.buffer).set(bytes);
      for (const source of [bytes, new Uint8Array(bytes).buffer, wide.buffer])
        assert.deepEqual(valuesOf(spark.read.json(source)), [[7]]);
    },

    "arrow tables pass to and from the program's own apache-arrow"() {
      const table = spark.sql("SELECT 1 AS n, 'a' AS s, array(0.5D) AS a").toArrow();
      assert.equal(table.constructor, arrow.Table);
      assert.deepEqual(valuesOf(spark.read.arrow(arrow.tableToIPC(table))), [[1, 'a', [0.5]]]);
      const own = arrow.tableFromArrays({ n: Int32Array.of(1, 2), x: Float64Array.of(0.5, 4) });
      assert.deepEqual(valuesOf(spark.createDataFrame(own).agg(F.sum('n'), F.max('x'))), [[3, 4]]);
    },

    "hashes agree with Node's"() {
      const text = F.lit('abc');
      assert.deepEqual(
        valuesOf(spark.range(1).select(F.md5(text), F.sha1(text), F.sha2(text, 256), F.sha2(text, 512))),
        [['md5', 'sha1', 'sha256', 'sha512'].map((name) => createHash(name).update('abc').digest('hex'))],
      );
    },

    "values come back in the program's own classes"() {
      const values = [new Date(86_400_000), new Map([['k', [1]]]), Uint8Array.of(1, 2)];
      const df = spark.createDataFrame([values], 't timestamp, m map<string, array<int>>, b binary');
      assert.deepEqual(valuesOf(df), [values]);
    },

    'a udf runs, and its failure is reported'() {
      const twice = F.udf((id) => [id, id], 'array<bigint>');
      assert.deepEqual(valuesOf(spark.range(1, 2).select(twice('id'))), [[[1, 1]]]);
      const failing = F.udf(() => fs.readFileSync(path.join(tmpdir(), 'no/such/file')), 'string');
      assert.throws(() => spark.range(1).select(failing()).collect(), /Error: ENOENT/);
    },

    "the file system's errors are coded": () =>
      inFolder((folder) => {
        fs.writeFileSync(path.join(folder, 'file'), '');
        assert.throws(() => spark.range(1).write.json(path.join(folder, 'file/out')), SparkError);
        assert.throws(() => spark.read.json(path.join(folder, 'missing')), SparkError);
      }),

    "an error's stack begins at the call"() {
      let stack = '';
      try {
        spark.range(1).select('nope');
      } catch (error) {
        ({ stack } = error);
      }
      assert.match(stack, /UNRESOLVED_COLUMN.*\n +at .*stack begins at the call/);
    },

    'an assertion fails on a wrong row'() {
      assert.throws(() => testing.assertDataFrameEqual(spark.range(1), [{ id: 1 }]), testing.SparkAssertionError);
    },

    async 'an asynchronous action ends'() {
      const rows = await spark.range(200_000).selectExpr("max(reverse(concat('n', id)))").collectAsync();
      assert.equal(rows[0].get(0), '9n');
    },

    async 'a stream is read'() {
      const df = await spark.read.format('json').loadAsync(Readable.from([Buffer.from('{"id":'), Buffer.from('7}')]));
      assert.deepEqual(await df.toObjectsAsync(), [{ id: 7 }]);
      assert.deepEqual(valuesOf(spark.read.parquet(df.write.format('parquet').toBytes())), [[7]]);
    },

    [isBundled ? 'a large query runs on one thread' : 'threads give the answers of one']: () =>
      inFolder((folder) => {
        const answersOn = (session) => {
          session.sql(LARGE).write.json(path.join(folder, 'large'), { mode: 'overwrite' });
          const df = session.read.json(path.join(folder, 'large'));
          df.selectExpr('id', 'int(n)', 'x', 'float(f)', 'decimal(d)', 's', 'a').createOrReplaceTempView('t');
          assert.throws(() => session.sql('SELECT sum(1 / (id - 399999)) FROM t').collect(), SparkError);
          return [df.schema.toJSON(), ...SHARED_QUERIES.map((query) => valuesOf(session.sql(query)))];
        };
        const workers = countWorkers(() => assert.deepEqual(answersOn(sessionOn(3)), answersOn(sessionOn(1))));
        assert.equal(workers > 0, !isBundled);
      }),
  };
}

/** For a program without a test runner. It gives "passed". */
async function runTrials(libraries) {
  for (const [name, trial] of Object.entries(trialsOf(libraries))) {
    try {
      await trial();
    } catch (cause) {
      throw new Error(`This does not hold: ${name}`, { cause });
    }
  }
  return 'passed';
}

module.exports = { runTrials, trialsOf };
