import { runtimeError } from '../../errors/errors.js';
import { constant } from '../../plan/bound.js';
import { STRING } from '../../types/data-type.js';
import { fitsLong } from '../../values/calendar.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { fixedVector, type FixedVector } from '../../vector/vector.js';
import type { Kernel } from '../../expressions/definition.js';

export const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';
export const DEFAULT_PATTERN_ARGUMENT = constant(DEFAULT_PATTERN, STRING);

export function checkedMicros(micros: bigint, name: string, condition = 'ARITHMETIC_OVERFLOW'): bigint {
  if (fitsLong(micros)) return micros;
  throw runtimeError(condition, `The result of ${name} is beyond 64 bits of microseconds, about 292,000 years.`);
}

/** A kernel from dates to dates or ints. */
export const mapDays =
  (change: (days: number) => number) =>
  (): Kernel =>
  ([dates]) => {
    const { values, valid } = flat<FixedVector<Int32Array>>(dates);
    const result = allocate(Int32Array, values.length);
    for (let i = 0; i < values.length; i++) result[i] = change(values[i]);
    return fixedVector(result, valid);
  };

/** Compiles a pattern again only when it differs from that of the row before. */
export function byPattern<T>(compile: (pattern: string) => T): (pattern: string) => T {
  let last: { pattern: string; compiled: T } | undefined;
  return (pattern) => {
    if (last?.pattern !== pattern) last = { pattern, compiled: compile(pattern) };
    return last.compiled;
  };
}
