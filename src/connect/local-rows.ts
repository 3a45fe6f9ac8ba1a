import { toArrowTable } from '../arrow/export.js';
import { chunksFromArrow } from '../arrow/import.js';
import { arrowLibrary } from '../platform/packages.js';
import { type DataType, type Field, INTERVAL_UNITS, structType, transformType } from '../types/data-type.js';
import { typeToJson } from '../types/type-json.js';
import { encodeUtf8 } from '../values/utf8.js';
import { type Chunk, sliceChunk } from '../vector/batch.js';
import { concat } from '../vector/concat.js';
import { bytesOfChunks } from '../vector/size.js';
import type { Message } from './protocol/messages.js';
import { typeMessage } from './types.js';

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

const jsonOf = (type: DataType): string => JSON.stringify(typeToJson(type));

/** Casts by position, since columns may share a name. */
function castTo(fields: readonly Field[], rows: Message): Message {
  const expressions = fields.map(({ name, type, metadata }, i) => ({
    alias: {
      expr: { cast: { expr: { unresolved_attribute: { unparsed_identifier: `c${i}` } }, type: typeMessage(type) } },
      name: [name],
      metadata: metadata && JSON.stringify(metadata),
    },
  }));
  return { project: { input: { to_df: { input: rows, column_names: fields.map((_, i) => `c${i}`) } }, expressions } };
}

/** Runs of chunks of about a block's size. */
function* blocksOf(chunks: Iterable<Chunk>): Generator<Chunk[]> {
  let block: Chunk[] = [];
  for (const chunk of chunks) {
    const rows = Math.max(1, Math.floor((chunk.length * BLOCK_BYTES) / (bytesOfChunks([chunk]) + 1)));
    for (let start = 0; start < chunk.length; start += rows) {
      if (bytesOfChunks(block) >= BLOCK_BYTES / 2) yield block.splice(0);
      const { length, columns } = sliceChunk(chunk, start, Math.min(chunk.length, start + rows));
      block = [...block, { length, columns: columns.map((vector) => concat([vector])) }];
    }
  }
  if (block.length > 0) yield block;
}

/** Rows of this process as a relation. `upload` caches a block on the server and gives its hash. */
export function localRelation(
  fields: readonly Field[],
  chunks: Iterable<Chunk>,
  upload: (bytes: Uint8Array) => string,
): Message {
  const wanted = structType(fields);
  const sent = transformType(wanted, withAllUnits);
  const schema = jsonOf(sent);
  const { fields: renamed } = transformType(sent, withUniqueNames) as { fields: readonly Field[] };
  const hashes: string[] = [];
  let small: Uint8Array | undefined;
  for (const block of blocksOf(chunks)) {
    const data = arrowLibrary().tableToIPC(toArrowTable(renamed, block), 'stream');
    // Only the last block can be this small.
    if (hashes.length === 0 && data.length <= INLINE_BYTES && bytesOfChunks(block) < BLOCK_BYTES / 2) small = data;
    else hashes.push(upload(data));
  }
  const rows =
    hashes.length === 0
      ? { local_relation: { data: small, schema } }
      : { chunked_cached_local_relation: { dataHashes: hashes, schemaHash: upload(encodeUtf8(schema)) } };
  return schema === jsonOf(wanted) ? rows : castTo(fields, rows);
}
