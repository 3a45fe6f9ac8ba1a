import type { ArrowData, ArrowField } from '../../arrow/arrow-data.js';
import { fieldsOf } from '../../arrow/import-type.js';
import { chunksFromArrow } from '../../arrow/import.js';
import { detailOf, SparkError } from '../../errors/errors.js';
import { arrowLibrary } from '../../platform/packages.js';
import type { Field } from '../../types/data-type.js';
import type { Chunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { unreadable } from '../byte-stream.js';
import { conversionOf, matchFields, schemaOfFiles } from '../conform.js';
import type { FileFormat, FileScan, InputFile } from '../format.js';
import { registerCodecs } from './codecs.js';
import { batchBlocksOf, type Block, streamPiecesOf } from './messages.js';
import { arrowWriter } from './writer.js';

/** Each part reads the footer and the dictionaries again, so it must be worth that. */
const PART_BYTES = 1 << 24;

/** The error that a user should see for whatever went wrong inside a file. */
function faultIn({ path }: InputFile, error: unknown): Error {
  if (!(error instanceof SparkError)) {
    return unreadable(path, `its Arrow data is damaged, or of a kind unknown here (${String(error)}).`, error);
  }
  return error.condition === 'MALFORMED_ARROW_DATA' ? unreadable(path, detailOf(error), error) : error;
}

function fieldsOfFile(file: InputFile): Field[] {
  try {
    const [message] = streamPiecesOf(file);
    const { schema } = arrowLibrary().RecordBatchReader.from(message).open();
    return fieldsOf(schema.fields as readonly ArrowField[], []);
  } catch (error) {
    throw faultIn(file, error);
  }
}

/** Only the columns that the query uses are imported, so the others may even be of types that cannot be. */
function chunkOf(batch: ArrowData, { path }: InputFile, { fields, usage, settings }: FileScan): Chunk {
  const { length, type, children } = batch;
  const own = type.children ?? [];
  const places = matchFields(own, fields, settings);
  const used = places.filter((at, i) => at >= 0 && usage[i] !== false);
  const data = { length, type: { children: used.map((at) => own[at]) }, children: used.map((at) => children[at]) };
  const imported = chunksFromArrow({ schema: { fields: [] }, data });
  const context = { path, settings, mismatch: 'FAILED_READ_FILE.NO_HINT' };
  const columns = fields.map((field, i) => {
    const index = used.indexOf(places[i]);
    if (index < 0) return nullVector(field.type, length);
    const convert = conversionOf(imported.fields[index].type, field.type, usage[i], context, [field.name]);
    return convert(imported.chunks[0].columns[index]);
  });
  return { length, columns };
}

/** Arrow's IPC formats: files (Feather) and streams. */
export const ARROW_FORMAT: FileFormat<readonly Block[]> = {
  allowsRepeatedNames: true,

  inferSchema: (files, options, settings) => schemaOfFiles(files, fieldsOfFile, options, settings),

  parts(file) {
    const parts: Block[][] = [];
    let size = 0;
    try {
      for (const block of batchBlocksOf(file) ?? []) {
        if (size === 0) parts.push([]);
        parts[parts.length - 1].push(block);
        size = size + block.size < PART_BYTES ? size + block.size : 0;
      }
    } catch (error) {
      throw faultIn(file, error);
    }
    return parts.length > 1 ? parts : undefined;
  },

  *read(file, scan, _malformed, blocks) {
    registerCodecs();
    const { RecordBatchReader } = arrowLibrary();
    const pieces = streamPiecesOf(file, blocks);
    try {
      for (const { data } of RecordBatchReader.from(pieces)) {
        if (data.length > 0) yield chunkOf(data as unknown as ArrowData, file, scan);
      }
    } catch (error) {
      throw faultIn(file, error);
    } finally {
      pieces.return(undefined);
    }
  },

  writer: arrowWriter,
};
