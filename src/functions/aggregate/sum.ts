import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, invokeDistinct } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import {
  BIGINT,
  type DataType,
  DAY_TIME,
  decimalType,
  type DecimalType,
  DOUBLE,
  isAnsiInterval,
  isFloating,
  isIntegral,
  MAX_PRECISION,
  YEAR_MONTH,
} from '../../types/data-type.js';
import { implicitType, type Parameter } from '../../types/parameters.js';
import { typeName } from '../../types/type-names.js';
import { divideRounded, fitsPrecision, powerOfTen } from '../../values/decimal.js';
import type { Value } from '../../values/value.js';
import { allocate } from '../../vector/allocate.js';
import { vectorOf } from '../../vector/build.js';
import { putDigits, quotientOf, strideOf, unitOf } from '../../vector/decimal-words.js';
import { flat } from '../../vector/gather.js';
import { maskNulls, validityOf } from '../../vector/nulls.js';
import { fixedVector, structVector, type StructVector, type Vector, wordsOf } from '../../vector/vector.js';
import { unexpectedType } from '../../expressions/checks.js';
import type { Accumulator, AggregateDefinition, Call, TypedCall } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { resultsOf } from './state/results.js';
import { Counts, DoubleSums, ExactSums, significantWords, type Sums } from './state/sums.js';
import type { ColumnFrom } from '../../column/static-column.js';

const widened = ({ precision, scale }: DecimalType, digits: number, places: number): DecimalType =>
  decimalType(Math.min(precision + digits, MAX_PRECISION), Math.min(scale + places, MAX_PRECISION));

const ADDABLE: Parameter = ['numeric', 'yearMonth', 'dayTime'];

/** Timestamps add up as seconds since 1970. */
function addendType(call: Call): DataType {
  const type = call.types[0].kind === 'timestamp' ? DOUBLE : implicitType(call.types[0], ADDABLE);
  if (!type) throw unexpectedType(call, 0, ADDABLE);
  return type;
}

function sumType(type: DataType): DataType {
  if (type.kind === 'decimal') return widened(type, 10, 0);
  if (isAnsiInterval(type)) return type;
  return isIntegral(type) ? BIGINT : DOUBLE;
}

function averageType(type: DataType): DataType {
  if (type.kind === 'decimal') return widened(type, 4, 4);
  if (type.kind === 'yearMonth') return YEAR_MONTH;
  return type.kind === 'dayTime' ? DAY_TIME : DOUBLE;
}

/** What becomes of a result that `type` cannot hold: an error, or else null. */
function overflow({ name, settings }: Call, type: DataType, condition: string): null {
  if (name.startsWith('try_') || (!settings.ansi && !isAnsiInterval(type))) return null;
  throw runtimeError(condition, `${name} went beyond the range of ${typeName(type)}. try_${name} gives NULL instead.`);
}

/** Turns an exact result into a value of an exact type, if it fits. */
function fitter(call: Call, type: DataType, decimalCondition = 'ARITHMETIC_OVERFLOW'): (result: bigint) => Value {
  if (type.kind === 'decimal') {
    return (result) => (fitsPrecision(result, type.precision) ? result : overflow(call, type, decimalCondition));
  }
  const bits = type.kind === 'yearMonth' ? 32 : 64;
  const condition = type.kind === 'bigint' ? 'ARITHMETIC_OVERFLOW' : 'INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION';
  return (result) => {
    if (BigInt.asIntN(bits, result) === result) return bits === 64 ? result : Number(result);
    return overflow(call, type, condition);
  };
}

const totalling = (sums: Sums, finish: Accumulator['finish']): Accumulator => ({
  grow: (count) => sums.grow(count),
  add: (groups, [vector]) => sums.add(groups, vector),
  combine: (target, source) => sums.combine(target, source),
  finish,
  clear: () => sums.clear(),
  partial: {
    states: (start, end) => sums.states(start, end),
    absorb: (groups, states) => sums.absorb(groups, states),
  },
});

function summing(call: TypedCall): Accumulator {
  const { type, settings, name } = call;
  if (isFloating(type)) {
    const doubles = new DoubleSums();
    return totalling(doubles, (start, end) => doubles.states(start, end));
  }
  const sums = new ExactSums();
  const wraps = type.kind === 'bigint' && !settings.ansi && name === 'sum';
  const fit = wraps ? (total: bigint) => BigInt.asIntN(64, total) : fitter(call, type);
  const totalOf = (group: number): Value => (sums.hasValue(group) ? fit(sums.exactTotal(group)) : null);
  const [stride, limit] = [significantWords(type), type.kind === 'decimal' ? 10 ** type.precision : Infinity];
  return totalling(sums, (start, end) => {
    const wholes = stride > 1 && sums.wholes(start, end, stride, limit);
    return wholes
      ? fixedVector(wholes, sums.validity(start, end), 4 * stride)
      : vectorOf(type, resultsOf(start, end, totalOf));
  });
}

function doubleAverages(sums: Sums, counts: Counts, start: number, end: number): Vector {
  const results = allocate(Float64Array, end - start);
  for (let group = start; group < end; group++) results[group - start] = sums.total(group) / counts.total(group);
  return fixedVector(results, sums.validity(start, end));
}

/** Straight from doubles, unless one of them is too large for that. */
function quickAverages(
  { types, type }: TypedCall,
  sums: ExactSums,
  counts: Counts,
  start: number,
  end: number,
): Vector | undefined {
  const [input] = types;
  if (type.kind !== 'decimal' || input.kind !== 'decimal') return undefined;
  const [stride, limit, unit] = [strideOf(type), unitOf(type.precision).near, unitOf(type.scale - input.scale).near];
  const mostTotal = unitOf((sumType(input) as DecimalType).precision).near;
  const results = allocate(BigInt64Array, ((end - start) * stride) / 2);
  const words = wordsOf(results);
  for (let group = start, at = 0; group < end; group++, at += stride) {
    const total = sums.safeTotal(group);
    if (!(Math.abs(total) < mostTotal && Number.isSafeInteger(total * unit))) return undefined;
    const digits = quotientOf(total * unit, Math.max(counts.total(group), 1), 'halfUp');
    if (Math.abs(digits) >= limit) return undefined;
    putDigits(words, at, stride, digits | 0, digits);
  }
  return fixedVector(results, sums.validity(start, end), 4 * stride);
}

function exactAverages(call: TypedCall, sums: ExactSums, counts: Counts, start: number, end: number): Vector {
  const [input] = call.types;
  const { type } = call;
  const shift = type.kind === 'decimal' ? powerOfTen(type.scale - (input as DecimalType).scale) : 1n;
  const fitTotal = fitter(call, sumType(input));
  const fit = fitter(call, type, 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION');
  function averageOf(group: number): Value {
    const [total, count] = [sums.exactTotal(group), BigInt(counts.total(group))];
    if (count === 0n || fitTotal(total) === null) return null;
    return fit(divideRounded(total * shift, count));
  }
  return vectorOf(type, resultsOf(start, end, averageOf));
}

function averaging(call: TypedCall): Accumulator {
  const [sums, counts] = [isFloating(call.types[0]) ? new DoubleSums() : new ExactSums(), new Counts()];
  return {
    grow(count: number): void {
      sums.grow(count);
      counts.grow(count);
    },
    add(groups: Int32Array, [vector]: readonly Vector[]): void {
      const values = flat(vector);
      sums.add(groups, values);
      counts.add(groups, values.valid);
    },
    combine(target: number, source: number): void {
      sums.combine(target, source);
      counts.combine(target, source);
    },
    finish(start: number, end: number): Vector {
      if (sums instanceof DoubleSums || isFloating(call.type)) return doubleAverages(sums, counts, start, end);
      return quickAverages(call, sums, counts, start, end) ?? exactAverages(call, sums, counts, start, end);
    },
    clear(): void {
      sums.clear();
      counts.clear();
    },
    partial: {
      states: (start, end) => structVector(end - start, [sums.states(start, end), counts.states(start, end)]),
      absorb(groups: Int32Array, states: Vector): void {
        const [totals, tallies] = flat<StructVector>(states).children;
        sums.absorb(groups, totals);
        counts.absorb(groups, tallies);
      },
    },
  };
}

const SUM = {
  parameters: ['any'],
  coerce: (call) => [addendType(call)],
  returns: ({ types }) => sumType(types[0]),
  accumulator: summing,
} satisfies Omit<AggregateDefinition, 'name'>;

const AVERAGE = { ...SUM, returns: ({ types }: Call) => averageType(types[0]), accumulator: averaging };

defineAggregate({ ...SUM, name: 'sum' });
/**
 * The total of the values that are not null. Integers add up to a bigint, and an overflow is an error.
 * @example spark.range(4).select(sum('id')) // [[6]]
 */
export const sum = <Col extends ColumnOrName>(col: Col): ColumnFrom<'sum', Col> => invoke('sum', col);

/**
 * The total of the different values.
 * @example spark.range(5).select(sum_distinct(col('id').mod(3))) // [[3]]
 */
export const sum_distinct = <Col extends ColumnOrName>(col: Col): ColumnFrom<'sum', Col> => invokeDistinct('sum', col);

defineAggregate({ ...SUM, name: 'try_sum' });
/**
 * Like {@link sum}, but an overflow gives null.
 * @example spark.range(2).select(try_sum(lit(9223372036854775807n))) // [[null]]
 */
export const try_sum = <Col extends ColumnOrName>(col: Col): ColumnFrom<'sum', Col> => invoke('try_sum', col);

defineAggregate({ ...AVERAGE, name: 'avg', aliases: ['mean'] });
/**
 * The mean of the values that are not null. Decimals and intervals keep their kind; other numbers give a double.
 * @example spark.range(4).select(avg('id')) // [[1.5]]
 */
export const avg = <Col extends ColumnOrName>(col: Col): ColumnFrom<'mean', Col> => invoke('avg', col);

/**
 * Another name for {@link avg}.
 * @example spark.range(4).select(mean('id')) // [[1.5]]
 */
export const mean = <Col extends ColumnOrName>(col: Col): ColumnFrom<'mean', Col> => avg(col);

defineAggregate({ ...AVERAGE, name: 'try_avg' });
/**
 * Like {@link avg}, but an overflow gives null.
 * @example spark.range(2).select(try_avg(expr("INTERVAL '2147483647' MONTH"))) // [[null]]
 */
export const try_avg = <Col extends ColumnOrName>(col: Col): ColumnFrom<'mean', Col> => invoke('try_avg', col);

/** The mean of one of two arguments, over the rows where the other is not null. */
const pairedAverage = (index: 0 | 1): Omit<AggregateDefinition, 'name'> => ({
  parameters: ['numeric', 'numeric'],
  returns: ({ types }) => averageType(types[index]),
  accumulator(call: TypedCall): Accumulator {
    const average = averaging({ ...call, types: [call.types[index]] });
    return {
      ...average,
      add: (groups, args) => average.add(groups, [maskNulls(args[index], validityOf(args[1 - index]))]),
    };
  },
});

defineAggregate({ ...pairedAverage(1), name: 'regr_avgx' });
/**
 * The mean of `x` over the rows where neither `y` nor `x` is null.
 * @example spark.range(3).select(regr_avgx(nullif('id', lit(0)), 'id')) // [[1.5]]
 */
export const regr_avgx = (y: ColumnOrName, x: ColumnOrName): Column<number | null> => invoke('regr_avgx', y, x);

defineAggregate({ ...pairedAverage(0), name: 'regr_avgy' });
/**
 * The mean of `y` over the rows where neither `y` nor `x` is null.
 * @example spark.range(3).select(regr_avgy('id', nullif('id', lit(0)))) // [[1.5]]
 */
export const regr_avgy = (y: ColumnOrName, x: ColumnOrName): Column<number | null> => invoke('regr_avgy', y, x);
