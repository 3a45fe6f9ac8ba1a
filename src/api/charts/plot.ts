import { wrongType } from '../../column/checks.js';
import type { Column } from '../../column/column.js';
import type { Figure } from '../../display/charts/figure.js';
import { type ChartColumn, pieFigure, pointFigure, type RowChartKind } from '../../display/charts/row-figures.js';
import { entryPoint, withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import { INSPECT } from '../../rows/inspect.js';
import { isPlainObject } from '../../rows/row.js';
import { type Field, isNested, isNumeric } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { readableValuesOf } from '../../vector/read.js';
import { named, textArgument, wholeNumber } from '../arguments.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import { columnCalled, type Keywords, listOfNames, placeName, requireName } from '../dataframe/frame-columns.js';
import { boxesOf, MOST_OUTLIERS } from './box.js';
import { Chart } from './chart.js';
import { densitiesOf } from './density.js';
import { histogramOf } from './histogram.js';
import type { DataFramePlot } from './options.js';

/** A figure, what it is of, and what it leaves out. */
interface Drawing {
  readonly figure: Figure;
  readonly subject: string;
  readonly notes: readonly (string | false)[];
}

interface Kind {
  /** In their order, before `title`. */
  readonly parameters: readonly string[];
  readonly draw: (df: DataFrame, options: Keywords) => Drawing;
}

const MAX_ROWS = 'spark.sql.pyspark.plotting.max_rows';
/** The most bins of a histogram, and points of a density. */
const MOST_STEPS = 10_000;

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

function numberBetween(name: string, value: unknown, least: number, most: number): number {
  if (typeof value !== 'number' && typeof value !== 'bigint') throw wrongType(name, 'a number');
  if (value >= least && value <= most) return Number(value);
  throw argumentError('VALUE_NOT_BETWEEN', `${name} must be from ${least} to ${most}, but it is ${value}.`);
}

const numericNames = (df: DataFrame): string[] =>
  df.fields.filter(({ type }) => isNumeric(type)).map(({ name }) => name);

/** The first rows of a key and of the columns that are drawn against it, with a note if there are more. */
function firstRows(
  df: DataFrame,
  names: readonly string[],
  needsNumbers: boolean,
): { columns: ChartColumn[]; note: string | false } {
  const { frame, fields } = chosen(df, names);
  fields.forEach((field, i) => checkType(field, i > 0 && needsNumbers));
  const most = Number(df.backend.getSetting(MAX_ROWS) ?? 1000);
  const chunks = frame.firstChunks(most + 1);
  const columns = fields.map((field, i) => ({
    ...field,
    values: chunks.flatMap((chunk) => readableValuesOf(chunk.columns[i], field.type)).slice(0, most),
  }));
  const isCut = chunks.reduce((rows, { length }) => rows + length, 0) > most;
  return { columns, note: isCut && `only showing the first ${most} rows; see ${MAX_ROWS}` };
}

function drawRows(df: DataFrame, kind: RowChartKind, key: string, names: readonly string[]): Drawing {
  const { columns, note } = firstRows(df, [key, ...names], names.length > 1 || (kind !== 'line' && kind !== 'scatter'));
  const figure = pointFigure(kind, columns, df.backend.settings);
  return { figure, subject: `${kind} of ${names.join(', ')} by ${key}`, notes: [note] };
}

const rowKind = (kind: RowChartKind): Kind => ({
  parameters: ['x', 'y'],
  draw: (df, { x, y }) => drawRows(df, kind, requireName(x, 'x'), seriesNames(y, 'y')),
});

/** PySpark has the lengths in `x`, and pandas has them in `y`. A call that can only mean the second is taken so. */
function drawHorizontalBars(df: DataFrame, { x, y }: Keywords): Drawing {
  const [xs, ys] = [seriesNames(x, 'x'), seriesNames(y, 'y')];
  const isTurned = xs.length === 1 && (ys.length > 1 || !isNumeric(chosen(df, xs).fields[0].type));
  if (isTurned) return drawRows(df, 'barh', xs[0], ys);
  return drawRows(df, 'barh', requireName(ys.length > 1 ? ys : ys[0], 'y'), xs);
}

function drawPie(df: DataFrame, { x, y, subplots = false }: Keywords): Drawing {
  const key = requireName(x, 'x');
  if (typeof subplots !== 'boolean') throw wrongType('subplots', 'true or false');
  const names =
    y === undefined && !subplots ? [] : seriesNames(y ?? numericNames(df).filter((name) => name !== key), 'y');
  if (!subplots && names.length !== 1)
    throw argumentError(
      'UNSUPPORTED_PIE_PLOT_PARAM',
      'A pie takes one column as y. For several, add { subplots: true }.',
    );
  const { columns, note } = firstRows(df, [key, ...names], true);
  const figure = pieFigure(columns, df.backend.settings);
  const skipped = figure.skipped > 0 && `negative, null, NaN or infinite: ${figure.skipped} left out`;
  return { figure, subject: `pie of ${names.join(', ')} by ${key}`, notes: [note, skipped] };
}

/** A chart that sums up every row of some numeric columns. */
function drawSummary<Summary extends Figure & { skipped: number }>(
  df: DataFrame,
  column: unknown,
  noun: string,
  summarize: (frame: DataFrame, names: readonly string[]) => Summary,
): Drawing & { figure: Summary } {
  const names = seriesNames(column ?? numericNames(df), 'column');
  const { frame, fields } = chosen(df, names);
  fields.forEach((field) => checkType(field, true));
  const figure = summarize(frame, names);
  const skipped = figure.skipped > 0 && `null, NaN or infinite: ${figure.skipped} left out`;
  return { figure, subject: `${noun} of ${names.join(', ')}`, notes: [skipped] };
}

function drawHistogram(df: DataFrame, { column, bins = 10 }: Keywords): Drawing {
  const count = numberBetween('bins', wholeNumber('bins', bins), 1, MOST_STEPS);
  return drawSummary(df, column, 'histogram', (frame, names) => histogramOf(frame, names, count));
}

function drawBoxes(df: DataFrame, { column, whis = 1.5, precision = 0.01, boxpoints, notched }: Keywords): Drawing {
  if (notched || (boxpoints !== undefined && boxpoints !== false && boxpoints !== 'suspectedoutliers'))
    throw argumentError(
      'UNSUPPORTED_PLOT_BACKEND_PARAM',
      notched ? 'notched can only be false.' : "boxpoints is either 'suspectedoutliers' or false.",
    );
  const settings = {
    whis: numberBetween('whis', whis, 0, Infinity),
    precision: numberBetween('precision', precision, 1e-9, 1),
    showsOutliers: boxpoints !== false,
  };
  const drawing = drawSummary(df, column, 'box plot', (frame, names) => boxesOf(frame, names, settings));
  const hidden = drawing.figure.hidden > 0 && `only showing the ${MOST_OUTLIERS} farthest outliers`;
  return { ...drawing, notes: [...drawing.notes, hidden] };
}

function densityPoints(ind: unknown): number | number[] {
  if (!Array.isArray(ind) && !(ind instanceof Float64Array))
    return numberBetween('ind', wholeNumber('ind', ind), 2, MOST_STEPS);
  numberBetween('The length of ind', ind.length, 1, MOST_STEPS);
  return Array.from(ind, (point) => numberBetween('A point of ind', point, -Number.MAX_VALUE, Number.MAX_VALUE));
}

function drawDensities(df: DataFrame, { bw_method: given, column, ind = 1000 }: Keywords): Drawing {
  if (typeof given !== 'number' && typeof given !== 'bigint')
    throw wrongType('bw_method', "a number, the bandwidth, as in plot.kde(0.5, 'price')");
  const [bandwidth, points] = [numberBetween('bw_method', given, 1e-300, 1e300), densityPoints(ind)];
  return drawSummary(df, column, 'density', (frame, names) => densitiesOf(frame, names, bandwidth, points));
}

const KINDS: Readonly<Record<keyof DataFramePlot, Kind>> = {
  area: rowKind('area'),
  bar: rowKind('bar'),
  barh: { parameters: ['x', 'y'], draw: drawHorizontalBars },
  box: { parameters: ['column', 'whis', 'precision', 'boxpoints', 'notched'], draw: drawBoxes },
  hist: { parameters: ['column', 'bins'], draw: drawHistogram },
  kde: { parameters: ['bw_method', 'column', 'ind'], draw: drawDensities },
  line: rowKind('line'),
  pie: { parameters: ['x', 'y', 'subplots'], draw: drawPie },
  scatter: rowKind('scatter'),
};

function chartOf(df: DataFrame, name: keyof DataFramePlot, args: readonly unknown[]): Chart {
  const { parameters, draw } = KINDS[name];
  const options = named<Keywords>(`plot.${name}`, [...parameters, 'title'], args);
  const title = options.title === undefined ? undefined : textArgument('title', options.title);
  const { figure, subject, notes } = draw(df, options);
  return new Chart(figure, subject, { title, note: notes.filter(Boolean).join('; ') || undefined });
}

export function plotsOf(df: DataFrame): DataFramePlot {
  const names = Object.keys(KINDS) as (keyof DataFramePlot)[];
  function plot(given: unknown): Chart {
    if (!isPlainObject(given))
      throw argumentError('NOT_EXPECTED_TYPE', "plot takes an object, such as { kind: 'bar', x: 'a', y: 'b' }.");
    const { kind = 'line', ...options } = given;
    const known = kind === 'density' ? 'kde' : names.find((name) => name === kind);
    if (known) return chartOf(df, known, [options]);
    throw argumentError(
      'UNSUPPORTED_PLOT_KIND',
      `plot has the kinds ${names.join(', ')}; '${String(kind)}' is not one.`,
    );
  }
  const methods = Object.fromEntries(names.map((name) => [name, (...args: unknown[]) => chartOf(df, name, args)]));
  return Object.assign(
    entryPoint(plot),
    withEntryPoints(methods) as Record<keyof DataFramePlot, (...args: unknown[]) => Chart>,
    {
      [INSPECT]: () => `DataFramePlot[${names.join(', ')}]`,
    },
  );
}
