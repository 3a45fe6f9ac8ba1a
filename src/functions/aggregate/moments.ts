import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { DOUBLE } from '../../types/data-type.js';
import type { AggregateDefinition } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { type DoubleFold, foldDoubles } from './state/double-fold.js';

/** Welford's step on the count, the mean, and the sums of the second to fourth powers of distances from the mean. */
function addValue(state: Float64Array, at: number, value: number, isHigher: boolean): void {
  const gap = value - state[at + 1];
  const shift = gap / ++state[at];
  state[at + 1] += shift;
  const squares = (state[at + 2] += gap * (gap - shift));
  if (!isHigher) return;
  const cubes = (state[at + 3] = state[at + 3] - 3 * shift * squares + gap * (gap * gap - shift * shift));
  state[at + 4] =
    state[at + 4] -
    4 * shift * cubes -
    6 * (shift * shift) * squares +
    gap * (gap * (gap * gap) - shift * (shift * shift));
}

/** Pébay's formulas for joining two sets. The higher sums go first, since they read the lower ones. */
function mergeMoments(state: Float64Array, a: number, b: number, isHigher: boolean): void {
  const [m, n] = [state[a], state[b]];
  const gap = state[b + 1] - state[a + 1];
  const share = gap / (m + n);
  const cross = gap * share * m * n;
  if (isHigher) {
    state[a + 4] +=
      state[b + 4] +
      cross * share * share * (m * m - m * n + n * n) +
      6 * share * share * (m * m * state[b + 2] + n * n * state[a + 2]) +
      4 * share * (m * state[b + 3] - n * state[a + 3]);
    state[a + 3] += state[b + 3] + cross * share * (m - n) + 3 * share * (m * state[b + 2] - n * state[a + 2]);
  }
  state[a + 2] = state[a + 2] + state[b + 2] + cross;
  state[a + 1] += share * n;
  state[a] += n;
}

function momentsFold(isHigher: boolean): DoubleFold {
  const width = isHigher ? 5 : 3;
  return {
    width,
    add(state, groups, [values], valid): void {
      for (let i = 0; i < groups.length; i++) {
        if (valid === null || valid[i] !== 0) addValue(state, width * groups[i], values[i], isHigher);
      }
    },
    // A running frame then rounds just as adding its rows would.
    merge: (state, a, b) =>
      state[b] === 1 ? addValue(state, a, state[b + 1], isHigher) : mergeMoments(state, a, b, isHigher),
  };
}

const statistic = (
  fold: DoubleFold,
  finish: (state: Float64Array) => number | null,
): Omit<AggregateDefinition, 'name'> => ({
  parameters: [DOUBLE],
  returns: DOUBLE,
  accumulator: (call) => foldDoubles(call, fold, finish),
});

const [SPREAD, SHAPE] = [momentsFold(false), momentsFold(true)];

defineAggregate({
  name: 'var_samp',
  aliases: ['variance'],
  ...statistic(SPREAD, ([n, , squares]) => (n > 1 ? squares / (n - 1) : null)),
});
/**
 * The variance of a sample. It is null for a single value.
 * @example spark.range(3).select(var_samp('id')) // [[1]]
 */
export const var_samp = (col: ColumnOrName): Column<number | null> => invoke('var_samp', col);

/**
 * Another name for {@link var_samp}.
 * @example spark.range(3).select(variance('id')) // [[1]]
 */
export const variance = (col: ColumnOrName): Column<number | null> => invoke('variance', col);

defineAggregate({ name: 'var_pop', ...statistic(SPREAD, ([n, , squares]) => squares / n) });
/**
 * The variance of a whole population.
 * @example spark.range(2).select(var_pop('id')) // [[0.25]]
 */
export const var_pop = (col: ColumnOrName): Column<number | null> => invoke('var_pop', col);

defineAggregate({
  name: 'stddev_samp',
  aliases: ['stddev', 'std'],
  ...statistic(SPREAD, ([n, , squares]) => (n > 1 ? Math.sqrt(squares / (n - 1)) : null)),
});
/**
 * The standard deviation of a sample. It is null for a single value.
 * @example spark.range(3).select(stddev_samp('id')) // [[1]]
 */
export const stddev_samp = (col: ColumnOrName): Column<number | null> => invoke('stddev_samp', col);

/**
 * Another name for {@link stddev_samp}.
 * @example spark.range(3).select(stddev('id')) // [[1]]
 */
export const stddev = (col: ColumnOrName): Column<number | null> => invoke('stddev', col);

/**
 * Another name for {@link stddev_samp}.
 * @example spark.range(3).select(std('id')) // [[1]]
 */
export const std = (col: ColumnOrName): Column<number | null> => invoke('std', col);

defineAggregate({ name: 'stddev_pop', ...statistic(SPREAD, ([n, , squares]) => Math.sqrt(squares / n)) });
/**
 * The standard deviation of a whole population.
 * @example spark.range(2).select(stddev_pop('id')) // [[0.5]]
 */
export const stddev_pop = (col: ColumnOrName): Column<number | null> => invoke('stddev_pop', col);

defineAggregate({
  name: 'skewness',
  ...statistic(SHAPE, ([n, , squares, cubes]) =>
    squares === 0 ? null : (Math.sqrt(n) * cubes) / Math.sqrt(squares * squares * squares),
  ),
});
/**
 * How lopsided the values are: above zero when the long tail is on the right. It is null if they are all equal.
 * @example spark.range(3).select(skewness('id')) // [[0]]
 */
export const skewness = (col: ColumnOrName): Column<number | null> => invoke('skewness', col);

defineAggregate({
  name: 'kurtosis',
  ...statistic(SHAPE, ([n, , squares, , fourths]) => (squares === 0 ? null : (n * fourths) / (squares * squares) - 3)),
});
/**
 * How heavy the tails are, beyond those of a normal distribution. It is null if the values are all equal.
 * @example spark.range(3).select(kurtosis('id')) // [[-1.5]]
 */
export const kurtosis = (col: ColumnOrName): Column<number | null> => invoke('kurtosis', col);

const PRODUCT: DoubleFold = {
  width: 2,
  add(state, groups, [values], valid): void {
    for (let i = 0; i < groups.length; i++) {
      if (valid !== null && valid[i] === 0) continue;
      const at = 2 * groups[i];
      state[at + 1] = state[at]++ === 0 ? values[i] : state[at + 1] * values[i];
    }
  },
  merge(state, a, b): void {
    state[a] += state[b];
    state[a + 1] *= state[b + 1];
  },
};

defineAggregate({ name: 'product', ...statistic(PRODUCT, (state) => state[1]) });
/**
 * The values that are not null, multiplied together as doubles.
 * @example spark.range(1, 5).select(product('id')) // [[24]]
 */
export const product = (col: ColumnOrName): Column<number | null> => invoke('product', col);
