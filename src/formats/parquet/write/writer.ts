import { toArrowTable } from '../../../arrow/export.js';
import { analysisError, argumentError, runtimeError } from '../../../errors/errors.js';
import { arrowLibrary } from '../../../platform/packages.js';
import { parquetLibrary } from '../../../platform/platform.js';
import { type Options, textOption } from '../../../settings/options.js';
import type { Settings } from '../../../settings/settings.js';
import {
  arrayType,
  asNullable,
  BIGINT,
  childTypes,
  containsType,
  type DataType,
  type Field,
  INT,
  mapType,
  structType,
} from '../../../types/data-type.js';
import { typeToJson } from '../../../types/type-json.js';
import { encodeUtf8 } from '../../../values/utf8.js';
import { type Chunk, sliceChunk } from '../../../vector/batch.js';
import { concat } from '../../../vector/concat.js';
import { flat } from '../../../vector/gather.js';
import { bytesOf } from '../../../vector/size.js';
import { writtenCalendarOf } from '../calendar.js';
import {
  encodeFooter,
  type Footer,
  MAGIC,
  movedTo,
  readFooter,
  type RowGroup,
  type SchemaElement,
  SPARK_SCHEMA,
  startOf,
} from '../footer.js';

/** A row group ends at whichever comes first. Small ones bound the memory, and let threads share a file. */
const GROUP_ROWS = 1 << 17;
const GROUP_BYTES = 1 << 25;

/** Spark's `lz4` is Hadoop's framing, which few other programs read, so it is written as the standard kind. */
const CODECS = {
  none: 'UNCOMPRESSED',
  uncompressed: 'UNCOMPRESSED',
  snappy: 'SNAPPY',
  gzip: 'GZIP',
  brotli: 'BROTLI',
  lz4: 'LZ4_RAW',
  lz4_raw: 'LZ4_RAW',
  zstd: 'ZSTD',
} as const;
type Codec = (typeof CODECS)[keyof typeof CODECS];

function codecOf(options: Options, settings: Settings): Codec {
  const name = textOption(options, 'compression') ?? settings.all['spark.sql.parquet.compression.codec'] ?? 'snappy';
  if (Object.hasOwn(CODECS, name.toLowerCase())) return CODECS[name.toLowerCase() as keyof typeof CODECS];
  const message = `Parquet cannot be compressed with '${name}'. Choose from ${Object.keys(CODECS).join(', ')}.`;
  throw argumentError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', message);
}

function checkTypes(fields: readonly Field[]): void {
  if (containsType(structType(fields), (type) => type.kind === 'struct' && type.fields.length === 0)) {
    throw analysisError(
      'EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE',
      'Parquet cannot hold rows or structs with no fields.',
    );
  }
  const unfit = fields.find(({ type }) => containsType(type, ({ kind }) => kind === 'calendarInterval'));
  if (!unfit) return;
  const message = `Parquet cannot hold the calendar interval in \`${unfit.name}\`. Cast it to a string.`;
  throw analysisError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', message);
}

/** As in Spark, intervals are stored as plain integers, and only its schema in the footer says what they are. */
function storageTypeOf(type: DataType): DataType {
  if (type.kind === 'array') return arrayType(storageTypeOf(type.element));
  if (type.kind === 'map') return mapType(storageTypeOf(type.key), storageTypeOf(type.value));
  if (type.kind === 'struct') return structType(storageFieldsOf(type.fields));
  return type.kind === 'yearMonth' ? INT : type.kind === 'dayTime' ? BIGINT : type;
}

const storageFieldsOf = (fields: readonly Field[]): Field[] =>
  fields.map(({ name, type }) => ({ name, type: storageTypeOf(type), nullable: true }));

/** Marks the groups that are variants, which the library takes for structs. */
function withVariants(schema: readonly SchemaElement[], fields: readonly Field[]): SchemaElement[] {
  const marked = [...schema];
  let next = 0;
  function visit(type: DataType): void {
    const at = next++;
    if (type.kind === 'variant') {
      marked[at] = { ...schema[at], logical: { variant: { version: 1 } } };
      next += 2;
    } else if (type.kind === 'struct') {
      for (const child of type.fields) visit(child.type);
    } else if (type.kind === 'array' || type.kind === 'map') {
      next++;
      childTypes(type).forEach(visit);
    }
  }
  visit(structType(fields));
  return marked;
}

/** A whole file of one row group, or of none. */
function encodeGroup(
  fields: readonly Field[],
  chunks: readonly Chunk[],
  codec: Codec,
): { bytes: Uint8Array; footer: Footer } {
  const { Compression, EnabledStatistics, Table, writeParquet, WriterPropertiesBuilder } = parquetLibrary();
  const stream = arrowLibrary().tableToIPC(toArrowTable(fields, chunks), 'stream');
  let bytes: Uint8Array;
  try {
    const properties = new WriterPropertiesBuilder()
      .setCompression(Compression[codec])
      .setStatisticsEnabled(EnabledStatistics.Chunk)
      .build();
    bytes = writeParquet(Table.fromIPCStream(stream), properties);
  } catch (cause) {
    const advice = /utf-?8/i.test(String(cause)) ? 'A string is not valid UTF-8; cast it to binary.' : String(cause);
    throw runtimeError('TASK_WRITE_FAILED', `The rows cannot be written as Parquet. ${advice}`, { cause });
  }
  return { bytes, footer: readFooter({ path: 'a row group', size: bytes.length, content: bytes }) };
}

/** The library encodes each row group as a file. Their pages go out end to end, and one footer follows. */
export function parquetWriter(
  fields: readonly Field[],
  options: Options,
  settings: Settings,
  sink: (bytes: Uint8Array) => void,
): { write(chunk: Chunk): void; close(): void } {
  checkTypes(fields);
  const codec = codecOf(options, settings);
  const storageFields = storageFieldsOf(fields);
  const calendar = writtenCalendarOf(structType(fields), settings);
  const rowGroups: RowGroup[] = [];
  const pending: Chunk[] = [];
  let [pendingRows, pendingBytes, position] = [0, 0, 0];
  let schema: readonly SchemaElement[] | undefined;

  function emit(bytes: Uint8Array): void {
    sink(bytes);
    position += bytes.length;
  }

  function flush(): readonly SchemaElement[] {
    const { bytes, footer } = encodeGroup(storageFields, pending.splice(0), codec);
    pendingRows = pendingBytes = 0;
    if (position === 0) emit(encodeUtf8(MAGIC));
    for (const { rows, columns } of footer.rowGroups) {
      const moved = columns.map((column) => {
        const start = position;
        emit(bytes.subarray(startOf(column), startOf(column) + column.size));
        return movedTo(column, start);
      });
      rowGroups.push({ rows, columns: moved });
    }
    return footer.schema;
  }

  return {
    write(chunk) {
      for (let start = 0, end; start < chunk.length; start = end) {
        end = Math.min(chunk.length, start + GROUP_ROWS - pendingRows);
        // The copy lets go of whatever larger buffers the rows were chosen from.
        const columns = sliceChunk(chunk, start, end).columns.map((vector, i) =>
          concat([flat(calendar.convert(vector, fields[i].type))]),
        );
        pending.push({ length: end - start, columns });
        pendingRows += end - start;
        pendingBytes += columns.reduce((sum, vector) => sum + bytesOf(vector), 0);
        if (pendingRows >= GROUP_ROWS || pendingBytes >= GROUP_BYTES) schema = flush();
      }
    },

    close() {
      if (pendingRows > 0 || !schema) schema = flush();
      const notes = new Map([
        [SPARK_SCHEMA, JSON.stringify(typeToJson(asNullable(structType(fields))))],
        ...calendar.notes,
      ]);
      emit(encodeFooter({ schema: withVariants(schema, fields), rowGroups, notes }));
    },
  };
}
