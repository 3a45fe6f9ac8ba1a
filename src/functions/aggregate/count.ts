import { Column, type ColumnOrName } from '../../column/column.js';
import { invoke, invokeDistinct } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { BIGINT, BOOLEAN } from '../../types/data-type.js';
import { allocate, copyOf, withRoom } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { truthOf } from '../../vector/nulls.js';
import { fixedVector, type FixedVector, type Validity, type Vector, wordsOf } from '../../vector/vector.js';
import type { Accumulator } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { completeRows } from './state/inputs.js';
import { WORD } from './state/sums.js';

function countRows(counts: Float64Array, groups: Int32Array, flags: Validity): void {
  let i = 0;
  for (const end = flags === null ? groups.length - 3 : 0; i < end; i += 4) {
    counts[groups[i]]++;
    counts[groups[i + 1]]++;
    counts[groups[i + 2]]++;
    counts[groups[i + 3]]++;
  }
  for (; i < groups.length; i++) counts[groups[i]] += flags === null ? 1 : flags[i];
}

function countFlags(flags: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < flags.length; i++) count += flags[i];
  return count;
}

/** Counts the rows that `flagsOf` marks; `null` marks them all. */
function counting(flagsOf: (args: readonly Vector[]) => Validity): Accumulator {
  let counts = new Float64Array(0);
  return {
    grow(count: number): void {
      counts = withRoom(counts, count);
    },
    add(groups: Int32Array, args: readonly Vector[]): void {
      const flags = flagsOf(args);
      if (counts.length === 1) counts[0] += flags ? countFlags(flags) : groups.length;
      else countRows(counts, groups, flags);
    },
    combine(target: number, source: number): void {
      counts[target] += counts[source];
    },
    finish(start: number, end: number): Vector {
      const results = allocate(BigInt64Array, end - start);
      const words = wordsOf(results);
      for (let i = 0; i < results.length; i++) {
        words[2 * i] = counts[start + i];
        words[2 * i + 1] = counts[start + i] / WORD;
      }
      return fixedVector(results);
    },
    partial: {
      states: (start, end) => fixedVector(copyOf(counts.subarray(start), end - start)),
      absorb(groups: Int32Array, states: Vector): void {
        const { values } = flat<FixedVector<Float64Array>>(states);
        for (let i = 0; i < groups.length; i++) counts[groups[i]] += values[i];
      },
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
