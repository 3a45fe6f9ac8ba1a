import { DataFrame } from '../api/dataframe/dataframe.js';
import { columnCalled, numbered, placeName } from '../api/dataframe/frame-columns.js';
import { wrongType } from '../column/checks.js';
import { entering } from '../errors/entry-point.js';
import { describe } from '../rows/describe.js';
import { layoutOf } from '../rows/row.js';
import { rowsOf } from '../rows/values-out.js';
import { BIGINT, containsType, type Field, isTimestamp, structType, transformType } from '../types/data-type.js';
import { checkSameFields, SCHEMA_DEFAULTS, type SchemaEqualOptions, sortedByName } from './assert-schema.js';
import type { Cell } from './cells.js';
import { SparkAssertionError } from './failure.js';
import { orderedMismatches, unorderedMismatches } from './mismatches.js';
import { optionsOf } from './options.js';
import { Place, rowCell } from './read-cells.js';
import { reportOf } from './report.js';

/** A DataFrame, or its rows: Rows and arrays, which match by position, or objects, which match by name. */
export type Rows = DataFrame | readonly (object | null)[];

/** How {@link assertDataFrameEqual} compares, and what it reports. */
export interface DataFrameEqualOptions extends SchemaEqualOptions {
  /** Whether the rows must come in the same order: false unless given. */
  checkRowOrder?: boolean;
  /** Floats, doubles and decimals may differ by `atol + rtol * |expected|`: 1e-5 unless given. */
  rtol?: number;
  /** See {@link rtol}: 1e-8 unless given. */
  atol?: number;
  /** Casts every column of two DataFrames to a string first, so that no tolerance applies. */
  ignoreColumnType?: boolean;
  /** The most differences to report. The message shows 20 unless this is given, and never over 100. */
  maxErrors?: number | null;
  /** Leaves the rows that match out of the message. */
  showOnlyDiff?: boolean;
  /** Puts the rows that differ in the error's `data`. */
  includeDiffRows?: boolean;
}

/** In PySpark's order. */
const DEFAULTS = {
  checkRowOrder: false,
  rtol: 1e-5,
  atol: 1e-8,
  ...SCHEMA_DEFAULTS,
  ignoreColumnType: false,
  maxErrors: Infinity,
  showOnlyDiff: false,
  includeDiffRows: false,
};
const USUALLY_SHOWN = 20;
const MOST_SHOWN = 100;

interface Side {
  readonly rows: readonly unknown[];
  readonly cells: readonly Cell[];
}

const isFrame = (rows: unknown): rows is DataFrame => rows instanceof DataFrame;

function checkRows(name: string, rows: unknown): Rows {
  if (isFrame(rows) || Array.isArray(rows)) return rows;
  const problem = `${name} must be a DataFrame or an array of rows, not ${describe(rows)}.`;
  throw new SparkAssertionError('INVALID_TYPE_DF_EQUALITY_ARG', problem);
}

function asStrings(rows: Rows): DataFrame {
  if (!isFrame(rows)) throw wrongType('With ignoreColumnType, each side', 'a DataFrame');
  return numbered(rows).select(rows.columns.map((name, i) => columnCalled(placeName(i)).cast('string').alias(name)));
}

/** Timestamps are stored as bigints are, so these fields read them as microseconds. */
const fieldsWithMicros = (fields: readonly Field[]): Field[] =>
  fields.map((field) => ({ ...field, type: transformType(field.type, (part) => (isTimestamp(part) ? BIGINT : part)) }));

function sideOf(given: Rows, place: Place, options: typeof DEFAULTS): Side {
  const cellsOf = (rows: readonly unknown[]): Cell[] => Array.from(rows, (row) => rowCell(row, place, options));
  if (!isFrame(given) || !place.hasMicros) {
    const rows = isFrame(given) ? given.collect() : given;
    return { rows, cells: cellsOf(rows) };
  }
  const { backend, fields, plan } = given;
  const chunks = [...backend.chunks(plan)];
  const read = (as: readonly Field[]) => chunks.flatMap((chunk) => rowsOf(chunk, as, backend.settings));
  return { rows: read(fields), cells: cellsOf(read(fieldsWithMicros(fields))) };
}

/** Checks the schemas if both sides have one, and reads the rows. */
function sidesOf(actual: Rows, expected: Rows, options: typeof DEFAULTS): Side[] {
  const schemas = [actual, expected].filter(isFrame).map(({ fields }) => fields);
  if (schemas.length === 2) checkSameFields(schemas[0], schemas[1], options);
  const type = schemas[0] && structType(options.ignoreColumnOrder ? sortedByName(schemas[0]) : schemas[0]);
  const place = new Place(type, schemas.length === 2 && containsType(type, isTimestamp));
  const read = (rows: Rows): Side => sideOf(rows, place, options);
  // Without a schema, Rows are read first, since they settle the order of an object's fields.
  const hasRows = !isFrame(expected) && layoutOf(expected[0] ?? {});
  return hasRows ? [expected, actual].map(read).reverse() : [actual, expected].map(read);
}

function checkSameRows(actual: Rows | null, expected: Rows | null, chosen: typeof DEFAULTS): void {
  if (actual === null && expected === null) return;
  const given = [checkRows('actual', actual), checkRows('expected', expected)];
  const [left, right] = chosen.ignoreColumnType ? given.map(asStrings) : given;
  const [ours, theirs] = sidesOf(left, right, chosen);

  const { checkRowOrder, rtol, atol, showOnlyDiff } = chosen;
  const maxErrors = Math.max(1, Math.floor(chosen.maxErrors));
  const most = maxErrors === Infinity ? USUALLY_SHOWN : Math.min(maxErrors, MOST_SHOWN);
  const comparison = { actual: ours.cells, expected: theirs.cells, rtol, atol };
  const mismatches = checkRowOrder ? orderedMismatches(comparison) : unorderedMismatches(comparison, most);
  if (mismatches.length === 0) return;

  const isOnlyOrder = checkRowOrder && unorderedMismatches(comparison, 0).length === 0;
  const report = reportOf(comparison, mismatches, { most, showOnlyDiff, isOnlyOrder });
  const error = new SparkAssertionError('DIFFERENT_ROWS', report);
  const rowAt = ({ rows }: Side, row?: number): unknown => (row === undefined ? null : rows[row]);
  if (chosen.includeDiffRows)
    error.data = mismatches.slice(0, maxErrors).map((each) => [rowAt(ours, each.actual), rowAt(theirs, each.expected)]);
  throw error;
}

/**
 * Throws unless two DataFrames, or lists of rows, are the same: `DIFFERENT_SCHEMA` if both have a schema and those
 * differ, and else `DIFFERENT_ROWS`, with the rows that are extra or missing. The options come as a last object, or by
 * position in PySpark's order: `checkRowOrder`, `rtol`, `atol`, `ignoreNullable`, `ignoreColumnOrder`,
 * `ignoreColumnName`, `ignoreColumnType`, `maxErrors`, `showOnlyDiff`, `includeDiffRows`.
 */
export function assertDataFrameEqual(
  actual: Rows | null,
  expected: Rows | null,
  ...options: (boolean | number | null | undefined | DataFrameEqualOptions)[]
): void {
  entering(assertDataFrameEqual, () =>
    checkSameRows(actual, expected, optionsOf('assertDataFrameEqual', DEFAULTS, options)),
  );
}
