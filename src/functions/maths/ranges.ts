import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { BIGINT, type DataType, DOUBLE } from '../../types/data-type.js';
import type { Parameter } from '../../types/parameters.js';
import { truthOf, validityOf } from '../../vector/nulls.js';
import type { Vector } from '../../vector/vector.js';
import { firstType, mismatch, requireCommonType, requireOrderable } from '../../expressions/checks.js';
import { defineScalar } from '../../expressions/registry.js';
import { mergeBranches } from '../operators/branches.js';
import { GREATER, LESS } from '../operators/compare-loops.js';
import { compareVectors } from '../operators/comparison.js';
import { not, or } from '../operators/flags.js';
import { saturated } from '../operators/overflow.js';

const MEASURE: Parameter = [DOUBLE, 'yearMonth', 'dayTime'];

defineScalar({
  name: 'signum',
  aliases: ['sign'],
  parameters: [MEASURE],
  label: ([operand], { name }) => `${name === 'sign' ? name : 'SIGNUM'}(${operand})`,
  returns: DOUBLE,
  nullable: true,
  value: (value: number | bigint) => Math.sign(Number(value)),
});
/**
 * -1, 0 or 1, for a number or an interval that is below, at or above zero.
 * @example signum(lit(-40)) // -1
 */
export const signum = (col: ColumnOrName): Column<number | null> => invoke('signum', col);
/**
 * The same as {@link signum}.
 * @example sign(lit(40)) // 1
 */
export const sign = (col: ColumnOrName): Column<number | null> => invoke('sign', col);

const MOST_BUCKETS = 2n ** 63n - 2n;

function bucketOf(value: number, start: number, end: number, count: bigint): bigint | null {
  const isRange = Number.isFinite(start) && Number.isFinite(end) && start !== end;
  if (!isRange || count <= 0n || count > MOST_BUCKETS || Number.isNaN(value)) return null;
  if (start > end) return bucketOf(-value, -start, -end, count);
  if (value < start) return 0n;
  return value >= end ? count + 1n : saturated((Number(count) * (value - start)) / (end - start), 64) + 1n;
}

defineScalar({
  name: 'width_bucket',
  parameters: [MEASURE, MEASURE, MEASURE, BIGINT],
  check(call) {
    if (new Set(call.types.slice(0, 3).map(({ kind }) => kind)).size === 1) return;
    throw mismatch(call, 'DATA_DIFF_TYPES', 'the value and its bounds must all be numbers, or intervals of one kind');
  },
  returns: BIGINT,
  nullable: true,
  value: (value: number | bigint, start: number | bigint, end: number | bigint, count: bigint) =>
    bucketOf(Number(value), Number(start), Number(end), count),
});
/**
 * Which of `numBucket` equal parts of a range holds the value: 0 before the range, and `numBucket + 1` after it.
 * @example width_bucket(lit(35), lit(0), lit(100), 10) // 4
 */
export const width_bucket = (
  v: ColumnOrName,
  min: ColumnOrName,
  max: ColumnOrName,
  numBucket: ColumnOrName | number,
): Column<number | bigint | null> => invoke('width_bucket', v, min, max, numBucket);

/** `rival` where it beats `best` or `best` is null, and else `best`. */
function better(type: DataType, best: Vector, rival: Vector, outcome: number): Vector {
  const beats = truthOf(compareVectors(type, rival, best, outcome));
  const valid = validityOf(best);
  const replaced = valid ? or(beats, not(valid)) : beats;
  return mergeBranches(type, best.length, [
    { flags: replaced, vector: rival },
    { flags: not(replaced), vector: best },
  ]);
}

function defineExtreme(name: string, outcome: number): void {
  defineScalar({
    name,
    parameters: ['any', 'any'],
    rest: 'any',
    coerce(call) {
      const common = requireCommonType(call, call.types, 'DATA_DIFF_TYPES', false);
      requireOrderable(call, common);
      return call.types.map(() => common);
    },
    returns: firstType,
    nullable: ({ args }) => args.every((arg) => arg.nullable),
    vector:
      ({ type }) =>
      (args) =>
        args.reduce((best, rival) => better(type, best, rival, outcome)),
  });
}

defineExtreme('greatest', GREATER);
/**
 * The largest of two or more values in a row, passing over nulls.
 * @example greatest(lit(1), lit(null), lit(3)) // 3
 */
export const greatest = (...cols: ColumnOrName[]): Column => invoke('greatest', ...cols);

defineExtreme('least', LESS);
/**
 * The smallest of two or more values in a row, passing over nulls.
 * @example least(lit('b'), lit(null), lit('a')) // 'a'
 */
export const least = (...cols: ColumnOrName[]): Column => invoke('least', ...cols);
