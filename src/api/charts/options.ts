import type { NameIn } from '../../column/static-column.js';
import type { Untyped } from '../../rows/static-values.js';
import type { Chart } from './chart.js';

/** What an area, bar, line or scatter chart shows. */
export interface PlotOptions<T = Untyped> {
  /** The column along the horizontal axis. */
  x: NameIn<T>;
  /** The column along the vertical axis, or several numeric ones. */
  y: NameIn<T> | readonly NameIn<T>[];
  /** Stands above the chart. */
  title?: string;
}

/** What a chart of horizontal bars shows. If `x` has the categories and `y` the numbers, they change places. */
export interface BarhOptions<T = Untyped> {
  /** The numeric column that gives the bars their length, or several. */
  x: NameIn<T> | readonly NameIn<T>[];
  /** The categories along the vertical axis. */
  y: NameIn<T> | readonly NameIn<T>[];
  /** Stands above the chart. */
  title?: string;
}

/** What a pie shows. */
export interface PieOptions<T = Untyped> {
  /** The column that names the slices. */
  x: NameIn<T>;
  /** The numeric column that gives their sizes. With `subplots` it may be several, or left out for all. */
  y?: NameIn<T> | readonly NameIn<T>[] | null;
  /** Whether to draw a pie for each column. */
  subplots?: boolean;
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

/** What a box plot shows. */
export interface BoxOptions<T = Untyped> extends Omit<HistogramOptions<T>, 'bins'> {
  /** How far a whisker may reach, in lengths of the box: 1.5 unless stated. */
  whis?: number;
  /** The error that a quartile may have, as a share of the rows: 0.01 unless stated. */
  precision?: number;
  /** `false` leaves out the values beyond the whiskers. */
  boxpoints?: 'suspectedoutliers' | false;
  /** As in PySpark, a box has no notch. */
  notched?: false;
}

/** What a density plot shows. */
export interface KdeOptions<T = Untyped> extends Omit<HistogramOptions<T>, 'bins'> {
  /** The bandwidth, in the units of the values. A larger one gives a smoother curve. */
  bw_method: number;
  /** The points at which to work out the density, or how many: 1,000 unless stated. */
  ind?: number | readonly number[];
}

/** `x` and `y`, by position or by name. */
export type PlotArguments<T = Untyped, Options extends { x: unknown; y?: unknown } = PlotOptions<T>> =
  | [options: Options]
  | [x: Options['x'], options: Omit<Options, 'x'>]
  | [x: Options['x'], y: Options['y'], options?: Omit<Options, 'x' | 'y'>];

/**
 * Charts of a DataFrame: `df.plot`. Each runs its query at once. `hist`, `box` and `kde` sum up every row, and the others
 * draw the first 1,000 at most.
 */
export interface DataFramePlot<T = Untyped> {
  /** A chart of the kind that is named, or else a line. */
  (
    options:
      | ({ kind?: 'area' | 'bar' | 'line' | 'scatter' } & PlotOptions<T>)
      | ({ kind: 'barh' } & BarhOptions<T>)
      | ({ kind: 'pie' } & PieOptions<T>)
      | ({ kind: 'hist' } & HistogramOptions<T>)
      | ({ kind: 'box' } & BoxOptions<T>)
      | ({ kind: 'kde' | 'density' } & KdeOptions<T>),
  ): Chart;
  /** A line with the area under it filled. Several are stacked. */
  area(...args: PlotArguments<T>): Chart;
  /** A bar for each row, in their order. */
  bar(...args: PlotArguments<T>): Chart;
  /** A horizontal bar for each row, from the top down. */
  barh(...args: PlotArguments<T, BarhOptions<T>>): Chart;
  /** A line through the rows. */
  line(...args: PlotArguments<T>): Chart;
  /** A slice for each value of `x`, the largest first. */
  pie(...args: PlotArguments<T, PieOptions<T>>): Chart;
  /** A point for each row. */
  scatter(...args: PlotArguments<T>): Chart;
  /** How many values, of all rows, fall in each bin. */
  hist(
    column?: HistogramOptions<T>['column'] | HistogramOptions<T>,
    bins?: number | Omit<HistogramOptions<T>, 'column'>,
    options?: { title?: string },
  ): Chart;
  /** The quartiles, mean, whiskers and outliers of each column. */
  box(column?: BoxOptions<T>['column'] | BoxOptions<T> | null, options?: Omit<BoxOptions<T>, 'column'>): Chart;
  /** A smooth estimate of how the values of each column are distributed. */
  kde(
    bw_method: number | KdeOptions<T>,
    column?: KdeOptions<T>['column'] | Omit<KdeOptions<T>, 'bw_method'> | null,
    ind?: KdeOptions<T>['ind'] | Omit<KdeOptions<T>, 'bw_method' | 'column'> | null,
    options?: { title?: string },
  ): Chart;
}
