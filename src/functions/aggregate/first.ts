import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { fieldOf } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { structVector } from '../../vector/vector.js';
import { firstType } from '../../expressions/checks.js';
import type { Accumulator, AggregateDefinition, TypedCall } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { skipsNulls } from './ignore-nulls.js';
import { callLabel } from './labels.js';
import { KeptRows } from './state/kept-rows.js';
import { validityWhere } from './state/results.js';
import type { ColumnFrom } from '../../column/static-column.js';

function picking(call: TypedCall, which: 'first' | 'last'): Accumulator {
  const kept = new KeptRows(call.type);
  const ignoreNulls = skipsNulls(call, 1);
  const keep = (which === 'first' ? kept.keepFirst : kept.keepLast).bind(kept);
  return {
    grow: (count) => kept.grow(count),
    add: (groups, [vector]) => keep(groups, vector, ignoreNulls ? validityOf(vector) : null),
    combine(target: number, source: number): void {
      if (which === 'first' ? !kept.has(target) : kept.has(source)) kept.copy(target, source);
    },
    finish: (start, end) => kept.finish(start, end),
    partial: {
      // A group without a row is a null struct, since the row itself may be a null.
      states: (start, end) =>
        structVector(
          end - start,
          [kept.finish(start, end)],
          validityWhere(start, end, (group) => kept.has(group)),
        ),
      absorb: (groups, states) => keep(groups, fieldOf(states, 0), validityOf(states)),
      dependsOnOrder: true,
    },
    get bytes(): number {
      return kept.bytes;
    },
  };
}

const FIRST = {
  parameters: ['any', 'any'],
  required: 1,
  ignoreNulls: true,
  check: (call) => void skipsNulls(call, 1),
  // Spark forgets the longer spelling once a call says what to do with nulls.
  label: ([value], call) =>
    callLabel(
      call.modifiers.ignoreNulls === undefined ? call.name : call.name.replace(/(?<=st)_value/, ''),
      [value],
      call,
    ),
  returns: firstType,
  accumulator: (call) => picking(call, 'first'),
} satisfies Omit<AggregateDefinition, 'name'>;

defineAggregate({ ...FIRST, name: 'first', aliases: ['first_value'] });
/**
 * The value in the first row or, with `ignorenulls`, the first that is not null.
 * @example spark.range(3).select(first(nullif('id', lit(0)), true)) // [[1]]
 */
export const first = <Col extends ColumnOrName>(col: Col, ignorenulls = false): ColumnFrom<'oneOf', Col> =>
  invoke('first', col, ignorenulls);

/**
 * Another name for {@link first}.
 * @example spark.range(3).select(first_value('id')) // [[0]]
 */
export const first_value = <Col extends ColumnOrName>(
  col: Col,
  ignoreNulls?: boolean | Column,
): ColumnFrom<'oneOf', Col> => invoke('first_value', col, ignoreNulls);

defineAggregate({ ...FIRST, name: 'any_value' });
/**
 * The value in some row of the group or, with `ignoreNulls`, some value that is not null.
 * @example spark.range(2).select(any_value(nullif('id', lit(0)), true)) // [[1]]
 */
export const any_value = <Col extends ColumnOrName>(
  col: Col,
  ignoreNulls?: boolean | Column,
): ColumnFrom<'oneOf', Col> => invoke('any_value', col, ignoreNulls);

defineAggregate({ ...FIRST, name: 'last', aliases: ['last_value'], accumulator: (call) => picking(call, 'last') });
/**
 * The value in the last row or, with `ignorenulls`, the last that is not null.
 * @example spark.range(3).select(last(nullif('id', lit(2)), true)) // [[1]]
 */
export const last = <Col extends ColumnOrName>(col: Col, ignorenulls = false): ColumnFrom<'oneOf', Col> =>
  invoke('last', col, ignorenulls);

/**
 * Another name for {@link last}.
 * @example spark.range(3).select(last_value('id')) // [[2]]
 */
export const last_value = <Col extends ColumnOrName>(
  col: Col,
  ignoreNulls?: boolean | Column,
): ColumnFrom<'oneOf', Col> => invoke('last_value', col, ignoreNulls);
