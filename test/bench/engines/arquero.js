import fs from 'node:fs';
import { tableFromIPC } from 'apache-arrow';
import { SparkSession } from 'flintframe';
import { digestOf } from './flintframe.js';

export async function open({ files, peerUrl }) {
  const { fromArrow, op, table } = await import(peerUrl);
  // Arquero is quickest on plain arrays, so Arrow is decoded beforehand.
  const decoded = fromArrow(fs.readFileSync(files.arrow));
  const plain = (value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);
  const data = table(
    Object.fromEntries(decoded.columnNames().map((name) => [name, Array.from(decoded.column(name), plain)])),
  );
  return {
    queries: {
      ints: () => data.select('id', { scores: 'score' }).unroll('score'),
      strings: () => data.select('id', 'customer', { tags: 'tag' }).unroll('tag'),
      tagCount: () => data.select('tags').unroll('tags').groupby('tags').count(),
      mapSum: () =>
        data
          .select('attrs')
          .unroll('attrs')
          .derive({ key: (row) => row.attrs[0], value: (row) => row.attrs[1] })
          .groupby('key')
          .rollup({ sum: op.sum('value') }),
      revenue: () =>
        data
          .select('region', 'items')
          .unroll('items')
          .filter((row) => row.items !== null && row.items.qty > 2)
          .groupby('region')
          .rollup({ sum: (row) => op.sum(row.items.qty * row.items.price) }),
    },
    prepare() {},
    run: (query) => query(),
    rowsOf(result, digest) {
      if (digest === '*') return result.objects().map(Object.values);
      const spark = SparkSession.builder.create();
      const rows = spark.createDataFrame(tableFromIPC(result.toArrowIPC()));
      return digestOf(spark, rows.withColumn('id', rows.col('id').cast('bigint')), digest);
    },
  };
}
