import { Operator } from '../../kernels/assembly/vectors/operators/layout.js';
import type { Settings } from '../../settings/settings.js';
import { decimalType, type DecimalType, isNarrowDecimal, MAX_PRECISION } from '../../types/data-type.js';
import { divideRounded, powerOfTen, rescale } from '../../values/decimal.js';
import { decimalKernel, strideOf } from '../../vector/decimal-words.js';
import type { Settler } from '../../vector/operands.js';
import { type DecimalLoop, productLoop, sumLoop } from './decimal-loops.js';

/** How one operator treats decimals, which keep their own precision and scale on each side. */
export interface DecimalRule {
  readonly type: (a: DecimalType, b: DecimalType, mayLoseDigits: boolean) => DecimalType;
  /** The digits of the result, which may overflow its type. */
  readonly exact: (a: DecimalType, b: DecimalType, result: DecimalType) => (x: bigint, y: bigint) => bigint;
  readonly loop?: DecimalLoop;
  readonly kernel?: (a: DecimalType, b: DecimalType, result: DecimalType) => Settler;
}

export const allowsPrecisionLoss = ({ all }: Settings): boolean =>
  all['spark.sql.decimalOperations.allowPrecisionLoss']?.toLowerCase() !== 'false';

const LEAST_SCALE = 6;

/** Past 38 digits the fraction shrinks to keep the whole part, but not below six digits. */
function fitted(whole: number, scale: number, mayLoseDigits: boolean): DecimalType {
  if (whole + scale <= MAX_PRECISION) return decimalType(whole + scale, scale);
  const kept = mayLoseDigits ? Math.max(MAX_PRECISION - whole, Math.min(scale, LEAST_SCALE)) : scale;
  return decimalType(MAX_PRECISION, Math.min(kept, MAX_PRECISION));
}

const wholeDigits = ({ precision, scale }: DecimalType): number => precision - scale;

/** Applies `operate` to the digits of two decimals, once they are at one scale. */
export function atOneScale(a: DecimalType, b: DecimalType, operate: (x: bigint, y: bigint) => bigint) {
  const scale = Math.max(a.scale, b.scale);
  const [left, right] = [powerOfTen(scale - a.scale), powerOfTen(scale - b.scale)];
  return (x: bigint, y: bigint): bigint => operate(x * left, y * right);
}

const aligned =
  (operate: (x: bigint, y: bigint) => bigint): DecimalRule['exact'] =>
  (a, b, result) => {
    const apply = atOneScale(a, b, operate);
    return (x, y) => rescale(apply(x, y), Math.max(a.scale, b.scale), result.scale);
  };

/** `shift` is how many more zeros the left operand is given than the right. */
const kernelOf =
  (operator: Operator, shift: (a: DecimalType, b: DecimalType, result: DecimalType) => number): DecimalRule['kernel'] =>
  (a, b, result) => {
    const zeros = shift(a, b, result);
    const scale = operator === Operator.multiply ? a.scale + b.scale : Math.max(a.scale, b.scale);
    const dropped = operator === Operator.divide ? 0 : scale - result.scale;
    const widths = [4 * strideOf(a), 4 * strideOf(b), 4 * strideOf(result)] as const;
    // Like the loops, it takes a sum or a product that loses no digit on trust, as far as its width goes.
    const isTrusted = operator <= Operator.multiply && dropped === 0;
    const precision = !isTrusted ? result.precision : isNarrowDecimal(result) ? 18 : MAX_PRECISION;
    return decimalKernel(operator, widths, [Math.max(zeros, 0), Math.max(-zeros, 0), dropped, precision]);
  };

const alignedKernel = (operator: Operator): DecimalRule['kernel'] => kernelOf(operator, (a, b) => b.scale - a.scale);

const quotientShift = (a: DecimalType, b: DecimalType, result: DecimalType): number => result.scale + b.scale - a.scale;

const sumType: DecimalRule['type'] = (a, b, mayLoseDigits) =>
  fitted(Math.max(wholeDigits(a), wholeDigits(b)) + 1, Math.max(a.scale, b.scale), mayLoseDigits);

export const DECIMAL_SUM: DecimalRule = {
  type: sumType,
  exact: aligned((x, y) => x + y),
  loop: sumLoop(1),
  kernel: alignedKernel(Operator.add),
};
export const DECIMAL_DIFFERENCE: DecimalRule = {
  type: sumType,
  exact: aligned((x, y) => x - y),
  loop: sumLoop(-1),
  kernel: alignedKernel(Operator.subtract),
};

export const DECIMAL_PRODUCT: DecimalRule = {
  type: (a, b, mayLoseDigits) => fitted(wholeDigits(a) + wholeDigits(b) + 1, a.scale + b.scale, mayLoseDigits),
  exact: (a, b, result) => (x, y) => rescale(x * y, a.scale + b.scale, result.scale),
  loop: productLoop,
  kernel: kernelOf(Operator.multiply, () => 0),
};

export const DECIMAL_QUOTIENT: DecimalRule = {
  type(a, b, mayLoseDigits) {
    const whole = wholeDigits(a) + b.scale;
    const scale = Math.max(LEAST_SCALE, a.scale + b.precision + 1);
    if (mayLoseDigits) return fitted(whole, scale, true);
    const kept = Math.min(scale, MAX_PRECISION);
    const excess = Math.min(whole, MAX_PRECISION) + kept - MAX_PRECISION;
    return excess > 0 ? decimalType(MAX_PRECISION, kept - (excess >> 1) - 1) : fitted(whole, kept, false);
  },
  exact(a, b, result) {
    const shift = quotientShift(a, b, result);
    const [up, down] = [powerOfTen(Math.max(shift, 0)), powerOfTen(Math.max(-shift, 0))];
    return (x, y) => divideRounded(x * up, y * down);
  },
  kernel: kernelOf(Operator.divide, quotientShift),
};

export const decimalRemainder = (operate: (x: bigint, y: bigint) => bigint, operator?: Operator): DecimalRule => ({
  type: (a, b, mayLoseDigits) =>
    fitted(Math.min(wholeDigits(a), wholeDigits(b)), Math.max(a.scale, b.scale), mayLoseDigits),
  exact: aligned(operate),
  kernel: operator === undefined ? undefined : alignedKernel(operator),
});
