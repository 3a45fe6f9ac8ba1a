import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SparkSession } from 'flintframe';
import { digestOf } from './flintframe.js';

export async function open({ files, peerThreads, peerUrl }) {
  process.env.POLARS_MAX_THREADS = peerThreads;
  const { default: pl } = await import(peerUrl);
  const data = pl.readParquet(files.parquet);
  // Polars gives a row for an empty or null list, where explode gives none.
  const exploded = (list, ...others) =>
    data
      .lazy()
      .select(...others, list)
      .filter(pl.col(list).lst.lengths().gt(0))
      .explode(list);
  const field = (struct, name) => pl.col(struct).struct.field(name);
  return {
    queries: {
      ints: () => exploded('scores', 'id').select('id', pl.col('scores').alias('score')),
      strings: () => exploded('tags', 'id', 'customer').select('id', 'customer', pl.col('tags').alias('tag')),
      tagCount: () => exploded('tags').groupBy('tags').agg(pl.len()),
      mapSum: () =>
        exploded('attrs')
          .select(field('attrs', 'key'), field('attrs', 'value'))
          .groupBy('key')
          .agg(pl.col('value').sum()),
      revenue: () =>
        exploded('items', 'region')
          .select('region', field('items', 'qty'), field('items', 'price'))
          .filter(pl.col('qty').gt(2))
          .groupBy('region')
          .agg(pl.col('qty').mul(pl.col('price')).sum()),
    },
    prepare() {},
    run: (query) => query().collectSync(),
    rowsOf(result, digest) {
      if (digest === '*') return result.rows();
      const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-bench-'));
      try {
        const file = path.join(folder, 'result.parquet');
        result.writeParquet(file);
        const spark = SparkSession.builder.create();
        return digestOf(spark, spark.read.parquet(file), digest);
      } finally {
        fs.rmSync(folder, { recursive: true });
      }
    },
  };
}
