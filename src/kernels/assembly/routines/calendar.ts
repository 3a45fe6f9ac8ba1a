// Dates in the years 1 to 9999, and zones. Rows beyond those years are declined.
import { daysFromCivil } from '../text/datetimes.js';
import { civilDigits, FIRST_DAY, floorDivide, LAST_DAY } from '../text-write/datetimes.js';
import { ask } from './answers.js';
import { Answer, Field, Zone } from './layout.js';
import { decline } from './rows.js';

const SECONDS_PER_DAY = 86400;
export const MICROS_PER_SECOND: i64 = 1000000;
export const MICROS_PER_DAY: i64 = 86400000000;

let zoneTopic = 0;
let fixedOffset = 0;

/** A zone is the topic to ask, or zero and its one offset. */
export function useZone(topic: i32, offset: i32): void {
  zoneTopic = topic;
  fixedOffset = offset;
}

/** The answer has the offsets before and after the span's change, and how far into the span that comes. */
function offsetAt(seconds: i64): i64 {
  const span = ask(zoneTopic, i32(seconds >> Zone.spanBits));
  const isBefore = (i32(seconds) & ((1 << Zone.spanBits) - 1)) < load<i32>(span, 4 * Answer.third);
  return isBefore ? load<i32>(span, 4 * Answer.first) : load<i32>(span, 4 * Answer.second);
}

/** As in `values/time-zone.ts`. */
function offsetOfLocal(local: i64): i64 {
  const before = offsetAt(local - SECONDS_PER_DAY);
  if (offsetAt(local - before) === before) return before;
  const after = offsetAt(local + SECONDS_PER_DAY);
  return offsetAt(local - after) === after ? after : before;
}

// @inline
export function secondsOf(micros: i64): i64 {
  return floorDivide(micros, MICROS_PER_SECOND);
}

// @inline
export function daysOf(micros: i64): i32 {
  return i32(floorDivide(micros, MICROS_PER_DAY));
}

// @inline
function checked(micros: i64): i64 {
  return micros < MICROS_PER_DAY * FIRST_DAY || micros >= MICROS_PER_DAY * (LAST_DAY + 1) ? decline() : micros;
}

// @inline
export function toLocal(instant: i64): i64 {
  instant = checked(instant);
  return instant + (zoneTopic === 0 ? fixedOffset : offsetAt(secondsOf(instant))) * MICROS_PER_SECOND;
}

// @inline
export function toInstant(local: i64): i64 {
  local = checked(local);
  return local - (zoneTopic === 0 ? fixedOffset : offsetOfLocal(secondsOf(local))) * MICROS_PER_SECOND;
}

/** A time that occurs twice takes the offset that `other`, an instant, has. */
export function toInstantLike(local: i64, other: i64): i64 {
  const alike = local - (toLocal(other) - other);
  return toLocal(alike) === local ? alike : toInstant(local);
}

// @inline
export function checkedDays(days: i32): i32 {
  return days < FIRST_DAY || days > LAST_DAY ? decline() : days;
}

/** What `takeApart` found. */
export let year = 0;
export let month = 0;
export let day = 0;
let epochDay = 0;
let seconds: u32 = 0;
let microsOfSecond = 0;

export function takeApart(days: i32): void {
  // Rows often come in order of time.
  if (days === epochDay && year !== 0) return;
  epochDay = checkedDays(days);
  const date = civilDigits(epochDay);
  year = date / 10000;
  month = (date / 100) % 100;
  day = date % 100;
}

// @inline
export function takeTimeApart(local: i64): void {
  const days = daysOf(local);
  const micros = u64(local - MICROS_PER_DAY * days);
  takeApart(days);
  seconds = u32(micros / 1000000);
  microsOfSecond = i32(micros) - seconds * 1000000;
}

/** Counted from Monday, as zero. */
// @inline
export function weekdayOf(days: i32): i32 {
  return u32(days - FIRST_DAY) % 7;
}

/** An ISO week belongs to the year of its Thursday. */
function thursday(): i32 {
  return epochDay - weekdayOf(epochDay) + 3;
}

/** A field of what was last taken apart. */
// @inline
export function fieldOf(field: Field): i32 {
  switch (field) {
    case Field.year:
      return year;
    case Field.month:
      return month;
    case Field.day:
      return day;
    case Field.hour:
      return seconds / 3600;
    case Field.minute:
      return (seconds / 60) % 60;
    case Field.second:
      return seconds % 60;
    case Field.fraction:
      return microsOfSecond * 1000;
    case Field.yearOfCentury:
      return year % 100;
    case Field.halfOfDay:
      return seconds / 43200 + 1;
    case Field.clockHour:
      return ((seconds / 3600 + 11) % 12) + 1;
    case Field.quarter:
      return (month + 2) / 3;
    case Field.dayOfYear:
      return epochDay - daysFromCivil(year, 1, 1) + 1;
    case Field.weekday:
      return weekdayOf(epochDay) + 1;
    case Field.weekdayFromZero:
      return weekdayOf(epochDay);
    case Field.weekdayFromSunday:
      return weekdayOf(epochDay + 1) + 1;
    case Field.week:
      return (thursday() - daysFromCivil(civilDigits(thursday()) / 10000, 1, 1)) / 7 + 1;
    case Field.yearOfWeek:
      return civilDigits(thursday()) / 10000;
    default:
      return 1;
  }
}
