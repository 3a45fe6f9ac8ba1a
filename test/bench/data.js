// Generates a data set once, into the ignored .data folder, as Arrow, Parquet and JSON Lines.
import fs from 'node:fs';
import path from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { Table, tableToIPC } from 'apache-arrow';
import { SparkSession } from 'flintframe';
import { seededRandom } from '../harness/random.js';
import { sqlText } from './engines/duckdb.js';
import { rowMaker, SCHEMA } from './shapes.js';

const DATA_FOLDER = path.resolve(import.meta.dirname, '../../.data');
const ROWS_AT_ONCE = 65_536;
const DUCKDB_COLUMNS = `{id: 'BIGINT', region: 'VARCHAR', customer: 'VARCHAR', scores: 'INT[]', tags: 'VARCHAR[]',
  attrs: 'MAP(VARCHAR, INT)', items: 'STRUCT(sku VARCHAR, qty INT, price DOUBLE)[]'}`;

const filesIn = (folder) =>
  Object.fromEntries(['arrow', 'parquet', 'jsonl'].map((format) => [format, path.join(folder, `data.${format}`)]));

/** DuckDB's copy goes by way of JSON text, not through flintframe, so that agreeing answers mean something. */
async function generate(folder, shape, size) {
  const [files, staged] = [filesIn(folder), path.join(folder, 'staged.jsonl')];
  const spark = SparkSession.builder.create();
  const makeRow = rowMaker(shape, seededRandom(1));
  const batches = [];
  for (let start = 0; start < size; start += ROWS_AT_ONCE) {
    const rows = Array.from({ length: Math.min(ROWS_AT_ONCE, size - start) }, (_, i) => makeRow(start + i));
    const lines = rows.map((row) => `${JSON.stringify({ ...row, attrs: Object.fromEntries(row.attrs) })}\n`);
    fs.appendFileSync(staged, lines.join(''));
    batches.push(...spark.createDataFrame(rows, SCHEMA).toArrow().batches);
  }
  fs.writeFileSync(files.arrow, tableToIPC(new Table(batches)));

  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(`
    CREATE TABLE data AS FROM read_ndjson(${sqlText(staged)}, columns = ${DUCKDB_COLUMNS});
    COPY data TO ${sqlText(files.parquet)};
    COPY (SELECT * EXCLUDE (attrs) FROM data) TO ${sqlText(files.jsonl)} (FORMAT json)`);
  duckdb.closeSync();
  fs.rmSync(staged);
}

/** A folder of `.data`, which `fill` fills if it is not there yet. */
export async function madeOnce(name, fill) {
  const folder = path.join(DATA_FOLDER, name);
  if (!fs.existsSync(folder)) {
    console.error(`Making the data set ${name}…`);
    const unfinished = `${folder}.unfinished`;
    fs.rmSync(unfinished, { recursive: true, force: true });
    fs.mkdirSync(unfinished, { recursive: true });
    await fill(unfinished);
    fs.renameSync(unfinished, folder);
  }
  return folder;
}

/** The paths of a data set's files, by format. */
export const dataFiles = async (shape, size) =>
  filesIn(await madeOnce(`${shape}-${size}`, (folder) => generate(folder, shape, size)));
