import type { Column } from '../../column/column.js';
import type { NameIn } from '../../column/static-column.js';
import { histogramSpec, type RowChartKind, rowChartSpec } from '../../display/charts/vega-lite.js';
import { entryPoint, withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import { INSPECT } from '../../rows/inspect.js';
import { isPlainObject } from '../../rows/row.js';
import type { Untyped } from '../../rows/static-values.js';
import { type Field, isNested, isNumeric } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { readableValuesOf } from '../../vector/read.js';
import { named, textArgument, wholeNumber } from '../arguments.js';
import { Chart } from './chart.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import { columnCalled, type Keywords, listOfNames, placeName, requireName } from '../dataframe/frame-columns.js';
import { histogramOf } from './histogram.js';

/** What a bar, line or scatter chart shows. */
export interface PlotOptions<T = Untyped> {
  /** The column along the horizontal axis. */
  x: NameIn<T>;
  /** The column along the vertical axis, or several numeric ones. */
  y: NameIn<T> | readonly NameIn<T>[];
  /** Stands above the chart. */
  title?: string;
}

/** What a histogram shows. */
export interface HistogramOptions<T = Untyped> {
  /** One numeric column or several: all of them unless stated. */
  column?: NameIn<T> | readonly NameIn<T>[];
  /** How many bins of equal width: 10 unless stated. */
  bins?: number;
  /** Stands above the chart. */
  title?: string;
}

/** `x` and `y`, by position or by name. */
export type PlotArguments<T = Untyped> =
  | [options: PlotOptions<T>]
  | [x: NameIn<T>, options: Omit<PlotOptions<T>, 'x'>]
  | [x: NameIn<T>, y: PlotOptions<T>['y'], options?: { title?: string }];

/** Charts of a DataFrame: `df.plot`. Each runs its query at once. All but `hist` draw the first 1,000 rows at most. */
export interface DataFramePlot<T = Untyped> {
  /** A chart of the kind that is named, or else a line. */
  (options: ({ kind?: 'bar' | 'line' | 'scatter' } & PlotOptions<T>) | ({ kind: 'hist' } & HistogramOptions<T>)): Chart;
  /** A bar for each row, in their order. */
  bar(...args: PlotArguments<T>): Chart;
  /** A line through the rows. */
  line(...args: PlotArguments<T>): Chart;
  /** A point for each row. */
  scatter(...args: PlotArguments<T>): Chart;
  /** How many values, of all rows, fall in each bin. */
  hist(
    column?: HistogramOptions<T>['column'] | HistogramOptions<T>,
    bins?: number | Omit<HistogramOptions<T>, 'column'>,
    options?: { title?: string },
  ): Chart;
}

const MAX_ROWS = 'spark.sql.pyspark.plotting.max_rows';
const MOST_BINS = 10_000;
const KINDS = ['bar', 'line', 'scatter', 'hist'] as const;

/** A name is first taken as it stands, dots and all, and otherwise as the path of a field. */
function chosen(df: DataFrame, names: readonly string[]): { frame: DataFrame; fields: Field[] } {
  const columnOf = (name: string): Column => (df.columns.includes(name) ? columnCalled(name) : df.col(name));
  const frame = df.select(names.map((name, i) => columnOf(name).alias(placeName(i))));
  return { frame, fields: frame.fields.map((field, i) => ({ ...field, name: names[i] })) };
}

function seriesNames(given: unknown, parameter: string): string[] {
  const names = [...new Set(listOfNames(given, parameter))];
  if (names.length > 0) return names;
  throw argumentError('CANNOT_BE_EMPTY', `A chart needs at least one numeric column as ${parameter}.`);
}

function checkType({ name, type }: Field, needsNumbers: boolean): void {
  if (needsNumbers ? isNumeric(type) : !isNested(type)) return;
  const advice = isNested(type) ? 'Explode it, or choose a field' : 'Cast it, or choose a numeric column';
  throw argumentError(
    'PLOT_INVALID_TYPE_COLUMN',
    `\`${name}\` is ${typeName(type)}, which cannot be drawn here. ${advice}.`,
  );
}

const titleIn = ({ title }: Keywords): string | undefined =>
  title === undefined ? undefined : textArgument('title', title);

function rowChart(df: DataFrame, kind: RowChartKind, args: readonly unknown[]): Chart {
  const options = named<Keywords>(`plot.${kind}`, ['x', 'y', 'title'], args);
  const [x, ys, title] = [requireName(options.x, 'x'), seriesNames(options.y, 'y'), titleIn(options)];
  const { frame, fields } = chosen(df, [x, ...ys]);
  fields.forEach((field, i) => checkType(field, i > 0 && (kind === 'bar' || ys.length > 1)));
  const most = Number(df.backend.getSetting(MAX_ROWS) ?? 1000);
  const chunks = frame.firstChunks(most + 1);
  const columns = fields.map((field, i) => ({
    ...field,
    values: chunks.flatMap((chunk) => readableValuesOf(chunk.columns[i], field.type)).slice(0, most),
  }));
  const isCut = chunks.reduce((rows, { length }) => rows + length, 0) > most;
  const captions = { title, note: isCut ? `only showing the first ${most} rows; see ${MAX_ROWS}` : undefined };
  const spec = rowChartSpec(kind, columns, captions, df.backend.settings);
  return new Chart(spec, `${kind} of ${ys.join(', ')} by ${x}`, captions);
}

function histogram(df: DataFrame, args: readonly unknown[]): Chart {
  const options = named<Keywords>('plot.hist', ['column', 'bins', 'title'], args);
  const [bins, title] = [wholeNumber('bins', options.bins ?? 10), titleIn(options)];
  if (bins < 1 || bins > MOST_BINS)
    throw argumentError('VALUE_NOT_BETWEEN', `bins must be from 1 to ${MOST_BINS}, but it is ${bins}.`);
  const numeric = df.fields.filter(({ type }) => isNumeric(type)).map(({ name }) => name);
  const names = seriesNames(options.column ?? numeric, 'column');
  const { frame, fields } = chosen(df, names);
  fields.forEach((field) => checkType(field, true));
  const counted = histogramOf(frame, names, bins);
  const captions = {
    title,
    note: counted.skipped > 0 ? `null, NaN or infinite: ${counted.skipped} left out` : undefined,
  };
  return new Chart(histogramSpec(counted, captions), `histogram of ${names.join(', ')}`, captions);
}

export function plotsOf(df: DataFrame): DataFramePlot {
  const draw = (kind: (typeof KINDS)[number], args: readonly unknown[]): Chart =>
    kind === 'hist' ? histogram(df, args) : rowChart(df, kind, args);
  function plot(given: unknown): Chart {
    if (!isPlainObject(given))
      throw argumentError('NOT_EXPECTED_TYPE', "plot takes an object, such as { kind: 'bar', x: 'a', y: 'b' }.");
    const { kind = 'line', ...options } = given;
    const known = KINDS.find((name) => name === kind);
    if (known) return draw(known, [options]);
    throw argumentError(
      'UNSUPPORTED_PLOT_KIND',
      `plot has the kinds ${KINDS.join(', ')}; '${String(kind)}' is not one.`,
    );
  }
  return withEntryPoints(
    Object.assign(entryPoint(plot), {
      bar: (...args: unknown[]) => draw('bar', args),
      line: (...args: unknown[]) => draw('line', args),
      scatter: (...args: unknown[]) => draw('scatter', args),
      hist: (...args: unknown[]) => draw('hist', args),
      [INSPECT]: () => `DataFramePlot[${KINDS.join(', ')}]`,
    }),
  );
}
