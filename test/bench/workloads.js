// One entry a workload, with its query for each engine under that engine's name. An engine without one is left out.
// `digest` is for results too large to compare whole: aggregates over them, in SQL that every engine reads.
// `source` names the file format to read in each run; without it the data is in memory beforehand.

const revenue = {
  flintframe: (df, { col, inline, sum }) =>
    df
      .select('region', inline('items'))
      .where(col('qty').gt(2))
      .groupBy('region')
      .agg(sum(col('qty').multiply(col('price')))),
  duckdb: `SELECT region, sum(qty * price) FROM (SELECT region, unnest(items, recursive := true) FROM data)
    WHERE qty > 2 GROUP BY region`,
};

export const WORKLOADS = {
  ints: {
    flintframe: (df, { explode }) => df.select('id', explode('scores').alias('score')),
    duckdb: 'SELECT id, unnest(scores) AS score FROM data',
    digest: 'count(*), count(score), max(id), sum(id % 1009 * score)',
  },
  strings: {
    flintframe: (df, { explode }) => df.select('id', 'customer', explode('tags').alias('tag')),
    duckdb: 'SELECT id, customer, unnest(tags) AS tag FROM data',
    digest: 'count(*), count(tag), max(tag), max(customer), sum(id % 1009 * length(tag) * length(customer))',
  },
  tagCount: {
    flintframe: (df, { explode }) => df.select(explode('tags').alias('tag')).groupBy('tag').count(),
    duckdb: 'SELECT tag, count(*) FROM (SELECT unnest(tags) AS tag FROM data) GROUP BY tag',
  },
  mapSum: {
    flintframe: (df, { explode, sum }) => df.select(explode('attrs')).groupBy('key').agg(sum('value')),
    duckdb: `SELECT key, sum(value) FROM (SELECT unnest(map_keys(attrs)) AS key, unnest(map_values(attrs)) AS value FROM data)
      GROUP BY key`,
  },
  revenue,
  revenueJson: { ...revenue, source: 'jsonl' },
  revenueParquet: { ...revenue, source: 'parquet' },
};

/** What runs unless workloads are named, and what the geometric mean covers. */
export const IN_MEMORY = Object.keys(WORKLOADS).filter((name) => !WORKLOADS[name].source);
