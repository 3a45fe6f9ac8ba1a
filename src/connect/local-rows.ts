import { toArrowTable } from '../arrow/export.js';
import { chunksFromArrow } from '../arrow/import.js';
import { arrowLibrary } from '../platform/packages.js';
import { type DataType, type Field, INTERVAL_UNITS, structType, transformType } from '../types/data-type.js';
import { encodeUtf8 } from '../values/utf8.js';
import { type Chunk, sliceChunk } from '../vector/batch.js';
import { concat } from '../vector/concat.js';
import { bytesOfChunks } from '../vector/size.js';
import type { Message } from './protocol/messages.js';
import type { Server } from './server.js';
import { typeJson, typeMessage } from './types.js';

/** Rows that take more are cached on the server once, rather than sent inside every plan. */
const INLINE_BYTES = 1 << 20;
const BLOCK_BYTES = 8 << 20;

export const readArrow = (bytes: Uint8Array): ReturnType<typeof chunksFromArrow> =>
  chunksFromArrow(arrowLibrary().tableFromIPC(bytes));

/** Java's Arrow finds a struct's fields by name, so Spark numbers those that share one. */
function withUniqueNames(type: DataType): DataType {
  if (type.kind !== 'struct') return type;
  return structType(
    type.fields.map((field) => {
      const namesakes = type.fields.filter(({ name }) => name === field.name);
      return namesakes.length > 1 ? { ...field, name: `${field.name}_${namesakes.indexOf(field)}` } : field;
    }),
  );
}

/** Arrow's intervals have no range of units, and Spark refuses to read them as a narrower type. */
const withAllUnits = (type: DataType): DataType =>
  type.kind === 'yearMonth' || type.kind === 'dayTime'
    ? { ...type, start: 0, end: INTERVAL_UNITS[type.kind].length - 1 }
    : type;

/** Casts by position, since columns may share a name. */
function castTo(fields: readonly Field[], rows: Message, { version }: Server): Message {
  const expressions = fields.map(({ name, type, metadata }, i) => ({
    alias: {
      expr: {
        cast: { expr: { unresolved_attribute: { unparsed_identifier: `c${i}` } }, type: typeMessage(type, version) },
      },
      name: [name],
      metadata: metadata && JSON.stringify(metadata),
    },
  }));
  return { project: { input: { to_df: { input: rows, column_names: fields.map((_, i) => `c${i}`) } }, expressions } };
}

const joined = (chunks: readonly Chunk[]): Chunk => ({
  length: chunks.reduce((rows, { length }) => rows + length, 0),
  columns: chunks[0].columns.map((_, i) => concat(chunks.map(({ columns }) => columns[i]))),
});

/** The rows in blocks of about one size. Each is a single batch, since Spark 3.5 reads only the first of several. */
function* blocksOf(chunks: Iterable<Chunk>): Generator<Chunk> {
  const pieces: Chunk[] = [];
  let bytes = 0;
  for (const chunk of chunks) {
    const rows = Math.max(1, Math.floor((chunk.length * BLOCK_BYTES) / (bytesOfChunks([chunk]) + 1)));
    for (let start = 0; start < chunk.length; start += rows) {
      if (bytes >= BLOCK_BYTES / 2) {
        yield joined(pieces.splice(0));
        bytes = 0;
      }
      const piece = joined([sliceChunk(chunk, start, Math.min(chunk.length, start + rows))]);
      pieces.push(piece);
      bytes += bytesOfChunks([piece]);
    }
  }
  if (pieces.length > 0) yield joined(pieces);
}

/** Halves keep the plan shallow, since a server limits how deep messages nest. */
function unionOf(relations: readonly Message[]): Message {
  if (relations.length === 1) return relations[0];
  const half = relations.length >> 1;
  const [left, right] = [relations.slice(0, half), relations.slice(half)].map(unionOf);
  return { set_op: { left_input: left, right_input: right, set_op_type: 'union', is_all: true } };
}

/** Rows of this process as a relation. Before 4.1 a cached relation is one block, with the schema in it. */
export function localRelation(fields: readonly Field[], chunks: Iterable<Chunk>, server: Server): Message {
  const { version, upload } = server;
  const wanted = structType(fields);
  const sent = transformType(wanted, withAllUnits);
  const schema = typeJson(sent, version);
  const { fields: renamed } = transformType(sent, withUniqueNames) as { fields: readonly Field[] };
  const hashes: string[] = [];
  let small: Uint8Array | undefined;
  for (const block of blocksOf(chunks)) {
    const data = arrowLibrary().tableToIPC(toArrowTable(renamed, [block]), 'stream');
    // Only the last block can be this small.
    if (hashes.length === 0 && data.length <= INLINE_BYTES && bytesOfChunks([block]) < BLOCK_BYTES / 2) small = data;
    else hashes.push(upload(data, version.has('4.1') ? undefined : schema));
  }
  const cached = (): Message =>
    version.has('4.1')
      ? { chunked_cached_local_relation: { dataHashes: hashes, schemaHash: upload(encodeUtf8(schema)) } }
      : unionOf(hashes.map((hash) => ({ cached_local_relation: { hash } })));
  const rows = hashes.length === 0 ? { local_relation: { data: small, schema } } : cached();
  return schema === typeJson(wanted, version) ? rows : castTo(fields, rows, server);
}
