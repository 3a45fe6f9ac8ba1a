import { argumentError } from '../../errors/errors.js';
import { CALENDAR_INTERVAL, DATE, DAY_TIME, type IntervalType, TIMESTAMP_NTZ } from '../../types/data-type.js';
import { addMonths, fitsInt, fitsLong, MICROS_PER_DAY } from '../../values/calendar.js';
import { daysToInstant, instantToDays, parseOffset, shiftInstant } from '../../values/time-zone.js';
import type { CalendarInterval } from '../../values/value.js';
import { firstType, infix } from '../../expressions/checks.js';
import type { Kernel, RowFunction, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { defineScalar } from '../../expressions/registry.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { givenZone } from '../../expressions/routines/zones.js';
import { Interval } from '../../kernels/assembly/routines/layout.js';
import { sessionZone } from '../../settings/settings.js';
import { subtractLongs } from './arithmetic-loops.js';
import { fastKernel } from './lanes.js';
import { ADD, type Operation, SUBTRACT } from './operations.js';
import { narrowing, overflow } from './overflow.js';

type Span = number | bigint | CalendarInterval;

/** Any interval as months, days and microseconds, since days are as long as the calendar makes them. */
function partsOf(span: Span, sign: number): CalendarInterval {
  if (typeof span === 'number') return { months: sign * span, days: 0, micros: 0n };
  const { months, days, micros } =
    typeof span === 'bigint' ? { months: 0, days: Number(span / MICROS_PER_DAY), micros: span % MICROS_PER_DAY } : span;
  return { months: sign * months, days: sign * days, micros: sign < 0 ? -micros : micros };
}

function shiftDate({ settings }: TypedCall, sign: number): RowFunction {
  return (date: number, span: Span) => {
    const { months, days, micros } = partsOf(span, sign);
    if (micros === 0n) {
      const result = (months === 0 ? date : addMonths(date, months)) + days;
      if (fitsInt(result)) return result;
      throw overflow(DATE);
    }
    const zone = sessionZone(settings);
    if (!settings.ansi) return instantToDays(shiftInstant(daysToInstant(date, zone), months, days, micros, zone), zone);
    const problem = 'A date cannot move by hours, minutes or seconds. Cast it to a timestamp first.';
    throw argumentError('INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION', problem);
  };
}

const zoneOfResult = ({ type, settings }: TypedCall): string =>
  type.kind === 'timestamp' ? sessionZone(settings) : 'UTC';

/** Whether moving a timestamp is plain addition. */
const hasEvenDays = (call: TypedCall): boolean =>
  call.types[1].kind === 'dayTime' && parseOffset(zoneOfResult(call)) !== undefined;

function shiftRoutine(call: TypedCall, operation: Operation): Routine | undefined {
  const { kind } = call.types[1];
  const interval = kind === 'yearMonth' ? Interval.months : kind === 'dayTime' ? Interval.micros : Interval.calendar;
  const given = [interval, operation === ADD ? 1 : -1];
  if (call.type.kind === 'date') return { name: 'shiftDate', given };
  return hasEvenDays(call) ? undefined : { name: 'shiftInstant', given: [...givenZone(zoneOfResult(call)), ...given] };
}

function shiftKernel(call: TypedCall, operation: Operation): Kernel {
  const { type } = call;
  const sign = operation === ADD ? 1 : -1;
  if (type.kind === 'date') return lift(call, shiftDate(call, sign));
  const zone = zoneOfResult(call);
  const words = hasEvenDays(call) ? operation.longs : undefined;
  return fastKernel(call, words && { words }, (moment: bigint, span: Span) => {
    const { months, days, micros } = partsOf(span, sign);
    const result = shiftInstant(moment, months, days, micros, zone);
    if (fitsLong(result)) return result;
    throw overflow(type);
  });
}

for (const [name, operation] of [
  ['__later', ADD],
  ['__earlier', SUBTRACT],
] as const) {
  defineScalar({
    name,
    parameters: [
      ['anyTimestamp', DATE],
      ['dayTime', 'yearMonth', CALENDAR_INTERVAL],
    ],
    label: (labels) => labels.join(` ${operation.symbol} `),
    returns: firstType,
    vector: (call) => shiftKernel(call, operation),
    routine: (call) => shiftRoutine(call, operation),
  });
}

/** Timestamps differ by what the session's clock shows, so a day is 24 hours even when the clocks change. */
defineScalar({
  name: '__time_between',
  parameters: ['anyTimestamp', 'anyTimestamp'],
  coerce: () => [TIMESTAMP_NTZ, TIMESTAMP_NTZ],
  label: infix('-'),
  returns: DAY_TIME,
  vector(call) {
    const narrow = narrowing(DAY_TIME, 'ansi');
    return fastKernel(call, { words: subtractLongs }, (end: bigint, start: bigint) => narrow(end - start));
  },
});

export const WHOLE_DAYS: IntervalType = { kind: 'dayTime', start: 0, end: 0 };

defineScalar({
  name: '__days_between',
  parameters: [DATE, DATE],
  label: infix('-'),
  returns: WHOLE_DAYS,
  prepare() {
    const narrow = narrowing(WHOLE_DAYS, 'ansi');
    return (end: number, start: number) => narrow(BigInt(end - start) * MICROS_PER_DAY);
  },
  routine: () => ({ name: 'daysBetween' }),
});
