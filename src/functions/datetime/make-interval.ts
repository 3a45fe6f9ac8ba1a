import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { constant } from '../../plan/bound.js';
import { CALENDAR_INTERVAL, DAY_TIME, decimalType, INT, YEAR_MONTH } from '../../types/data-type.js';
import { fitsInt, fitsLong, MICROS_PER_HOUR, MICROS_PER_MINUTE, microsOf } from '../../values/calendar.js';
import type { Signature } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { checkedMicros } from './shared.js';

const OVERFLOW = 'INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION';
const ZERO = constant(0, INT);
const ZERO_SECONDS = constant(0n, decimalType(18, 6), '0.000000');

/** Every amount may be left out. */
function signatureOf(units: readonly string[]): Pick<Signature, 'parameters' | 'defaults'> {
  const defaults = units.map((unit) => (unit === 'secs' ? ZERO_SECONDS : ZERO));
  return { parameters: defaults.map((zero) => zero.type), defaults };
}

type Amount = ColumnOrName | number;
type MonthAmounts = [years?: Amount, months?: Amount];
type TimeAmounts = [days?: Amount, hours?: Amount, mins?: Amount, secs?: Amount];
type AllAmounts = [...MonthAmounts, weeks?: Amount, ...TimeAmounts];

function invokeWithAmounts(name: string, units: readonly string[], given: readonly (Amount | undefined)[]): Column {
  return invoke(name, ...units.map((_, i) => given[i] ?? 0), ...given.slice(units.length));
}

const clockMicros = (hours: number, minutes: number, micros: bigint): bigint =>
  BigInt(hours) * MICROS_PER_HOUR + BigInt(minutes) * MICROS_PER_MINUTE + micros;

const MONTH_UNITS = ['years', 'months'];
const TIME_UNITS = ['days', 'hours', 'mins', 'secs'];
const ALL_UNITS = [...MONTH_UNITS, 'weeks', ...TIME_UNITS];

defineScalar({
  ...signatureOf(MONTH_UNITS),
  name: 'make_ym_interval',
  returns: YEAR_MONTH,
  value(years: number, months: number) {
    if (fitsInt(years * 12) && fitsInt(years * 12 + months)) return years * 12 + months;
    throw runtimeError(OVERFLOW, `${years} years and ${months} months is too long for an interval.`);
  },
});
/**
 * A year-month interval of `years` and `months`. Missing amounts are zero.
 * @example make_ym_interval(lit(1), lit(14)).cast('string') // "INTERVAL '2-2' YEAR TO MONTH"
 */
export const make_ym_interval = (...amounts: MonthAmounts): Column =>
  invokeWithAmounts('make_ym_interval', MONTH_UNITS, amounts);

defineScalar({
  ...signatureOf(TIME_UNITS),
  name: 'make_dt_interval',
  returns: DAY_TIME,
  value: (days: number, hours: number, minutes: number, micros: bigint) =>
    checkedMicros(microsOf(days) + clockMicros(hours, minutes, micros), 'make_dt_interval', OVERFLOW),
});
/**
 * A day-time interval of `days`, `hours`, `mins` and `secs`. Missing amounts are zero.
 * @example make_dt_interval({ hours: lit(36) }).cast('string') // "INTERVAL '1 12:00:00' DAY TO SECOND"
 */
export const make_dt_interval = (...amounts: TimeAmounts): Column =>
  invokeWithAmounts('make_dt_interval', TIME_UNITS, amounts);

function defineCalendarMaker(name: string, isTry: boolean): void {
  defineScalar({
    ...signatureOf(ALL_UNITS),
    name,
    required: isTry ? 1 : 0,
    returns: CALENDAR_INTERVAL,
    nullable: ({ args, settings }) => isTry || !settings.ansi || args.some((arg) => arg.nullable),
    prepare:
      ({ settings }) =>
      (years: number, months: number, weeks: number, days: number, hours: number, minutes: number, micros: bigint) => {
        const interval = {
          months: years * 12 + months,
          days: weeks * 7 + days,
          micros: clockMicros(hours, minutes, micros),
        };
        if ([years * 12, interval.months, weeks * 7, interval.days].every(fitsInt) && fitsLong(interval.micros))
          return interval;
        if (isTry || !settings.ansi) return null;
        throw runtimeError('ARITHMETIC_OVERFLOW', 'The interval is too long. Use try_make_interval to get null.');
      },
  });
}

defineCalendarMaker('make_interval', false);
/**
 * A calendar interval of `years`, `months`, `weeks`, `days`, `hours`, `mins` and `secs`. Missing amounts are zero.
 * @example make_interval(lit(1), { weeks: lit(2) }).cast('string') // '1 years 14 days'
 */
export const make_interval = (...amounts: AllAmounts): Column => invokeWithAmounts('make_interval', ALL_UNITS, amounts);

defineCalendarMaker('try_make_interval', true);
/**
 * Like {@link make_interval}, but an overflow gives null.
 * @example try_make_interval(lit(2000000000)).cast('string') // null
 */
export const try_make_interval = (...amounts: AllAmounts): Column =>
  invokeWithAmounts('try_make_interval', ALL_UNITS, amounts);
