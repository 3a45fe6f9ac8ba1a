// Moving dates and timestamps by intervals, and the intervals between them.
import { daysFromCivil, daysInMonth, NO_DATE } from '../text/datetimes.js';
import {
  checkedDays,
  day,
  daysOf,
  MICROS_PER_DAY,
  month,
  takeApart,
  toInstantLike,
  toLocal,
  useZone,
  year,
} from './calendar.js';
import { Interval } from './layout.js';
import { decline, eachValue, first, given, intOf, longOf, placeOf, second } from './rows.js';

/** More months or days than this lead out of the years that routines take, and more microseconds might overflow. */
const MOST_UNITS = 1 << 22;
const MOST_MICROS: i64 = 0x1000000000000000;

/** What `readInterval` found. */
let months = 0;
let days = 0;
let micros: i64 = 0;

// @inline
function within(count: i64, most: i64): i64 {
  return count > most || count < -most ? decline() : count;
}

/** Reads the second argument, as the kind of interval in `first`, times `second`. */
// @inline
function readInterval(): void {
  const isCalendar = first === Interval.calendar;
  const count = isCalendar ? 0 : within(longOf(1), first === Interval.micros ? MOST_MICROS : MOST_UNITS) * second;
  months = first === Interval.months ? i32(count) : 0;
  days = i32(first === Interval.days ? count : first === Interval.micros ? count / MICROS_PER_DAY : 0);
  micros = first === Interval.micros ? count % MICROS_PER_DAY : 0;
  if (!isCalendar) return;
  months = i32(within(load<i32>(placeOf(1)), MOST_UNITS)) * second;
  days = i32(within(load<i32>(placeOf(1), 4), MOST_UNITS)) * second;
  micros = within(load<i64>(placeOf(1), 8), MOST_MICROS) * second;
}

function afterMonths(date: i32): i32 {
  takeApart(date);
  const total = u32(year * 12 + month - 1 + months);
  const newYear = total / 12;
  const newMonth = (total % 12) + 1;
  const result = daysFromCivil(newYear, newMonth, min(u32(day), daysInMonth(newYear, newMonth)));
  return result === NO_DATE ? decline() : result;
}

export function shiftDate(kind: Interval, factor: i32): i32 {
  given(kind, factor);
  return eachValue((): i64 => {
    readInterval();
    return micros !== 0 ? decline() : checkedDays(months === 0 ? intOf(0) : afterMonths(intOf(0))) + days;
  });
}

/** As `shiftInstant` in `values/time-zone.ts`. */
export function shiftInstant(topic: i32, offset: i32, kind: Interval, factor: i32): i32 {
  useZone(topic, offset);
  given(kind, factor);
  return eachValue((): i64 => {
    readInterval();
    let instant = within(longOf(0), MOST_MICROS);
    if (months !== 0) {
      const local = toLocal(instant);
      instant = toInstantLike(local + MICROS_PER_DAY * (afterMonths(daysOf(local)) - daysOf(local)), instant);
    }
    return (days === 0 ? instant : toInstantLike(toLocal(instant) + MICROS_PER_DAY * days, instant)) + micros;
  });
}

/** Adds a number of units of exact time, which are `size` microseconds long. */
export function addUnits(size: f64): i32 {
  micros = i64(size);
  return eachValue((): i64 => within(longOf(0), MOST_MICROS) + within(longOf(1), i32.MAX_VALUE) * micros);
}

export function unitsBetween(topic: i32, offset: i32, size: f64): i32 {
  useZone(topic, offset);
  micros = i64(size);
  return eachValue((): i64 => (toLocal(longOf(1)) - toLocal(longOf(0))) / micros);
}

export function daysBetween(): i32 {
  return eachValue((): i64 => MICROS_PER_DAY * (checkedDays(intOf(0)) - checkedDays(intOf(1))));
}
