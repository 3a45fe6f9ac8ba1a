import { warn } from '../../platform/platform.js';
import { containsType, isDatetime, structType, VOID } from '../../types/data-type.js';
import type { Chunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import type { StructVector } from '../../vector/vector.js';
import { type ConformContext, conversionOf, matchFields, schemaOfFiles } from '../conform.js';
import type { FileFormat, FileScan, InputFile } from '../format.js';
import { decodeRowGroup } from './decode.js';
import { type Footer, readFooter, type RowGroup } from './footer.js';
import { fieldsOfFooter, type Group, leavesOf, pruneGroup, storedSchemaOf, typeOfStored } from './schema.js';
import { rowGroupTest } from './statistics.js';
import { parquetWriter } from './writer.js';
import { isOn } from '../../settings/settings.js';

/** A row group with only the columns that are read, so that a worker needs nothing more of the footer. */
interface Part extends RowGroup {
  readonly root: Group;
}

const contextOf = ({ path }: InputFile, { settings }: FileScan): ConformContext => ({
  path,
  settings,
  mismatch: 'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
});

let hasWarnedOfCalendar = false;

/** Spark 2, and later ones in LEGACY mode, count days before 1582 by the Julian calendar. */
function warnOfOldCalendar({ notes }: Footer, { fields, usage }: FileScan, path: string): void {
  const isOld =
    notes.has('org.apache.spark.legacyDateTime') ||
    notes.has('org.apache.spark.legacyINT96') ||
    /^[12]\./.test(notes.get('org.apache.spark.version') ?? '');
  if (hasWarnedOfCalendar || !isOld || !fields.some(({ type }, i) => usage[i] && containsType(type, isDatetime)))
    return;
  hasWarnedOfCalendar = true;
  warn(
    `${path} is in Spark 2's calendar. Any dates in it before 1582, or timestamps before 1900, come out shifted.`,
    'OLD_CALENDAR',
  );
}

/** The row groups that may hold rows that pass the filters. */
function partsOf(file: InputFile, scan: FileScan): Part[] {
  const { fields, usage, filters, settings } = scan;
  const footer = readFooter(file);
  warnOfOldCalendar(footer, scan, file.path);
  const root = pruneGroup(storedSchemaOf(footer, file.path), fields, usage, settings);
  const places = matchFields(root.children, fields, settings);
  const tests = filters.flatMap((filter) => {
    const { name, type } = fields[filter.column];
    const leaf = root.children[places[filter.column]];
    if (leaf?.kind !== 'leaf') return [];
    const convert = conversionOf(leaf.type ?? VOID, type, true, contextOf(file, scan), [name]);
    return [rowGroupTest(leaf, type, convert, filter)];
  });
  const leaves = leavesOf(root);
  return footer.rowGroups
    .filter((group) => group.rows > 0 && tests.every((mayPass) => mayPass(group)))
    .map(({ rows, columns }) => ({ root, rows, columns: leaves.map(({ column }) => columns[column]) }));
}

function* readPart(file: InputFile, scan: FileScan, part: Part): Generator<Chunk> {
  const { fields, usage, filters, limit = Infinity, settings } = scan;
  const rows = filters.length > 0 ? part.rows : Math.min(part.rows, limit);
  if (part.columns.length === 0) {
    yield { length: rows, columns: fields.map(({ type }) => nullVector(type, rows)) };
    return;
  }
  const convert = conversionOf(typeOfStored(part.root, file.path), structType(fields), usage, contextOf(file, scan));
  for (const struct of decodeRowGroup(file, part.root, part, rows, settings.batchSize)) {
    yield { length: struct.length, columns: (convert(struct) as StructVector).children };
  }
}

export const PARQUET_FORMAT: FileFormat<Part> = {
  inferSchema(files, options, settings) {
    const merges = isOn(settings, 'spark.sql.parquet.mergeSchema');
    return schemaOfFiles(files, (file) => fieldsOfFooter(readFooter(file), file.path), options, settings, merges);
  },

  parts: partsOf,

  *read(file, scan, _malformed, part) {
    for (const each of part ? [part] : partsOf(file, scan)) yield* readPart(file, scan, each);
  },

  writer: parquetWriter,
};
