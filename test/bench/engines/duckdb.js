import { DuckDBInstance } from '@duckdb/node-api';

const JSON_COLUMNS = "{region: 'VARCHAR', items: 'STRUCT(sku VARCHAR, qty INT, price DOUBLE)[]'}";

export const sqlText = (text) => `'${text.replaceAll("'", "''")}'`;

export async function open({ files, peerThreads }) {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: String(peerThreads) })).connect();
  // Spark's names, for the digests.
  await connection.run(`CREATE MACRO array_size(a) AS len(a);
    CREATE MACRO array_min(a) AS list_min(a); CREATE MACRO array_max(a) AS list_max(a)`);
  const sources = {
    memory: 'stored',
    jsonl: `read_ndjson(${sqlText(files.jsonl)}, columns = ${JSON_COLUMNS})`,
    parquet: `read_parquet(${sqlText(files.parquet)})`,
  };
  return {
    async prepare(source) {
      if (source === 'memory') await connection.run(`CREATE TABLE IF NOT EXISTS stored AS FROM ${sources.parquet}`);
      await connection.run(`CREATE OR REPLACE VIEW data AS FROM ${sources[source]}`);
    },
    store: (name, query) => connection.run(`CREATE TABLE IF NOT EXISTS ${name} AS ${query}`),
    // run() materializes the whole result in DuckDB's own memory, and makes no JavaScript values.
    run: (query) => connection.run(query).then(() => query),
    async rowsOf(query, digest) {
      const rows = digest.includes('place') ? `SELECT *, row_number() OVER () - 1 AS place FROM (${query})` : query;
      return (await connection.runAndReadAll(`SELECT ${digest} FROM (${rows})`)).getRowsJS();
    },
  };
}
