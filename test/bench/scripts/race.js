import path from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { sqlText } from '../engines/duckdb.js';
import { counted } from '../print.js';
import { race } from '../race.js';
import { scriptFolder } from './data.js';
import { SCRIPT_GROUPS, SCRIPTS } from './queries.js';

async function writtenRows(output, name) {
  const { writes, digest } = SCRIPTS[name];
  const duckdb = await (await DuckDBInstance.create()).connect();
  const result = await duckdb.runAndReadAll(
    `SELECT ${digest} FROM read_${writes}(${sqlText(`${output}/*.${writes}`)})`,
  );
  duckdb.closeSync();
  return result.getRowsJS().map((row) => row.map((value) => (typeof value === 'bigint' ? Number(value) : value)));
}

export async function raceScripts(chosen, settings) {
  const folder = await scriptFolder(settings.size);
  console.log(`\nWhole scripts, ${counted(settings.size)} visits`);
  await race(
    { script: path.join(import.meta.dirname, 'script.js'), folder, groups: SCRIPT_GROUPS, writtenRows },
    chosen,
    settings,
  );
}
