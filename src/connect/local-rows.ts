import { toArrowTable } from '../arrow/export.js';
import { chunksFromArrow } from '../arrow/import.js';
import { arrowLibrary } from '../platform/arrow-library.js';
import { type DataType, type Field, structType } from '../types/data-type.js';
import { typeToJson } from '../types/type-json.js';
import { encodeUtf8 } from '../values/utf8.js';
import { type Chunk, sliceChunk } from '../vector/batch.js';
import { concat } from '../vector/concat.js';
import { bytesOfChunks } from '../vector/size.js';
import type { Message } from './protocol/messages.js';

/** Rows that take more are cached on the server once, rather than sent inside every plan. */
const INLINE_BYTES = 1 << 20;
const BLOCK_BYTES = 8 << 20;

export const readArrow = (bytes: Uint8Array): ReturnType<typeof chunksFromArrow> =>
  chunksFromArrow(arrowLibrary().tableFromIPC(bytes));

/** Java's Arrow finds a struct's fields by name, so Spark numbers those that share one. */
function withUniqueNames(type: DataType): DataType {
  if (type.kind === 'array') return { ...type, element: withUniqueNames(type.element) };
  if (type.kind === 'map') return { ...type, key: withUniqueNames(type.key), value: withUniqueNames(type.value) };
  if (type.kind !== 'struct') return type;
  return structType(
    type.fields.map((field) => {
      const namesakes = type.fields.filter(({ name }) => name === field.name);
      return {
        ...field,
        name: namesakes.length > 1 ? `${field.name}_${namesakes.indexOf(field)}` : field.name,
        type: withUniqueNames(field.type),
      };
    }),
  );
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
  const schema = JSON.stringify(typeToJson(structType(fields)));
  const { fields: renamed } = withUniqueNames(structType(fields)) as { fields: readonly Field[] };
  const hashes: string[] = [];
  let small: Uint8Array | undefined;
  for (const block of blocksOf(chunks)) {
    const data = arrowLibrary().tableToIPC(toArrowTable(renamed, block), 'stream');
    // Only the last block can be this small.
    if (hashes.length === 0 && data.length <= INLINE_BYTES && bytesOfChunks(block) < BLOCK_BYTES / 2) small = data;
    else hashes.push(upload(data));
  }
  if (hashes.length === 0) return { local_relation: { data: small, schema } };
  return { chunked_cached_local_relation: { dataHashes: hashes, schemaHash: upload(encodeUtf8(schema)) } };
}
