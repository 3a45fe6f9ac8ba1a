import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { type Bound, constant } from '../../plan/bound.js';
import { STRING, VOID } from '../../types/data-type.js';
import { bindCall } from '../../expressions/bind.js';
import type { Call } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';

defineScalar({
  name: 'raise_error',
  parameters: [STRING],
  label: ([message]) => `raise_error(USER_RAISED_EXCEPTION, map(errorMessage, ${message}))`,
  returns: VOID,
  nullable: true,
  acceptsNulls: true,
  value(message: string | null) {
    throw runtimeError('USER_RAISED_EXCEPTION', String(message));
  },
});
/**
 * Fails the query with a message, if any row reaches it.
 * @example when(lit(true), 1).otherwise(raise_error('never reached')) // 1
 */
export const raise_error = (errMsg: Column | string): Column => invoke('raise_error', text(errMsg));

/** Spark's own text stands here because it is part of the column's name. */
const messageOf = ({ args }: Call): Bound => args[1] ?? constant(`'${args[0].label}' is not true!`, STRING);

defineRewrite({
  name: 'assert_true',
  parameters: ['any', 'any'],
  required: 1,
  label: ([condition], call) => `assert_true(${condition}, ${messageOf(call).label})`,
  rewrite(call) {
    const failure = bindCall('raise_error', [messageOf(call)], call.settings);
    return bindCall('if', [call.args[0], constant(null, VOID), failure], call.settings);
  },
});
/**
 * Null where the condition is true. Any other row fails the query.
 * @example assert_true(lit(1).lt(2), 'out of order') // null
 */
export const assert_true = (col: ColumnOrName, errMsg?: Column | string): Column =>
  invoke('assert_true', col, text(errMsg));
