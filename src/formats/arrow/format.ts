import { type ArrowData, type ArrowField, TypeId } from '../../arrow/arrow-data.js';
import { columnFromArrow } from '../../arrow/import.js';
import { detailOf, SparkError } from '../../errors/errors.js';
import { inColumn } from '../../errors/in-column.js';
import { instantly } from '../../plan/working.js';
import { arrowLibrary } from '../../platform/packages.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import type { Chunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import type { Vector } from '../../vector/vector.js';
import { unreadable } from '../../storage/byte-stream.js';
import type { InputFile } from '../../storage/input-file.js';
import { conversionOf, matchFields } from '../conform.js';
import type { FileFormat, FileScan } from '../format.js';
import { schemaOfFiles } from '../merge.js';
import { checkRowsOfFile } from '../unpacking.js';
import { registerCodecs } from './codecs.js';
import { batchBlocksOf, type Block, streamPiecesOf, valuesPresentIn } from './messages.js';
import { fileFieldsOf, nodesOf, typeToImport } from './schema.js';
import { slicesOf } from './slices.js';
import { arrowWriter } from './writer.js';

/** Each part reads the footer and the dictionaries again, so it must be worth that. */
const PART_BYTES = 1 << 24;

/** The error that a user should see for whatever went wrong inside a file. */
function faultIn({ path }: InputFile, error: unknown): Error {
  if (!(error instanceof SparkError)) {
    return unreadable(path, `its Arrow data is damaged, or of a kind unknown here (${String(error)}).`, error);
  }
  return /^(MALFORMED_|NULL_MAP_KEY)/.test(error.condition) ? unreadable(path, detailOf(error), error) : error;
}

/** The fields that have only nulls. It reads on only while there are any. */
function emptyFieldsOf(own: readonly ArrowField[], file: InputFile, settings: Settings): Set<ArrowField> {
  const nodes = nodesOf(own);
  const empty = new Set(nodes.filter(({ type }) => type.typeId !== TypeId.null && !type.children?.length));
  for (const isPresent of valuesPresentIn(file, settings)) {
    nodes.forEach((node, i) => isPresent[i] && empty.delete(node));
    if (empty.size === 0) break;
  }
  return empty;
}

function fieldsOfFile(file: InputFile, settings: Settings, isAlone: boolean): Field[] {
  try {
    const [message] = streamPiecesOf(file, settings);
    const own = arrowLibrary().RecordBatchReader.from(message).open().schema.fields as readonly ArrowField[];
    return fileFieldsOf(own, isAlone ? new Set() : emptyFieldsOf(own, file, settings));
  } catch (error) {
    throw faultIn(file, error);
  }
}

/** Only the columns that the query uses are imported. */
function* chunksOf(batch: ArrowData, file: InputFile, { fields, usage, settings }: FileScan): Generator<Chunk> {
  const own = batch.type.children ?? [];
  const context = { path: file.path, settings, mismatch: 'FAILED_READ_FILE.ARROW_COLUMN_DATA_TYPE_MISMATCH' };
  const used: ArrowData[] = [];
  const readers = matchFields(own, fields, settings).map(
    (at, i): ((columns: readonly ArrowData[], length: number) => Vector) => {
      const { name, type } = fields[i];
      if (at < 0 || usage[i] === false) return (_, length) => nullVector(type, length);
      const index = used.push(batch.children[at]) - 1;
      const stored = typeToImport(own[at], type, usage[i], settings);
      const convert = conversionOf(stored, type, usage[i], context, [name]);
      return (columns) => convert(inColumn(name, () => columnFromArrow(columns[index], stored)));
    },
  );
  for (const { length, columns } of slicesOf({ length: batch.length, columns: used }, file, settings)) {
    yield { length, columns: readers.map((read) => read(columns, length)) };
  }
}

/** Arrow's IPC formats: files (Feather) and streams. */
export const ARROW_FORMAT: FileFormat<readonly Block[]> = {
  allowsRepeatedNames: true,

  inferSchema: (files, options, settings) =>
    schemaOfFiles(files, (file) => fieldsOfFile(file, settings, files.length === 1), options, settings),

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
    return instantly(parts.length > 1 ? parts : undefined);
  },

  *read(file, scan, _malformed, blocks) {
    registerCodecs();
    const { RecordBatchReader } = arrowLibrary();
    const pieces = streamPiecesOf(file, scan.settings, blocks);
    let rows = 0;
    try {
      for (const { data } of RecordBatchReader.from(pieces)) {
        checkRowsOfFile(file, (rows += data.length));
        if (data.length > 0) yield* chunksOf(data as unknown as ArrowData, file, scan);
      }
    } catch (error) {
      throw faultIn(file, error);
    } finally {
      pieces.return(undefined);
    }
  },

  writer: arrowWriter,
};
