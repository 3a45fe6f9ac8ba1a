import { DuckDBInstance } from '@duckdb/node-api';

const connection = await (await DuckDBInstance.create()).connect();
const result = await connection.runAndReadAll(
  `SELECT id, unnest(tags) AS col FROM (VALUES (1, ['tag-a', 'tag-b']), (2, ['tag-c'])) AS data(id, tags)`,
);
console.table(result.getRowObjectsJS());
