import type { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { type Box, type BoxFigure, finite } from '../../display/charts/figure.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import { columnCalled } from '../dataframe/frame-columns.js';
import { double, doubles, finiteValue, numbersOf } from './values.js';

/** As many as PySpark draws. */
export const MOST_OUTLIERS = 1001;

interface BoxSettings {
  /** How far a whisker may reach, in lengths of the box. */
  readonly whis: number;
  /** The error that a quartile may have, as a share of the rows. */
  readonly precision: number;
  readonly showsOutliers: boolean;
}

/** Works out the same measures for each of `values` in one pass, and gives a list of them for each. */
function measured(
  df: DataFrame,
  values: readonly Column[],
  measuresOf: (value: Column, i: number) => Column[],
): number[][] {
  const measures = values.map(measuresOf);
  const [row] = numbersOf(df.select(measures.flat()));
  return measures.map(({ length }) => row.splice(0, length).map(Number));
}

function farthest(df: DataFrame, value: Column, isOutlier: Column, median: number): number[] {
  const outlier = columnCalled('outlier');
  const distance = invoke('abs', outlier.minus(double(median)));
  const outliers = df.where(isOutlier).select(value.alias('outlier'));
  return numbersOf(outliers.orderBy(distance.desc(), outlier.desc()).limit(MOST_OUTLIERS)).flat().map(Number);
}

/**
 * PySpark's figures: one query for the approximate quartiles, one for the whiskers, and one for each column that has
 * outliers. Nulls, NaN and infinities are counted as `skipped`, and outliers that are too many to draw as `hidden`.
 */
export function boxesOf(
  df: DataFrame,
  names: readonly string[],
  { whis, precision, showsOutliers }: BoxSettings,
): BoxFigure & { skipped: number; hidden: number } {
  const values = df.columns.map(finiteValue);
  const middles = measured(df, values, (value) => {
    const quartiles = invoke('percentile_approx', value, doubles([0.25, 0.5, 0.75]), Math.trunc(1 / precision));
    const summaries = [invoke('count', 1), invoke('count', value), invoke('avg', value)];
    return [...summaries, ...[0, 1, 2].map((i) => invoke('get', quartiles, i))];
  }).map(([rows, count, mean, q1, median, q3]) => ({ rows, count, figures: { mean: finite(mean), q1, median, q3 } }));
  const isInside = middles.map(({ figures: { q1, q3 } }, i) => {
    const reach = whis === Infinity ? whis : whis * finite(q3 - q1);
    return values[i].between(double(q1 - reach), double(q3 + reach));
  });
  const whiskers = measured(df, values, (value, i) =>
    ['count', 'min', 'max'].map((name) => invoke(name, invoke('if', isInside[i], value, null))),
  );
  let [skipped, hidden] = [0, 0];
  const series = middles.map(({ rows, count, figures }, i): { name: string; box?: Box } => {
    skipped += rows - count;
    if (count === 0) return { name: names[i] };
    const [inside, lowerWhisker, upperWhisker] = whiskers[i];
    const wanted = showsOutliers ? count - inside : 0;
    const outliers = wanted > 0 ? farthest(df, values[i], invoke('not', isInside[i]), figures.median) : [];
    hidden += wanted - outliers.length;
    return { name: names[i], box: { ...figures, lowerWhisker, upperWhisker, outliers } };
  });
  return { kind: 'box', series, skipped, hidden };
}
