// The rows that each release is asked to store, and the ways in which it stores them.

const FLAT = String.raw`SELECT * FROM VALUES
  (1, true, -128Y, 32767S, -9223372036854775808L, 1.5F, -2.5E-300D, 12.34BD, 12345678901234567890123.45678BD,
    'Zoë 😀, "q" \\ ;', DATE '1001-01-01', TIMESTAMP '1500-02-28 01:02:03.456', TIMESTAMP_NTZ '2024-02-29 23:59:59.123', 'a/b: c%', DATE '2024-01-02'),
  (2, false, 0Y, 0S, 9007199254740993L, 0.0F, double('NaN'), -0.01BD, 0BD,
    'two\nlines', DATE '9999-12-31', TIMESTAMP '2024-06-01 12:00:00', TIMESTAMP_NTZ '0001-01-01 00:00:00', '<é|>', DATE '2024-01-02'),
  (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
  t(id, flag, tiny, small, big, single, real, price, wide, text, day, at, local, place, since)`;
const NESTED = `SELECT *, array(named_struct('sku', text, 'sizes', array(id, NULL)), NULL) items, map('k', price) attrs,
  x'00ff' raw, INTERVAL '1 02:03:04.5' DAY TO SECOND span, INTERVAL '-1-2' YEAR TO MONTH term,
  parse_json('{"a":[1,null]}') loose FROM (${FLAT})`;
const LINES = "SELECT * FROM VALUES ('Zoë', 1), ('', 1), (' b ', 2) t(value, id)";

const partitionBy = ['place', 'since'];
const way = (format, sql, options = {}) => ({ format, sql, options });

/** By the name of the folder. */
export const FOLDERS = {
  ...Object.fromEntries(
    ['snappy', 'none', 'gzip', 'brotli', 'zstd', 'lz4'].map((compression) => [
      `parquet-${compression}`,
      way('parquet', compression === 'snappy' ? NESTED : `SELECT id, text FROM (${FLAT})`, { compression }),
    ]),
  ),
  'parquet-partitioned': way('parquet', `SELECT id, text, place, since FROM (${FLAT})`, { partitionBy }),
  json: way('json', NESTED),
  'json-gzip': way('json', NESTED, { compression: 'gzip' }),
  'json-partitioned': way('json', FLAT, { partitionBy }),
  csv: way('csv', FLAT),
  'csv-gzip': way('csv', FLAT, { compression: 'gzip', header: true, sep: ';', escape: '"' }),
  'csv-utf16': way('csv', FLAT, { encoding: 'UTF-16', header: true }),
  'csv-latin1': way('csv', "SELECT 1 id, 'Zoë ÿ' text", { encoding: 'ISO-8859-1' }),
  'csv-partitioned': way('csv', FLAT, { partitionBy, header: true }),
  arrow: way('arrow', NESTED),
  'arrow-stream': way('arrow', FLAT, { stream: true }),
  'arrow-partitioned': way('arrow', `SELECT id, text, place, since FROM (${FLAT})`, { partitionBy }),
  text: way('text', `SELECT value FROM (${LINES})`),
  'text-gzip': way('text', `SELECT value FROM (${LINES})`, { compression: 'gzip' }),
  'text-partitioned': way('text', LINES, { partitionBy: 'id' }),
};

/** Single files, which the command writes. */
export const FILES = { 'one.parquet': 'parquet', 'one.jsonl': 'json', 'one.csv': 'csv', 'one.arrow': 'arrow' };
export const FILE_SQL = `SELECT id, price, text, day FROM (${FLAT})`;

/** Writes that were killed after so many renames, by the name of the folder. Each began with the ids 0, 1 and 2. */
export const KILLED = {
  'before-commit': { renames: 1, options: { mode: 'overwrite' } },
  'overwrite-set-aside': { renames: 3, options: { mode: 'overwrite' } },
  'overwrite-moved-in': { renames: 4, options: { mode: 'overwrite' } },
  'append-halfway': { renames: 3, options: { mode: 'append' } },
  'dynamic-halfway': { renames: 5, options: { mode: 'overwrite', partitionOverwriteMode: 'dynamic' } },
};
