import type { ColumnOrName, Operand } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { constant, FALSE } from '../../plan/bound.js';
import { type DataType, INT, VOID } from '../../types/data-type.js';
import { implicitType } from '../../types/parameters.js';
import { allocateToFill } from '../../vector/allocate.js';
import { concat } from '../../vector/concat.js';
import { take } from '../../vector/gather.js';
import { validityOf } from '../../vector/nulls.js';
import { selectionOf, type Vector } from '../../vector/vector.js';
import { skipsNulls } from '../aggregate/ignore-nulls.js';
import { showing } from '../aggregate/labels.js';
import { firstType, requireConstant, unexpectedType } from '../../expressions/checks.js';
import type { Call, Reach, WindowFunctionDefinition, WindowLayout } from '../../expressions/definition.js';
import { defineWindow } from '../../expressions/registry.js';
import { requirePositive } from './checks.js';
import { stepperOver } from './stepper.js';
import type { ColumnFrom } from '../../column/static-column.js';

function shifted(
  layout: WindowLayout,
  [values, fallback]: readonly Vector[],
  offset: number,
  ignoreNulls: boolean,
): Vector {
  if (offset === 0) return values;
  const { length, partitionStart, partitionEnd } = layout;
  const step = stepperOver(ignoreNulls ? validityOf(values) : null);
  const hasFallback = fallback.kind !== 'constant' || fallback.base.valid?.[0] !== 0;
  const rows = allocateToFill(Int32Array, length);
  for (let i = 0; i < length; i++) {
    const row = offset > 0 ? step(i + 1, offset - 1) : step(i, offset);
    if (row >= partitionStart[i] && row < partitionEnd[i]) rows[i] = row;
    else rows[i] = hasFallback ? length + i : -1;
  }
  return take(hasFallback ? concat([values, fallback]) : values, selectionOf(rows, !hasFallback));
}

function reachOf(values: Vector, offset: number, ignoreNulls: boolean): Reach {
  const step = stepperOver(ignoreNulls ? validityOf(values) : null);
  return (row) => {
    const source = offset > 0 ? step(row + 1, offset - 1) : step(row, offset);
    if (offset > 0) return [row, source < 0 ? Infinity : source + 1];
    // Later rows may yet read the first that counts.
    const start = source < 0 ? step(0, 0) : source;
    return [start < 0 ? row : start, row + 1];
  };
}

function shifting(name: string, direction: 1 | -1): WindowFunctionDefinition {
  const offsetOf = (call: Call): number => direction * Number(requireConstant(call, 1));
  return {
    name,
    parameters: ['any', INT, 'any', 'any'],
    defaults: [constant(1, INT), constant(null, VOID), FALSE],
    ignoreNulls: true,
    coerce(call: Call): (DataType | undefined)[] {
      const [type, , fallback] = call.types;
      if (!implicitType(fallback, type)) throw unexpectedType(call, 2, type);
      return [undefined, undefined, type];
    },
    check(call: Call): void {
      offsetOf(call);
      skipsNulls(call, 3);
    },
    label: showing(3),
    returns: firstType,
    nullable: ({ args }) => args[0].nullable || args[2].nullable,
    frame(call: Call): string {
      const edge = `${direction > 0 ? call.args[1].label : offsetOf(call)} FOLLOWING`;
      return `ROWS BETWEEN ${edge} AND ${edge}`;
    },
    compute:
      (call) =>
      (layout, [values, , fallback]) =>
        shifted(layout, [values, fallback], offsetOf(call), skipsNulls(call, 3)),
    reach: (call, [values]) => reachOf(values, offsetOf(call), skipsNulls(call, 3)),
  };
}

defineWindow(shifting('lag', -1));
/**
 * The value `offset` rows earlier in the window partition, or `default` where there is no such row.
 * @example spark.range(3).select(lag('id', 1, -1).over(Window.orderBy('id'))) // [[-1], [0], [1]]
 */
export const lag = <Col extends ColumnOrName>(col: Col, offset = 1, default_?: Operand): ColumnFrom<'oneOf', Col> =>
  invoke('lag', col, offset, text(default_ ?? undefined));

defineWindow(shifting('lead', 1));
/**
 * The value `offset` rows later in the window partition, or `default` where there is no such row.
 * @example spark.range(3).select(lead('id').over(Window.orderBy('id'))) // [[1], [2], [null]]
 */
export const lead = <Col extends ColumnOrName>(col: Col, offset = 1, default_?: Operand): ColumnFrom<'oneOf', Col> =>
  invoke('lead', col, offset, text(default_ ?? undefined));

function nthInFrame(
  { length, frameStart, frameEnd }: WindowLayout,
  values: Vector,
  n: number,
  ignoreNulls: boolean,
): Vector {
  const step = stepperOver(ignoreNulls ? validityOf(values) : null);
  const rows = allocateToFill(Int32Array, length);
  for (let i = 0; i < length; i++) {
    const row = frameStart[i] < frameEnd[i] ? step(frameStart[i], n - 1) : -1;
    rows[i] = row < frameEnd[i] ? row : -1;
  }
  return take(values, selectionOf(rows, true));
}

defineWindow({
  name: 'nth_value',
  parameters: ['any', INT, 'any'],
  required: 2,
  ignoreNulls: true,
  check(call: Call): void {
    requirePositive(call, 1);
    skipsNulls(call, 2);
  },
  label: (labels, call) => showing(2)(labels, call) + (skipsNulls(call, 2) ? ' ignore nulls' : ''),
  returns: firstType,
  compute:
    (call) =>
    (layout, [values]) =>
      nthInFrame(layout, values, call.constant(1) as number, skipsNulls(call, 2)),
});
/**
 * The value in row `offset` of the window frame, from one. With `ignoreNulls`, rows with a null are not counted.
 * @example spark.range(3).select(nth_value('id', 2).over(Window.orderBy('id'))) // [[null], [1], [1]]
 */
export const nth_value = <Col extends ColumnOrName>(
  col: Col,
  offset: number,
  ignoreNulls = false,
): ColumnFrom<'oneOf', Col> => invoke('nth_value', col, offset, ignoreNulls);
