import { columnExpression, valueExpression } from '../../column/column.js';
import { byPosition } from '../../column/keywords.js';
import { argumentError } from '../../errors/errors.js';
import { asOrdering, call, type Expression, ordering } from '../../plan/expression.js';
import type { JoinType, Plan } from '../../plan/plan.js';
import { isPlainObject } from '../../rows/row.js';
import { arrayArgument, columnList, named, randomSeed, wholeNumber } from '../arguments.js';

// The plans of those DataFrame methods whose arguments come in several shapes.

const JOIN_TYPES: Readonly<Record<string, JoinType>> = {
  inner: 'inner',
  cross: 'cross',
  outer: 'full',
  full: 'full',
  fullouter: 'full',
  left: 'left',
  leftouter: 'left',
  right: 'right',
  rightouter: 'right',
  semi: 'semi',
  leftsemi: 'semi',
  anti: 'anti',
  leftanti: 'anti',
};

export function joinPlan(left: Plan, right: Plan, args: readonly unknown[], lateral = false): Plan {
  const { on = [], how = 'inner' } = named<{ on: unknown; how: string }>('join', ['on', 'how'], args);
  const key = String(how).toLowerCase().replaceAll('_', '');
  if (!Object.hasOwn(JOIN_TYPES, key)) {
    throw argumentError(
      'UNSUPPORTED_JOIN_TYPE',
      `There is no join type '${how}'. Use inner, cross, left, right, full, semi or anti.`,
    );
  }
  if (lateral && !['inner', 'cross', 'left'].includes(JOIN_TYPES[key]))
    throw argumentError('UNSUPPORTED_JOIN_TYPE', `A lateral join is inner, cross or left, not '${how}'.`);
  const plan = { kind: 'join', type: JOIN_TYPES[key], left, right, lateral } as const;
  const parts = [on].flat();
  if (parts.length === 0) return plan;
  if (parts.every((part) => typeof part === 'string')) return { ...plan, using: parts };
  return { ...plan, condition: columnList(parts).reduce((a, b) => call('and', a, b)) };
}

/** A column by name, as a Column, or by its place from one. */
export function keyExpression(key: unknown, names: () => readonly string[]): Expression {
  if (typeof key !== 'number') return columnExpression(key);
  const name = names()[Math.abs(key) - 1];
  if (name === undefined)
    throw argumentError(
      key === 0 ? 'ZERO_INDEX' : 'INDEX_OUT_OF_RANGE',
      `There is no column ${key}. Places count from one.`,
    );
  const column: Expression = { kind: 'column', path: [name] };
  return key < 0 ? ordering(column, true) : column;
}

export function sortPlan(
  input: Plan,
  args: readonly unknown[],
  names: () => readonly string[],
  withinPartitions = false,
): Plan {
  const options = args.filter(isPlainObject);
  const { ascending = true } = named<{ ascending: boolean | readonly boolean[] }>('sort', ['ascending'], options);
  const columns = args
    .filter((arg) => !isPlainObject(arg))
    .flat()
    .map((key) => keyExpression(key, names));
  if (columns.length === 0) throw argumentError('CANNOT_BE_EMPTY', 'A sort needs at least one column.');
  if (Array.isArray(ascending) && ascending.length !== columns.length) {
    throw argumentError(
      'LENGTH_SHOULD_BE_THE_SAME',
      `ascending has ${ascending.length} flags for ${columns.length} columns.`,
    );
  }
  const keys = columns.map((key, i) =>
    (Array.isArray(ascending) ? ascending[i] : ascending) ? asOrdering(key) : ordering(key, true),
  );
  return { kind: 'sort', input, keys, withinPartitions };
}

export function samplePlan(input: Plan, args: readonly unknown[]): Plan {
  const names = ['withReplacement', 'fraction', 'seed'] as const;
  const given = named<{ withReplacement: boolean; fraction: number; seed: number }>(
    'sample',
    names,
    typeof args[0] === 'number' ? [false, ...args] : args,
  );
  const { withReplacement = false, fraction, seed = randomSeed() } = given;
  if (typeof fraction !== 'number') throw argumentError('NOT_EXPECTED_TYPE', 'sample needs a fraction, such as 0.1.');
  return { kind: 'sample', input, lower: 0, upper: fraction, withReplacement, seed: wholeNumber('seed', seed) };
}

export function splitPlans(input: Plan, args: readonly unknown[]): Plan[] {
  const given = named<{ weights: number[]; seed: number }>('randomSplit', ['weights', 'seed'], args);
  const { weights, seed = randomSeed() } = given as typeof given & { weights: number[] };
  const total = arrayArgument('weights', weights).reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0) || weights.some((weight) => weight < 0))
    throw argumentError('VALUE_NOT_POSITIVE', 'The weights must not be negative, nor all zero.');
  let upper = 0;
  return weights.map((weight) => ({
    kind: 'sample',
    input,
    lower: upper,
    upper: (upper += weight / total),
    withReplacement: false,
    seed,
    isSplit: true,
  }));
}

export function partitionCount(given: unknown): number {
  const count = wholeNumber('numPartitions', given);
  if (count > 0) return count;
  throw argumentError('VALUE_NOT_POSITIVE', `There cannot be ${count} partitions.`);
}

export function repartitionPlan(input: Plan, given: readonly unknown[], byRange: boolean): Plan {
  const args = byPosition('repartition', { optional: ['numPartitions'], rest: true }, given);
  const count = typeof args[0] === 'number' ? partitionCount(args[0]) : undefined;
  const by = columnList(args.slice(count === undefined ? 0 : 1));
  if (byRange && by.length === 0)
    throw argumentError('CANNOT_BE_EMPTY', 'repartitionByRange needs at least one column.');
  return { kind: 'repartition', input, count, by: byRange ? by.map(asOrdering) : by, shuffle: true };
}

export function unpivotPlan(input: Plan, args: readonly unknown[]): Plan {
  const names = ['ids', 'values', 'variableColumnName', 'valueColumnName'] as const;
  const given = named<{ ids: unknown; values: unknown; variableColumnName: string; valueColumnName: string }>(
    'unpivot',
    names,
    args,
  );
  const { ids = [], values, variableColumnName: nameColumn, valueColumnName } = given;
  if (nameColumn === undefined || valueColumnName === undefined)
    throw argumentError('NOT_EXPECTED_TYPE', 'unpivot needs names for its two new columns.');
  const groups = values === undefined ? undefined : columnList([values]).map((column) => ({ columns: [column] }));
  return {
    kind: 'unpivot',
    input,
    ids: columnList([ids]),
    groups,
    nameColumn,
    valueColumns: [valueColumnName],
    dropNulls: false,
  };
}

export function dropPlan(input: Plan, cols: readonly unknown[]): Plan {
  const names = cols.filter((col) => typeof col === 'string');
  return { kind: 'drop', input, names, columns: columnList(cols.filter((col) => typeof col !== 'string')) };
}

export const hintPlan = (input: Plan, name: string, parameters: readonly unknown[]): Plan => ({
  kind: 'hint',
  input,
  name,
  args: parameters.flat().map(valueExpression),
});
