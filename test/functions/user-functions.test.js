import { describe, expect, test } from 'vitest';
import { functions, SparkSession } from 'flintframe';

const { col, lit, udf, udtf, when } = functions;
const spark = SparkSession.builder.create();
const rowsOf = (df) => df.collect().map((row) => [...row]);
const texts = spark.sql("SELECT * FROM VALUES (1, 'a b'), (2, ''), (3, NULL) AS t(id, text)");
texts.createOrReplaceTempView('texts');

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

describe('udf', () => {
  test('gets nulls, and gives text unless told otherwise', () => {
    const df = texts.select(udf((text) => text?.length)('text'));
    expect(df.dtypes).toEqual([['<lambda>(text)', 'string']]);
    expect(rowsOf(df)).toEqual([['3'], ['0'], [null]]);
  });

  test('takes and gives nested values', () => {
    const pack = udf((list, map, row) => ({ n: list[1] + map.get('k'), tags: [row.s] }), {
      returnType: 'n int, tags array<string>',
    });
    const df = spark.sql("SELECT array(1, 2) a, map('k', 3) m, named_struct('s', 'x') r");
    expect(rowsOf(df.select(pack('a', 'm', 'r').alias('p')).select('p.*'))).toEqual([[5, ['x']]]);
  });

  test('is called only for the rows that reach it', () => {
    const seen = [];
    const note = udf((id) => seen.push(id), 'int');
    spark
      .range(6)
      .where('id > 1')
      .select(when(col('id').lt(4), note('id')))
      .collect();
    expect(seen).toEqual([2, 3]);
  });

  test('keeps two closures of one name apart', () => {
    const plus = (n) => udf((id) => id + n, 'bigint');
    expect(rowsOf(spark.range(2).agg(functions.sum(plus(1)('id')), functions.sum(plus(10)('id'))))).toEqual([[3, 21]]);
  });

  test('runs for each row when nondeterministic', () => {
    let count = 0;
    const next = udf(() => count++, 'int').asNondeterministic();
    expect(rowsOf(spark.range(3).select(next()))).toEqual([[0], [1], [2]]);
  });

  test('keeps what was thrown as the cause', () => {
    const cause = new RangeError('no');
    const fail = udf(() => {
      throw cause;
    });
    const error = errorOf(() => texts.select(fail('id')).collect());
    expect(error.condition).toBe('FAILED_EXECUTE_UDF');
    expect(error.cause).toBe(cause);
  });

  test.each([
    ['FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', () => texts.select(udf(() => 'x', 'int')('id')).collect()],
    ['ASYNC_FUNCTION_NOT_SUPPORTED', () => texts.select(udf(async () => 'x')('id')).collect()],
    ['NOT_EXPECTED_TYPE', () => udf('length')],
    ['CANNOT_SPECIFY_RETURN_TYPE_FOR_UDF', () => spark.udf.register('f', udf(String), 'int')],
  ])('raises %s', (condition, action) => expect(errorOf(action).condition).toBe(condition));

  test('is known to the SQL of its own session', () => {
    const twice = spark.udf.register('twice', (n) => 2 * n, 'int');
    const df = spark.sql('SELECT twice(id), transform(array(id), x -> TWICE(x)) AS a FROM texts WHERE twice(id) = 4');
    expect([df.columns, rowsOf(df)]).toEqual([['twice(id)', 'a'], [[4, [4]]]]);
    expect(rowsOf(texts.limit(1).select(twice('id')))).toEqual([[2]]);
    expect(errorOf(() => SparkSession.builder.create().sql('SELECT twice(1)')).condition).toBe('UNRESOLVED_ROUTINE');
  });
});

describe('udtf', () => {
  const words = udtf(function* (text) {
    for (const [n, word] of (text?.match(/\w+/g) ?? []).entries()) yield n === 0 ? [n, word] : { n, word };
  }, 'n int, word string');
  spark.udtf.register('words', words);
  const expected = [
    [1, 0, 'a'],
    [1, 1, 'b'],
  ];

  test('stands in a select, as a table and in a lateral join', () => {
    expect(rowsOf(texts.select('id', words('text')))).toEqual(expected);
    expect(rowsOf(spark.udtf.table(words(lit('x'))))).toEqual([[0, 'x']]);
    expect(rowsOf(texts.lateralJoin(spark.udtf.table(words(col('text').outer()))).drop('text'))).toEqual(expected);
  });

  test.each([
    'SELECT id, words(text) FROM texts',
    "SELECT 1, * FROM words('a b')",
    'SELECT id, w.* FROM texts, LATERAL words(text) w',
    'SELECT id, n, word FROM texts LATERAL VIEW words(text) w',
  ])('%s', (query) => expect(rowsOf(spark.sql(query))).toEqual(expected));

  test('keeps rows without output under OUTER', () => {
    expect(rowsOf(spark.sql('SELECT id FROM texts LATERAL VIEW OUTER words(text) w WHERE n IS NULL'))).toEqual([
      [2],
      [3],
    ]);
  });

  const run = (f, type = 'a int') => errorOf(() => texts.select(udtf(f, type)('id')).collect());

  test('keeps what was thrown as the cause', () => {
    const error = run(function* (id) {
      yield id.toFixed(-1);
    });
    expect([error.condition, error.cause.name]).toEqual(['UDTF_EXEC_ERROR', 'RangeError']);
  });

  test('refuses what is not rows', () => {
    expect(run(() => 1).condition).toBe('UDTF_RETURN_NOT_ITERABLE');
    expect(run(() => [null]).condition).toBe('UDTF_INVALID_OUTPUT_ROW_TYPE');
    expect(run(() => [], 'int').condition).toBe('UDTF_RETURN_TYPE_MISMATCH');
  });

  test('stops a generator that never ends', () => {
    const error = run(function* () {
      for (;;) yield 1;
    });
    expect(error.condition).toBe('COLLECTION_SIZE_LIMIT_EXCEEDED');
  }, 30_000);
});
