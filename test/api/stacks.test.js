import { describe, expect, test } from 'vitest';
import * as flintframe from 'flintframe';
import * as F from 'flintframe/functions';
import { assertDataFrameEqual, assertSchemaEqual } from 'flintframe/testing';

const { ArrayType, Decimal, SparkError, SparkSession, StructType, Window, YearMonthInterval } = flintframe;
const { col, lit } = F;
const spark = SparkSession.builder.create();
const df = spark.createDataFrame([[1, 0, 'x', [1]]], 'a int, b int, s string, list array<int>');
const failing = df.select(col('a').divide(col('b')));

const firstFrame = (error) => error.stack.match(/^ +at .*/m)[0];
const lineOf = (text) => Number(/stacks\.test\.js:(\d+):\d+/.exec(text)?.[1]);
const thisLine = () => lineOf(new Error().stack.match(/^ +at .*/gm)[1]);

async function thrown(work) {
  try {
    await work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

describe("an error's stack begins at the user's call", () => {
  test.each([
    ['analysis', thisLine(), () => df.select('nope')],
    ['a method that calls others', thisLine(), () => df.na.fill(0, ['nope'])],
    ['SQL', thisLine(), () => spark.sql('SELEC 1')],
    ['a Column', thisLine(), () => col('a').between(Symbol(), 2)],
    ['a window', thisLine(), () => Window.rowsBetween(0.5, 1)],
    ['a reader', thisLine(), () => spark.read.json('/no/such/file')],
    ['a writer', thisLine(), () => df.write.mode('sideways')],
    ['the builder', thisLine(), () => SparkSession.builder.master('yarn').create()],
    ['an action', thisLine(), () => failing.collect()],
    ['an asynchronous action', thisLine(), () => failing.collectAsync()],
    ['an iterator', thisLine(), () => [...failing.toLocalIterator()]],
    ['an asynchronous iterator', thisLine(), () => failing.batches().next()],
    ['a row', thisLine(), () => df.first().get('nope')],
    ['a type', thisLine(), () => ArrayType('in t')],
    ['a type with new', thisLine(), () => new ArrayType('in t')],
    ['a static method of a type', thisLine(), () => StructType.fromDDL('a')],
    ['a schema', thisLine(), () => df.schema.get('nope')],
    ['a decimal', thisLine(), () => new Decimal('x')],
    ['an interval', thisLine(), () => new YearMonthInterval(0.5)],
    ['assertDataFrameEqual', thisLine(), () => assertDataFrameEqual(df, [])],
    ['assertSchemaEqual', thisLine(), () => assertSchemaEqual(df.schema, failing.schema)],
  ])('in %s', async (_, line, work) => {
    const error = await thrown(work);
    expect(error).toBeInstanceOf(SparkError);
    expect(lineOf(firstFrame(error))).toBe(line);
    expect(error.stack.startsWith(`${error.name}: ${error.message}\n`)).toBe(true);
  });

  test('in a callback, and not at the call that was given it', async () => {
    const [line, step] = [thisLine(), (frame) => frame.select('nope')];
    const [rowLine, action] = [thisLine(), (row) => row.get('nope')];
    const [lambdaLine, body] = [thisLine(), (x) => x.cast('in t')];
    const [asyncLine, run] = [thisLine(), async (frame) => await frame.collectAsync()];
    expect(lineOf(firstFrame(await thrown(() => df.transform(step))))).toBe(line);
    expect(lineOf(firstFrame(await thrown(() => df.foreach(action))))).toBe(rowLine);
    expect(lineOf(firstFrame(await thrown(() => F.transform('list', body))))).toBe(lambdaLine);
    expect(lineOf(firstFrame(await thrown(() => failing.transform(run))))).toBe(asyncLine);
  });

  test('in every method that refuses a symbol', async () => {
    const objects = [spark, spark.read, spark.catalog, spark.conf, spark.udf, spark.udtf, spark.tvf, col('a'), Window];
    const methodsOf = (object) =>
      object === Object.prototype
        ? []
        : [...Object.getOwnPropertyNames(object), ...methodsOf(Object.getPrototypeOf(object))];
    let refusals = 0;
    for (const object of [...objects, df, df.na, df.stat, df.write, df.groupBy('a')]) {
      for (const name of methodsOf(object)) {
        if (typeof object[name] !== 'function' || ['constructor', 'stop'].includes(name)) continue;
        const error = await thrown(() => object[name](Symbol(), Symbol())).catch(() => undefined);
        if (!(error instanceof SparkError)) continue;
        expect(firstFrame(error), name).toContain('stacks.test.js');
        refusals++;
      }
    }
    expect(refusals).toBeGreaterThan(100);
  });

  test("but a user's own error keeps its stack", async () => {
    const own = new Error('mine');
    const { stack } = own;
    const raise = () => {
      throw own;
    };
    expect(await thrown(() => df.foreach(raise))).toBe(own);
    expect((await thrown(() => df.select(F.udf(raise)('a')).collect())).cause).toBe(own);
    expect(own.stack).toBe(stack);
  });
});

describe('an error at run time names its expression, and the line that built it', () => {
  const big = spark.createDataFrame([[2n ** 62n], [2n ** 62n]], 'n bigint');
  const named = (error) => /\nIn the expression (.*), built at (.*)$/.exec(error.message)?.slice(1) ?? [error.message];

  test.each([
    ['(a / b)', thisLine(), df.select(col('a').divide(col('b')).plus(1).alias('x'))],
    ['CAST(s AS INT)', thisLine(), df.where(col('s').cast('int').gt(0))],
    ['(s + 1)', thisLine(), df.select(col('s').plus(1))],
    ['avg(s)', thisLine(), df.groupBy('a').agg(F.avg('s'))],
    ['(k = s)', thisLine(), df.join(df.selectExpr('a AS k'), col('k').equalTo(col('s')))],
    ['list[5]', thisLine(), df.select(col('list').getItem(5))],
    ['(1 / 0)', thisLine(), df.select(lit(1).divide(0))],
    ['(a % b)', thisLine(), df.selectExpr('a % b')],
    ['(1 / id)', thisLine(), spark.sql('SELECT sum(1 / id) FROM range(3)')],
    ['sum(n)', thisLine(), big.selectExpr('sum(n)')],
    ['sum(n)', thisLine(), big.selectExpr('sum(n) OVER ()')],
  ])('%s', async (label, line, frame) => {
    const [text, place] = named(await thrown(() => frame.collect()));
    expect([text, lineOf(place)]).toEqual([label, line]);
  });

  test('which may be another than the line that used it', async () => {
    const [line, ratio] = [thisLine(), col('a').divide(col('b'))];
    const error = await thrown(() => df.select(ratio.plus(1)).show());
    expect(lineOf(named(error)[1])).toBe(line);
  });

  test('on any thread', async () => {
    const threaded = SparkSession.builder.master('local[3]').create();
    for (const at of [2_999_999, 5_999_999, 9_999_999]) {
      const [line, ratio] = [thisLine(), lit(1).divide(col('id').minus(at))];
      const [text, place] = named(await thrown(() => threaded.range(1e7).select(F.sum(ratio)).collect()));
      expect([text, lineOf(place)]).toEqual([`(1 / (id - ${at}))`, line]);
    }
  });
});
