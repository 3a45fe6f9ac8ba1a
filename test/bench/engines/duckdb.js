import { DuckDBInstance } from '@duckdb/node-api';

const JSON_COLUMNS = "{region: 'VARCHAR', items: 'STRUCT(sku VARCHAR, qty INT, price DOUBLE)[]'}";

export const sqlText = (text) => `'${text.replaceAll("'", "''")}'`;

export async function open({ files, peerThreads }) {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: String(peerThreads) })).connect();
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
    // run() materializes the whole result in DuckDB's own memory, and makes no JavaScript values.
    run: (query) => connection.run(query).then(() => query),
    rowsOf: async (query, digest) => (await connection.runAndReadAll(`SELECT ${digest} FROM (${query})`)).getRowsJS(),
  };
}
