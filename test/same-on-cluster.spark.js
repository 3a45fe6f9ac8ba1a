// What recorded cases cannot hold: JavaScript values, large data and files. Each script runs here and on Spark.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Decimal, functions as F, Row, SparkSession, Window } from 'flintframe';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { serverHas } from './connect/real-server.js';

const open = () => SparkSession.builder.config('spark.sql.session.timeZone', 'America/Los_Angeles').create();
const remote = open();
vi.stubEnv('SPARK_REMOTE', '');
const local = open();
vi.unstubAllEnvs();
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-cluster-'));

afterAll(() => {
  remote.stop();
  local.stop();
  fs.rmSync(folder, { recursive: true });
});

const contentOf = (df) => ({ types: df.dtypes, rows: df.collect(), text: df.showString({ truncate: false }) });

/** A server older than `release` must refuse the script, and name that release. */
function expectSame(script, release = '3.5') {
  if (!serverHas(release)) return expect(() => contentOf(script(remote))).toThrow(`needs Spark ${release} or later`);
  const [here, there] = [local, remote].map((spark) => contentOf(script(spark, path.join(folder, placeOf(spark)))));
  expect(there).toEqual(here);
}
let runs = 0;
const placeOf = (spark) => `${spark === local ? 'here' : 'there'}-${runs++}`;

const VALUES = [
  ['boolean', true],
  ['tinyint', -128],
  ['smallint', 32767],
  ['int', 0],
  ['bigint', 2n ** 63n - 1n],
  ['float', 1.5],
  ['double', NaN],
  ['double', -0],
  ['decimal(38,10)', new Decimal('-1234567890123456789.0123456789')],
  ['string', "é'\\😀"],
  ['string', ''],
  ['binary', Uint8Array.of(0, 255)],
  ['date', new Date('1500-03-01T00:00:00Z')],
  ['timestamp', new Date('2024-03-10T10:30:00.123Z')],
  ['timestamp_ntz', new Date('1969-12-31T23:59:59.999Z')],
  ['array<int>', [1, null]],
  ['array<string>', []],
  ['array<array<string>>', [['a'], [], null]],
  ['map<string,array<int>>', new Map([['k', [1]]])],
  ['struct<a:int,b:struct<c:string>>', new Row({ a: 1, b: new Row({ c: 'x' }) })],
  ['array<struct<a:int>>', [new Row({ a: 1 }), null]],
  ['void', null],
];

test('the two sessions run in different places', () => {
  expect([local, remote].map((spark) => spark.range(1).isLocal())).toEqual([true, false]);
});

describe.each(VALUES)('%s', (type, value) => {
  test('as rows', () => expectSame((spark) => spark.createDataFrame([[value], [null]], `v ${type}`)));
  test('as no rows', () => expectSame((spark) => spark.createDataFrame([], `v ${type}`)));
  test('as a literal', () => expectSame((spark) => spark.range(1).select(F.lit(value).alias('v'))));
  const release = /^(array|map|struct)/.test(type) ? '4.0' : undefined;
  test('as a parameter', () => expectSame((spark) => spark.sql('SELECT :v AS v', { v: value }), release));
});

test.for([
  "INTERVAL '-1-2' YEAR TO MONTH",
  "INTERVAL '1 02:03:04.000005' DAY TO SECOND",
  "INTERVAL '7' HOUR",
  "array(named_struct('i', INTERVAL '7' YEAR))",
  'make_interval(1, 2, 3, 4, 5, 6, 7.5)',
  `parse_json('{"a": [1, 2.5, null]}')`,
  "array(parse_json('1'), NULL)",
  "named_struct('a', 1, 'a', 'x')",
  'struct()',
  'map(array(1), map(1, NULL))',
])('%s comes back, and travels again', (sql, { skip }) => {
  skip(/make_interval|parse_json|^struct/.test(sql) && !serverHas('4.0'), 'Spark 3.5 cannot send it');
  const query = (spark) => spark.sql(`SELECT ${sql} AS v`);
  expectSame(query);
  expectSame((spark) => spark.createDataFrame(query(spark).collect(), query(spark).schema));
});

const people = (spark) =>
  spark.createDataFrame([
    { id: 1, team: 'a', tags: ['x', 'y'] },
    { id: 2, team: 'a', tags: [] },
    { id: 3, team: 'b', tags: ['z'] },
  ]);

const SCRIPTS = {
  'parameters by position': (spark) => spark.sql('SELECT ? + 1 AS a, ? AS b', [1, 'x']),
  'a column as a parameter': (spark) => spark.sql('SELECT :a AS a', { a: F.array(F.lit(1), F.lit(2)) }),
  'a name as a parameter': (spark) => spark.sql('SELECT IDENTIFIER(:c) FROM range(2)', { c: 'id' }),
  'the rows of a command': (spark) => spark.sql('SET spark.sql.session.timeZone'),
  'no columns': (spark) => spark.range(3).select(),
  'rows without columns': (spark) => spark.createDataFrame([[], []], 'struct<>'),
  'a frame that looks both ways': (spark) =>
    people(spark).select(
      F.sum('id').over(Window.orderBy('id').rowsBetween(-1, 1)).alias('r'),
      F.sum('id').over(Window.orderBy('id').rangeBetween(-2, -1)).alias('g'),
    ),
  'nested lambdas beside a column named as their variable': (spark) =>
    people(spark)
      .withColumn('x', F.lit('!'))
      .select(F.transform('tags', (a) => F.transform('tags', (b) => F.concat(a, b, F.col('x')))).alias('v')),
  'a correlated subquery': (spark) => {
    const same = people(spark)
      .alias('o')
      .where(F.col('o.team').eq(F.col('p.team').outer()));
    return people(spark)
      .alias('p')
      .select('id', same.select(F.max('o.id')).scalar().alias('m'))
      .orderBy('id');
  },
  'a subquery in a filter': (spark) =>
    people(spark)
      .where(F.col('id').isin(spark.range(2, 9)))
      .orderBy('id'),
  'SQL text in every place': (spark) =>
    people(spark)
      .where('id > 0')
      .groupBy(F.expr('upper(team) AS t'))
      .agg(F.expr('count(*) FILTER (WHERE id > 1)').alias('n'))
      .orderBy(F.expr('t').desc()),
  'text that ends in an alias, under another': (spark) => people(spark).withColumn('n', F.expr('id + 1 AS m')),
  'a pivot that finds its values': (spark) => people(spark).groupBy().pivot('team').sum('id'),
  'a pivot on arrays': (spark) => people(spark).groupBy().pivot('tags').sum('id'),
  'a pivot on structs': (spark) => people(spark).groupBy().pivot(F.struct('team')).sum('id'),
  'a lateral join': (spark) =>
    people(spark)
      .lateralJoin(spark.tvf.explode(F.col('tags').outer()))
      .orderBy('col'),
  'grouping sets': (spark) =>
    people(spark)
      .groupingSets([['team'], []], 'team')
      .count()
      .orderBy('team'),
  'a generator as a table': (spark) => spark.tvf.posexplode(F.lit(['a', null])),
  'a variant column': (spark) => spark.createDataFrame([[null]], 'v variant'),
  'JSON read as one variant': (spark) => {
    fs.writeFileSync(path.join(folder, 'one.json'), '{"a": 1}');
    return spark.read.option('singleVariantColumn', 'v').json(path.join(folder, 'one.json'));
  },
  'literals with nulls, and a map in its order': (spark) => {
    const map = new Map([...'zyxwvuabc'].map((key, i) => [key, i || null]));
    const values = [
      [0, null],
      ['', null],
      [[]],
      [null],
      map,
      [map, new Map()],
      new Map(),
      new Row({ a: null, b: [1.5] }),
    ];
    return spark.range(1).select(values.map((value, i) => F.lit(value).alias(`c${i}`)));
  },
  'casts that may fail': (spark) => {
    const df = spark.createDataFrame([['1'], ['x']], '`a.b` string');
    const name = F.col('`a.b`');
    return df.select(
      name.try_cast('int'),
      df.col('`a.b`').try_cast('double'),
      F.concat(name, F.lit('000')).try_cast('tinyint').alias('large'),
      F.transform(F.array(name), (item) => item.try_cast('int')).alias('each'),
    );
  },
  'all the columns of one side of a join': (spark) => {
    const [left, right] = [people(spark), spark.range(3).toDF('key')];
    return left
      .join(right, left.col('id').eq(right.col('key')))
      .select(right.col('*'), F.struct(left.col('*')).alias('s'))
      .orderBy('key');
  },
  'renames, one after the other': (spark) => people(spark).withColumnsRenamed({ team: 'a', a: 'b', id: 'team' }),
  'df.col of SQL text and of an unpivot': (spark) => {
    const query = spark.sql('WITH t AS (SELECT :n AS a, 2 AS b) SELECT * FROM t', { n: 1 });
    const long = query.select(query.col('a'), 'b').unpivot(['a'], ['b'], 'name', 'value');
    return long.select(long.col('value'));
  },
  'a long chain of withColumn': (spark) =>
    Array.from({ length: 120 }).reduce((df) => df.withColumn('id', F.col('id').plus(1)), spark.range(2)),
  'random values without a seed': (spark) =>
    spark.range(1).select(F.length(F.uuid()).alias('n'), F.sort_array(F.shuffle(F.lit([2, 1]))).alias('a')),
  'a seed for shuffle': (spark) => spark.range(1).select(F.shuffle(F.lit([1, 2, 3, 4]), 1).alias('a')),
  'a function of Spark 4.0': (spark) => spark.range(1).select(F.nullifzero('id')),
  'a function of Spark 4.1': (spark) => spark.range(1).select(F.quote(F.lit('a'))),
  'an argument of Spark 4.2': (spark) => spark.range(3).select(F.max_by('id', 'id', 2).alias('a')),
  'an Arrow table of several batches': (spark) => {
    const table = people(spark).toArrow();
    return spark.createDataFrame(table.concat(table, table));
  },
  'an Arrow table': (spark) => spark.createDataFrame(people(spark).toArrow()),
  'rows too many for one message': (spark) => {
    const rows = Array.from({ length: 120_000 }, (_, i) => [i, `${i}`.padEnd(100, '.'), [i, null]]);
    const df = spark.createDataFrame(rows, 'id int, s string, a array<int>');
    return df.agg(F.count('*'), F.sum(F.crc32('s')), F.sum(F.col('a').getItem(0)));
  },
  ...Object.fromEntries(
    ['parquet', 'json', 'csv'].map((format) => [
      `${format} files, written in partitions and appended to`,
      (spark, place) => {
        const df = people(spark).drop('tags');
        for (const mode of ['error', 'append', 'ignore'])
          df.write.format(format).mode(mode).option('header', true).partitionBy('team').save(place);
        return spark.read.format(format).option('header', true).load(place).orderBy('id');
      },
    ]),
  ),
  'a file URL with escapes': (spark, place) => {
    people(spark).write.parquet(pathToFileURL(`${place} é`));
    return spark.read.parquet(`${place} é`, pathToFileURL(`${place} é`)).orderBy('id');
  },
  'a file in memory, under a setting': (spark) => {
    spark.conf.set('spark.sql.columnNameOfCorruptRecord', 'bad');
    onTestFinished(() => spark.conf.unset('spark.sql.columnNameOfCorruptRecord'));
    return spark.read.json({ text: '{"a": 1}\n{x' });
  },
  'a saved table': (spark) => {
    const name = `people_${process.pid}`;
    people(spark).write.saveAsTable(name);
    try {
      people(spark).write.insertInto(name);
      people(spark).write.mode('append').saveAsTable(name);
      return spark.createDataFrame([[spark.table(name).count()]], 'n int');
    } finally {
      spark.sql(`DROP TABLE ${name}`);
    }
  },
};

const RELEASES_NEEDED = {
  'a column as a parameter': '4.0',
  'a correlated subquery': '4.0',
  'a subquery in a filter': '4.1',
  'a lateral join': '4.0',
  'grouping sets': '4.0',
  'a pivot on structs': '4.1',
  'a variant column': '4.0',
  'JSON read as one variant': '4.0',
  'a seed for shuffle': '4.0',
  'a function of Spark 4.0': '4.0',
  'a function of Spark 4.1': '4.1',
  'an argument of Spark 4.2': '4.2',
};

test.each(Object.keys(SCRIPTS))('%s', (name) => expectSame(SCRIPTS[name], RELEASES_NEEDED[name]));

test.each([
  ['a semi join', (spark) => people(spark).join(spark.range(2, 9), 'id', 'semi').orderBy('id')],
  ['a subquery in SQL', (spark) => spark.sql('SELECT (SELECT max(id) FROM range(3)) AS m WHERE EXISTS (SELECT 1)')],
  ['a lateral join in SQL', (spark) => spark.sql('SELECT * FROM range(2), LATERAL (SELECT id + 1 AS n) ORDER BY id')],
  ['grouping sets in SQL', (spark) => spark.sql('SELECT id FROM range(2) GROUP BY GROUPING SETS (id, ()) ORDER BY id')],
  ['a pivot on structs as text', (spark) => people(spark).groupBy().pivot(F.struct('team').cast('string')).count()],
])('what an older server is advised to use works: %s', (_, script) => expectSame(script));

test('several inserts in one statement happen once', () => {
  const name = `inserts_${process.pid}`;
  remote.sql(`CREATE TABLE ${name} (a int) USING json`);
  onTestFinished(() => remote.sql(`DROP TABLE ${name}`));
  expect(remote.sql(`FROM range(1) INSERT INTO ${name} SELECT 1 INSERT INTO ${name} SELECT 2`).collect()).toEqual([]);
  expect(remote.table(name).count()).toBe(2);
});

test("a task's error has its condition, and no stack trace", () => {
  expect(() => remote.range(1).selectExpr('1 / id').collect()).toThrow(
    expect.objectContaining({ condition: 'DIVIDE_BY_ZERO', message: expect.not.stringContaining('\tat ') }),
  );
});

test('the builder passes over a setting that cannot change, and keeps the next', () => {
  const spark = SparkSession.builder
    .config('spark.sql.warehouse.dir', folder)
    .config('spark.sql.caseSensitive', true)
    .create();
  onTestFinished(() => spark.stop());
  expect(spark.conf.get('spark.sql.caseSensitive')).toBe('true');
});

test('each function that the server lacks names the Spark that has it', () => {
  const namesIn = (spark) => spark.catalog.listFunctions().map(({ name }) => name);
  // These are syntax, or known to the API alone.
  const known = new Set([...namesIn(remote), '<<', '>>', '>>>', 'product', 'try_cast']);
  if (serverHas('4.0')) known.add('timestampadd').add('timestampdiff');
  for (const name of namesIn(local).filter((name) => !known.has(name)))
    expect(() => remote.range(1).select(F.call_function(name, 'id')).schema, name).toThrow(
      /needs Spark 4\.\d or later/,
    );
});

test('a write does not replace files unless told to', () => {
  const write = () => people(remote).write.parquet(path.join(folder, 'once'));
  write();
  expect(write).toThrow(expect.objectContaining({ condition: 'PATH_ALREADY_EXISTS' }));
  expect(remote.read.parquet(path.join(folder, 'once')).inputFiles()).not.toEqual([]);
});

test("explain gives Spark's plan", () => {
  const print = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const log = vi.spyOn(console, 'log').mockReturnValue();
  remote.range(3).explain('extended');
  const text = [...print.mock.calls, ...log.mock.calls].join('');
  vi.restoreAllMocks();
  expect(text).toMatch(/Optimized Logical Plan[^]*Physical Plan[^]*Range \(0, 3/);
});

test('a JavaScript function is refused, with the reason', () => {
  const twice = F.udf((x) => x * 2, 'int');
  for (const use of [() => remote.range(1).select(twice('id')), () => remote.udf.register('twice', twice)])
    expect(use).toThrow(/NOT_IMPLEMENTED.*runs JavaScript/);
});

test('a wrong name in df.col is refused at once, as it is here', () => {
  for (const spark of [local, remote])
    expect(() => people(spark).col('teem')).toThrow(/UNRESOLVED_COLUMN.WITH_SUGGESTION/);
});

test('the catalog tells an external table from a managed one', () => {
  const names = [`external_${process.pid}`, `managed_${process.pid}`];
  onTestFinished(() => names.forEach((name) => remote.sql(`DROP TABLE IF EXISTS ${name}`)));
  remote.sql(`CREATE TABLE ${names[0]} (a int) USING json LOCATION '${folder}/external'`);
  remote.sql(`CREATE TABLE ${names[1]} (a int) USING json`);
  expect(names.map((name) => remote.catalog.getTable(name).tableType)).toEqual(['EXTERNAL', 'MANAGED']);
});

test('SET and RESET reach our own settings', () => {
  const one = () => remote.range(1, 2).first().id;
  remote.sql('SET flintframe.alwaysBigInt = true;');
  expect(one()).toBe(1n);
  remote.sql('RESET flintframe.alwaysBigInt');
  expect(one()).toBe(1);
});

describe('rows are never read by a schema that has gone stale', () => {
  test('after a view is replaced', () => {
    remote.sql('CREATE TEMPORARY VIEW changing AS SELECT 1 AS v');
    const df = remote.table('changing');
    expect(df.dtypes).toEqual([['v', 'int']]);
    remote.sql("CREATE OR REPLACE TEMPORARY VIEW changing AS SELECT 'text' AS v");
    expect(df.first().v).toBe('text');
  });

  test.each(['collect', 'showString'])('after another session changes a table, in %s', (action) => {
    const [name, other] = [`global_temp.changing_${process.pid}`, open()];
    const define = (value) => other.range(1).select(F.lit(value)).createOrReplaceGlobalTempView(name.split('.')[1]);
    onTestFinished(() => (other.sql(`DROP VIEW ${name}`), other.stop()));
    define(1);
    const df = remote.table(name);
    expect(df.dtypes[0][1]).toBe('int');
    define('text');
    expect(() => df[action]()).toThrow(/CONNECT_SCHEMA_CHANGED/);
    expect(String(df[action]())).toContain('text');
  });
});

describe('the asynchronous forms', () => {
  const query = "SELECT id, array(struct(id AS n, map('k', id) AS m)) AS a FROM range(5) ORDER BY id";

  async function outcomesOn(spark) {
    const [df, place] = [spark.sql(query), path.join(folder, placeOf(spark))];
    await df.write.saveAsync(place, { format: 'json' });
    await df.write.fileAsync(`${place}.parquet`);
    df.write.file(`${place}.jsonl`);
    const frames = [
      await spark.read.loadAsync(place, { format: 'json' }),
      await spark.read.loadAsync(fs.createReadStream(`${place}.parquet`)),
      await spark.read.loadAsync(df.write.toStream({ format: 'json' })),
      await spark.createDataFrameAsync(df.batches()),
      await spark.createDataFrameAsync(df.toObjects()),
    ];
    const objects = await Promise.all(frames.map((frame) => frame.orderBy('id').toObjectsAsync()));
    const refusal = await df.write.saveAsync(place).catch(({ condition }) => condition);
    const texts = [fs.readFileSync(`${place}.jsonl`, 'utf8'), df.write.format('json').toText()];
    return [objects, refusal, texts, await df.countAsync(), (await df.toArrowAsync()).numRows];
  }

  test('give what they do here', async () => {
    expect(await outcomesOn(remote)).toEqual(await outcomesOn(local));
  });

  test("begin a server's error at the user's call", async () => {
    const { stack } = await remote.read.loadAsync(path.join(folder, 'missing.json')).catch((error) => error);
    expect(stack.match(/^ +at .*/m)[0]).toContain('same-on-cluster');
  });
});
