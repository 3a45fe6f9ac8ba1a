// Holds a query's optimized plan against what it should be, and its rows against those without the optimizer.
import { SparkSession } from 'flintframe';
import { expect, vi } from 'vitest';

const TABLES = {
  t: `SELECT id, CAST(id % 7 AS int) AS k, nullif(CAST(id % 5 AS int), 0) AS j, CAST(id * 37 % 23 AS int) AS x,
      CAST(id % 13 / 4 AS decimal(7, 2)) AS price, concat(id % 3, ',', id % 11) AS s FROM range(300)`,
  u: `SELECT CAST(id % 6 AS int) AS k, concat('n', id % 4) AS name FROM range(9)`,
};

/** Has every rule treat these tables as it would large ones. */
export const AS_IF_LARGE = { 'flintframe.optimizer.leastJoinCost': 1 };

function sessionWith(settings) {
  const spark = SparkSession.builder.config(settings).create();
  for (const [name, query] of Object.entries(TABLES)) spark.sql(query).cache().createOrReplaceTempView(name);
  for (const name of Object.keys(TABLES)) spark.table(name).count();
  return spark;
}

export function planOf(df, mode = 'simple') {
  const write = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
  df.explain(mode);
  const [[text]] = write.mock.calls;
  write.mockRestore();
  return text;
}

export const timesIn = (text, part) => text.split(part).length - 1;

function outcomeOf(df, isOrdered) {
  try {
    const rows = df.collect().map(String);
    return [df.schema.simpleString(), isOrdered ? rows : rows.sort()];
  } catch (error) {
    if (!error.condition) throw error;
    return error.condition;
  }
}

/**
 * Sessions with the tables `t` and `u`. `planned` gives a query's plan, once it has seen that the optimizer changes
 * neither its rows nor its error.
 */
export function rewriting(settings = {}, { keepsOrder = true } = {}) {
  const [spark, plain] = [true, false].map((isOn) =>
    sessionWith({ ...settings, 'flintframe.optimizer.enabled': isOn }),
  );
  function planned(query, condition) {
    const [actual, expected] = [spark, plain].map((session) => outcomeOf(session.sql(query), keepsOrder));
    expect(actual).toEqual(expected);
    expect(typeof actual === 'string' ? actual : undefined).toBe(condition);
    return planOf(spark.sql(query));
  }
  return { spark, plain, planned };
}
