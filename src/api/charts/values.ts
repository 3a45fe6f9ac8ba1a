// What the charts that sum up every row have in common. They use only DataFrame's own steps, so they run anywhere.
import { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { finite } from '../../display/charts/figure.js';
import { literal } from '../../plan/expression.js';
import { arrayType, DOUBLE } from '../../types/data-type.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import { castAs, columnCalled } from '../dataframe/frame-columns.js';

export const double = (value: number): Column => new Column(literal(value, DOUBLE));
export const doubles = (values: readonly number[]): Column =>
  new Column(literal([...values], arrayType(DOUBLE, false)));

/** The column as a double, with null for NaN and the infinities. */
export function finiteValue(name: string): Column {
  const value = castAs(columnCalled(name), DOUBLE);
  return invoke('if', invoke('abs', value).leq(double(Number.MAX_VALUE)), value, null);
}

/** The finite `value`s of all columns one below the other, each with the place of its column as `series`. */
export const stackedValues = (df: DataFrame): DataFrame =>
  df.select(invoke('posexplode', invoke('array', ...df.columns.map(finiteValue))).alias('series', 'value'));

/** The rows of a query that gives only numbers. */
export const numbersOf = (df: DataFrame): (number | null)[][] =>
  df.collect().map((row) => [...(row as Iterable<unknown>)].map((cell) => (cell === null ? null : Number(cell))));

export interface Extent {
  /** The least and the greatest value of all columns, if they have any. */
  readonly range?: readonly [least: number, most: number];
  /** How many values each column has. */
  readonly counts: readonly number[];
  /** How many are null, NaN or infinite. */
  readonly skipped: number;
}

export function extentOf(df: DataFrame): Extent {
  const values = df.columns.map(finiteValue);
  const measures = ['count', 'min', 'max'].flatMap((name) => values.map((value) => invoke(name, value)));
  const [[rows, ...figures]] = numbersOf(df.agg(invoke('count', 1), ...measures));
  const counts = figures.splice(0, values.length).map(Number);
  const ends = figures.filter((figure) => figure !== null);
  return {
    range: ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined,
    counts,
    skipped: counts.reduce((sum, count) => sum + Number(rows) - count, 0),
  };
}

/** The `steps + 1` numbers that lead evenly from `least` to `most`. */
export function evenSteps(least: number, most: number, steps: number): number[] {
  const [low, high] = [finite(least), finite(most)];
  const step = Number.isFinite((high - low) * steps)
    ? (i: number) => low + ((high - low) * i) / steps
    : (i: number) => low * (1 - i / steps) + high * (i / steps);
  return [...Array.from({ length: steps }, (_, i) => step(i)), high];
}
