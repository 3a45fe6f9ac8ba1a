import { runtimeError } from '../../errors/errors.js';
import { constant } from '../../plan/bound.js';
import { STRING } from '../../types/data-type.js';
import { fitsLong } from '../../values/calendar.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { fixedVector, type FixedVector } from '../../vector/vector.js';
import type { Call, Kernel } from '../core/definition.js';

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

/** Compiles the pattern in argument 2 again only when it changes. A bad constant fails even if every value is null. */
export function byPattern<T>(call: Call, compile: (pattern: string) => T): (pattern: string) => T {
  let last: { pattern: string; compiled: T } | undefined;
  const compiledFor = (pattern: string): T => {
    if (last?.pattern !== pattern) last = { pattern, compiled: compile(pattern) };
    return last.compiled;
  };
  const fixed = call.constant(1);
  if (typeof fixed === 'string') compiledFor(fixed);
  return compiledFor;
}
