// What a scan makes of a file's schema. The files of a table mostly have one schema, so it is worked out once.
import { isNested, structType, VOID } from '../../types/data-type.js';
import type { Vector } from '../../vector/vector.js';
import { type ConformContext, conversionOf, matchFields } from '../conform.js';
import type { FileScan } from '../format.js';
import { calendarOf } from './calendar.js';
import { type Decoding, decodingOf } from './decode.js';
import type { Footer, RowGroup } from './footer.js';
import { type Group, leavesOf, pruneGroup, storedSchemaOf, typeOfStored } from './schema.js';
import { rowGroupTest } from './statistics.js';

export interface ScanPlan {
  /** With only the fields that are read. */
  readonly root: Group;
  /** The places of its leaves among the columns of a row group. */
  readonly places: readonly number[];
  /** Whether a row group may hold rows that pass the filters. */
  readonly mayPass: (group: RowGroup) => boolean;
}

const contextOf = (path: string, { settings }: FileScan): ConformContext => ({
  path,
  settings,
  mismatch: 'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
});

function newPlan(footer: Footer, path: string, scan: FileScan): ScanPlan {
  const { fields, usage, filters, options, settings } = scan;
  const calendar = calendarOf(footer, options, settings);
  const root = pruneGroup(storedSchemaOf(footer, path, settings), fields, usage, { settings, calendar });
  const places = matchFields(root.children, fields, settings);
  const tests = filters.flatMap((filter) => {
    const { name, type } = fields[filter.column];
    const leaf = root.children[places[filter.column]];
    if (leaf?.kind !== 'leaf') return [];
    const convert = conversionOf(leaf.type ?? VOID, type, true, contextOf(path, scan), [name]);
    return [rowGroupTest(leaf, type, convert, filter)];
  });
  return {
    root,
    places: leavesOf(root).map(({ column }) => column),
    mayPass: (group) => tests.every((test) => test(group)),
  };
}

const latestPlans = new WeakMap<FileScan, Omit<Footer, 'rowGroups'> & { readonly plan: ScanPlan }>();

export function planOf(footer: Footer, path: string, scan: FileScan): ScanPlan {
  const { schema, notes, createdBy } = footer;
  const latest = latestPlans.get(scan);
  if (latest?.schema === schema && latest.notes === notes && latest.createdBy === createdBy) return latest.plan;
  const plan = newPlan(footer, path, scan);
  latestPlans.set(scan, { schema, notes, createdBy, plan });
  return plan;
}

interface RootReader extends Decoding {
  /** Gives the structs of the file at `path` the types of the scan. */
  readonly convert: (structs: Vector, path: string) => Vector;
}

const readers = new WeakMap<Group, RootReader>();

/** For the root of one of the scan's plans, which may have come from another thread. */
export function readerOf(root: Group, path: string, scan: FileScan): RootReader {
  let reader = readers.get(root);
  if (reader) return reader;
  const context = { ...contextOf(path, scan) };
  const convert = conversionOf(typeOfStored(root, path), structType(scan.fields), scan.usage, context);
  reader = {
    ...decodingOf(root),
    convert(structs, own) {
      context.path = own;
      return convert(structs);
    },
  };
  readers.set(root, reader);
  return reader;
}

/** Only the statistics of top-level columns are used. */
export const usesStatistics = ({ fields, filters }: FileScan): boolean =>
  filters.some(({ column }) => !isNested(fields[column].type));
