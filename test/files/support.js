import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SparkSession } from 'flintframe';
import { openSource } from '../../src/sources/open.js';
import { fileWriterOf } from '../../src/sources/write/encode.js';
import { FileEncoder } from '../../src/sources/write/file-encoder.js';
import { encodeFooter, readFooter } from '../../src/formats/parquet/footer.js';
import { finished } from '../../src/plan/working.js';
import { parseDataType } from '../../src/sql/parse.js';
import { textWriter } from '../../src/values/value-text.js';
import { vectorOf } from '../../src/vector/build.js';
import { rowsOf, settings } from '../json/support.js';

export const fixture = (name) => join(import.meta.dirname, 'fixtures', name);
export const fixtureBytes = (name) => readFileSync(fixture(name));

/** Opens a path, or bytes in memory. */
export function openAs(format, input, schema, options = {}) {
  const place = typeof input === 'string' ? { paths: [input] } : { paths: [], contents: [input].flat() };
  return openSource({ format, ...place, options, schema: schema && parseDataType(schema).fields }, settings);
}

/** Each value as a cast to string gives it. */
export function textsOf(source) {
  const writers = source.fields.map(({ type }) => textWriter(type, () => 'UTC', 'cast'));
  return rowsOf(source).map((row) => row.map((value, i) => (value === null ? null : writers[i](value))));
}

export const chunkOf = (fields, rows) => ({
  length: rows.length,
  columns: fields.map(({ type }, i) =>
    vectorOf(
      type,
      rows.map((row) => row[i]),
    ),
  ),
});

export function encodeChunks(format, fields, chunks, options = {}) {
  const pieces = [];
  const writer = new FileEncoder(fileWriterOf({ format, fields, options, settings }), (bytes) =>
    pieces.push(Buffer.from(bytes)),
  );
  for (const chunk of chunks) finished(writer.write(chunk));
  finished(writer.close());
  return Buffer.concat(pieces);
}

export function encode(format, schema, rows, options) {
  const { fields } = parseDataType(schema);
  return encodeChunks(format, fields, [chunkOf(fields, rows)], options);
}

export const footerOf = (content) => readFooter({ path: 'test', size: content.length, content });

/** The same pages under another footer. */
export function withFooter(bytes, change) {
  const end = bytes.length - 8 - bytes.readUint32LE(bytes.length - 8);
  const footer = footerOf(bytes);
  return Buffer.concat([bytes.subarray(0, end), encodeFooter({ ...footer, notes: new Map(), ...change(footer) })]);
}

/** A session in UTC, with these settings. */
export const sessionWith = (config = {}) =>
  Object.entries({ 'spark.sql.session.timeZone': 'UTC', ...config })
    .reduce((builder, [key, value]) => builder.config(key, value), SparkSession.builder)
    .create();

/** Each row as a cast to string gives it. */
export const linesOf = (df) =>
  df
    .selectExpr('string(struct(*))')
    .collect()
    .map((row) => row.get(0));

export const LONG = 'a string that is too long to lie in a view '.repeat(3);

export const ORDERS_SCHEMA =
  'struct<id:bigint,note:string,items:array<struct<sku:string,qty:int>>,attrs:map<string,int>,grid:array<array<double>>>';

// prettier-ignore
export const ORDERS = [
  [1n, 'Zoë 😀', [['a', 1], null], [['k', 1], ['l', null]], [[1.5], [], null]],
  [2n, null, null, [], null],
  [3n, '', [], null, [[null, 2.5]]],
  [4n, LONG, [[null, 4]], [['m', 3]], []],
];

/** What Polars was given: no map, and the note again as a categorical. */
export const POLARS_ORDERS = ORDERS.map(([id, note, items, , grid]) => [id, note, items, grid, note]);

/** The type and the first value of each column. The second row is all nulls. */
export const SCALARS = [
  ['boolean', 'true'],
  ['tinyint', '-128'],
  ['smallint', '-32768'],
  ['smallint', '255'],
  ['int', '65535'],
  ['bigint', '4294967295'],
  ['decimal(20,0)', '18446744073709551615'],
  ['float', '1.5'],
  ['decimal(5,2)', '-1.25'],
  ['decimal(15,3)', '-123456789012.345'],
  ['decimal(28,5)', '-12345678901234567890123.45678'],
  ['date', '0001-01-01'],
  ['timestamp', '1969-12-31 23:59:58.123'],
  ['timestamp_ntz', '1969-12-31 23:59:58.123456'],
  ['binary', 'ab'],
];
