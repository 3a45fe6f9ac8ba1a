import type { Column, ColumnOrName } from '../../column/column.js';
import { type AnyColumn, invoke } from '../../column/invoke.js';
import { BOOLEAN, DOUBLE, FLOAT } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { repeated } from '../../vector/build.js';
import { flat } from '../../vector/gather.js';
import { bothValid, validityOf } from '../../vector/nulls.js';
import { fixedVector } from '../../vector/vector.js';
import { bindCall } from '../../expressions/bind.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { not } from './flags.js';
import { doubleLane } from './lanes.js';

function defineNullTest(name: string, words: string, forNull: boolean): void {
  defineScalar({
    name,
    parameters: ['any'],
    label: ([operand]) => `(${operand} ${words})`,
    returns: BOOLEAN,
    nullable: false,
    vector:
      () =>
      ([operand], length) => {
        const valid = validityOf(operand);
        return valid ? fixedVector(forNull ? not(valid) : valid) : repeated(BOOLEAN, !forNull, length);
      },
  });
}

defineNullTest('isnull', 'IS NULL', true);
/**
 * Whether the value is null.
 * @example isnull(lit(null)) // true
 */
export const isnull = (col: AnyColumn): Column<boolean> => invoke('isnull', col);

defineNullTest('isnotnull', 'IS NOT NULL', false);
/**
 * Whether the value is anything but null.
 * @example isnotnull(lit(1)) // true
 */
export const isnotnull = (col: AnyColumn): Column<boolean> => invoke('isnotnull', col);

defineScalar({
  name: 'isnan',
  parameters: [[DOUBLE, FLOAT]],
  returns: BOOLEAN,
  nullable: false,
  vector:
    () =>
    ([operand], length) => {
      const rows = flat(operand);
      const { values } = doubleLane(rows);
      const out = allocate(Uint8Array, length);
      for (let i = 0; i < length; i++) out[i] = +(values[i] !== values[i]);
      return fixedVector(bothValid(out, rows.valid) as Uint8Array);
    },
});
/**
 * Whether the value is NaN. Null is not.
 * @example isnan(lit(NaN)) // true
 */
export const isnan = (col: ColumnOrName): Column<boolean> => invoke('isnan', col);

defineRewrite({
  name: 'equal_null',
  parameters: ['any', 'any'],
  rewrite: (call) => bindCall('<=>', call.args, call.settings),
});
/**
 * Equality under which two nulls are equal, and a null differs from any value.
 * @example equal_null(lit(null), lit(null)) // true
 */
export const equal_null = (col1: AnyColumn, col2: AnyColumn): Column<boolean> => invoke('equal_null', col1, col2);
