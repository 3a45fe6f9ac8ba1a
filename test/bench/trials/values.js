// Times one way of moving nested rows between JavaScript values and columns.
import fs from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { makeBuilder, Struct, tableFromIPC } from 'apache-arrow';
import { SparkSession } from 'flintframe';
import { seededRandom } from '../../harness/random.js';
import { sqlText } from '../engines/duckdb.js';
import { ownJob, report, timed } from '../processes.js';
import { rowMaker, SCHEMA } from '../shapes.js';

const { way, shape, size, files, runs, threads, peerThreads } = ownJob();
const spark = SparkSession.builder.master(`local[${threads}]`).create();

function objects() {
  const makeRow = rowMaker(shape, seededRandom(1));
  return Array.from({ length: size }, (_, i) => {
    const row = makeRow(i);
    return { ...row, id: BigInt(row.id) };
  });
}

/** Each prepares its input, and gives the work to time. That work gives the rows. */
const WAYS = {
  createDataFrame() {
    const rows = objects();
    return () => spark.createDataFrame(rows, SCHEMA).toArrow();
  },
  builders() {
    const rows = objects();
    const type = new Struct(spark.createDataFrame([], SCHEMA).toArrow().schema.fields);
    return () => {
      const builder = makeBuilder({ type, nullValues: [null] });
      for (const row of rows) builder.append(row);
      return builder.finish().toVector();
    };
  },
  collect() {
    const df = spark.createDataFrame(tableFromIPC(fs.readFileSync(files.arrow))).cache();
    df.count();
    return () => df.collect();
  },
  async getRowObjectsJS() {
    const connection = await (await DuckDBInstance.create(':memory:', { threads: peerThreads })).connect();
    await connection.run(`CREATE TABLE data AS FROM read_parquet(${sqlText(files.parquet)})`);
    return async () => (await connection.runAndReadAll('FROM data')).getRowObjectsJS();
  },
};

const { median, result } = await timed(runs, await WAYS[way](), 1);
const totals = [0, 0, 0, 0];
for (const { id, customer, tags, items } of result) {
  totals[0] += Number(id) % 1009;
  totals[1] += customer.length;
  for (const tag of tags) totals[2] += tag?.length ?? 0;
  for (const item of items) totals[3] += item?.qty ?? 0;
}
report({ median, rows: [totals] });
