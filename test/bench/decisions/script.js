// One query on one engine, in the folder of its tables. It prints its rows and its peak memory.
import fs from 'node:fs';
import { printFigures } from '../figures.js';
import { DECISIONS } from './queries.js';

const [engine, name, threads] = process.argv.slice(2);
const query = DECISIONS[name];
const tables = fs
  .readdirSync('.')
  .map((file) => file.replace('.parquet', ''))
  .filter((table) => new RegExp(`\\b${table}\\b`).test(query));

async function flintframe() {
  const { SparkSession } = await import('flintframe');
  const spark = SparkSession.builder.master(`local[${threads}]`).create();
  for (const table of tables) spark.read.parquet(`${table}.parquet`).createOrReplaceTempView(table);
  const df = spark.sql(query);
  const isDecimal = df.dtypes.map(([, type]) => type.startsWith('decimal'));
  return df
    .collect()
    .map((row) => [...row].map((value, i) => (isDecimal[i] && value !== null ? Number(String(value)) : value)));
}

async function duckdb() {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const options = { threads, default_null_order: 'nulls_first_on_asc_last_on_desc' };
  const connection = await (await DuckDBInstance.create(':memory:', options)).connect();
  for (const table of tables) await connection.run(`CREATE VIEW ${table} AS FROM '${table}.parquet'`);
  return (await connection.runAndReadAll(query)).getRowsJS();
}

printFigures(await { flintframe, duckdb }[engine]());
