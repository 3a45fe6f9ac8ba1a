import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { BIGINT, DOUBLE, INT } from '../../types/data-type.js';
import { defineScalar } from '../../expressions/registry.js';
import { capitalized, defineBinary, defineConstant, defineUnary } from './real.js';

defineUnary('sqrt', Math.sqrt);
/**
 * The square root.
 * @example sqrt(lit(9)) // 3
 */
export const sqrt = (col: ColumnOrName): Column<number | null> => invoke('sqrt', col);

defineUnary('cbrt', Math.cbrt);
/**
 * The cube root.
 * @example cbrt(lit(-27)) // -3
 */
export const cbrt = (col: ColumnOrName): Column<number | null> => invoke('cbrt', col);

defineUnary('exp', Math.exp);
/**
 * e raised to the value.
 * @example exp(lit(0)) // 1
 */
export const exp = (col: ColumnOrName): Column<number | null> => invoke('exp', col);

defineUnary('expm1', Math.expm1);
/**
 * `exp(x) - 1`, precise near zero.
 * @example expm1(lit(0)) // 0
 */
export const expm1 = (col: ColumnOrName): Column<number | null> => invoke('expm1', col);

defineBinary(
  {
    name: 'pow',
    aliases: ['power'],
    label: (labels, { name }) => `${name === 'pow' ? name : 'POWER'}(${labels.join(', ')})`,
  },
  Math.pow,
);
/**
 * `col1` raised to `col2`.
 * @example pow(2, 10) // 1024
 */
export const pow = (col1: ColumnOrName | number, col2: ColumnOrName | number): Column<number | null> =>
  invoke('power', col1, col2);
/**
 * The same as {@link pow}.
 * @example power(9, 0.5) // 3
 */
export const power = (col1: ColumnOrName | number, col2: ColumnOrName | number): Column<number | null> =>
  invoke('power', col1, col2);

defineConstant('e', Math.E);
/**
 * Euler's number.
 * @example e() // 2.718281828459045
 */
export const e = (): Column<number> => invoke('e');

defineUnary('ln', Math.log, { nullUpTo: 0, label: undefined });
/**
 * The natural logarithm, or null for zero and below.
 * @example ln(lit(1)) // 0
 */
export const ln = (col: ColumnOrName): Column<number | null> => invoke('ln', col);

defineUnary('log10', Math.log10, { nullUpTo: 0 });
/**
 * The logarithm to base 10, or null for zero and below.
 * @example log10(lit(1000)) // 3
 */
export const log10 = (col: ColumnOrName): Column<number | null> => invoke('log10', col);

defineUnary('log2', (x) => Math.log(x) / Math.LN2, { nullUpTo: 0 });
/**
 * The logarithm to base 2, or null for zero and below.
 * @example log2(lit(8)) // 3
 */
export const log2 = (col: ColumnOrName): Column<number | null> => invoke('log2', col);

defineUnary('log1p', Math.log1p, { nullUpTo: -1 });
/**
 * `ln(1 + x)`, precise near zero.
 * @example log1p(lit(-1)) // null
 */
export const log1p = (col: ColumnOrName): Column<number | null> => invoke('log1p', col);

defineScalar({
  name: 'log',
  parameters: [DOUBLE, DOUBLE],
  required: 1,
  label: (labels, call) => capitalized(labels.length === 1 ? ['E()', ...labels] : labels, call),
  returns: DOUBLE,
  nullable: true,
  value(first: number, second?: number) {
    const [base, value] = second === undefined ? [Math.E, first] : [first, second];
    return base <= 0 || value <= 0 ? null : Math.log(value) / Math.log(base);
  },
});
/**
 * The logarithm of `arg2` to the base `arg1`, or with one argument the natural logarithm.
 * @example log(10, lit(100)) // 2
 */
export const log = (arg1: ColumnOrName | number, arg2?: ColumnOrName): Column<number | null> =>
  arg2 === undefined ? invoke('ln', arg1) : invoke('log', arg1, arg2);

const factorialOf = (n: number): bigint => (n === 0 ? 1n : BigInt(n) * factorialOf(n - 1));

defineScalar({
  name: 'factorial',
  parameters: [INT],
  returns: BIGINT,
  nullable: true,
  value: (n: number) => (n < 0 || n > 20 ? null : factorialOf(n)),
});
/**
 * `n!` for 0 to 20, and null for any other number.
 * @example factorial(lit(5)) // 120
 */
export const factorial = (col: ColumnOrName): Column<number | bigint | null> => invoke('factorial', col);
