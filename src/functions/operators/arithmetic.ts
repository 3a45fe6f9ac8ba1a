import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { SparkError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import { isNumeric } from '../../types/data-type.js';
import { type Batch, sliceRows } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { concat } from '../../vector/concat.js';
import type { Vector } from '../../vector/vector.js';
import { bindCall } from '../../expressions/bind.js';
import { firstType } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { rowByRow } from '../../expressions/evaluate.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { defineNumeric } from './numeric.js';
import { ADD, DIVIDE, MULTIPLY, type Operation, PMOD, QUOTIENT, REMAINDER, SUBTRACT } from './operations.js';
import { temporalDifference, type TemporalForm, temporalProduct, temporalQuotient, temporalSum } from './temporal.js';

/** Null for each row that fails, found by halving the batch. */
defineScalar({
  name: '__try',
  parameters: ['any'],
  returns: firstType,
  nullable: true,
  lazy({ type }, [operand]) {
    function attempt(batch: Batch): Vector {
      try {
        return operand.run(batch);
      } catch (error) {
        if (!(error instanceof SparkError)) throw error;
        if (batch.length === 1) return nullVector(type, 1);
        const middle = batch.length >> 1;
        return concat([attempt(sliceRows(batch, 0, middle)), attempt(sliceRows(batch, middle, batch.length))]);
      }
    }
    // A second try would draw anew.
    return operand.volatile ? rowByRow(attempt) : attempt;
  },
});

interface Forms {
  readonly aliases?: readonly string[];
  readonly temporal?: TemporalForm;
  /** The function that the symbol stands for before a single operand. */
  readonly unary?: string;
  readonly hasTry?: boolean;
}

function defineOperator(operation: Operation, { aliases, temporal, unary, hasTry }: Forms = {}): void {
  const numeric = defineNumeric(operation);
  function rewrite({ args, settings }: Call): Bound {
    if (unary && args.length === 1) return bindCall(unary, args, settings);
    return temporal?.(args[0], args[1], settings) ?? bindCall(numeric, args, settings);
  }
  function label(labels: readonly string[], call: Call): string {
    if (labels.length === 1) return `(${call.name} ${labels[0]})`;
    return call.name === 'mod' || call.name === 'pmod' ? `${call.name}(${labels.join(', ')})` : rewrite(call).label;
  }
  defineRewrite({
    name: operation.symbol,
    aliases,
    parameters: ['any', 'any'],
    required: unary ? 1 : 2,
    label,
    rewrite,
  });
  if (!hasTry) return;
  const lenient = defineNumeric(operation, true);
  defineRewrite({
    name: operation.lenient as string,
    parameters: ['any', 'any'],
    rewrite: (call) =>
      call.types.every(isNumeric)
        ? bindCall(lenient, call.args, call.settings)
        : bindCall('__try', [rewrite(call)], call.settings),
  });
}

defineOperator(ADD, { temporal: temporalSum, unary: 'positive', hasTry: true });
/**
 * `left + right`, or null where that overflows.
 * @example try_add(lit(2147483647), lit(1)) // null
 */
export const try_add = (left: ColumnOrName, right: ColumnOrName): Column => invoke('try_add', left, right);

defineOperator(SUBTRACT, { temporal: temporalDifference, unary: 'negative', hasTry: true });
/**
 * `left - right`, or null where that overflows.
 * @example try_subtract(lit(5), lit(7)) // -2
 */
export const try_subtract = (left: ColumnOrName, right: ColumnOrName): Column => invoke('try_subtract', left, right);

defineOperator(MULTIPLY, { temporal: temporalProduct, hasTry: true });
/**
 * `left * right`, or null where that overflows.
 * @example try_multiply(lit(65536), lit(65536)) // null
 */
export const try_multiply = (left: ColumnOrName, right: ColumnOrName): Column => invoke('try_multiply', left, right);

defineOperator(DIVIDE, { temporal: temporalQuotient, hasTry: true });
/**
 * `left / right`, or null where the divisor is zero.
 * @example try_divide(lit(1), lit(0)) // null
 */
export const try_divide = (left: ColumnOrName, right: ColumnOrName): Column => invoke('try_divide', left, right);

defineOperator(QUOTIENT);

defineOperator(REMAINDER, { aliases: ['mod'], hasTry: true });
/**
 * `left % right`, or null where the divisor is zero.
 * @example try_mod(lit(7), lit(0)) // null
 */
export const try_mod = (left: ColumnOrName, right: ColumnOrName): Column => invoke('try_mod', left, right);

defineOperator(PMOD);
/**
 * The remainder, which for a positive divisor is never negative.
 * @example pmod(lit(-7), 3) // 2
 */
export const pmod = (dividend: ColumnOrName | number, divisor: ColumnOrName | number): Column =>
  invoke('pmod', dividend, divisor);
