// One entry a script. With `writes` its rows go to files of that format, and `digest` sums them up for comparison.

const pageRowsIn = (source) =>
  `(SELECT id, "at", visitor.key, visitor.region, unnest(pages, recursive := true) FROM ${source})`;
const pageRows = (df) => df.selectExpr('id', 'at', 'visitor.key', 'visitor.region', 'inline(pages)');

/** The time spent on pages that were read to the end, by region. */
const attention = (read, source) => ({
  flintframe: (spark) =>
    read(spark.read)
      .selectExpr('visitor.region', 'inline(pages)')
      .where('scrolled > 0.5')
      .groupBy('region')
      .sum('seconds'),
  duckdb: `SELECT region, sum(seconds) FROM ${pageRowsIn(source)} WHERE scrolled > 0.5 GROUP BY region`,
});

const conversion = (read, source, writes) => ({
  writes,
  flintframe: (spark) => pageRows(read(spark.read)),
  duckdb: `FROM ${pageRowsIn(source)}`,
  digest: 'count(*), sum(id % 1009 * seconds), sum(scrolled), max(path), max(region)',
});

const SCHEMA = 'visitor struct<region: string>, pages array<struct<seconds: bigint, scrolled: double>>';
const CSV = { header: true, inferSchema: true };

const reading = {
  jsonLines: attention((read) => read.json('visits.jsonl'), "'visits.jsonl'"),
  jsonWithSchema: attention((read) => read.schema(SCHEMA).json('visits.jsonl'), "'visits.jsonl'"),
  jsonArray: attention((read) => read.json('visits.json'), "'visits.json'"),
  gzipFile: attention((read) => read.json('visits.jsonl.gz'), "'visits.jsonl.gz'"),
  gzipFolder: attention((read) => read.json('days'), "'days/*.jsonl.gz'"),
  sparseJson: {
    flintframe: (spark) => spark.read.json('readings.jsonl').groupBy('station').sum('sensor_1', 'sensor_50'),
    duckdb: `SELECT station, sum(sensor_1), sum(sensor_50)
      FROM read_json('readings.jsonl', map_inference_threshold = -1, field_appearance_threshold = 0) GROUP BY station`,
  },
  longText: {
    flintframe: (spark) =>
      spark.read.json('articles.jsonl').selectExpr('section', 'length(body) AS n').groupBy('section').sum('n'),
    duckdb: "SELECT section, sum(length(body)) FROM 'articles.jsonl' GROUP BY section",
  },
  parquetFile: attention((read) => read.parquet('visits.parquet'), "'visits.parquet'"),
  zstdParquet: attention((read) => read.parquet('visits.zstd.parquet'), "'visits.zstd.parquet'"),
  manyFiles: attention((read) => read.parquet('hours'), "'hours/*/*.parquet'"),
  csvFile: {
    flintframe: (spark) =>
      spark.read.csv('visits.csv', CSV).selectExpr("explode(split(labels, ' ')) AS label").groupBy('label').count(),
    duckdb: `SELECT label, count(*) FROM (SELECT unnest(string_split(nullif(labels, ''), ' ')) AS label FROM 'visits.csv')
      GROUP BY label`,
  },
  jsonInCsv: {
    flintframe: (spark) =>
      spark.read
        .csv('visits.csv', { header: true })
        .selectExpr("get_json_object(pages, '$[0].path') AS entry")
        .groupBy('entry')
        .count(),
    duckdb: "SELECT pages ->> '$[0].path' AS entry, count(*) FROM 'visits.csv' GROUP BY entry",
  },
};

const writing = {
  jsonToParquet: conversion((read) => read.json('visits.jsonl'), "'visits.jsonl'", 'parquet'),
  parquetToCsv: conversion((read) => read.parquet('visits.parquet'), "'visits.parquet'", 'csv'),
  parquetToJson: conversion((read) => read.parquet('visits.parquet'), "'visits.parquet'", 'json'),
};

const PAGES = pageRowsIn("'visits.parquet'");

const reordering = {
  sortToParquet: {
    ...writing.jsonToParquet,
    flintframe: (spark) => pageRows(spark.read.parquet('visits.parquet')).orderBy('path', 'at'),
    duckdb: `FROM ${PAGES} ORDER BY path, "at"`,
  },
  longestPage: {
    flintframe: (spark) =>
      pageRows(spark.read.parquet('visits.parquet'))
        .selectExpr('seconds', 'row_number() OVER (PARTITION BY key ORDER BY seconds DESC) AS place')
        .where('place = 1')
        .groupBy('seconds')
        .count(),
    duckdb: `SELECT seconds, count(*)
      FROM (FROM ${PAGES} QUALIFY row_number() OVER (PARTITION BY key ORDER BY seconds DESC) = 1) GROUP BY seconds`,
  },
};

export const SCRIPT_GROUPS = { reading, writing, reordering };
export const SCRIPTS = Object.assign({}, ...Object.values(SCRIPT_GROUPS));
