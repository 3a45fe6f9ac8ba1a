import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { DATE, STRING, TIMESTAMP } from '../../types/data-type.js';
import { civilFromDays, daysFromCivil, SECONDS_PER_DAY, weekdayOf } from '../../values/calendar.js';
import { offsetOfLocal, type ZoneRules, zoneRules } from '../../values/time-zone.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { valuesOf } from '../../vector/read.js';
import { fixedVector, type FixedVector, type Vector, wordsOf } from '../../vector/vector.js';
import { microAt, secondsAt, setMicros } from '../../expressions/cast/local-time.js';
import { defineScalar } from '../../expressions/registry.js';
import type { Call } from '../../expressions/definition.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { givenZone } from '../../expressions/routines/zones.js';
import { sessionZone } from '../../settings/settings.js';

const MONTHS_IN: Readonly<Record<string, number>> = { YEAR: 12, YYYY: 12, YY: 12, QUARTER: 3, MONTH: 1, MON: 1, MM: 1 };
const MICROS_IN: Readonly<Record<string, number>> = {
  DAY: 864e8,
  DD: 864e8,
  HOUR: 36e8,
  MINUTE: 6e7,
  SECOND: 1e6,
  MILLISECOND: 1e3,
  MICROSECOND: 1,
};

function truncateDate(days: number, unit: string): number | null {
  if (unit === 'WEEK') return days - weekdayOf(days);
  if (!MONTHS_IN[unit]) return null;
  const { year, month } = civilFromDays(days);
  return daysFromCivil(year, month - ((month - 1) % MONTHS_IN[unit]), 1);
}

/** Rounds an instant in seconds down to a unit on the zone's clock. */
function truncateSeconds(seconds: number, unit: string, rules: ZoneRules): number | null {
  const offset = rules(seconds);
  const local = seconds + offset;
  if (MICROS_IN[unit]) {
    const size = Math.ceil(MICROS_IN[unit] / 1e6);
    const start = Math.floor(local / size) * size;
    return start - offsetOfLocal(start, rules, offset);
  }
  const days = truncateDate(Math.floor(local / SECONDS_PER_DAY), unit);
  return days === null ? null : days * SECONDS_PER_DAY - offsetOfLocal(days * SECONDS_PER_DAY, rules);
}

function truncateTimestamps(unitNames: Vector, timestamps: Vector, rules: ZoneRules): Vector {
  const names = valuesOf<string | null>(unitNames, STRING);
  const { values, valid, length } = flat<FixedVector>(timestamps);
  const result = allocate(BigInt64Array, length);
  const known = allocate(Uint8Array, length);
  const [source, target] = [wordsOf(values), wordsOf(result)];
  for (let i = 0, unit = ''; i < length; i++) {
    if (i === 0 || names[i] !== names[i - 1]) unit = names[i]?.toUpperCase() ?? '';
    if (valid && !valid[i]) continue;
    const seconds = secondsAt(source, i);
    const start = truncateSeconds(seconds, unit, rules);
    if (start === null) continue;
    const micro = microAt(source, i, seconds);
    setMicros(target, i, start, micro - (micro % (MICROS_IN[unit] ?? 1e6)));
    known[i] = 1;
  }
  return fixedVector(result, known);
}

/** The months in a unit of the calendar, of which a week has none. */
const monthsIn = (unit: string): number | undefined => (unit === 'WEEK' ? 0 : MONTHS_IN[unit]);

const unitAt = (call: Call, index: number): string =>
  (call.constant(index) as string | null | undefined)?.toUpperCase() ?? '';

function truncatingRoutine(call: Call): Routine | undefined {
  const unit = unitAt(call, 0);
  const zone = givenZone(sessionZone(call.settings));
  if (MICROS_IN[unit] >= 1e6) return { name: 'truncateToSeconds', reads: [1], given: [...zone, MICROS_IN[unit] / 1e6] };
  const months = monthsIn(unit);
  return months === undefined ? undefined : { name: 'truncateToDate', reads: [1], given: [...zone, months] };
}

defineScalar({
  name: 'trunc',
  parameters: [DATE, STRING],
  returns: DATE,
  nullable: true,
  value: (days: number, unit: string) => truncateDate(days, unit.toUpperCase()),
  routine(call) {
    const months = monthsIn(unitAt(call, 1));
    return months === undefined ? undefined : { name: 'truncateDate', reads: [0], given: [months] };
  },
});
/**
 * The first day of a date's `year`, `quarter`, `month` or `week`. Any other unit gives null.
 * @example trunc(lit('2024-02-29'), 'month') // '2024-02-01'
 */
export const trunc = (date: ColumnOrName, format: Column | string): Column<Date | null> =>
  invoke('trunc', date, text(format));

defineScalar({
  name: 'date_trunc',
  parameters: [STRING, TIMESTAMP],
  returns: TIMESTAMP,
  nullable: true,
  vector:
    ({ settings }) =>
    ([units, timestamps]) =>
      truncateTimestamps(units, timestamps, zoneRules(sessionZone(settings))),
  routine: truncatingRoutine,
});
/**
 * Rounds a timestamp down to a unit from `year` to `microsecond`. An unknown unit gives null.
 * @example date_trunc('hour', lit('2024-02-29 13:45:30')) // '2024-02-29 13:00:00'
 */
export const date_trunc = (format: Column | string, timestamp: ColumnOrName): Column<Date | null> =>
  invoke('date_trunc', text(format), timestamp);
