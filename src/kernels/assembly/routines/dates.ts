// Fields of dates and timestamps, and conversions among them. A zone comes as two numbers, as for `useZone`.
import { daysFromCivil, daysInMonth, NO_DATE } from '../text/datetimes.js';
import { floorDivide } from '../text-write/datetimes.js';
import {
  checkedDays,
  day,
  daysOf,
  fieldOf,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  month,
  takeApart,
  takeTimeApart,
  toInstant,
  toInstantLike,
  toLocal,
  useZone,
  weekdayOf,
  year,
} from './calendar.js';
import { Field } from './layout.js';
import { decline, eachValue, first, given, intOf, longOf } from './rows.js';

export function dateField(field: Field): i32 {
  given(field);
  return eachValue((): i64 => {
    takeApart(intOf(0));
    return fieldOf(first);
  });
}

export function clockField(topic: i32, offset: i32, field: Field): i32 {
  useZone(topic, offset);
  given(field);
  return eachValue((): i64 => {
    takeTimeApart(toLocal(longOf(0)));
    return fieldOf(first);
  });
}

export function makeDate(): i32 {
  return eachValue((): i64 => {
    const days = daysFromCivil(intOf(0), intOf(1), intOf(2));
    return days === NO_DATE ? decline() : days;
  });
}

export function lastDay(): i32 {
  return eachValue((): i64 => {
    takeApart(intOf(0));
    return intOf(0) - day + i32(daysInMonth(year, month));
  });
}

/** To a number of months, or with none to the week. */
// @inline
function truncated(days: i32, months: i32): i32 {
  if (months === 0) return days - weekdayOf(checkedDays(days));
  takeApart(days);
  return daysFromCivil(year, month - ((month - 1) % months), 1);
}

export function truncateDate(months: i32): i32 {
  given(months);
  return eachValue((): i64 => truncated(intOf(0), first));
}

export function truncateToDate(topic: i32, offset: i32, months: i32): i32 {
  useZone(topic, offset);
  given(months);
  return eachValue((): i64 => toInstant(MICROS_PER_DAY * truncated(daysOf(toLocal(longOf(0))), first)));
}

export function truncateToSeconds(topic: i32, offset: i32, seconds: i32): i32 {
  useZone(topic, offset);
  given(seconds);
  return eachValue((): i64 => {
    const size = MICROS_PER_SECOND * first;
    return toInstantLike(floorDivide(toLocal(longOf(0)), size) * size, longOf(0));
  });
}

export function instantToLocal(topic: i32, offset: i32): i32 {
  useZone(topic, offset);
  return eachValue((): i64 => toLocal(longOf(0)));
}

export function localToInstant(topic: i32, offset: i32): i32 {
  useZone(topic, offset);
  return eachValue((): i64 => toInstant(longOf(0)));
}

export function instantToDate(topic: i32, offset: i32): i32 {
  useZone(topic, offset);
  return eachValue((): i64 => daysOf(toLocal(longOf(0))));
}

export function dateToInstant(topic: i32, offset: i32): i32 {
  useZone(topic, offset);
  return eachValue((): i64 => toInstant(MICROS_PER_DAY * checkedDays(intOf(0))));
}

/** To a unit of so many microseconds. Times before 1970 are declined, since functions round them in different ways. */
export function microsToCount(unit: i32): i32 {
  given(unit);
  return eachValue((): i64 => (longOf(0) < 0 ? decline() : longOf(0) / first));
}

export function countToMicros(unit: i32): i32 {
  given(unit);
  return eachValue((): i64 => (abs(f64(longOf(0)) * first) < 9e18 ? longOf(0) * first : decline()));
}
