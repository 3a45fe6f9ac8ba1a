import fs from 'node:fs';
import { tableFromIPC } from 'apache-arrow';
import { functions, SparkSession } from 'flintframe';
import { SCHEMA } from '../shapes.js';

export function digestOf(spark, result, digest) {
  const place = functions.monotonically_increasing_id();
  (digest.includes('place') ? result.withColumn('place', place) : result).createOrReplaceTempView('result');
  const rows = spark.sql(`SELECT ${digest} FROM result`).collect();
  return rows.map((row) => [...row]);
}

export function open({ files, threads }) {
  const spark = SparkSession.builder.master(`local[${threads}]`).create();
  let cached;
  const sources = {
    memory: () => (cached ??= spark.createDataFrame(tableFromIPC(fs.readFileSync(files.arrow))).cache()),
    jsonl: () => spark.read.schema(SCHEMA).json(files.jsonl),
    parquet: () => spark.read.parquet(files.parquet),
  };
  return {
    prepare: (source) => (source === 'memory' ? sources.memory().count() : undefined),
    store(name, query) {
      sources.memory().createOrReplaceTempView('data');
      const table = spark.sql(query).cache();
      table.count();
      table.createOrReplaceTempView(name);
    },
    run: (query, source) => query(sources[source](), functions, spark).toArrow(),
    rowsOf: (table, digest) => digestOf(spark, spark.createDataFrame(table), digest),
  };
}
