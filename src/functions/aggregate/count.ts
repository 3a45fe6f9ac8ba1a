import { Column, type ColumnOrName } from '../../column/column.js';
import { invoke, invokeDistinct } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { BIGINT, BOOLEAN } from '../../types/data-type.js';
import { truthOf } from '../../vector/nulls.js';
import { fixedVector, type Validity, type Vector } from '../../vector/vector.js';
import type { Accumulator } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { completeRows } from './state/inputs.js';
import { Counts } from './state/sums.js';

/** Counts the rows that `flagsOf` marks; `null` marks them all. */
function counting(flagsOf: (args: readonly Vector[]) => Validity): Accumulator {
  const counts = new Counts();
  return {
    grow: (count) => counts.grow(count),
    add: (groups, args) => counts.add(groups, flagsOf(args)),
    combine: (target, source) => counts.combine(target, source),
    finish: (start, end) => fixedVector(counts.wholes(start, end, 2) as BigInt64Array),
    clear: () => counts.clear(),
    partial: {
      states: (start, end) => counts.states(start, end),
      absorb: (groups, states) => counts.absorb(groups, states),
    },
  };
}

const COUNT = {
  returns: BIGINT,
  nullable: false,
  accumulator: () => counting(completeRows),
};

defineAggregate({
  ...COUNT,
  name: 'count',
  parameters: [],
  rest: 'any',
  check({ args }): void {
    if (args.length > 0) return;
    throw analysisError('WRONG_NUM_ARGS.WITH_SUGGESTION', 'count needs an argument. To count rows, write count(*).');
  },
});
/**
 * The number of values that are not null or, for `'*'`, the number of rows.
 * @example spark.range(3).select(count('*'), count(nullif('id', lit(0)))) // [[3, 2]]
 */
export function count(col: ColumnOrName): Column<number> {
  const countsRows = col === '*' || (col instanceof Column && col.expression.kind === 'star');
  return invoke('count', countsRows ? 1 : col);
}

/**
 * The number of different values, or of different combinations. A row with a null is not counted.
 * @example spark.range(5).select(count_distinct(col('id').mod(2))) // [[2]]
 */
export const count_distinct = (col: ColumnOrName, ...cols: ColumnOrName[]): Column<number> =>
  invokeDistinct('count', col, ...cols);

/**
 * The same as {@link count_distinct}.
 * @example spark.range(5).select(countDistinct('id')) // [[5]]
 */
export const countDistinct = (col: ColumnOrName, ...cols: ColumnOrName[]): Column<number> =>
  count_distinct(col, ...cols);

defineAggregate({
  ...COUNT,
  name: 'count_if',
  parameters: [BOOLEAN],
  accumulator: () => counting(([condition]) => truthOf(condition)),
});
/**
 * The number of rows where a condition is true.
 * @example spark.range(5).select(count_if(col('id').gt(2))) // [[2]]
 */
export const count_if = (col: ColumnOrName): Column<number> => invoke('count_if', col);

defineAggregate({ ...COUNT, name: 'regr_count', parameters: ['numeric', 'numeric'] });
/**
 * The number of rows where neither `y` nor `x` is null.
 * @example spark.range(3).select(regr_count('id', nullif('id', lit(0)))) // [[2]]
 */
export const regr_count = (y: ColumnOrName, x: ColumnOrName): Column<number> => invoke('regr_count', y, x);
