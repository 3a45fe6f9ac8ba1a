// What the recorded cases cannot hold: when an error is raised, what it says, and our own limits.
import { AnalysisException, functions, ParseException, SparkError, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';

const { array, col, explode } = functions;
const spark = SparkSession.builder.create();
const people = () => spark.sql("SELECT 'ann' AS name, array('a') AS skills");

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error');
}

test('an unknown column is refused at the call, with near names', () => {
  const df = people();
  const error = errorOf(() => df.select(explode('skils')));
  expect(error).toBeInstanceOf(AnalysisException);
  expect(error).toMatchObject({ condition: 'UNRESOLVED_COLUMN.WITH_SUGGESTION', sqlState: '42703' });
  expect(error.message).toMatch(/skils.*skills/s);
});

test('bad SQL points at its place', () => {
  const error = errorOf(() => spark.sql('SELECT 1,\n  2 +* 3 FROM )'));
  expect(error).toBeInstanceOf(ParseException);
  expect(error).toMatchObject({ condition: 'PARSE_SYNTAX_ERROR', sqlState: '42601' });
  expect(error.message).toMatch(/line 2/);
});

test('a second generator names the setting that allows it', () => {
  const error = errorOf(() => people().select(explode('skills'), explode('skills')));
  expect(error.condition).toBe('UNSUPPORTED_GENERATOR.MULTI_GENERATOR');
  expect(error.message).toContain('flintframe.allowMultipleGenerators');
});

test('a fault in the data waits for an action', () => {
  const df = spark.range(1).selectExpr('1 / id');
  expect(errorOf(() => df.collect())).toMatchObject({ condition: 'DIVIDE_BY_ZERO', sqlState: '22012' });
});

const wrapText = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth);
const wrap = (depth, core, around) => Array.from({ length: depth }).reduce(around, core);

const NESTINGS = {
  brackets: (depth) => spark.sql(`SELECT ${wrapText(depth, '(', '1', ')')}`),
  calls: (depth) => spark.sql(`SELECT ${wrapText(depth, 'array(', '1', ')')}`),
  signs: (depth) => spark.sql(`SELECT ${wrapText(depth, '- ', '1', '')}`),
  sums: (depth) => spark.sql(`SELECT ${wrapText(depth, '', 'id', ' + id')} FROM range(1)`),
  subqueries: (depth) => spark.sql(wrapText(depth, 'SELECT * FROM (', 'SELECT 1', ')')),
  types: (depth) => spark.sql(`SELECT cast(NULL AS ${wrapText(depth, 'array<', 'int', '>')})`),
  'Column operators': (depth) => spark.range(1).select(wrap(depth, col('id'), (sum) => sum.plus(1))),
  'Column calls': (depth) => spark.range(1).select(wrap(depth, col('id'), (inner) => array(inner))),
  values: (depth) => spark.createDataFrame([{ a: wrap(depth, 1, (inner) => [inner]) }]),
};

test.each(Object.keys(NESTINGS))('%s nest deeply, and past the limit are refused', (kind) => {
  expect(NESTINGS[kind](60).collect()).toHaveLength(1);
  const error = errorOf(() => NESTINGS[kind](50_000).collect());
  expect(error).toBeInstanceOf(SparkError);
  expect(error.condition).toBe('NESTING_TOO_DEEP');
});

test('the advice for a query that is too deep works', () => {
  function chain(every) {
    let df = spark.range(3);
    for (let i = 1; i <= 600; i++) {
      df = df.limit(9).where('id >= 0');
      if (i % every === 0) df.cache();
    }
    return df.count();
  }
  expect(() => chain(Infinity)).toThrow(/NESTING_TOO_DEEP.*cache\(\)/);
  expect(chain(200)).toBe(3);
});

test.each([
  ['limits', (df) => df.limit(9).where('id >= 0')],
  ['random filters', (df) => df.where('rand() < 2').where('rand() < 3')],
  ['sorts', (df) => df.orderBy('id').limit(9)],
  ['distinct rows', (df) => df.distinct().limit(9)],
  ['unions', (df) => df.union(spark.range(0)).limit(9)],
])('a query of %s runs at the greatest depth', (_, step) => {
  let df = spark.range(3);
  for (let i = 0; i < 499; i++) df = step(df);
  expect(df.collect()).toHaveLength(3);
});

test('a long chain of columns is not deep for a part that is drawn once, nor for a subquery in a join', () => {
  let df = spark
    .range(3)
    .withColumn('n', functions.udf(() => 1, 'int').asNondeterministic()())
    .withColumn('c', functions.lit(0));
  for (let i = 0; i < 8000; i++) df = df.withColumn('c', col('c').plus(1));
  df.createOrReplaceTempView('long_chain');
  expect(df.join(df, 'id').collect()).toHaveLength(3);
  expect(spark.sql('SELECT * FROM long_chain LEFT JOIN range(2) ON c IN (SELECT 8000)').count()).toBe(6);
});
