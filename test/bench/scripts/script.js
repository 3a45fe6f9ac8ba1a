// A whole script on one engine, in the folder of its data. It prints its rows and its peak memory.
import { printFigures } from '../figures.js';
import { SCRIPTS } from './queries.js';

const [engine, name, threads, output] = process.argv.slice(2);
const { writes, [engine]: query } = SCRIPTS[name];

async function flintframe() {
  const { SparkSession } = await import('flintframe');
  const df = query(
    SparkSession.builder.master(`local[${threads}]`).config('spark.sql.session.timeZone', 'UTC').create(),
  );
  if (!writes) return df.collect().map((row) => [...row]);
  df.write.format(writes).option('header', true).save(output);
}

async function duckdb() {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create(':memory:', { threads })).connect();
  if (!writes) return (await connection.runAndReadAll(query)).getRowsJS();
  await connection.run(`COPY (${query}) TO '${output}' (FORMAT ${writes}, PER_THREAD_OUTPUT)`);
}

printFigures(await { flintframe, duckdb }[engine]());
