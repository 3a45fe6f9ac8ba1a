import { isOn } from '../../settings/settings.js';
import type { InputFile } from '../../storage/input-file.js';
import { structType, VOID } from '../../types/data-type.js';
import type { Chunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import type { StructVector } from '../../vector/vector.js';
import { type ConformContext, conversionOf, matchFields } from '../conform.js';
import type { FileFormat, FileScan } from '../format.js';
import { schemaOfFiles } from '../merge.js';
import { calendarOf, checkRebaseOptions } from './calendar.js';
import { decodeRowGroup } from './decode.js';
import { readFooter, type RowGroup } from './footer.js';
import { fieldsOfFile } from './infer.js';
import { checkClaimedRows } from './row-count.js';
import { type Group, leavesOf, pruneGroup, storedSchemaOf, typeOfStored } from './schema.js';
import { rowGroupTest } from './statistics.js';
import { parquetWriter } from './writer.js';

/** A row group with only the columns that are read, so that a worker needs nothing more of the footer. */
interface Part extends RowGroup {
  readonly root: Group;
}

const contextOf = ({ path }: InputFile, { settings }: FileScan): ConformContext => ({
  path,
  settings,
  mismatch: 'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
});

/** The row groups that may hold rows that pass the filters. */
function partsOf(file: InputFile, scan: FileScan): Part[] {
  const { fields, usage, filters, options, settings } = scan;
  const footer = readFooter(file);
  const calendar = calendarOf(footer, options, settings);
  const root = pruneGroup(storedSchemaOf(footer, file.path, settings), fields, usage, { settings, calendar });
  const places = matchFields(root.children, fields, settings);
  const tests = filters.flatMap((filter) => {
    const { name, type } = fields[filter.column];
    const leaf = root.children[places[filter.column]];
    if (leaf?.kind !== 'leaf') return [];
    const convert = conversionOf(leaf.type ?? VOID, type, true, contextOf(file, scan), [name]);
    return [rowGroupTest(leaf, type, convert, filter)];
  });
  const leaves = leavesOf(root);
  checkClaimedRows(file, footer.rowGroups, leaves.length > 0);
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
  for (const struct of decodeRowGroup(file, part.root, part, rows, settings)) {
    yield { length: struct.length, columns: (convert(struct) as StructVector).children };
  }
}

export const PARQUET_FORMAT: FileFormat<Part> = {
  inferSchema(files, options, settings) {
    const merges = isOn(settings, 'spark.sql.parquet.mergeSchema');
    return schemaOfFiles(files, (file) => fieldsOfFile(file, options, settings), options, settings, merges);
  },

  check: (_fields, options, settings) => checkRebaseOptions(options, settings),

  parts: partsOf,

  *read(file, scan, _malformed, part) {
    for (const each of part ? [part] : partsOf(file, scan)) yield* readPart(file, scan, each);
  },

  writer: parquetWriter,
};
