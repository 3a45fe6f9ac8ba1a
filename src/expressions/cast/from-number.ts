import { type DataType, isAnsiInterval, isFloating, isIntegral } from '../../types/data-type.js';
import { floorDivide, MICROS_PER_SECOND } from '../../values/calendar.js';
import { decimalOfNumber, decimalToNumber, fitDecimal, rescale, type Scaled } from '../../values/decimal.js';
import { intervalValue, UNIT_SIZES } from '../../values/interval-text.js';
import type { Value } from '../../values/value.js';
import type { CastMode } from './rules.js';

/** Gives `undefined` for a value that the target cannot hold. */
export type Conversion<T = never> = (value: T) => Value | undefined;

export const INTEGER_BITS: Readonly<Record<string, number>> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

/** The low bits of an integer, as a value of an integral type. */
function wrappedInteger(value: bigint, { kind }: DataType): number | bigint {
  const wrapped = BigInt.asIntN(INTEGER_BITS[kind], value);
  return kind === 'bigint' ? wrapped : Number(wrapped);
}

export const exactInteger = (value: bigint, type: DataType): number | bigint | undefined =>
  BigInt.asIntN(INTEGER_BITS[type.kind], value) === value ? wrappedInteger(value, type) : undefined;

function clamp(value: bigint, bits: number): bigint {
  const limit = 1n << BigInt(bits - 1);
  return value >= limit ? limit - 1n : value < -limit ? -limit : value;
}

/** As Java narrows a double: toward zero, stopping at the ends of the range, with zero for NaN. */
export const saturatedInteger = (value: number, bits = 64): bigint =>
  clamp(BigInt(Math.trunc(Math.max(-1e19, Math.min(1e19, value || 0)))), bits);

const toLong = (value: number, mode: CastMode): bigint | undefined =>
  mode === 'legacy' || Math.abs(value) <= 2 ** 63 ? saturatedInteger(value) : undefined;

export function fromFloating(to: DataType, mode: CastMode): Conversion<number> {
  switch (to.kind) {
    case 'boolean':
      return (value) => value !== 0;
    case 'float':
      return Math.fround;
    case 'double':
      return (value) => value;
    case 'decimal':
      return (value) => {
        const number = decimalOfNumber(value);
        return number ? fitDecimal(number.unscaled, number.scale, to) : null;
      };
    case 'timestamp':
      return (value) => (Number.isFinite(value) ? toLong(value * 1e6, mode) : undefined);
    case 'bigint':
      return (value) => toLong(value, mode);
    default:
      if (mode === 'legacy') return (value) => wrappedInteger(saturatedInteger(value, 32), to);
      return (value) => (Number.isFinite(value) ? exactInteger(saturatedInteger(value), to) : undefined);
  }
}

function bigEndianBytes(value: bigint, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, i) => Number((value >> BigInt(8 * (size - 1 - i))) & 255n));
}

/** From a boolean, an integer or a decimal, given as its digits. */
export function fromExact(from: DataType, to: DataType, mode: CastMode): Conversion<bigint> {
  const scale = from.kind === 'decimal' ? from.scale : 0;
  if (isIntegral(to)) {
    const narrow = mode === 'legacy' ? wrappedInteger : exactInteger;
    return (digits) => narrow(rescale(digits, scale, 0, 'down'), to);
  }
  if (isAnsiInterval(to)) return (digits) => intervalValue(rescale(digits * UNIT_SIZES[to.kind][to.end], scale, 0), to);
  switch (to.kind) {
    case 'boolean':
      return (digits) => digits !== 0n;
    case 'float':
      return (digits) => Math.fround(decimalToNumber(digits, scale));
    case 'double':
      return (digits) => decimalToNumber(digits, scale);
    case 'decimal':
      return (digits) => fitDecimal(digits, scale, to);
    case 'binary':
      return (digits) => bigEndianBytes(digits, INTEGER_BITS[from.kind] / 8);
    default:
      if (from.kind === 'boolean') return (digits) => digits;
      if (from.kind === 'decimal') return (digits) => BigInt.asIntN(64, rescale(digits, scale, 6, 'down'));
      return (seconds) => clamp(seconds * MICROS_PER_SECOND, 64);
  }
}

/** A timestamp counts as its seconds since the epoch. */
export function timestampToNumber(to: DataType, mode: CastMode): Conversion<bigint> {
  if (isIntegral(to)) return (micros) => exactInteger(floorDivide(micros, MICROS_PER_SECOND), to);
  const convert = fromFloating(to, mode);
  return (micros) => convert(Number(micros) / 1e6);
}

/** The number that a value stands for in a cast. An interval is a count of its last unit. */
export function scaledOf(value: number | bigint | boolean, type: DataType): Scaled | undefined {
  if (isFloating(type)) return decimalOfNumber(value as number);
  const digits = BigInt(value);
  if (type.kind === 'timestamp' || (type.kind === 'dayTime' && type.end === 3)) return { unscaled: digits, scale: 6 };
  if (isAnsiInterval(type)) return { unscaled: digits / UNIT_SIZES[type.kind][type.end], scale: 0 };
  return { unscaled: digits, scale: type.kind === 'decimal' ? type.scale : 0 };
}

export function fromInterval(from: DataType, to: DataType): Conversion<number | bigint> {
  if (isAnsiInterval(to)) {
    const size = UNIT_SIZES[to.kind][to.end];
    if (to.kind === 'dayTime' && to.end === 3) return (value) => value;
    return (value) => intervalValue((BigInt(value) / size) * size, to);
  }
  return (value) => {
    const { unscaled, scale } = scaledOf(value, from) as Scaled;
    if (to.kind === 'decimal') return fitDecimal(unscaled, scale, to);
    return exactInteger(rescale(unscaled, scale, 0, 'down'), to);
  };
}
