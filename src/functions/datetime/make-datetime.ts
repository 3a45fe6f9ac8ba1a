import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { argumentError, runtimeError, type SparkError } from '../../errors/errors.js';
import { type Bound, constant } from '../../plan/bound.js';
import { type DataType, DATE, decimalType, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import {
  daysFromCivil,
  fitsInt,
  isValidDate,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsOf,
  timeOfClock,
} from '../../values/calendar.js';
import { decimalText } from '../../values/number-text.js';
import { toInstant } from '../../values/time-zone.js';
import { zoneOf } from '../../expressions/cast/local-time.js';
import { bindCall, castTo, fitParameter } from '../../expressions/bind.js';
import { mismatch, wrongArgumentCount } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { checkedMicros } from './shared.js';

const outOfBounds = (what: string): SparkError =>
  runtimeError('DATETIME_FIELD_OUT_OF_BOUNDS.WITHOUT_SUGGESTION', `There is no ${what}.`);

const MOST_YEARS = 999_999_999;
const isDate = (year: number, month: number, day: number): boolean =>
  Math.abs(year) <= MOST_YEARS && isValidDate(year, month, day);

defineScalar({
  name: 'make_date',
  parameters: [INT, INT, INT],
  returns: DATE,
  nullable: ({ args, settings }) => !settings.ansi || args.some((arg) => arg.nullable),
  prepare:
    ({ settings }) =>
    (year: number, month: number, day: number) => {
      if (!isDate(year, month, day)) {
        if (settings.ansi) throw outOfBounds(`date ${year}-${month}-${day}`);
        return null;
      }
      const days = daysFromCivil(year, month, day);
      if (fitsInt(days)) return days;
      throw runtimeError('ARITHMETIC_OVERFLOW', `The year ${year} is beyond the range of dates.`);
    },
  routine: () => ({ name: 'makeDate' }),
});
/**
 * The date with a year, a month and a day.
 * @example make_date(lit(2024), lit(2), lit(29)) // '2024-02-29'
 */
export const make_date = (year: Field, month: Field, day: Field): Column<Date | null> =>
  invoke('make_date', year, month, day);

function fromFields({ settings }: Call, type: DataType, isTry: boolean) {
  const raises = settings.ansi && !isTry;
  const ownZone = zoneOf(type, settings);
  return (year: number, month: number, day: number, hour: number, minute: number, micros: bigint, zone = ownZone) => {
    // A leap second is taken as the start of the next minute.
    const isTime = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && micros >= 0n && micros <= MICROS_PER_MINUTE;
    if (isTime && isDate(year, month, day)) {
      const local = microsOf(daysFromCivil(year, month, day), timeOfClock(hour, minute, 0)) + micros;
      return checkedMicros(toInstant(local, zone), 'make_timestamp');
    }
    if (!raises) return null;
    const seconds = decimalText(micros, 6);
    if (micros > MICROS_PER_MINUTE && micros / MICROS_PER_SECOND === 60n) {
      throw runtimeError('INVALID_FRACTION_OF_SECOND', `Second 60 can have no fraction, but it is ${seconds}.`);
    }
    throw outOfBounds(`time ${year}-${month}-${day} ${hour}:${minute}:${seconds}`);
  };
}

/** The form `(date[, time[, zone]])`. There is no TIME type here, so the time can only be absent or NULL. */
function fromDate(call: Call, type: DataType): Bound {
  const date = fitParameter({ name: call.name, parameters: [DATE], strict: true }, call, 0);
  if (call.args.length === 1) return castTo(date, type);
  if (call.types[1].kind === 'void') return constant(null, type);
  throw mismatch(call, 'UNEXPECTED_INPUT_TYPE', 'argument 2 must be a TIME, which flintframe lacks; pass six fields');
}

/** Spark names the forms that take a date after the functions that they turn into, and hides one zone. */
function makerLabel(name: string, labels: readonly string[]): string {
  const args = `(${(name === 'try_make_timestamp' ? labels.slice(0, 6) : labels).join(', ')})`;
  if (labels.length >= 6) return name + args;
  if (name === 'try_make_timestamp_ntz') return `${name}(make_timestamp_ntz${args})`;
  return (name.endsWith('_ltz') ? 'make_timestamp' : name) + args;
}

function defineMaker(name: string): void {
  const [isTry, hasZone] = [name.startsWith('try_'), !name.endsWith('_ntz')];
  const type = hasZone ? TIMESTAMP : TIMESTAMP_NTZ;
  const counts = hasZone ? [...(name.endsWith('_ltz') ? [] : [1]), 2, 3, 6, 7] : [2, 6];
  defineScalar({
    name: `__${name}`,
    parameters: [INT, INT, INT, INT, INT, decimalType(16, 6), STRING],
    required: 6,
    returns: type,
    nullable: ({ args, settings }) => isTry || !settings.ansi || args.some((arg) => arg.nullable),
    prepare: (call) => fromFields(call, type, isTry),
  });
  defineRewrite({
    name,
    parameters: [],
    rest: 'any',
    check({ args }) {
      if (!counts.includes(args.length)) throw wrongArgumentCount(name, counts.join(' or '), args.length);
    },
    label: (labels) => makerLabel(name, labels),
    rewrite: (call) => (call.args.length < 6 ? fromDate(call, type) : bindCall(`__${name}`, call.args, call.settings)),
  });
}

type Field = ColumnOrName | number;
type TimestampFields = [years: Field, months: Field, days: Field, hours: Field, mins: Field, secs: Field];
type DateAndTime = [date?: ColumnOrName, time?: ColumnOrName];
type ZonedArguments = [...Partial<TimestampFields>, timezone?: Field, ...DateAndTime];
type LocalArguments = [...Partial<TimestampFields>, ...DateAndTime];

/** A call with either the six fields, or a date and a time. A zone, if the function takes one, stands between them. */
function invokeMaker(name: string, args: readonly (Field | undefined)[]): Column {
  const dateAt = name.endsWith('_ntz') ? 6 : 7;
  const [fields, zone, [date, time]] = [args.slice(0, 6), args.slice(6, dateAt), args.slice(dateAt)];
  const given = fields.filter((field) => field !== undefined).length;
  if (date === undefined && time === undefined) {
    if (fields.slice(0, given).includes(undefined) || (given < 6 && zone[0] !== undefined))
      throw argumentError('REQUIRED_PARAMETER_NOT_FOUND', `${name} needs years, months, days, hours, mins and secs.`);
    return invoke(name, ...fields, ...zone);
  }
  if (given > 0) throw argumentError('CANNOT_SET_TOGETHER', `${name} takes either six fields, or a date and a time.`);
  if (date === undefined || (time === undefined && zone[0] !== undefined))
    throw argumentError('REQUIRED_PARAMETER_NOT_FOUND', `${name} needs a value for \`${date ? 'time' : 'date'}\`.`);
  return invoke(name, date, time, ...zone);
}

defineMaker('make_timestamp');
/**
 * The timestamp with these fields, in `timezone` or else the session's zone. A date alone gives its midnight.
 * @example make_timestamp(lit(2024), lit(2), lit(29), lit(13), lit(45), lit(30)) // '2024-02-29 13:45:30'
 */
export const make_timestamp = (...args: ZonedArguments): Column<Date | null> => invokeMaker('make_timestamp', args);

defineMaker('try_make_timestamp');
/**
 * Like {@link make_timestamp}, but a field out of range gives null.
 * @example try_make_timestamp(lit(2024), lit(2), lit(30), lit(13), lit(45), lit(30)) // null
 */
export const try_make_timestamp = (...args: ZonedArguments): Column<Date | null> =>
  invokeMaker('try_make_timestamp', args);

defineMaker('make_timestamp_ltz');
/**
 * The same as {@link make_timestamp} with six or seven fields.
 * @example make_timestamp_ltz(lit(2024), lit(2), lit(29), lit(13), lit(45), lit(30)) // '2024-02-29 13:45:30'
 */
export const make_timestamp_ltz = (...fields: [...TimestampFields, timezone?: Field]): Column<Date | null> =>
  invoke('make_timestamp_ltz', ...fields);

defineMaker('try_make_timestamp_ltz');
/**
 * Like {@link make_timestamp_ltz}, but a field out of range gives null.
 * @example try_make_timestamp_ltz(lit(2024), lit(2), lit(30), lit(13), lit(45), lit(30)) // null
 */
export const try_make_timestamp_ltz = (...fields: [...TimestampFields, timezone?: Field]): Column<Date | null> =>
  invoke('try_make_timestamp_ltz', ...fields);

defineMaker('make_timestamp_ntz');
/**
 * The wall-clock time with these fields, in no zone.
 * @example make_timestamp_ntz(lit(2024), lit(2), lit(29), lit(13), lit(45), lit(30)) // '2024-02-29 13:45:30'
 */
export const make_timestamp_ntz = (...args: LocalArguments): Column<Date | null> =>
  invokeMaker('make_timestamp_ntz', args);

defineMaker('try_make_timestamp_ntz');
/**
 * Like {@link make_timestamp_ntz}, but a field out of range gives null.
 * @example try_make_timestamp_ntz(lit(2024), lit(2), lit(30), lit(13), lit(45), lit(30)) // null
 */
export const try_make_timestamp_ntz = (...args: LocalArguments): Column<Date | null> =>
  invokeMaker('try_make_timestamp_ntz', args);
