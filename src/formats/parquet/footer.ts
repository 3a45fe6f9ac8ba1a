import { runtimeError, type SparkError } from '../../errors/errors.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { startsWith } from '../../storage/byte-stream.js';
import type { InputFile } from '../../storage/input-file.js';
import { type OpenFile, withOpenFile } from '../../storage/open-file.js';
import { viewOf } from '../../values/byte.js';
import { listedGroups } from './listed-groups.js';
import { type Decoded, decodeThrift, encodeThrift, remembered } from './thrift.js';

// The parts of parquet.thrift that are read or written here.

export const Physical = { boolean: 0, int32: 1, int64: 2, int96: 3, float: 4, double: 5, bytes: 6, fixed: 7 } as const;
export const Repetition = { required: 0, optional: 1, repeated: 2 } as const;
export const Codec = { none: 0, snappy: 1, gzip: 2, lzo: 3, brotli: 4, hadoopLz4: 5, zstd: 6, lz4: 7 } as const;
export const PageKind = { data: 0, index: 1, dictionary: 2 } as const;
export const Encoding = {
  plain: 0,
  oldDictionary: 2,
  runs: 3,
  oldLevels: 4,
  delta: 5,
  deltaLengths: 6,
  deltaStrings: 7,
  dictionary: 8,
  split: 9,
} as const;

const TIME = {
  isUtc: [1, 'bool'],
  unit: [2, { millis: [1, {}], micros: [2, {}], nanos: [3, {}] }],
} as const;

const LOGICAL_TYPE = {
  string: [1, {}],
  map: [2, {}],
  list: [3, {}],
  enum: [4, {}],
  decimal: [5, { scale: [1, 'i32'], precision: [2, 'i32'] }],
  date: [6, {}],
  time: [7, TIME],
  timestamp: [8, TIME],
  integer: [10, { bits: [1, 'i8'], isSigned: [2, 'bool'] }],
  unknown: [11, {}],
  json: [12, {}],
  bson: [13, {}],
  uuid: [14, {}],
  float16: [15, {}],
  variant: [16, { version: [1, 'i8'] }],
  geometry: [17, {}],
  geography: [18, {}],
} as const;

const SCHEMA_ELEMENT = {
  physical: [1, 'i32'],
  width: [2, 'i32'],
  repetition: [3, 'i32'],
  name: [4, 'text'],
  childCount: [5, 'i32'],
  converted: [6, 'i32'],
  scale: [7, 'i32'],
  precision: [8, 'i32'],
  logical: [10, LOGICAL_TYPE],
} as const;

const STATISTICS = {
  signedMax: [1, 'bytes'],
  signedMin: [2, 'bytes'],
  nullCount: [3, 'i64'],
  max: [5, 'bytes'],
  min: [6, 'bytes'],
  isMaxExact: [7, 'bool'],
  isMinExact: [8, 'bool'],
} as const;

const COLUMN = {
  physical: [1, 'i32'],
  encodings: [2, ['i32']],
  path: [3, ['text']],
  codec: [4, 'i32'],
  valueCount: [5, 'i64'],
  plainSize: [6, 'i64'],
  size: [7, 'i64'],
  dataOffset: [9, 'i64'],
  dictionaryOffset: [11, 'i64'],
  statistics: [12, STATISTICS],
} as const;

const FOOTER = {
  version: [1, 'i32'],
  schema: [2, remembered([SCHEMA_ELEMENT])],
  rowCount: [3, 'i64'],
  rowGroups: [4, [{ chunks: [1, [{ offset: [2, 'i64'], column: [3, COLUMN] }]], size: [2, 'i64'], rows: [3, 'i64'] }]],
  notes: [5, remembered([{ key: [1, 'text'], value: [2, 'text'] }])],
  createdBy: [6, 'text'],
  columnOrders: [7, [{ byType: [1, {}] }]],
} as const;

const { physical: _physical, path: _path, statistics: _statistics, ...PLACES } = COLUMN;

/** What it takes to read pages, which is far quicker to decode than all of a footer. */
const OUTLINE = {
  schema: FOOTER.schema,
  rowGroups: [4, [{ chunks: [1, [{ column: [3, PLACES] }]], rows: [3, 'i64'] }]],
  notes: FOOTER.notes,
  createdBy: FOOTER.createdBy,
} as const;

const PAGE_V2 = {
  count: [1, 'i32'],
  encoding: [4, 'i32'],
  definitionsSize: [5, 'i32'],
  repetitionsSize: [6, 'i32'],
  isCompressed: [7, 'bool'],
} as const;

export const PAGE_HEADER = {
  kind: [1, 'i32'],
  plainSize: [2, 'i32'],
  size: [3, 'i32'],
  data: [5, { count: [1, 'i32'], encoding: [2, 'i32'], definitions: [3, 'i32'], repetitions: [4, 'i32'] }],
  dictionary: [7, { count: [1, 'i32'], encoding: [2, 'i32'] }],
  dataV2: [8, PAGE_V2],
} as const;

export type PageHeader = Decoded<typeof PAGE_HEADER>;
export type LogicalType = Decoded<typeof LOGICAL_TYPE>;
export type SchemaElement = Decoded<typeof SCHEMA_ELEMENT>;

/** The pages of one leaf column in one row group. */
export type ColumnChunk = Decoded<typeof COLUMN> & { size: number; plainSize: number; dataOffset: number };

export interface RowGroup {
  readonly rows: number;
  readonly columns: readonly ColumnChunk[];
}

export interface Footer {
  /** The tree of fields, depth first. */
  readonly schema: readonly SchemaElement[];
  readonly rowGroups: readonly RowGroup[];
  readonly notes: ReadonlyMap<string, string>;
  readonly createdBy?: string;
}

/** The note in which Spark keeps its own schema. */
export const SPARK_SCHEMA = 'org.apache.spark.sql.parquet.row.metadata';

/** Spark distrusts the statistics of a writer whose version it cannot parse. */
const CREATED_BY = 'flintframe version 0.1.0 (build kernels)';

export const MAGIC = 'PAR1';
/** The footer's length, and the magic again. */
const TAIL = 8;

export const badFooter = (path: string, problem: string, cause?: unknown): SparkError =>
  runtimeError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', `Cannot read ${path} as Parquet: ${problem}.`, { cause });

/** Some writers give a dictionary offset of zero for none. */
export const startOf = ({ dictionaryOffset, dataOffset }: ColumnChunk): number =>
  dictionaryOffset && (dictionaryOffset < dataOffset || !dataOffset) ? dictionaryOffset : dataOffset;

function footerBytes(file: OpenFile): Uint8Array {
  const { path, size } = file;
  if (size === 0) throw badFooter(path, 'it is empty');
  file.holdTail();
  const tail = file.read(Math.max(0, size - TAIL), TAIL);
  if (!startsWith(tail.subarray(4), MAGIC)) {
    if (startsWith(tail.subarray(4), 'PARE')) throw badFooter(path, 'it is encrypted');
    const isParquet = startsWith(file.read(0, 4), MAGIC);
    throw badFooter(path, isParquet ? 'it is cut short, or still being written' : 'it is in some other format');
  }
  const length = viewOf(tail).getUint32(0, true);
  if (length > size - TAIL - MAGIC.length) throw badFooter(path, 'its footer is longer than the file');
  return file.read(size - TAIL - length, length);
}

export const leafCountOf = (schema: readonly SchemaElement[]): number =>
  schema.filter(({ physical, childCount }, i) => i && !childCount && physical !== undefined).length;

type StoredNotes = NonNullable<Decoded<typeof FOOTER>['notes']>;

const NO_NOTES: StoredNotes = [];

/** What was made of the latest schema and notes, which the next file is likely to share. */
let latest: { schema: Footer['schema']; stored: StoredNotes; notes: Footer['notes']; leafCount: number } | undefined;

function decodeFooter(bytes: Uint8Array, fileSize: number, withStatistics: boolean): Footer {
  const listed = listedGroups(bytes, withStatistics);
  const decoded = decodeThrift<typeof OUTLINE>(listed?.rest ?? bytes, withStatistics ? FOOTER : OUTLINE).value;
  const { schema, notes: stored = NO_NOTES, createdBy } = decoded;
  const { rowGroups = [] } = listed ?? decoded;
  if (!schema?.length) throw new TypeError('There is no schema');
  if (latest?.schema !== schema || latest.stored !== stored) {
    if (schema.some(({ physical = 0 }) => physical < 0 || physical > Physical.fixed))
      throw new TypeError('A type is unknown');
    const notes = new Map(stored.map(({ key = '', value = '' }) => [key, value]));
    latest = { schema, stored, notes, leafCount: leafCountOf(schema) };
  }
  const { notes, leafCount } = latest;
  const isInFile = (column?: ColumnChunk): boolean =>
    column !== undefined && column.size >= 0 && startOf(column) >= 0 && startOf(column) + column.size <= fileSize;
  return {
    schema,
    createdBy,
    notes,
    rowGroups: rowGroups.map(({ rows = -1, chunks = [] }) => {
      const columns = chunks.map(({ column }) => column as ColumnChunk);
      if (rows >= 0 && columns.length === leafCount && columns.every(isInFile)) return { rows, columns };
      throw new RangeError('A row group does not match the file');
    }),
  };
}

/** Consecutive files with the same schema, or the same notes too, get the same objects for them. */
export function footerOf(file: OpenFile, withStatistics: boolean, bytes = footerBytes(file)): Footer {
  try {
    return decodeFooter(bytes, file.size, withStatistics);
  } catch (error) {
    throw badFooter(file.path, 'its footer is damaged', error);
  }
}

/** The footers of smaller files are quick to read again, and there may be very many. */
const LEAST_REMEMBERED_BYTES = 1 << 18;
const footers = new WeakMap<InputFile, Footer>();

export function readFooter(file: InputFile): Footer {
  // The statistics are views of the bytes, which must outlast the open file.
  const footer = withOpenFile(file, (open) => footerOf(open, true, new Uint8Array(footerBytes(open))));
  if (file.size >= LEAST_REMEMBERED_BYTES) footers.set(file, footer);
  return footer;
}

/** The footer as it was when it was last read, which is good enough for estimates. */
export const knownFooter = (file: InputFile): Footer => footers.get(file) ?? readFooter(file);

/** All that follows the last row group of a file. */
export function encodeFooter({ schema, rowGroups, notes, createdBy = CREATED_BY }: Footer): Uint8Array {
  const footer = {
    version: 1,
    schema,
    rowCount: rowGroups.reduce((sum, { rows }) => sum + rows, 0),
    rowGroups: rowGroups.map(({ rows, columns }) => ({
      chunks: columns.map((column) => ({ offset: 0, column })),
      size: columns.reduce((sum, { plainSize }) => sum + plainSize, 0),
      rows,
    })),
    notes: Array.from(notes, ([key, value]) => ({ key, value })),
    createdBy,
    columnOrders: schema.filter(({ physical }) => physical !== undefined).map(() => ({ byType: {} })),
  };
  const encoded = encodeThrift(footer, FOOTER);
  const bytes = new Uint8Array(encoded.length + TAIL);
  bytes.set(encoded);
  viewOf(bytes).setUint32(encoded.length, encoded.length, true);
  bytes.set(encodeUtf8(MAGIC), encoded.length + 4);
  return bytes;
}
