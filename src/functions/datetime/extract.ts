import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { type Bound, constant } from '../../plan/bound.js';
import {
  type DataType,
  decimalType,
  DOUBLE,
  INT,
  INTERVAL_UNITS,
  isAnsiInterval,
  TINYINT,
} from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, timeOfMicros } from '../../values/calendar.js';
import { toLocal } from '../../values/time-zone.js';
import type { CalendarInterval } from '../../values/value.js';
import { zoneOf } from '../../expressions/cast/local-time.js';
import { bindCall } from '../../expressions/bind.js';
import type { Call } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';

const SECONDS = decimalType(8, 6);

/** Each function that reads a field, and what SQL calls that field. */
const SPELLINGS: Readonly<Record<string, string>> = {
  year: 'year y years yr yrs',
  __yearofweek: 'yearofweek',
  quarter: 'quarter qtr',
  month: 'month mon mons months',
  weekofyear: 'week w weeks',
  day: 'day d days',
  dayofweek: 'dayofweek dow',
  __dayofweek_iso: 'dayofweek_iso dow_iso',
  dayofyear: 'doy',
  hour: 'hour h hours hr hrs',
  minute: 'minute m min mins minutes',
  second: 'second s sec seconds secs',
};

defineScalar({
  name: '__second_with_fraction',
  parameters: ['anyTimestamp'],
  returns: SECONDS,
  prepare({ types, settings }) {
    const zone = zoneOf(types[0], settings);
    return (instant: bigint) => BigInt(timeOfMicros(toLocal(instant, zone))) % MICROS_PER_MINUTE;
  },
});

type AnyInterval = number | bigint | CalendarInterval;

function asCalendarInterval(interval: AnyInterval): CalendarInterval {
  if (typeof interval === 'number') return { months: interval, days: 0, micros: 0n };
  return typeof interval === 'bigint' ? { months: 0, days: 0, micros: interval } : interval;
}

const INTERVAL_FIELDS: Readonly<Record<string, [DataType, (interval: CalendarInterval) => number | bigint]>> = {
  year: [INT, ({ months }) => Math.trunc(months / 12)],
  month: [TINYINT, ({ months }) => months % 12],
  day: [INT, ({ days, micros }) => days + Number(micros / MICROS_PER_DAY)],
  hour: [TINYINT, ({ micros }) => Number((micros / MICROS_PER_HOUR) % 24n)],
  minute: [TINYINT, ({ micros }) => Number((micros / MICROS_PER_MINUTE) % 60n)],
  second: [SECONDS, ({ micros }) => micros % MICROS_PER_MINUTE],
};

for (const [unit, [returns, read]] of Object.entries(INTERVAL_FIELDS)) {
  const value = (interval: AnyInterval): number | bigint => read(asCalendarInterval(interval));
  defineScalar({ name: `__interval_${unit}`, parameters: ['any'], returns, value });
}

/** The function that reads a field of a type, if the type has that field. */
function readerOf(field: string, source: DataType): string | undefined {
  const unit = Object.keys(SPELLINGS).find((name) => SPELLINGS[name].split(' ').includes(field.toLowerCase()));
  if (!isAnsiInterval(source) && source.kind !== 'calendarInterval') {
    return unit === 'second' ? '__second_with_fraction' : unit;
  }
  const units: readonly string[] = isAnsiInterval(source)
    ? INTERVAL_UNITS[source.kind].slice(source.start, source.end + 1)
    : Object.keys(INTERVAL_FIELDS);
  return unit && units.includes(unit) ? `__interval_${unit}` : undefined;
}

function extractField(call: Call): Bound {
  const field = call.constant(0);
  if (field === null) return constant(null, DOUBLE);
  if (typeof field !== 'string') {
    throw analysisError(
      'NON_FOLDABLE_ARGUMENT',
      `The field of ${call.name} must be a constant string, such as 'year'.`,
    );
  }
  const source = call.args[1];
  const reader = readerOf(field, source.type);
  if (reader) return bindCall(reader, [source], call.settings);
  throw analysisError('INVALID_EXTRACT_FIELD', `${source.label} is ${typeName(source.type)}, which has no '${field}'.`);
}

defineRewrite({
  name: 'extract',
  aliases: ['date_part', 'datepart'],
  parameters: ['any', 'any'],
  label: (labels, { name }) => `${name}(${labels.join(name === 'date_part' ? ', ' : ' FROM ')})`,
  rewrite: extractField,
});
/**
 * One field of a date, a timestamp or an interval: `year`, `yearofweek`, `quarter`, `month`, `week`, `day`, `dow`,
 * `dow_iso`, `doy`, `hour`, `minute` or `second` (with its fraction).
 * @example extract(lit('doy'), lit('2024-02-29')) // 60
 */
export const extract = (field: ColumnOrName, source: ColumnOrName): Column => invoke('extract', field, source);
/**
 * The same as {@link extract}.
 * @example date_part(lit('hour'), lit('2024-02-29 13:45:30')) // 13
 */
export const date_part = (field: ColumnOrName, source: ColumnOrName): Column => invoke('date_part', field, source);
/**
 * The same as {@link extract}.
 * @example datepart(lit('hour'), lit('2024-02-29 13:45:30')) // 13
 */
export const datepart = (field: ColumnOrName, source: ColumnOrName): Column => invoke('datepart', field, source);
