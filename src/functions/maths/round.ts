import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { constant } from '../../plan/bound.js';
import {
  BIGINT,
  type DataType,
  decimalType,
  type DecimalType,
  DOUBLE,
  INT,
  isFloating,
  MAX_PRECISION,
} from '../../types/data-type.js';
import { implicitType } from '../../types/parameters.js';
import { decimalOfNumber, decimalToNumber, fitsPrecision, rescale, type Rounding } from '../../values/decimal.js';
import { allocate } from '../../vector/allocate.js';
import { nullVector } from '../../vector/build.js';
import { digitsAt, putDigits, quotientOf, reachOf, strideOf, unitOf } from '../../vector/decimal-words.js';
import { flat } from '../../vector/gather.js';
import { fixedVector, type FixedVector, wordsOf } from '../../vector/vector.js';
import { requireConstant, unexpectedType } from '../../expressions/checks.js';
import type { Call, Kernel, RowFunction, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { defineScalar } from '../../expressions/registry.js';
import { EXACT, fastKernel, type Loop, putLong } from '../operators/lanes.js';
import { modeOf, narrowing, overflow, saturated } from '../operators/overflow.js';
import { defineUnary } from './real.js';
import type { ColumnFrom } from '../../column/static-column.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { Rounding as Way } from '../../kernels/assembly/routines/layout.js';

/** No double or decimal has a digit this far from the point, so larger scales all round alike. */
const FURTHEST_DIGIT = 400;

/** Rounding up may need one more whole digit. */
function roundedType(type: DataType, digits: number): DataType {
  if (type.kind !== 'decimal') return type;
  const scale = Math.min(type.scale, Math.max(digits, 0));
  const whole = Math.max(type.precision - type.scale, -digits) + 1;
  return decimalType(Math.min(whole + scale, MAX_PRECISION), scale);
}

/** Doubles are rounded as they print, so 1.005 goes up although the nearest double lies just below it. */
function roundDouble(value: number, digits: number, rounding: Rounding): number {
  const exact = decimalOfNumber(value);
  if (!exact) return value;
  const scale = Math.min(exact.scale, digits);
  return decimalToNumber(rescale(exact.unscaled, exact.scale, scale, rounding), scale);
}

/** Settles the rows that are clearly not a tie, where both half modes agree with binary arithmetic. */
function roundDoubles(digits: number): Loop<Float64Array> {
  const unit = 10 ** digits;
  return ({ values, mask }, _, out, hard) => {
    for (let i = 0; i < out.length; i++) {
      const scaled = values[i & mask] * unit;
      const nearest = Math.floor(scaled + 0.5);
      out[i] = nearest / unit;
      if (!(Math.abs(scaled - nearest) < 0.499 && Math.abs(scaled) < 1e12)) hard.push(i);
    }
  };
}

function roundDecimal(from: DecimalType, to: DecimalType, digits: number, rounding: Rounding): RowFunction {
  const scale = Math.min(from.scale, digits);
  return (value: bigint) => {
    const rounded = rescale(rescale(value, from.scale, scale, rounding), scale, to.scale);
    if (fitsPrecision(rounded, to.precision)) return rounded;
    throw overflow(to, 'NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION');
  };
}

/** Settles the rows whose digits a double holds. They cannot overflow, as the result has a spare digit or 38. */
function roundDecimals(from: DecimalType, to: DecimalType, digits: number, rounding: Rounding): Loop<Int32Array> {
  const scale = Math.min(from.scale, digits);
  const [divisor, unit] = [unitOf(from.scale - scale).near, unitOf(to.scale - scale)];
  const strides = [from, to].map(strideOf);
  return ({ values, mask }, _, out, hard) => {
    const [[fromStride, stride], { low, near }] = [strides, unit];
    const [step, reach] = [fromStride & mask, reachOf(stride)];
    for (let at = 0, i = 0; at < out.length; at += stride, i += step) {
      const value = digitsAt(values, i, fromStride);
      const kept = quotientOf(value, divisor, rounding);
      if (Math.abs(value) < EXACT && Math.abs(kept * near) < reach)
        putDigits(out, at, stride, Math.imul(kept, low), kept * near);
      else hard.push(at / stride);
    }
  };
}

function roundKernel(whole: TypedCall, scale: number | null, rounding: Rounding): Kernel {
  const { type } = whole;
  if (scale === null) return (_, length) => nullVector(type, length);
  const call = { ...whole, types: whole.types.slice(0, 1) };
  const digits = Math.max(scale, -FURTHEST_DIGIT);
  let kernel: Kernel = ([operand]) => operand;
  if (isFloating(type)) {
    const path = digits >= 0 && digits <= 15 ? { doubles: roundDoubles(digits) } : undefined;
    kernel = fastKernel(call, path, (value: number) => roundDouble(value, digits, rounding));
  } else if (type.kind === 'decimal') {
    const from = call.types[0] as DecimalType;
    const path = digits >= -MAX_PRECISION ? { words: roundDecimals(from, type, digits, rounding) } : undefined;
    kernel = fastKernel(call, path, roundDecimal(from, type, digits, rounding));
  } else if (digits < 0) {
    const narrow = narrowing(type, modeOf(call.settings));
    kernel = lift(call, (value: number | bigint) =>
      narrow(rescale(rescale(BigInt(value), 0, digits, rounding), digits, 0)),
    );
  }
  return (args, length) => kernel(args.slice(0, 1), length);
}

const ROUNDINGS: Readonly<Record<Rounding, Way>> = {
  halfUp: Way.halfUp,
  halfEven: Way.halfEven,
  down: Way.down,
  floor: Way.floor,
  ceiling: Way.ceiling,
};

function roundingRoutine({ types: [from] }: Call, digits: number | null, rounding: Rounding): Routine | undefined {
  if (digits === null || digits < 0) return undefined;
  if (from.kind === 'double' && digits <= 15)
    return { name: 'roundDouble', reads: [0], given: [digits, ROUNDINGS[rounding]] };
  if (from.kind !== 'decimal' || from.scale - digits > 18) return undefined;
  const dropped = Math.max(from.scale - digits, 0);
  return { name: 'roundDecimal', reads: [0], given: [dropped, ROUNDINGS[dropped > 0 ? rounding : 'down']] };
}

const scaleOf = (call: Call): number | null => requireConstant(call, 1) as number | null;

function defineRound(name: string, rounding: Rounding): void {
  defineScalar({
    name,
    parameters: ['numeric', INT],
    defaults: [constant(0, INT)],
    returns: (call) => roundedType(call.types[0], scaleOf(call) ?? 0),
    nullable: true,
    vector: (call) => roundKernel(call, scaleOf(call), rounding),
    routine: (call) => roundingRoutine(call, scaleOf(call), rounding),
  });
}

defineRound('round', 'halfUp');
/**
 * Rounds to `scale` digits after the point (before it, if negative). Ties go away from zero.
 * @example round(lit(2.5)) // 3
 */
export const round = <Col extends ColumnOrName>(col: Col, scale?: Column | number): ColumnFrom<'arithmetic', Col> =>
  invoke('round', col, scale);

defineRound('bround', 'halfEven');
/**
 * Like {@link round}, but ties go to the even neighbour.
 * @example bround(lit(2.5)) // 2
 */
export const bround = <Col extends ColumnOrName>(col: Col, scale?: Column | number): ColumnFrom<'arithmetic', Col> =>
  invoke('bround', col, scale);

/** `sign` is 1 for the floor and -1 for the ceiling. */
function wholeDoubles(sign: number, ansi: boolean): Kernel {
  return ([operand], length) => {
    const { values, valid } = flat<FixedVector<Float64Array>>(operand);
    const longs = allocate(BigInt64Array, length);
    const words = wordsOf(longs);
    for (let i = 0; i < length; i++) {
      const whole = sign * Math.floor(sign * values[i]);
      if (Math.abs(whole) < EXACT) putLong(words, 2 * i, whole);
      else if (ansi && (whole >= 2 ** 63 || whole < -(2 ** 63)) && valid?.[i] !== 0) throw overflow(BIGINT);
      else longs[i] = saturated(whole, 64);
    }
    return fixedVector(longs, valid);
  };
}

function coerceDirected(call: Call): DataType[] {
  const { args, types, name } = call;
  if (args.length === 2 && (types[1].kind !== 'int' || typeof call.constant(1) !== 'number')) {
    throw analysisError('NON_FOLDABLE_ARGUMENT', `The scale of ${name} must be a constant int.`);
  }
  const accepted = args.length === 2 ? 'decimal' : ([DOUBLE, 'decimal', BIGINT] as const);
  const type = implicitType(types[0], accepted);
  if (!type) throw unexpectedType(call, 0, accepted);
  return [type];
}

function defineDirected(name: string, aliases: string[], rounding: 'floor' | 'ceiling'): void {
  defineScalar({
    name,
    aliases,
    parameters: ['any', 'any'],
    required: 1,
    coerce: coerceDirected,
    label: (labels, call) =>
      `${labels.length === 1 && call.name === name ? name.toUpperCase() : call.name}(${labels.join(', ')})`,
    returns(call) {
      const [type] = call.types;
      if (type.kind !== 'decimal') return BIGINT;
      return call.args.length === 1 && type.scale === 0 ? type : roundedType(type, (call.constant(1) as number) ?? 0);
    },
    nullable: true,
    vector: (call) =>
      call.types[0].kind === 'double'
        ? wholeDoubles(rounding === 'floor' ? 1 : -1, call.settings.ansi)
        : roundKernel(call, (call.constant(1) as number) ?? 0, rounding),
    routine: (call) =>
      call.type.kind === 'decimal' ? roundingRoutine(call, (call.constant(1) as number) ?? 0, rounding) : undefined,
  });
}

defineDirected('floor', [], 'floor');
/**
 * Rounds down, to a whole number or to `scale` digits.
 * @example floor(lit(-2.5)) // -3
 */
export const floor = <Col extends ColumnOrName>(col: Col, scale?: Column | number): ColumnFrom<'arithmetic', Col> =>
  invoke('floor', col, scale);

defineDirected('ceil', ['ceiling'], 'ceiling');
/**
 * Rounds up, to a whole number or to `scale` digits.
 * @example ceil(lit(2.1)) // 3
 */
export const ceil = <Col extends ColumnOrName>(col: Col, scale?: Column | number): ColumnFrom<'arithmetic', Col> =>
  invoke('ceil', col, scale);
/**
 * The same as {@link ceil}.
 * @example ceiling(lit(-2.1)) // -2
 */
export const ceiling = <Col extends ColumnOrName>(col: Col, scale?: Column | number): ColumnFrom<'arithmetic', Col> =>
  invoke('ceiling', col, scale);

defineUnary('rint', (x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x)), { label: undefined });
/**
 * The nearest whole number as a double. Ties go to the even neighbour.
 * @example rint(lit(2.5)) // 2
 */
export const rint = (col: ColumnOrName): Column<number | null> => invoke('rint', col);
