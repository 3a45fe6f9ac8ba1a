import { runtimeError } from '../../errors/errors.js';
import type { DataType } from '../../types/data-type.js';
import { MICROS_PER_DAY } from '../../values/calendar.js';
import { daysToInstant, instantToDays, shiftInstant } from '../../values/time-zone.js';
import type { CalendarInterval } from '../../values/value.js';
import type { RowFunction, TypedCall } from '../../expressions/definition.js';
import { sessionZone } from '../../settings/settings.js';
import { checkNewElements } from './lists.js';
import { sequenceLength } from './integer-sequence.js';

/** Each of these elements takes calendar arithmetic and a JavaScript value, so they are held to fewer. */
const MOST_MOMENTS = 10_000_000;

type Moment = number | bigint;

/** Whole days of a day-time interval count on the calendar, so they keep the time of day across a change of clocks. */
function splitStep(step: Moment | CalendarInterval, type: DataType): CalendarInterval {
  if (type.kind === 'yearMonth') return { months: step as number, days: 0, micros: 0n };
  if (type.kind !== 'dayTime') return step as CalendarInterval;
  return { months: 0, days: Number((step as bigint) / MICROS_PER_DAY), micros: (step as bigint) % MICROS_PER_DAY };
}

/** One row of `sequence` over dates or timestamps. Each element is counted from the start, so months do not drift. */
export function timeSequence({ types: [type, , stepType], settings }: TypedCall): RowFunction {
  const isDate = type.kind === 'date';
  const zone = type.kind === 'timestamp_ntz' ? 'UTC' : sessionZone(settings);
  return (start: Moment, stop: Moment, step?: Moment | CalendarInterval) => {
    const { months, days, micros } =
      step === undefined ? { months: 0, days: start <= stop ? 1 : -1, micros: 0n } : splitStep(step, stepType);
    if (isDate && months === 0 && days === 0) {
      throw runtimeError('_LEGACY_ERROR_TEMP_3242', 'A sequence of dates needs a step of at least one day.');
    }
    if (isDate && months === 0 && micros === 0n) {
      const length = checkNewElements('sequence', sequenceLength(start, stop, days), 'PARAMETER', MOST_MOMENTS);
      return Array.from({ length }, (_, i) => (start as number) + i * days);
    }
    const [first, last] = [start, stop].map((end) => (isDate ? daysToInstant(end as number, zone) : (end as bigint)));
    const shortestStep = micros + BigInt(28 * months + days) * MICROS_PER_DAY;
    checkNewElements('sequence', sequenceLength(first, last, shortestStep), 'PARAMETER', MOST_MOMENTS);
    const moments: Moment[] = [];
    for (let at = first; shortestStep > 0n ? at <= last : at >= last;) {
      const count = moments.push(isDate ? instantToDays(at, zone) : at);
      if (first === last) break;
      checkNewElements('sequence', count, 'PARAMETER', MOST_MOMENTS);
      at = shiftInstant(first, count * months, count * days, BigInt(count) * micros, zone);
    }
    return moments;
  };
}
