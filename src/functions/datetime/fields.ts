import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { DATE, INT, STRING } from '../../types/data-type.js';
import { civilFromDays, dayOfYear, floorMod, weekdayOf } from '../../values/calendar.js';
import { abbreviate, DAY_NAMES, MONTH_NAMES } from '../../values/datetime-pattern.js';
import { mapLocalSeconds, zoneOf } from '../../expressions/cast/local-time.js';
import { defineScalar } from '../../expressions/registry.js';
import { givenZone } from '../../expressions/routines/zones.js';
import { Field } from '../../kernels/assembly/routines/layout.js';
import { mapDays } from './shared.js';

function defineDateField(name: string, field: Field, read: (days: number) => number, aliases?: string[]): void {
  defineScalar({
    name,
    aliases,
    parameters: [DATE],
    returns: INT,
    vector: mapDays(read),
    routine: () => ({ name: 'dateField', given: [field] }),
  });
}

function defineClockField(name: string, field: Field, secondsEach: number, count: number): void {
  const read = (seconds: number): number => floorMod(Math.floor(seconds / secondsEach), count);
  defineScalar({
    name,
    parameters: ['anyTimestamp'],
    returns: INT,
    vector:
      ({ types, settings }) =>
      ([timestamps]) =>
        mapLocalSeconds(timestamps, zoneOf(types[0], settings), read),
    routine: ({ types, settings }) => ({
      name: 'clockField',
      given: [...givenZone(zoneOf(types[0], settings)), field],
    }),
  });
}

/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (days: number): number => days - weekdayOf(days) + 3;

defineDateField('year', Field.year, (days) => civilFromDays(days).year);
/**
 * The year of a date.
 * @example year(lit('2024-02-29')) // 2024
 */
export const year = (col: ColumnOrName): Column<number | null> => invoke('year', col);

defineDateField('quarter', Field.quarter, (days) => Math.ceil(civilFromDays(days).month / 3));
/**
 * The quarter of a date, from 1 to 4.
 * @example quarter(lit('2024-02-29')) // 1
 */
export const quarter = (col: ColumnOrName): Column<number | null> => invoke('quarter', col);

defineDateField('month', Field.month, (days) => civilFromDays(days).month);
/**
 * The month of a date, from 1 to 12.
 * @example month(lit('2024-02-29')) // 2
 */
export const month = (col: ColumnOrName): Column<number | null> => invoke('month', col);

defineDateField('dayofmonth', Field.day, (days) => civilFromDays(days).day, ['day']);
/**
 * The day of the month, from 1.
 * @example dayofmonth(lit('2024-02-29')) // 29
 */
export const dayofmonth = (col: ColumnOrName): Column<number | null> => invoke('dayofmonth', col);
/**
 * The same as {@link dayofmonth}.
 * @example day(lit('2024-02-29')) // 29
 */
export const day = (col: ColumnOrName): Column<number | null> => invoke('day', col);

defineDateField('dayofyear', Field.dayOfYear, dayOfYear);
/**
 * The day of the year, from 1.
 * @example dayofyear(lit('2024-02-29')) // 60
 */
export const dayofyear = (col: ColumnOrName): Column<number | null> => invoke('dayofyear', col);

defineDateField('dayofweek', Field.weekdayFromSunday, (days) => weekdayOf(days + 1) + 1);
/**
 * The day of the week, from 1 for Sunday to 7 for Saturday.
 * @example dayofweek(lit('2024-02-29')) // 5
 */
export const dayofweek = (col: ColumnOrName): Column<number | null> => invoke('dayofweek', col);

defineDateField('__dayofweek_iso', Field.weekday, (days) => weekdayOf(days) + 1);
defineDateField('weekday', Field.weekdayFromZero, weekdayOf);
/**
 * The day of the week, from 0 for Monday to 6 for Sunday.
 * @example weekday(lit('2024-02-29')) // 3
 */
export const weekday = (col: ColumnOrName): Column<number | null> => invoke('weekday', col);

defineDateField('__yearofweek', Field.yearOfWeek, (days) => civilFromDays(thursdayOf(days)).year);
defineDateField('weekofyear', Field.week, (days) => Math.ceil(dayOfYear(thursdayOf(days)) / 7));
/**
 * The ISO week: weeks start on Monday, and week 1 holds the first Thursday of the year.
 * @example weekofyear(lit('2024-02-29')) // 9
 */
export const weekofyear = (col: ColumnOrName): Column<number | null> => invoke('weekofyear', col);

defineScalar({
  name: 'dayname',
  parameters: [DATE],
  returns: STRING,
  value: (days: number) => abbreviate(DAY_NAMES[weekdayOf(days)]),
});
/**
 * The day of the week in three English letters.
 * @example dayname(lit('2024-02-29')) // 'Thu'
 */
export const dayname = (col: ColumnOrName): Column<string | null> => invoke('dayname', col);

defineScalar({
  name: 'monthname',
  parameters: [DATE],
  returns: STRING,
  value: (days: number) => abbreviate(MONTH_NAMES[civilFromDays(days).month - 1]),
});
/**
 * The month in three English letters.
 * @example monthname(lit('2024-02-29')) // 'Feb'
 */
export const monthname = (col: ColumnOrName): Column<string | null> => invoke('monthname', col);

defineClockField('hour', Field.hour, 3600, 24);
/**
 * The hour of a timestamp in the session's zone, from 0 to 23.
 * @example hour(lit('2024-02-29 13:45:30')) // 13
 */
export const hour = (col: ColumnOrName): Column<number | null> => invoke('hour', col);

defineClockField('minute', Field.minute, 60, 60);
/**
 * The minute of a timestamp.
 * @example minute(lit('2024-02-29 13:45:30')) // 45
 */
export const minute = (col: ColumnOrName): Column<number | null> => invoke('minute', col);

defineClockField('second', Field.second, 1, 60);
/**
 * The whole seconds of a timestamp, from 0 to 59.
 * @example second(lit('2024-02-29 13:45:30')) // 30
 */
export const second = (col: ColumnOrName): Column<number | null> => invoke('second', col);
