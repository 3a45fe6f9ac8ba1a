// What a user's own tests would do, in the words that Jest and Vitest share.
const { trialsOf } = require('./trials.cjs');

exports.defineTests = function ({ test, expect, timers }, libraries) {
  const { AnalysisException, Row, SparkSession } = libraries.flintframe;
  const spark = SparkSession.builder.getOrCreate();
  const trials = trialsOf(libraries);

  for (const [name, trial] of Object.entries(trials)) test(name, trial, 120_000);

  test('rows are matched', () => {
    const rows = spark.sql("SELECT 1 AS n, array('a') AS tags, named_struct('x', 0.5D) AS at").collect();
    expect(rows).toEqual([{ n: 1, tags: ['a'], at: { x: 0.5 } }]);
    expect(rows).not.toEqual([{ n: 2, tags: ['a'], at: { x: 0.5 } }]);
    expect(rows).toStrictEqual([Row({ n: 1, tags: ['a'], at: Row({ x: 0.5 }) })]);
    expect(rows[0].asDict(true)).toStrictEqual({ n: 1, tags: ['a'], at: { x: 0.5 } });
  });

  test('errors are matched', async () => {
    for (const expected of [Error, AnalysisException, /UNRESOLVED_COLUMN/])
      expect(() => spark.range(1).select('nope')).toThrow(expected);
    await expect(spark.range(1).selectExpr('1 / id').collectAsync()).rejects.toThrow('DIVIDE_BY_ZERO');
  });

  test('fake timers set the time of a query, and hold none up', async () => {
    timers.useFakeTimers({ now: new Date('2020-02-03T04:05:06Z') });
    try {
      expect(spark.sql('SELECT current_timestamp() AS now').first().now.toISOString()).toBe('2020-02-03T04:05:06.000Z');
      await trials['an asynchronous action ends']();
      expect(timers.getTimerCount()).toBe(0);
    } finally {
      timers.useRealTimers();
    }
  }, 120_000);
};
