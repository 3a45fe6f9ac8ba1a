import type { ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { arrayType, containsType, INT } from '../../types/data-type.js';
import { flat, gatherInts, take } from '../../vector/gather.js';
import { firstRowsOf, KeyTable } from '../../vector/keys/key-table.js';
import { elementsOf, parentsOf } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { fixedVector, type ListVector, selectionOf, type Validity, type Vector } from '../../vector/vector.js';
import { mismatch } from '../../expressions/checks.js';
import type { Accumulator, AggregateDefinition, Call, TypedCall } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { numberValues } from '../collection/search.js';
import { callLabel } from './labels.js';
import { GroupedRows, perColumn } from './state/grouped-rows.js';
import type { ColumnFrom } from '../../column/static-column.js';

/** Nulls are left out unless the call says RESPECT NULLS. */
const keepsNulls = ({ modifiers }: Call): boolean => modifiers.ignoreNulls === false;
const eligibleRows = (call: Call, vector: Vector): Validity => (keepsNulls(call) ? null : validityOf(vector));

function collectingAll(call: TypedCall): Accumulator {
  const rows = new GroupedRows(call.types);
  return rows.accumulator(
    ([vector]) => eligibleRows(call, vector),
    (start, end) => rows.lists(start, end),
  );
}

function collectingDistinct(call: TypedCall): Accumulator {
  const rows = new GroupedRows(call.types);
  const pairs = new KeyTable([INT, call.types[0]]);
  const valueIds = perColumn(rows, 0, (column) => {
    const [ids] = numberValues([column], call.types[0]).ids;
    return { ids, inTarget: new Uint8Array(column.length) };
  });

  function append(target: number, added: Int32Array): void {
    const { ids, inTarget } = valueIds();
    const present = rows.rowsOf(target);
    for (const row of present) inTarget[ids[row]] = 1;
    rows.append(
      target,
      added.filter((row) => inTarget[ids[row]] === 0),
    );
    for (const row of present) inTarget[ids[row]] = 0;
  }

  function add(groups: Int32Array, [vector]: readonly Vector[]): void {
    const known = pairs.size;
    const ids = pairs.encode([fixedVector(groups), vector], groups.length);
    const fresh = selectionOf(firstRowsOf(ids, known, pairs.size));
    const values = take(vector, fresh);
    rows.add(gatherInts(groups, fresh.indices), [values], eligibleRows(call, values));
  }

  return {
    grow: (count) => rows.grow(count),
    add,
    combine(target: number, source: number): void {
      if (rows.rowsOf(target).length === 0) rows.combine(target, source);
      else append(target, rows.rowsOf(source));
    },
    finish: (start, end) => rows.lists(start, end),
    partial: {
      states: (start, end) => rows.lists(start, end),
      absorb(groups: Int32Array, states: Vector): void {
        const sets = flat<ListVector>(states);
        add(gatherInts(groups, parentsOf(sets.offsets).indices), [elementsOf(sets)]);
      },
      dependsOnOrder: true,
    },
    get bytes(): number {
      return rows.bytes + pairs.bytes;
    },
  };
}

const collector = (name: string) =>
  ({
    name,
    parameters: ['any'],
    ignoreNulls: true,
    label: (labels, call) => callLabel(name, labels, call) + (keepsNulls(call) ? ' RESPECT NULLS' : ''),
    returns: (call) => arrayType(call.types[0], keepsNulls(call)),
    nullable: false,
  }) satisfies Partial<AggregateDefinition>;

defineAggregate({ ...collector('collect_list'), aliases: ['array_agg'], accumulator: collectingAll });
/**
 * An array of the values that are not null, in the order in which their rows came.
 * @example spark.range(3).select(collect_list(col('id').mod(2))) // [[[0, 1, 0]]]
 */
export const collect_list = <Col extends ColumnOrName>(col: Col): ColumnFrom<'list', Col> =>
  invoke('collect_list', col);

/**
 * Another name for {@link collect_list}.
 * @example spark.range(3).select(array_agg('id')) // [[[0, 1, 2]]]
 */
export const array_agg = <Col extends ColumnOrName>(col: Col): ColumnFrom<'list', Col> => invoke('array_agg', col);

defineAggregate({
  ...collector('collect_set'),
  check(call: Call): void {
    if (!containsType(call.types[0], ({ kind }) => kind === 'map')) return;
    throw mismatch(call, 'UNSUPPORTED_INPUT_TYPE', 'maps cannot be told apart; collect their map_entries instead');
  },
  accumulator: collectingDistinct,
});
/**
 * An array of the different values that are not null. Do not rely on its order.
 * @example spark.range(3).select(collect_set(col('id').mod(2))) // [[[0, 1]]]
 */
export const collect_set = <Col extends ColumnOrName>(col: Col): ColumnFrom<'list', Col> => invoke('collect_set', col);
