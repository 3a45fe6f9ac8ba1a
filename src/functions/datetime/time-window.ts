import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { analysisError, SparkError } from '../../errors/errors.js';
import { type DataType, field, isTimestamp, structType, type StructType, TIMESTAMP } from '../../types/data-type.js';
import { implicitType } from '../../types/parameters.js';
import { parseCalendarInterval, UNIT_SIZES } from '../../values/interval-text.js';
import { checkedSize } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { fieldOf } from '../../vector/nested.js';
import { type FixedVector, fixedVector, listVector, structVector } from '../../vector/vector.js';
import { mismatch, unexpectedType } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineGenerator, defineScalar } from '../../expressions/registry.js';

const MOST_OVERLAPS = 100_000n;

const isWindow = (type: DataType): type is StructType =>
  type.kind === 'struct' &&
  type.fields.map(({ name }) => name).join() === 'start,end' &&
  type.fields.every((bound) => isTimestamp(bound.type));

const timeTypeOf = ({ types: [type] }: Call): DataType => (isWindow(type) ? type.fields[1].type : type);

function microsIn(duration: string): bigint {
  try {
    const { months, days, micros } = parseCalendarInterval(duration);
    if (months === 0) return BigInt(days) * UNIT_SIZES.dayTime[0] + micros;
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    throw analysisError('CANNOT_PARSE_INTERVAL', `'${duration}' is not a duration such as '10 minutes'.`);
  }
  throw analysisError('CANNOT_PARSE_INTERVAL', `Months differ in length, so '${duration}' cannot measure a window.`);
}

function durationAt(call: Call, index: number): bigint | undefined {
  if (index >= call.args.length) return undefined;
  const value = call.constant(index) ?? undefined;
  const { kind } = call.types[index];
  if (typeof value === 'string') return microsIn(value);
  if (value !== undefined && (kind === 'int' || kind === 'bigint')) return BigInt(value as number | bigint);
  throw mismatch(call, 'NON_FOLDABLE_INPUT', `argument ${index + 1} must be constant text, such as '10 minutes'`);
}

function spansOf(call: Call): { duration: bigint; slide: bigint; origin: bigint } {
  const duration = durationAt(call, 1) as bigint;
  const [slide, origin] = [durationAt(call, 2) ?? duration, durationAt(call, 3) ?? 0n];
  if (duration <= 0n || slide <= 0n)
    throw mismatch(call, 'VALUE_OUT_OF_RANGE', 'the duration and the slide must be above zero');
  if (slide > duration) throw mismatch(call, 'PARAMETER_CONSTRAINT_VIOLATION', 'the slide cannot exceed the duration');
  if (origin >= slide || -origin >= slide)
    throw mismatch(call, 'PARAMETER_CONSTRAINT_VIOLATION', 'the start must be shorter than the slide');
  if (duration / slide > MOST_OVERLAPS)
    throw mismatch(call, 'VALUE_OUT_OF_RANGE', `a time may fall in at most ${MOST_OVERLAPS} windows`);
  return { duration, slide, origin };
}

// A generator, since a time may fall in several windows and a null falls in none. The analyzer lifts it out of a select.
defineGenerator({
  name: 'window',
  parameters: ['any', 'any', 'any', 'any'],
  required: 2,
  coerce: ({ types: [type] }) => [isWindow(type) ? undefined : implicitType(type, 'anyTimestamp')],
  check(call: Call): void {
    spansOf(call);
    if (!isTimestamp(timeTypeOf(call))) throw unexpectedType(call, 0, TIMESTAMP);
  },
  columns(call) {
    const { duration, slide } = spansOf(call);
    const bounds = ['start', 'end'].map((name) => field(name, timeTypeOf(call)));
    // Spark lets sliding windows be null, though none is.
    return [field('window', structType(bounds), slide !== duration)];
  },
  expand(call) {
    const { duration, slide, origin } = spansOf(call);
    const overlaps = Number((duration + slide - 1n) / slide);
    const isChained = isWindow(call.types[0]);
    return ([times], length) => {
      const { values, valid } = flat<FixedVector<BigInt64Array>>(isChained ? fieldOf(times, 1) : times);
      const starts = new BigInt64Array(checkedSize(length * overlaps));
      const offsets = new Int32Array(length + 1);
      let count = 0;
      for (let row = 0; row < length; offsets[++row] = count) {
        if (valid && !valid[row]) continue;
        const time = isChained ? values[row] - 1n : values[row];
        const latest = time - ((((time - origin) % slide) + slide) % slide);
        for (let start = latest; start + duration > time; start -= slide) starts[count++] = start;
      }
      const used = starts.subarray(0, count);
      const windows = structVector(count, [fixedVector(used), fixedVector(used.map((start) => start + duration))]);
      return listVector(offsets, structVector(count, [windows]));
    };
  },
});
/**
 * The span of time that holds each row, as a struct of `start` and `end`. Spans begin at the epoch plus `startTime`,
 * one every `slideDuration`. A row is repeated for each span that holds it, and dropped if its time is null.
 * @example window(lit('2024-01-01 00:07:00'), '5 minutes').getField('start').cast('string') // '2024-01-01 00:05:00'
 */
export const window = (
  timeColumn: ColumnOrName,
  windowDuration: string,
  slideDuration?: string | null,
  startTime?: string,
): Column => invoke('window', timeColumn, text(windowDuration), text(slideDuration ?? windowDuration), text(startTime));

defineScalar({
  name: 'window_time',
  parameters: ['any'],
  check(call: Call): void {
    if (!isWindow(call.types[0])) throw mismatch(call, 'UNEXPECTED_INPUT_TYPE', 'the argument must come from window()');
  },
  returns: timeTypeOf,
  nullable: true,
  value: ([, end]: (bigint | null)[]) => (end === null ? null : end - 1n),
});
/**
 * The last microsecond of a span that {@link window} made.
 * @example window_time(window(lit('2024-01-01 00:07:00'), '5 minutes')).cast('string') // '2024-01-01 00:09:59.999999'
 */
export const window_time = (windowColumn: ColumnOrName): Column<Date | null> => invoke('window_time', windowColumn);
