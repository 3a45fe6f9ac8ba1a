import { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import type { Histogram } from '../../display/charts/vega-lite.js';
import { literal } from '../../plan/expression.js';
import { arrayType, DOUBLE, INT } from '../../types/data-type.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import { castAs, columnCalled } from '../dataframe/frame-columns.js';

const LARGEST = Number.MAX_VALUE;

/** Even steps from `least` to `most`. A range too narrow to divide, such as one value, is widened. */
function edgesOf(least: number, most: number, bins: number): number[] {
  const narrowest = Math.max(Math.max(-least, most) * Number.EPSILON * 8 * bins, 1e-300);
  const margin = most - least < narrowest ? Math.max(0.5, narrowest) : 0;
  const [low, high] = [Math.max(least - margin, -LARGEST), Math.min(most + margin, LARGEST)];
  const edge = Number.isFinite((high - low) * bins)
    ? (i: number) => low + ((high - low) * i) / bins
    : (i: number) => low * (1 - i / bins) + high * (i / bins);
  return [...Array.from({ length: bins }, (_, i) => edge(i)), high];
}

const double = (value: number): Column => new Column(literal(value, DOUBLE));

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
  const bounds = new Column(literal([-Infinity, ...edges.slice(1, -1), Infinity], arrayType(DOUBLE, false)));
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
  const all = invoke('array', ...df.columns.map((name) => castAs(columnCalled(name), DOUBLE)));
  const values = df
    .select(invoke('posexplode', all).alias('series', 'value'))
    .select(series, invoke('if', invoke('abs', value).leq(double(LARGEST)), value, null).alias('value'));
  const [least, most] = values.agg(invoke('min', value), invoke('max', value)).collect()[0] as Iterable<number | null>;
  const edges = least === null || most === null ? edgesOf(0, 1, bins) : edgesOf(least, most, bins);
  const counted = values
    .withColumn('guess', guessedBin(value, edges))
    .groupBy(series, settledBin(value, guess, edges).alias('bin'))
    .count();
  const counts = names.map(() => new Array<number>(bins).fill(0));
  let skipped = 0;
  for (const row of counted.collect()) {
    const [place, bin, count] = row as Iterable<number | bigint | null>;
    if (bin === null) skipped += Number(count);
    else counts[Number(place)][Number(bin)] = Number(count);
  }
  return { edges, series: names.map((name, i) => ({ name, counts: counts[i] })), skipped };
}
