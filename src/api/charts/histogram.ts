import type { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import type { Histogram } from '../../display/charts/figure.js';
import { INT } from '../../types/data-type.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import { castAs, columnCalled } from '../dataframe/frame-columns.js';
import { double, doubles, evenSteps, extentOf, numbersOf, stackedValues } from './values.js';

/** Even steps from `least` to `most`. A range too narrow to divide, such as one value, is widened. */
function edgesOf(least: number, most: number, bins: number): number[] {
  const narrowest = Math.max(Math.max(-least, most) * Number.EPSILON * 8 * bins, 1e-300);
  const margin = most - least < narrowest ? Math.max(0.5, narrowest) : 0;
  return evenSteps(least - margin, most + margin, bins);
}

/** Division finds about the right bin, in halves so that nothing overflows. */
function guessedBin(value: Column, edges: readonly number[]): Column {
  const bins = edges.length - 1;
  const [low, high] = [edges[0] / 2, edges[bins] / 2];
  const share = value
    .divide(2)
    .minus(double(low))
    .divide(double(high - low));
  return castAs(invoke('greatest', invoke('least', share.multiply(bins), double(bins - 1)), double(0)), INT);
}

/** The edges themselves settle a value that rounding put next door. The last bin holds its upper edge. */
function settledBin(value: Column, guess: Column, edges: readonly number[]): Column {
  const bounds = doubles([-Infinity, ...edges.slice(1, -1), Infinity]);
  const reaches = (place: Column): Column => castAs(value.geq(invoke('get', bounds, place)), INT);
  return guess
    .minus(1)
    .plus(reaches(guess))
    .plus(reaches(guess.plus(1)));
}

/**
 * Counts the values of all columns in the same bins, with one query for their range and one for the counts. Nulls, NaN
 * and infinities are in no bin, and are counted as `skipped`.
 */
export function histogramOf(df: DataFrame, names: readonly string[], bins: number): Histogram & { skipped: number } {
  const [series, value, guess] = ['series', 'value', 'guess'].map(columnCalled);
  const { range = [0, 1], skipped } = extentOf(df);
  const edges = edgesOf(range[0], range[1], bins);
  const counted = stackedValues(df)
    .where(value.isNotNull())
    .withColumn('guess', guessedBin(value, edges))
    .groupBy(series, settledBin(value, guess, edges).alias('bin'))
    .count();
  const counts = names.map(() => new Array<number>(bins).fill(0));
  for (const [place, bin, count] of numbersOf(counted) as number[][]) counts[place][bin] = count;
  return { kind: 'hist', edges, series: names.map((name, i) => ({ name, counts: counts[i] })), skipped };
}
