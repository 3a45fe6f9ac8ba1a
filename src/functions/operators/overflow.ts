import { runtimeError, type SparkError } from '../../errors/errors.js';
import { BIGINT, CALENDAR_INTERVAL, type DataType, INT } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { CalendarInterval } from '../../values/value.js';
import { type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';

/** What an overflow gives: an error (Spark 4), the low bits (Spark 3), or null (the `try_` functions). */
export type Mode = 'ansi' | 'legacy' | 'try';

export const modeOf = ({ ansi }: { ansi: boolean }): Mode => (ansi ? 'ansi' : 'legacy');

export const bitsOf = (type: DataType): number => 8 * (fixedLayoutOf(type) as FixedLayout).width;

export const overflow = (type: DataType, condition = 'ARITHMETIC_OVERFLOW', lenient?: string): SparkError =>
  runtimeError(
    condition,
    `The result overflows ${typeName(type)}.${lenient ? ` Use a wider type, or ${lenient} to get null.` : ''}`,
  );

/** Turns an exact whole number into a value of `type`. */
export function narrowing(type: DataType, mode: Mode, fault = (): SparkError => overflow(type)) {
  const bits = bitsOf(type);
  return (exact: bigint): number | bigint | null => {
    const wrapped = BigInt.asIntN(bits, exact);
    if (wrapped === exact || mode === 'legacy') return bits === 64 ? wrapped : Number(wrapped);
    if (mode === 'try') return null;
    throw fault();
  };
}

/** Applies an operation to the months, the days and the microseconds of calendar intervals. */
export function partByPart(operate: (a: bigint, b: bigint) => bigint, mode: Mode) {
  const [toInt, toLong] = [INT, BIGINT].map((type) => narrowing(type, mode, () => overflow(CALENDAR_INTERVAL)));
  return (a: CalendarInterval, b: CalendarInterval): CalendarInterval | null => {
    const months = toInt(operate(BigInt(a.months), BigInt(b.months)));
    const days = toInt(operate(BigInt(a.days), BigInt(b.days)));
    const micros = toLong(operate(a.micros, b.micros));
    return months === null || days === null || micros === null ? null : ({ months, days, micros } as CalendarInterval);
  };
}

/** As Java casts a double to a whole number of `bits`. */
export const saturated = (value: number, bits: number): bigint => {
  const limit = 2 ** (bits - 1);
  return value >= limit ? BigInt(limit) - 1n : BigInt(Math.max(Math.trunc(value), -limit) || 0);
};
