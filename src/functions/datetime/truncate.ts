import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { DATE, STRING, TIMESTAMP } from '../../types/data-type.js';
import { civilFromDays, daysFromCivil, timeOfMicros, weekdayOf } from '../../values/calendar.js';
import { daysToInstant, instantToDays, offsetAt, toInstant, toLocal } from '../../values/time-zone.js';
import { defineScalar } from '../core/registry.js';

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

function truncateInstant(instant: bigint, unit: string, zone: string): bigint | null {
  if (MICROS_IN[unit]) {
    const local = toLocal(instant, zone);
    return toInstant(local - BigInt(timeOfMicros(local) % MICROS_IN[unit]), zone, offsetAt(instant, zone));
  }
  const days = truncateDate(instantToDays(instant, zone), unit);
  return days === null ? null : daysToInstant(days, zone);
}

defineScalar({
  name: 'trunc',
  parameters: [DATE, STRING],
  returns: DATE,
  nullable: true,
  value: (days: number, unit: string) => truncateDate(days, unit.toUpperCase()),
});
/**
 * The first day of a date's `year`, `quarter`, `month` or `week`. Any other unit gives null.
 * @example trunc(lit('2024-02-29'), 'month') // '2024-02-01'
 */
export const trunc = (date: ColumnOrName, format: Column | string): Column => invoke('trunc', date, text(format));

defineScalar({
  name: 'date_trunc',
  parameters: [STRING, TIMESTAMP],
  returns: TIMESTAMP,
  nullable: true,
  prepare:
    ({ settings: { timeZone } }) =>
    (unit: string, instant: bigint) =>
      truncateInstant(instant, unit.toUpperCase(), timeZone),
});
/**
 * Rounds a timestamp down to a unit from `year` to `microsecond`. An unknown unit gives null.
 * @example date_trunc('hour', lit('2024-02-29 13:45:30')) // '2024-02-29 13:00:00'
 */
export const date_trunc = (format: Column | string, timestamp: ColumnOrName): Column =>
  invoke('date_trunc', text(format), timestamp);
