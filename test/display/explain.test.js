import { functions, SparkSession } from 'flintframe';
import { expect, test, vi } from 'vitest';

const { explode } = functions;
const spark = SparkSession.builder.create();
const df = spark.createDataFrame([
  { few: [1], many: [1, 2, 3, 4, 5] },
  { few: [1, 2], many: [1, 2, 3, 4, 5] },
]);

/** The operators' lines, without their times. */
function analysisOf(query) {
  const write = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
  query.explain('analyze');
  const [[text]] = write.mock.calls;
  write.mockRestore();
  return text
    .replace(/, \d+\.\d ms\)$/gm, ')')
    .trim()
    .split('\n')
    .slice(1);
}

test('each explode tells how much it multiplied the rows', () => {
  expect(analysisOf(df.select('many', explode('few').alias('f')).select('f', explode('many').alias('m')))).toEqual([
    'Generate explode(many) AS m  (rows in: 3, rows out: 15, ×5.0)',
    '+- Generate explode(few) AS f  (rows in: 2, rows out: 3, ×1.5)',
    '   +- Scan memory [few, many]  (rows out: 2)',
  ]);
});

test('an aggregate counts the rows under it, and an alias is written once', () => {
  expect(analysisOf(df.select(explode('many').alias('m')).groupBy('m').count())).toEqual([
    'Compute count(1) AS count  (rows in: 5, rows out: 5)',
    '+- Aggregate [count(1)] by [m]  (rows in: 10, rows out: 5)',
    '   +- Generate explode(many) AS m  (rows in: 2, rows out: 10, ×5.0)',
    '      +- Scan memory [many]  (rows out: 2)',
  ]);
});

test('a join has two inputs, and what a limit spares is not run', () => {
  expect(analysisOf(spark.range(9).join(spark.range(4), 'id'))[0]).toContain('(rows in: 9 + 4, rows out: 4)');
  expect(analysisOf(spark.range(9).union(spark.range(4)).limit(1)).at(-1)).toContain('(not run)');
});

test('an explode of no rows has no factor', () => {
  expect(analysisOf(df.where('size(few) > 9').select(explode('many')))[0]).toContain('(rows in: 0, rows out: 0)');
});
