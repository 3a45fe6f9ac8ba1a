import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { arrayType, BOOLEAN, INT } from '../../types/data-type.js';
import { comparatorOf } from '../../values/compare.js';
import type { Value } from '../../values/value.js';
import { allocate } from '../../vector/allocate.js';
import { fieldOf } from '../../vector/nested.js';
import { structVector, type Vector } from '../../vector/vector.js';
import { firstType, mismatch, requireConstant, requireOrderable } from '../../expressions/checks.js';
import type { Accumulator, AggregateDefinition, Call, TypedCall } from '../../expressions/definition.js';
import { liftFold } from '../../expressions/lift.js';
import { defineAggregate } from '../../expressions/registry.js';
import { KeptRows } from './state/kept-rows.js';
import { leadersOf } from './state/leaders.js';
import type { Sign } from './state/leaders-base.js';
import { mergedByResults } from './state/results.js';
import type { ColumnFrom } from '../../column/static-column.js';

const MOST_RANKED = 100_000;

function seeking({ type }: TypedCall, sign: Sign): Accumulator {
  const leaders = leadersOf(type, sign);
  return {
    grow: (count) => leaders.grow(count),
    add: (groups, [vector]) => leaders.challenge(groups, vector),
    combine: (target, source) => void leaders.combine(target, source),
    finish: (start, end) => leaders.finish(start, end),
    clear: leaders.clear?.bind(leaders),
    get bytes(): number {
      return leaders.bytes;
    },
  };
}

const extreme = (sign: Sign): Omit<AggregateDefinition, 'name'> => ({
  parameters: ['any'],
  check: (call) => requireOrderable(call, call.types[0]),
  returns: firstType,
  accumulator: (call) => mergedByResults(seeking(call, sign)),
});

defineAggregate({ ...extreme(-1), name: 'min' });
/**
 * The least value. Nulls are passed over.
 * @example spark.range(2, 5).select(min('id')) // [[2]]
 */
export const min = <Col extends ColumnOrName>(col: Col): ColumnFrom<'oneOf', Col> => invoke('min', col);

defineAggregate({ ...extreme(1), name: 'max' });
/**
 * The greatest value. Nulls are passed over, and NaN is above every number.
 * @example spark.range(2, 5).select(max('id')) // [[4]]
 */
export const max = <Col extends ColumnOrName>(col: Col): ColumnFrom<'oneOf', Col> => invoke('max', col);

defineAggregate({ ...extreme(-1), name: 'bool_and', aliases: ['every'], parameters: [BOOLEAN] });
/**
 * Whether every value that is not null is true.
 * @example spark.range(3).select(bool_and(col('id').gt(0))) // [[false]]
 */
export const bool_and = (col: ColumnOrName): Column<boolean | null> => invoke('bool_and', col);

/**
 * Another name for {@link bool_and}.
 * @example spark.range(3).select(every(col('id').lt(3))) // [[true]]
 */
export const every = (col: ColumnOrName): Column<boolean | null> => invoke('every', col);

defineAggregate({ ...extreme(1), name: 'bool_or', aliases: ['some', 'any'], parameters: [BOOLEAN] });
/**
 * Whether any value is true.
 * @example spark.range(3).select(bool_or(col('id').gt(1))) // [[true]]
 */
export const bool_or = (col: ColumnOrName): Column<boolean | null> => invoke('bool_or', col);

/**
 * Another name for {@link bool_or}.
 * @example spark.range(3).select(some(col('id').gt(2))) // [[false]]
 */
export const some = (col: ColumnOrName): Column<boolean | null> => invoke('some', col);

/** Of rows that tie, the last wins. */
function seekingBy({ types }: TypedCall, sign: Sign): Accumulator {
  const leaders = leadersOf(types[1], sign, true);
  const kept = new KeptRows(types[0]);
  function add(groups: Int32Array, [values, keys]: readonly Vector[]): void {
    const won = allocate(Uint8Array, groups.length);
    leaders.challenge(groups, keys, won);
    kept.keepLast(groups, values, won);
  }
  return {
    grow(count: number): void {
      leaders.grow(count);
      kept.grow(count);
    },
    add,
    combine(target: number, source: number): void {
      if (leaders.combine(target, source)) kept.copy(target, source);
    },
    finish: (start, end) => kept.finish(start, end),
    partial: {
      states: (start, end) => structVector(end - start, [kept.finish(start, end), leaders.finish(start, end)]),
      absorb: (groups, states) => add(groups, [fieldOf(states, 0), fieldOf(states, 1)]),
      dependsOnOrder: true,
    },
    get bytes(): number {
      return leaders.bytes + kept.bytes;
    },
  };
}

type Ranked = readonly [value: Value, key: Value];

function rankingBy(call: TypedCall, sign: Sign): Accumulator {
  const wanted = call.constant(2) as number;
  const compare = comparatorOf(call.types[1]);
  const best = (rows: Ranked[]): Ranked[] => rows.toSorted((a, b) => sign * compare(b[1], a[1])).slice(0, wanted);
  const trimmed = (rows: Ranked[]): Ranked[] => (rows.length > 2 * wanted + 32 ? best(rows) : rows);
  return liftFold<Ranked[]>(call, {
    acceptsNulls: true,
    start: () => [],
    add(rows, value: Value, key: Value) {
      if (key !== null) rows.push([value, key]);
      return trimmed(rows);
    },
    merge: (rows, later) => trimmed(rows.concat(later)),
    finish: (rows) => (rows.length > 0 ? best(rows).map(([value]) => value) : null),
  });
}

const extremeBy = (sign: Sign): Omit<AggregateDefinition, 'name'> => ({
  parameters: ['any', 'any', INT],
  required: 2,
  check(call: Call): void {
    requireOrderable(call, call.types[1]);
    const wanted = call.args.length > 2 ? Number(requireConstant(call, 2)) : 1;
    if (wanted < 1 || wanted > MOST_RANKED) {
      throw mismatch(call, 'VALUE_OUT_OF_RANGE', `the number of values must be from 1 to ${MOST_RANKED}`);
    }
  },
  returns: ({ types }) => (types.length > 2 ? arrayType(types[0]) : types[0]),
  accumulator: (call) => (call.args.length > 2 ? rankingBy(call, sign) : seekingBy(call, sign)),
});

defineAggregate({ ...extremeBy(-1), name: 'min_by' });
/**
 * The value of `col` in the row where `ord` is least or, given `k`, an array of those in the `k` least rows.
 * @example spark.range(4).select(min_by('id', negate('id')), min_by('id', negate('id'), 2)) // [[3, [3, 2]]]
 */
export const min_by = (col: ColumnOrName, ord: ColumnOrName, k?: number): Column => invoke('min_by', col, ord, k);

defineAggregate({ ...extremeBy(1), name: 'max_by' });
/**
 * The value of `col` in the row where `ord` is greatest or, given `k`, an array of those in the `k` greatest rows.
 * @example spark.range(4).select(max_by('id', negate('id')), max_by('id', negate('id'), 2)) // [[0, [0, 1]]]
 */
export const max_by = (col: ColumnOrName, ord: ColumnOrName, k?: number): Column => invoke('max_by', col, ord, k);
