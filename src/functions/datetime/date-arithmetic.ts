import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { argumentError, runtimeError } from '../../errors/errors.js';
import { TRUE } from '../../plan/bound.js';
import { BOOLEAN, DATE, DOUBLE, INT, SMALLINT, STRING, TIMESTAMP, TINYINT } from '../../types/data-type.js';
import {
  addMonths,
  civilFromDays,
  daysInMonth,
  fitsInt,
  floorMod,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
  weekdayOf,
} from '../../values/calendar.js';
import { DAY_NAMES } from '../../values/datetime-pattern.js';
import { daysToInstant, instantToDays } from '../../values/time-zone.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { bothValid } from '../../vector/nulls.js';
import { fixedVector, type FixedVector } from '../../vector/vector.js';
import { unexpectedType } from '../../expressions/checks.js';
import type { Kernel, ScalarDefinition } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { Interval } from '../../kernels/assembly/routines/layout.js';
import { sessionZone } from '../../settings/settings.js';
import { mapDays } from './shared.js';

/** Adds or subtracts two vectors of ints. Like Spark's, it wraps around. */
const sumOfInts = (sign: 1 | -1) => (): Kernel => (args, length) => {
  const [a, b] = args.map((arg) => flat<FixedVector<Int32Array>>(arg));
  const result = allocate(Int32Array, length);
  for (let i = 0; i < length; i++) result[i] = a.values[i] + sign * b.values[i];
  return fixedVector(result, bothValid(a.valid, b.valid));
};

const DATE_AND_DAYS = {
  parameters: [DATE, 'any'],
  coerce(call) {
    const takesDays = ['int', 'smallint', 'tinyint', 'string', 'void'].includes(call.types[1].kind);
    if (!takesDays) throw unexpectedType(call, 1, [INT, SMALLINT, TINYINT]);
    return [DATE, INT];
  },
  returns: DATE,
} satisfies Omit<ScalarDefinition, 'name'>;

defineScalar({
  ...DATE_AND_DAYS,
  name: 'date_add',
  aliases: ['dateadd'],
  label: (labels) => `date_add(${labels.join(', ')})`,
  vector: sumOfInts(1),
});
/**
 * The date some days later.
 * @example date_add(lit('2024-02-29'), 1) // '2024-03-01'
 */
export const date_add = (start: ColumnOrName, days: ColumnOrName | number): Column<Date | null> =>
  invoke('date_add', start, days);
/**
 * The same as {@link date_add}.
 * @example dateadd(lit('2024-02-29'), -1) // '2024-02-28'
 */
export const dateadd = (start: ColumnOrName, days: ColumnOrName | number): Column<Date | null> =>
  invoke('dateadd', start, days);

defineScalar({ ...DATE_AND_DAYS, name: 'date_sub', vector: sumOfInts(-1) });
/**
 * The date some days earlier.
 * @example date_sub(lit('2024-02-29'), 29) // '2024-01-31'
 */
export const date_sub = (start: ColumnOrName, days: ColumnOrName | number): Column<Date | null> =>
  invoke('date_sub', start, days);

defineScalar({
  name: 'datediff',
  aliases: ['date_diff'],
  parameters: [DATE, DATE],
  returns: INT,
  vector: sumOfInts(-1),
});
/**
 * The days from `start` to `end`.
 * @example datediff(lit('2024-03-02'), lit('2024-02-29')) // 2
 */
export const datediff = (end: ColumnOrName, start: ColumnOrName): Column<number | null> =>
  invoke('datediff', end, start);
/**
 * The same as {@link datediff}.
 * @example date_diff(lit('2024-02-29'), lit('2024-03-02')) // -2
 */
export const date_diff = (end: ColumnOrName, start: ColumnOrName): Column<number | null> =>
  invoke('date_diff', end, start);

defineScalar({
  name: 'add_months',
  parameters: [DATE, INT],
  returns: DATE,
  value(days: number, months: number) {
    const result = addMonths(days, months);
    if (fitsInt(result)) return result;
    throw runtimeError('ARITHMETIC_OVERFLOW', `Adding ${months} months goes beyond the range of dates.`);
  },
  routine: () => ({ name: 'shiftDate', given: [Interval.months, 1] }),
});
/**
 * The same day some months later, or the last day of that month if it is shorter.
 * @example add_months(lit('2024-02-29'), 12) // '2025-02-28'
 */
export const add_months = (start: ColumnOrName, months: ColumnOrName | number): Column<Date | null> =>
  invoke('add_months', start, months);

function endOfMonth(days: number): number {
  const { year, month, day } = civilFromDays(days);
  return days - day + daysInMonth(year, month);
}

defineScalar({
  name: 'last_day',
  parameters: [DATE],
  returns: DATE,
  vector: mapDays(endOfMonth),
  routine: () => ({ name: 'lastDay' }),
});
/**
 * The last day of a date's month.
 * @example last_day(lit('2024-02-10')) // '2024-02-29'
 */
export const last_day = (date: ColumnOrName): Column<Date | null> => invoke('last_day', date);

function weekdayNamed(word: string): number {
  const upper = word.toUpperCase();
  return DAY_NAMES.findIndex((name) => [2, 3, name.length].some((size) => name.slice(0, size).toUpperCase() === upper));
}

defineScalar({
  name: 'next_day',
  parameters: [DATE, STRING],
  returns: DATE,
  nullable: true,
  prepare:
    ({ settings }) =>
    (days: number, word: string) => {
      const weekday = weekdayNamed(word);
      if (weekday >= 0) return days + 1 + floorMod(weekday - weekdayOf(days + 1), 7);
      if (!settings.ansi) return null;
      throw argumentError('ILLEGAL_DAY_OF_WEEK', `'${word}' is no day of the week. Write it like Mo, Mon or Monday.`);
    },
});
/**
 * The first later date that falls on a day of the week, written like `Mo`, `Mon` or `Monday`.
 * @example next_day(lit('2024-02-29'), 'Mon') // '2024-03-04'
 */
export const next_day = (date: ColumnOrName, dayOfWeek: Column | string): Column<Date | null> =>
  invoke('next_day', date, text(dayOfWeek));

function placeInMonth(instant: bigint, zone: string) {
  const days = instantToDays(instant, zone);
  const { year, month, day } = civilFromDays(days);
  const seconds = day * SECONDS_PER_DAY + Number((instant - daysToInstant(days, zone)) / MICROS_PER_SECOND);
  return { months: year * 12 + month, day, isLast: day === daysInMonth(year, month), seconds };
}

defineScalar({
  name: 'months_between',
  parameters: [TIMESTAMP, TIMESTAMP, BOOLEAN],
  defaults: [TRUE],
  returns: DOUBLE,
  prepare:
    ({ settings }) =>
    (later: bigint, earlier: bigint, rounds: boolean) => {
      const zone = sessionZone(settings);
      const [end, start] = [placeInMonth(later, zone), placeInMonth(earlier, zone)];
      const whole = end.months - start.months;
      if (end.day === start.day || (end.isLast && start.isLast)) return whole;
      const months = whole + (end.seconds - start.seconds) / (31 * SECONDS_PER_DAY);
      return rounds ? Math.round(months * 1e8) / 1e8 : months;
    },
});
/**
 * The months from `date2` to `date1`. It is whole if both are the same day of a month, or both its last day;
 * otherwise a month counts as 31 days. `roundOff` keeps eight decimals.
 * @example months_between(lit('2024-02-29'), lit('2023-11-30')) // 3
 */
export const months_between = (date1: ColumnOrName, date2: ColumnOrName, roundOff = true): Column =>
  invoke('months_between', date1, date2, roundOff);
