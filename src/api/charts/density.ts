// A Gaussian kernel density, without a term for every pair of a row and a point. The rows are summed into narrow cells
// first. With d the distance of a value from the centre of its cell, and t that of a point, both in bandwidths,
//
//   exp(-(t - d)² / 2)  =  exp(-t² / 2) · Σ tᵏ / k! · dᵏ exp(-d² / 2)
//
// The last factor is summed over a cell's rows once, for all points. As d is at most 1/16, a few terms suffice.
import type { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { type PointFigure, valueTitleOf } from '../../display/charts/figure.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import { columnCalled, placeName } from '../dataframe/frame-columns.js';
import { double, doubles, evenSteps, type Extent, extentOf, numbersOf, stackedValues } from './values.js';

const TERMS = 9;
/** So many bandwidths away, a value adds less than 1e-31 of what it adds at its own place. */
const REACH = 12;

const bell = (distance: Column): Column => invoke('exp', distance.multiply(distance).multiply(double(-0.5)));

/** As in PySpark, they reach half the range beyond each end. One value alone gets room for its bell. */
function pointsAround(range: Extent['range'], bandwidth: number, count: number): number[] {
  if (!range) return [];
  const [least, most] = range;
  const margin = most / 2 - least / 2 || 4 * bandwidth;
  return evenSteps(least - margin, most + margin, count - 1);
}

/** A row for each series and cell that has values, with a column for each term. */
function cellsOf(df: DataFrame, bandwidth: number): DataFrame {
  const [series, value, centre, offset, term] = ['series', 'value', 'centre', 'offset', 'term'].map(columnCalled);
  // A power of two, so that a centre is exact. A value whose own precision is coarser is its own centre.
  const width = 2 ** Math.floor(Math.log2(bandwidth / 8));
  const nearest = invoke('rint', value.divide(double(width))).multiply(double(width));
  const terms = [term];
  while (terms.length < TERMS) terms.push(terms[terms.length - 1].multiply(offset));
  const [first, ...rest] = terms.map((each, k) => invoke('sum', each).alias(placeName(k)));
  return stackedValues(df)
    .where(value.isNotNull())
    .withColumn('centre', invoke('if', invoke('abs', value).lt(double(width * 2 ** 53)), nearest, value))
    .withColumn('offset', value.minus(centre).divide(double(bandwidth)))
    .withColumn('term', bell(offset))
    .groupBy(series, centre)
    .agg(first, ...rest);
}

/** The sum of the bells of each series at each point that has any within reach. */
function sumsAt(points: readonly number[], cells: DataFrame, bandwidth: number): DataFrame {
  const [series, centre, place, point] = ['series', 'centre', 'place', 'point'].map(columnCalled);
  const grid = cells.sparkSession.range(1).select(invoke('posexplode', doubles(points)).alias('place', 'point'));
  const reach = double(REACH * bandwidth);
  const distance = point.minus(centre).divide(double(bandwidth));
  let sum = columnCalled(placeName(TERMS - 1));
  for (let k = TERMS - 1; k > 0; k--) sum = columnCalled(placeName(k - 1)).plus(sum.multiply(distance).divide(k));
  return cells
    .join(grid, point.between(centre.minus(reach), centre.plus(reach)))
    .groupBy(series, place)
    .agg(invoke('sum', sum.multiply(bell(distance))));
}

/** `ind` is the points at which to draw, or their number. Nulls, NaN and infinities are counted as `skipped`. */
export function densitiesOf(
  df: DataFrame,
  names: readonly string[],
  bandwidth: number,
  ind: number | readonly number[],
): PointFigure & { skipped: number } {
  const { range, counts, skipped } = extentOf(df);
  const xs = typeof ind === 'number' ? pointsAround(range, bandwidth, ind) : ind;
  const densities = counts.map((count) => xs.map(() => (count > 0 ? 0 : null)) as (number | null)[]);
  const sums = range ? (numbersOf(sumsAt(xs, cellsOf(df, bandwidth), bandwidth)) as number[][]) : [];
  for (const [series, place, sum] of sums)
    densities[series][place] = sum / counts[series] / (bandwidth * Math.sqrt(2 * Math.PI));
  const series = names.map((name, i) => ({
    name,
    points: densities[i].map((y, place) => ({ x: xs[place], y, xText: String(xs[place]), yText: String(y) })),
  }));
  return {
    kind: 'kde',
    x: { title: valueTitleOf(series), measure: 'quantitative' },
    y: { title: 'density', measure: 'quantitative', hasZero: true },
    series,
    skipped,
  };
}
