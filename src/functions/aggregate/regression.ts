import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { DOUBLE } from '../../types/data-type.js';
import type { AggregateDefinition } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { type DoubleFold, foldDoubles } from './state/double-fold.js';

/** The count, the two means, and the sums of products of distances from the means, in the order of the state. */
interface Pairs {
  readonly n: number;
  readonly meanX: number;
  readonly meanY: number;
  readonly xx: number;
  readonly yy: number;
  readonly xy: number;
}

const WIDTH = 6;

function addPair(state: Float64Array, at: number, x: number, y: number): void {
  const n = ++state[at];
  const gapX = x - state[at + 1];
  const gapY = y - state[at + 2];
  const restX = x - (state[at + 1] += gapX / n);
  const restY = y - (state[at + 2] += gapY / n);
  state[at + 3] += gapX * restX;
  state[at + 4] += gapY * restY;
  state[at + 5] += gapX * restY;
}

const PAIRS: DoubleFold = {
  width: WIDTH,
  add(state, groups, [ys, xs], valid): void {
    for (let i = 0; i < groups.length; i++) {
      if (valid === null || valid[i] !== 0) addPair(state, WIDTH * groups[i], xs[i], ys[i]);
    }
  },
  merge(state, a, b): void {
    const [m, n] = [state[a], state[b]];
    if (n === 1) return addPair(state, a, state[b + 1], state[b + 2]);
    const [gapX, gapY] = [state[b + 1] - state[a + 1], state[b + 2] - state[a + 2]];
    const weight = (m * n) / (m + n);
    state[a] += n;
    state[a + 1] += (gapX / (m + n)) * n;
    state[a + 2] += (gapY / (m + n)) * n;
    state[a + 3] += state[b + 3] + gapX * gapX * weight;
    state[a + 4] += state[b + 4] + gapY * gapY * weight;
    state[a + 5] += state[b + 5] + gapX * gapY * weight;
  },
};

/** A statistic of `(y, x)`. */
const ofPairs = (finish: (pairs: Pairs) => number | null): Omit<AggregateDefinition, 'name'> => ({
  parameters: [DOUBLE, DOUBLE],
  returns: DOUBLE,
  accumulator: (call) =>
    foldDoubles(call, PAIRS, ([n, meanX, meanY, xx, yy, xy]) => finish({ n, meanX, meanY, xx, yy, xy })),
});

function explainedShare({ xx, yy, xy }: Pairs): number | null {
  if (xx === 0) return null;
  return yy === 0 ? 1 : (xy * xy) / (xx * yy);
}

defineAggregate({ name: 'corr', ...ofPairs(({ xx, yy, xy }) => (xx * yy === 0 ? null : xy / Math.sqrt(xx * yy))) });
/**
 * Pearson's correlation, from -1 to 1. It is null if either column never varies.
 * @example spark.range(3).select(corr(col('id').multiply(2).plus(1), 'id')) // [[1]]
 */
export const corr = (col1: ColumnOrName, col2: ColumnOrName): Column<number | null> => invoke('corr', col1, col2);

defineAggregate({ name: 'covar_pop', ...ofPairs(({ n, xy }) => xy / n) });
/**
 * The covariance of a whole population.
 * @example spark.range(4).select(covar_pop(col('id').multiply(2).plus(1), 'id')) // [[2.5]]
 */
export const covar_pop = (col1: ColumnOrName, col2: ColumnOrName): Column<number | null> =>
  invoke('covar_pop', col1, col2);

defineAggregate({ name: 'covar_samp', ...ofPairs(({ n, xy }) => (n > 1 ? xy / (n - 1) : null)) });
/**
 * The covariance of a sample. It is null for a single pair.
 * @example spark.range(3).select(covar_samp(col('id').multiply(2).plus(1), 'id')) // [[2]]
 */
export const covar_samp = (col1: ColumnOrName, col2: ColumnOrName): Column<number | null> =>
  invoke('covar_samp', col1, col2);

defineAggregate({ name: 'regr_slope', ...ofPairs(({ xx, xy }) => (xx === 0 ? null : xy / xx)) });
/**
 * The slope of the least-squares line through the points where neither `y` nor `x` is null.
 * @example spark.range(3).select(regr_slope(col('id').multiply(2).plus(1), 'id')) // [[2]]
 */
export const regr_slope = (y: ColumnOrName, x: ColumnOrName): Column<number | null> => invoke('regr_slope', y, x);

defineAggregate({
  name: 'regr_intercept',
  ...ofPairs(({ meanX, meanY, xx, xy }) => (xx === 0 ? null : meanY - (xy / xx) * meanX)),
});
/**
 * The value of the least-squares line where `x` is zero.
 * @example spark.range(3).select(regr_intercept(col('id').multiply(2).plus(1), 'id')) // [[1]]
 */
export const regr_intercept = (y: ColumnOrName, x: ColumnOrName): Column<number | null> =>
  invoke('regr_intercept', y, x);

defineAggregate({ name: 'regr_r2', ...ofPairs(explainedShare) });
/**
 * The share of the variance of `y` that the least-squares line explains.
 * @example spark.range(3).select(regr_r2(col('id').multiply(2).plus(1), 'id')) // [[1]]
 */
export const regr_r2 = (y: ColumnOrName, x: ColumnOrName): Column<number | null> => invoke('regr_r2', y, x);

defineAggregate({ name: 'regr_sxx', ...ofPairs(({ xx }) => xx) });
/**
 * The sum of the squared distances of `x` from its mean, over rows without a null.
 * @example spark.range(3).select(regr_sxx(col('id').multiply(2).plus(1), 'id')) // [[2]]
 */
export const regr_sxx = (y: ColumnOrName, x: ColumnOrName): Column<number | null> => invoke('regr_sxx', y, x);

defineAggregate({ name: 'regr_syy', ...ofPairs(({ yy }) => yy) });
/**
 * The sum of the squared distances of `y` from its mean, over rows without a null.
 * @example spark.range(3).select(regr_syy(col('id').multiply(2).plus(1), 'id')) // [[8]]
 */
export const regr_syy = (y: ColumnOrName, x: ColumnOrName): Column<number | null> => invoke('regr_syy', y, x);

defineAggregate({ name: 'regr_sxy', ...ofPairs(({ xy }) => xy) });
/**
 * The sum of the products of the distances of `x` and `y` from their means.
 * @example spark.range(3).select(regr_sxy(col('id').multiply(2).plus(1), 'id')) // [[4]]
 */
export const regr_sxy = (y: ColumnOrName, x: ColumnOrName): Column<number | null> => invoke('regr_sxy', y, x);
