// One entry a workload, with its query for each engine under that engine's name. The optional peers keep
// theirs in engines/, and an engine without one is left out.
// `digest` is for results too large to compare whole: aggregates over them, in SQL that every engine reads.
// It may use `place`, the number of a row in the result, to check their order.
// `needs` names one of TABLES, which is made from the data and held in memory beforehand, untimed.
// `source` names the file format to read in each run; without it the data is in memory beforehand.
import { Window } from 'flintframe';

export const TABLES = {
  products: {
    flintframe: `SELECT concat('sku', id) AS sku, concat('category', id % 200) AS category FROM range(50000)`,
    duckdb: `SELECT 'sku' || id AS sku, 'category' || id % 200 AS category FROM range(50000) AS ids(id)`,
  },
  texts: {
    flintframe: `SELECT concat_ws(' ', customer, tags) AS text FROM data`,
    duckdb: `SELECT array_to_string(list_prepend(customer, tags), ' ') AS text FROM data`,
  },
  documents: {
    flintframe: `SELECT id, to_json(items, map('ignoreNullFields', 'false')) AS document FROM data`,
    duckdb: 'SELECT id, to_json(items)::VARCHAR AS document FROM data',
  },
};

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

const memory = {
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
};

const relational = {
  join: {
    needs: 'products',
    flintframe: (df, { inline }, spark) =>
      df.select('id', inline('items')).join(spark.table('products'), 'sku').select('id', 'category', 'qty'),
    duckdb: `SELECT id, category, qty FROM (SELECT id, unnest(items, recursive := true) FROM data)
      JOIN products USING (sku)`,
    digest: 'count(*), count(qty), max(category), sum(id % 1009 * qty * length(category))',
  },
  regroup: {
    flintframe: (df, { collect_list, explode }) =>
      df.select('id', explode('tags').alias('tag')).groupBy('tag').agg(collect_list('id').alias('ids')),
    duckdb: 'SELECT tag, list(id) AS ids FROM (SELECT id, unnest(tags) AS tag FROM data) GROUP BY tag',
    digest: 'count(*), sum(length(tag) * array_size(ids)), sum(array_max(ids) % 1009), sum(array_min(ids) % 1009)',
  },
  topThree: {
    flintframe: (df, { col, desc, inline, row_number }) =>
      df
        .select('id', inline('items'))
        .withColumn('rank', row_number().over(Window.partitionBy('id').orderBy(desc('price'))))
        .where(col('rank').leq(3)),
    duckdb: `SELECT *, row_number() OVER (PARTITION BY id ORDER BY price DESC) AS rank
      FROM (SELECT id, unnest(items, recursive := true) FROM data) QUALIFY rank <= 3`,
    digest: 'count(*), count(price), sum(id % 1009 * rank), sum(price * rank)',
  },
  sort: {
    flintframe: (df, { explode }) => df.select('id', explode('scores').alias('score')).orderBy('score', 'id'),
    duckdb: 'SELECT id, unnest(scores) AS score FROM data ORDER BY score NULLS FIRST, id',
    digest: 'count(*), sum(place % 1009 * score), sum(place % 1009 * (id % 1013))',
  },
};

const functions = {
  wordCount: {
    needs: 'texts',
    flintframe: (_, { explode, split }, spark) =>
      spark
        .table('texts')
        .select(explode(split('text', ' ')).alias('word'))
        .groupBy('word')
        .count(),
    duckdb: `SELECT word, count(*) FROM (SELECT unnest(string_split(text, ' ')) AS word FROM texts) GROUP BY word`,
  },
  fromJson: {
    needs: 'documents',
    flintframe: (_, { explode, from_json }, spark) =>
      spark
        .table('documents')
        .select(
          'id',
          explode(from_json('document', 'array<struct<sku: string, qty: int, price: double>>')).alias('item'),
        ),
    duckdb: `SELECT id, unnest(from_json(document, '[{"sku": "VARCHAR", "qty": "INT", "price": "DOUBLE"}]')) AS item
      FROM documents`,
    digest: 'count(*), count(item), max(item.sku), sum(id % 1009 * item.qty), sum(item.price)',
  },
  lambdas: {
    flintframe: (df, { explode, filter, transform }) => {
      const high = filter('scores', (score) => score.gt(500));
      return df.select('id', explode(transform(high, (score) => score.multiply(2))).alias('score'));
    },
    duckdb: `SELECT id, unnest(list_transform(list_filter(scores, lambda s: s > 500), lambda s: s * 2)) AS score
      FROM data`,
    digest: memory.ints.digest,
  },
};

const files = {
  revenueJson: { ...revenue, source: 'jsonl' },
  revenueParquet: { ...revenue, source: 'parquet' },
};

export const GROUPS = { memory, relational, functions, files };
export const WORKLOADS = Object.assign({}, ...Object.values(GROUPS));
