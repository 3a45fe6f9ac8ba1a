import { instantly } from '../../plan/working.js';
import { isOn } from '../../settings/settings.js';
import { OpenFile, withOpenFile } from '../../storage/open-file.js';
import { onHeap } from '../../vector/allocate.js';
import type { Chunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import type { StructVector } from '../../vector/vector.js';
import type { FileFormat, FileScan } from '../format.js';
import { schemaOfFiles } from '../merge.js';
import { readBundles } from './bundles.js';
import { checkRebaseOptions } from './calendar.js';
import { decodeRows, type RowRange } from './decode.js';
import { statisticsOfFooters } from './estimates.js';
import { footerOf } from './footer.js';
import { fieldsOfFile } from './infer.js';
import { bytesOf, partsOf } from './parts.js';
import { checkClaimedRows } from './row-count.js';
import { planOf, readerOf, usesStatistics } from './scan-plan.js';
import type { Group } from './schema.js';
import { parquetWriter } from './write/writer.js';

/** Some rows with only the columns that are read, so that a worker needs nothing more of the footer. */
interface Part {
  readonly root: Group;
  readonly ranges: readonly RowRange[];
}

/** The row groups that may hold rows that pass the filters. */
function wholeOf(file: OpenFile, scan: FileScan): Part {
  const { filters, limit = Infinity } = scan;
  const footer = footerOf(file, usesStatistics(scan));
  const { root, places, mayPass } = planOf(footer, file.path, scan);
  checkClaimedRows(file, footer.rowGroups, places.length > 0);
  const ranges = footer.rowGroups
    .filter((group) => group.rows > 0 && mayPass(group))
    .map(({ rows, columns }) => ({
      rows,
      columns: places.map((at) => columns[at]),
      start: 0,
      end: filters.length > 0 ? rows : Math.min(rows, limit),
    }));
  return { root, ranges };
}

export const PARQUET_FORMAT: FileFormat<Part> = {
  inferSchema(files, options, settings) {
    const merges = isOn(settings, 'spark.sql.parquet.mergeSchema');
    return schemaOfFiles(files, (file) => fieldsOfFile(file, options, settings), options, settings, merges);
  },

  check: (_fields, options, settings) => checkRebaseOptions(options, settings),

  parts(file, scan, threads = 1) {
    const { root, ranges } = withOpenFile(file, (open) => wholeOf(open, scan));
    return instantly(partsOf(ranges, threads).map((some) => ({ root, ranges: some })));
  },

  bytesIn: ({ ranges }) => ranges.reduce((sum, range) => sum + bytesOf(range), 0),

  readBundles,

  statistics: statisticsOfFooters,

  *read(input, scan, _malformed, part, memory = onHeap): Generator<Chunk> {
    const file = new OpenFile(input);
    const nulls = (length: number): Chunk => ({
      length,
      columns: scan.fields.map(({ type }) => nullVector(type, length)),
    });
    try {
      const { root, ranges } = part ?? wholeOf(file, scan);
      for (const range of ranges) {
        if (range.columns.length === 0) {
          yield nulls(range.end - range.start);
          continue;
        }
        const reader = readerOf(root, file.path, scan);
        for (const structs of decodeRows(file, reader, range, scan.settings, memory))
          yield structs
            ? { length: structs.length, columns: (reader.convert(structs, file.path) as StructVector).children }
            : nulls(0);
      }
    } finally {
      file.close();
    }
  },

  pieceWriter: parquetWriter,
};
