import fs from 'node:fs';
import { tableFromIPC } from 'apache-arrow';
import { functions, SparkSession } from 'flintframe';
import { SCHEMA } from '../shapes.js';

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
    run: (query, source) => query(sources[source](), functions).toArrow(),
    rowsOf(table, digest) {
      spark.createDataFrame(table).createOrReplaceTempView('result');
      const rows = spark.sql(`SELECT ${digest} FROM result`).collect();
      return rows.map((row) => [...row]);
    },
  };
}
