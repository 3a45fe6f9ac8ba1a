import { openSource } from '../../src/sources/open.js';
import { parseDataType } from '../../src/sql/parse.js';
import { field, STRING, type StructType } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { encodeChunks } from '../files/support.js';
import { rowsOf, settings } from '../json/support.js';

export type Content = string | Uint8Array;
export type Cell = string | null;

export function open(input: Content | Content[], options = {}, schema?: string, format = 'csv') {
  const contents = [input].flat().map((content) => Buffer.from(content));
  const fields = schema === undefined ? undefined : (parseDataType(schema) as StructType).fields;
  return openSource({ format, paths: [], contents, options, schema: fields }, settings);
}
export const read = (...args: Parameters<typeof open>) => rowsOf(open(...args));

export function written(rows: (Content | null)[][], options = {}, format = 'csv'): Buffer {
  const fields = rows[0].map((_, i) => field(`c${i}`, STRING));
  const columns = fields.map((_, i) =>
    vectorOf(
      STRING,
      rows.map((row) => row[i]),
    ),
  );
  return encodeChunks(format, fields, [{ length: rows.length, columns }], options);
}
