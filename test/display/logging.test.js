import { inspect } from 'node:util';
import { functions, SparkSession, Window } from 'flintframe';
import { expect, test } from 'vitest';

const { col, raise_error } = functions;
const spark = SparkSession.builder.master('local[1]').config('my.token', 'secret').create();

test('logging a DataFrame runs no query', () => {
  expect(inspect(spark.range(1).select('id', raise_error('ran').alias('e')))).toBe('DataFrame[id: bigint, e: void]');
});

test('a wide DataFrame is cut short', () => {
  const wide = spark.range(1).selectExpr(Array.from({ length: 60 }, (_, i) => `1 AS c${i}`));
  expect(inspect(wide)).toMatch(/c49: int, … 10 more]$/);
});

test('logging does not throw where the columns cannot be known', () => {
  const stopped = SparkSession.builder.create();
  const orphan = stopped.range(1);
  stopped.stop();
  expect(inspect(orphan)).toBe('DataFrame[<columns unknown: NO_ACTIVE_SESSION>]');
  expect(inspect(stopped)).toBe('SparkSession[local[*]]');
  expect(inspect(spark.range(1).select(col('a').outer()))).toMatch(/^DataFrame\[<columns unknown: UNRESOLVED_COLUMN/);
});

test.each([
  ['SparkSession[local[1]]', spark],
  ['GroupedData[id, (id + 1)]', spark.range(1).groupBy('id', col('id').plus(1))],
  ['DataFrameReader[format: csv]', spark.read.format('csv').option('password', 'secret')],
  ['DataFrameWriter[format: parquet, mode: append]', spark.range(1).write.mode('append').option('password', 'secret')],
  ['DataFramePlot[area, bar, barh, box, hist, kde, line, pie, scatter]', spark.range(1).plot],
  ['WindowSpec[]', Window],
  [
    'WindowSpec[PARTITION BY a ORDER BY b ASC NULLS FIRST ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING]',
    Window.partitionBy('a').orderBy('b').rowsBetween(-2, 1),
  ],
  ['WindowSpec[RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW]', Window.rangeBetween(Window.unboundedPreceding, 0)],
])('%s', (text, value) => {
  expect(inspect(value, { depth: null, showHidden: true })).toBe(text);
});
