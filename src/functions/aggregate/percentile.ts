import { Column, type ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { argumentError } from '../../errors/errors.js';
import { constant } from '../../plan/bound.js';
import {
  arrayType,
  BIGINT,
  type DataType,
  DATE,
  DAY_TIME,
  DOUBLE,
  INT,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH,
} from '../../types/data-type.js';
import { implicitType, isAssignable, type Parameter } from '../../types/parameters.js';
import { compareNumbers } from '../../values/compare.js';
import type { Value } from '../../values/value.js';
import { vectorOf } from '../../vector/build.js';
import { mismatch, requireConstant, unexpectedType } from '../../expressions/checks.js';
import type { Accumulator, AggregateDefinition, Call, TypedCall } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { GroupedRows, perColumn } from './state/grouped-rows.js';
import { completeRows, doublesOf, valueOfDouble } from './state/inputs.js';
import { summaryQuantiles } from './state/quantile-summary.js';
import { resultsOf } from './state/results.js';
import { refuseDistinct, requireOneKey, withinGroupLabel } from './within-group.js';

/** A fraction from 0 to 1, or several. */
type Percentage = Column | number | readonly number[];

const MEASURABLE: Parameter = ['numeric', 'yearMonth', 'dayTime'];
const FRACTIONS = arrayType(DOUBLE, false);

function fractionsType(call: Call, index: number): DataType {
  const type = call.types[index];
  if (type.kind !== 'array') {
    if (implicitType(type, DOUBLE)) return DOUBLE;
    throw unexpectedType(call, index, DOUBLE);
  }
  if (type.containsNull || !isAssignable(type, FRACTIONS)) throw unexpectedType(call, index, FRACTIONS);
  return FRACTIONS;
}

function fractionsOf(call: Call, index: number): number[] {
  const value = requireConstant(call, index) as number | number[] | null;
  if (value === null) throw mismatch(call, 'UNEXPECTED_NULL', 'the percentage must not be null');
  const fractions = [value].flat();
  if (fractions.every((fraction) => fraction >= 0 && fraction <= 1)) return fractions;
  throw mismatch(call, 'VALUE_OUT_OF_RANGE', 'a percentage must be from 0 to 1');
}

const interpolatedType = ({ kind }: DataType): DataType =>
  kind === 'yearMonth' ? YEAR_MONTH : kind === 'dayTime' ? DAY_TIME : DOUBLE;

const oneOrMany = (percentage: DataType, result: DataType): DataType =>
  percentage.kind === 'array' ? arrayType(result, false) : result;

/** Keeps the arguments at `places`, and hands each group's share of them to `quantilesOf` as fresh arrays. */
function overValues(
  { types, type }: TypedCall,
  places: readonly number[],
  quantilesOf: (...columns: Float64Array[]) => number[],
): Accumulator {
  const rows = new GroupedRows(places.map((place) => types[place]));
  const columns = places.map((place, i) => perColumn(rows, i, (column) => doublesOf(column, types[place])));
  const resultType = type.kind === 'array' ? type.element : type;

  function resultOf(group: number): Value {
    const members = rows.rowsOf(group);
    if (members.length === 0) return null;
    const picked = columns.map((column) => {
      const [all, values] = [column(), new Float64Array(members.length)];
      for (let i = 0; i < members.length; i++) values[i] = all[members[i]];
      return values;
    });
    const quantiles = quantilesOf(...picked).map((quantile) => valueOfDouble(quantile, resultType));
    if (quantiles.length === 0) return null;
    return type.kind === 'array' ? quantiles : quantiles[0];
  }

  return rows.accumulator(completeRows, (start, end) => vectorOf(type, resultsOf(start, end, resultOf)), places);
}

/** Sorted values, by rank from zero. */
interface Ranking {
  readonly count: number;
  readonly at: (rank: number) => number;
}

function rankingOf(values: Float64Array, descending = false): Ranking {
  values.sort();
  if (descending) values.reverse();
  return { count: values.length, at: (rank) => values[rank] };
}

function weightedRankingOf(values: Float64Array, weights: Float64Array): Ranking {
  if (weights.some((weight) => weight < 0)) {
    throw argumentError('NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION', 'The frequency of percentile must not be negative.');
  }
  const order = [...values.keys()].sort((a, b) => compareNumbers(values[a], values[b]));
  let count = 0;
  const reached = order.map((row) => (count += weights[row]));
  return { count, at: (rank) => values[order[reached.findIndex((total) => total > rank)]] };
}

function interpolate({ count, at }: Ranking, fraction: number): number {
  const position = (count - 1) * fraction;
  const [below, above] = [Math.floor(position), Math.ceil(position)];
  const [low, high] = [at(below), at(above)];
  return low === high ? low : low + (position - below) * (high - low);
}

const nearestRank = ({ count, at }: Ranking, fraction: number): number =>
  at(Math.max(Math.ceil(count * fraction), 1) - 1);

const readAll = (ranking: Ranking, fractions: number[], read = interpolate): number[] =>
  ranking.count > 0 ? fractions.map((fraction) => read(ranking, fraction)) : [];

defineAggregate({
  name: 'percentile',
  parameters: [MEASURABLE, 'any', 'integral'],
  defaults: [constant(1n, BIGINT)],
  coerce: (call) => [undefined, fractionsType(call, 1), BIGINT],
  check: (call) => void fractionsOf(call, 1),
  returns: ({ types }) => oneOrMany(types[1], interpolatedType(types[0])),
  accumulator(call: TypedCall): Accumulator {
    const fractions = fractionsOf(call, 1);
    if (call.constant(2) === 1n) return overValues(call, [0], (values) => readAll(rankingOf(values), fractions));
    return overValues(call, [0, 2], (values, weights) => readAll(weightedRankingOf(values, weights), fractions));
  },
});
/**
 * The exact value at a fraction of the way through the sorted values, interpolating between neighbours.
 * `frequency` says how many times each row counts.
 * @example spark.range(4).select(percentile('id', 0.5), percentile('id', [0, 0.25])) // [[1.5, [0, 0.75]]]
 */
export const percentile = (col: ColumnOrName, percentage: Percentage, frequency: Column | number = 1): Column =>
  invoke('percentile', col, fractionsColumn(percentage), frequency);

/** A list is written out as an array of doubles, whose type then says that it holds no null. */
const fractionsColumn = (percentage: Percentage): Column =>
  Array.isArray(percentage) ? invoke('array', ...percentage.map(Column.literal)) : Column.literal(percentage);

defineAggregate({
  name: 'median',
  parameters: [MEASURABLE],
  wholePartitionOnly: true,
  returns: ({ types }) => interpolatedType(types[0]),
  accumulator: (call) => overValues(call, [0], (values) => readAll(rankingOf(values), [0.5])),
});
/**
 * The middle value, or the mean of the two in the middle.
 * @example spark.range(4).select(median('id')) // [[1.5]]
 */
export const median = (col: ColumnOrName): Column => invoke('median', col);

const isDescending = ({ modifiers }: Call): boolean => modifiers.order?.[0].descending ?? false;

/** `name(fraction) WITHIN GROUP (ORDER BY value)` */
const inverseDistribution = (name: string, read: typeof interpolate): AggregateDefinition => ({
  name,
  parameters: ['any'],
  withinGroup: 'required',
  wholePartitionOnly: true,
  coerce(call: Call): DataType[] {
    refuseDistinct(call);
    requireOneKey(call);
    const key = implicitType(call.types[1], MEASURABLE);
    if (!key) throw unexpectedType(call, 1, MEASURABLE);
    return [fractionsType(call, 0), key];
  },
  check: (call) => void fractionsOf(call, 0),
  label: ([fraction, key], call) => withinGroupLabel(`${name}(${fraction})`, isDescending(call) ? `${key} DESC` : key),
  returns: ({ types }) => oneOrMany(types[0], interpolatedType(types[1])),
  accumulator(call: TypedCall): Accumulator {
    const fractions = fractionsOf(call, 0);
    return overValues(call, [1], (values) => readAll(rankingOf(values, isDescending(call)), fractions, read));
  },
});

defineAggregate(inverseDistribution('percentile_cont', interpolate));
defineAggregate(inverseDistribution('percentile_disc', nearestRank));

function accuracyOf(call: Call): number {
  const accuracy = requireConstant(call, 2);
  if (accuracy === null) throw mismatch(call, 'UNEXPECTED_NULL', 'the accuracy must not be null');
  if (Number(accuracy) > 0 && Number(accuracy) < 2 ** 31) return Number(accuracy);
  throw mismatch(call, 'VALUE_OUT_OF_RANGE', `the accuracy must be from 1 to ${2 ** 31 - 1}`);
}

defineAggregate({
  name: 'percentile_approx',
  aliases: ['approx_percentile'],
  parameters: [[MEASURABLE, DATE, TIMESTAMP, TIMESTAMP_NTZ], 'any', 'integral'],
  defaults: [constant(10000, INT)],
  coerce: (call) => [undefined, fractionsType(call, 1)],
  check(call: Call): void {
    accuracyOf(call);
    fractionsOf(call, 1);
  },
  returns: ({ types }) => oneOrMany(types[1], types[0]),
  accumulator(call: TypedCall): Accumulator {
    const [fractions, error] = [fractionsOf(call, 1), 1 / accuracyOf(call)];
    return overValues(call, [0], (values) => summaryQuantiles(values, fractions, error));
  },
});
/**
 * One of the values, whose rank is within `1 / accuracy` of a fraction of the way through them.
 * @example spark.range(1, 5).select(percentile_approx('id', [0.25, 0.5])) // [[[1, 2]]]
 */
export const percentile_approx = (
  col: ColumnOrName,
  percentage: Percentage,
  accuracy: Column | number = 10000,
): Column => invoke('percentile_approx', col, fractionsColumn(percentage), accuracy);

/**
 * Another name for {@link percentile_approx}.
 * @example spark.range(1, 5).select(approx_percentile('id', 0.5)) // [[2]]
 */
export const approx_percentile = (
  col: ColumnOrName,
  percentage: Percentage,
  accuracy: Column | number = 10000,
): Column => invoke('approx_percentile', col, fractionsColumn(percentage), accuracy);
