import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, invokeDistinct, text } from '../../column/invoke.js';
import { type Bound, constant } from '../../plan/bound.js';
import { keyOf } from '../../plan/bound-tree.js';
import { BINARY, STRING, VOID } from '../../types/data-type.js';
import { encodeExactly } from '../../values/exact-text.js';
import { allocate, checkedSize } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { validityOf } from '../../vector/nulls.js';
import { sortRows } from '../../vector/sort.js';
import { bytesVector, type BytesVector, type Vector } from '../../vector/vector.js';
import { firstType, mismatch, requireConstant, requireOrderable } from '../../expressions/checks.js';
import type { Accumulator, Call, TypedCall } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { callLabel } from './labels.js';
import { GroupedRows, perColumn } from './state/grouped-rows.js';
import { resultsOf, validityWhere } from './state/results.js';
import { keyCount, withinGroupError, withinGroupLabel } from './within-group.js';

/** The value and the delimiter come first, then the keys of WITHIN GROUP. */
const FIRST_KEY = 2;

function joinEach(strings: BytesVector, lists: readonly Int32Array[], delimiter: Uint8Array): BytesVector {
  const sizeOf = (row: number): number => strings.offsets[row + 1] - strings.offsets[row];
  const offsets = allocate(Int32Array, lists.length + 1);
  lists.forEach((rows, i) => {
    const size = rows.reduce((total, row) => total + sizeOf(row), Math.max(rows.length - 1, 0) * delimiter.length);
    offsets[i + 1] = checkedSize(offsets[i] + size);
  });
  const data = allocate(Uint8Array, offsets[lists.length]);
  let at = 0;
  for (const rows of lists) {
    for (let i = 0; i < rows.length; i++) {
      if (i > 0) for (let byte = 0; byte < delimiter.length; byte++) data[at++] = delimiter[byte];
      for (let byte = strings.offsets[rows[i]]; byte < strings.offsets[rows[i] + 1]; byte++)
        data[at++] = strings.data[byte];
    }
  }
  return bytesVector(
    offsets,
    data,
    validityWhere(0, lists.length, (i) => lists[i].length > 0),
  );
}

/** Puts a group's rows in the order of WITHIN GROUP. All the rows are sorted once, and groups go by their places. */
function sorterOf({ types, modifiers: { order = [] } }: Call, rows: GroupedRows): (members: Int32Array) => Int32Array {
  if (order.length === 0) return (members) => members;
  const sorted = perColumn(rows, 0, ({ length }) => {
    const keys = order.map((direction, i) => ({
      ...direction,
      vector: rows.column(FIRST_KEY + i),
      type: types[FIRST_KEY + i],
    }));
    const rowAt = sortRows(keys, length);
    const placeOf = allocate(Int32Array, length);
    for (let place = 0; place < length; place++) placeOf[rowAt[place]] = place;
    return { rowAt, placeOf };
  });
  return (members) => {
    const { rowAt, placeOf } = sorted();
    return members
      .map((row) => placeOf[row])
      .sort()
      .map((place) => rowAt[place]);
  };
}

function joining(call: TypedCall): Accumulator {
  const rows = new GroupedRows(call.types);
  const given = (call.constant(1) ?? '') as string | Uint8Array;
  const delimiter = typeof given === 'string' ? encodeExactly(given) : given;
  const inOrder = sorterOf(call, rows);
  const strings = perColumn(rows, 0, (column) => flat<BytesVector>(column));
  const finish = (start: number, end: number): Vector =>
    joinEach(
      strings(),
      resultsOf(start, end, (group) => inOrder(rows.rowsOf(group))),
      delimiter,
    );
  return rows.accumulator(([values]) => validityOf(values), finish);
}

/** Whether `key` is the value, or what the value was before it was cast to text. */
const isOwnKey = (value: Bound, key: Bound): boolean =>
  keyOf(value) === keyOf(key) ||
  (value.kind === 'call' && value.function === 'cast' && keyOf(value.args[0]) === keyOf(key));

function checkListagg(call: Call): void {
  const { args, types } = call;
  if (requireConstant(call, 1) !== null && types[0].kind !== types[1].kind) {
    throw mismatch(call, 'DATA_DIFF_TYPES', 'the values and the delimiter must both be strings or both be binary');
  }
  for (const type of types.slice(FIRST_KEY)) requireOrderable(call, type);
  if (call.modifiers.distinct && !args.slice(FIRST_KEY).every((key) => isOwnKey(args[0], key))) {
    throw withinGroupError(call, 'MISMATCH_WITH_DISTINCT_INPUT', 'with DISTINCT can only be ordered by its own values');
  }
}

function listaggLabel(labels: readonly string[], call: Call): string {
  // Spark forgets the alias once a call has an order.
  const head = callLabel(keyCount(call) > 0 ? 'listagg' : call.name, labels.slice(0, FIRST_KEY), call);
  const keys = (call.modifiers.order ?? []).map(
    ({ descending, nullsFirst }, i) =>
      `${labels[FIRST_KEY + i]} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`,
  );
  return keyCount(call) > 0 ? withinGroupLabel(head, keys.join(', ')) : head;
}

defineAggregate({
  name: 'listagg',
  aliases: ['string_agg'],
  parameters: [
    [STRING, BINARY],
    [STRING, BINARY],
  ],
  defaults: [constant(null, VOID)],
  withinGroup: 'optional',
  check: checkListagg,
  label: listaggLabel,
  returns: firstType,
  accumulator: joining,
});

/** What goes between two values. A string is the text itself, not a column's name. */
type Delimiter = Column | string | Uint8Array;

/**
 * The values that are not null, joined into one string (or binary) with `delimiter` between them.
 * @example spark.range(3).select(listagg('id', ', ')) // [['0, 1, 2']]
 */
export const listagg = (col: ColumnOrName, delimiter?: Delimiter): Column => invoke('listagg', col, text(delimiter));

/**
 * Like {@link listagg}, with each value once.
 * @example spark.range(3).select(listagg_distinct(lit('a'), ', ')) // [['a']]
 */
export const listagg_distinct = (col: ColumnOrName, delimiter?: Delimiter): Column =>
  invokeDistinct('listagg', col, text(delimiter));

/**
 * Another name for {@link listagg}.
 * @example spark.range(3).select(string_agg('id')) // [['012']]
 */
export const string_agg = (col: ColumnOrName, delimiter?: Delimiter): Column =>
  invoke('string_agg', col, text(delimiter));

/**
 * Another name for {@link listagg_distinct}.
 * @example spark.range(3).select(string_agg_distinct(lit('a'))) // [['a']]
 */
export const string_agg_distinct = (col: ColumnOrName, delimiter?: Delimiter): Column =>
  invokeDistinct('string_agg', col, text(delimiter));
