import {
  civilFromDays,
  daysFromCivil,
  daysOfMicros,
  MICROS_PER_DAY,
  microsOf,
  SECONDS_PER_DAY,
  timeOfMicros,
} from '../../values/calendar.js';
import { offsetAt, toInstant, toLocal, zoneRules } from '../../values/time-zone.js';

// Spark 2 counted time as Java's old classes do: by the Julian calendar until 1582-10-04, which 1582-10-15 followed, and
// before 1900 at the offset that is a zone's standard today. A conversion keeps what the calendar and the clock show.

/** From these on, old and new agree. */
export const FIRST_COMMON_DAY = daysFromCivil(1582, 10, 15);
export const FIRST_COMMON_INSTANT = microsOf(daysFromCivil(1900, 1, 1));

/** The Julian 1st of March of year 0. Years that begin in March have their leap day last. */
const FIRST_MARCH = -719_470;
const DAYS_IN_FOUR_YEARS = 1461;

/** A leap day that only the Julian calendar has becomes the 1st of March. */
export function daysFromJulian(days: number): number {
  if (days >= FIRST_COMMON_DAY) return days;
  const year = Math.floor((4 * (days - FIRST_MARCH) + 3) / DAYS_IN_FOUR_YEARS);
  return daysFromCivil(year, 3, 1) + days - FIRST_MARCH - Math.floor((year * DAYS_IN_FOUR_YEARS) / 4);
}

/** The ten days that the reform left out become the day after them. */
export function daysToJulian(days: number): number {
  if (days >= FIRST_COMMON_DAY) return days;
  const { year, month } = civilFromDays(days);
  const marchYear = month <= 2 ? year - 1 : year;
  const march = FIRST_MARCH + Math.floor((marchYear * DAYS_IN_FOUR_YEARS) / 4);
  return Math.min(march + days - daysFromCivil(marchYear, 3, 1), FIRST_COMMON_DAY);
}

/** In microseconds. Summer time lies ahead of it, in whichever half of the year. */
function standardOffsetOf(zone: string): bigint {
  const offsets = [1, 7].map((month) => zoneRules(zone)(daysFromCivil(2100, month, 1) * SECONDS_PER_DAY));
  return BigInt(Math.min(...offsets) * 1e6);
}

const onDay = (local: bigint, convert: (days: number) => number): bigint =>
  microsOf(convert(daysOfMicros(local)), timeOfMicros(local));

/** For instants before {@link FIRST_COMMON_INSTANT}. */
export function instantsFromJulian(zone: string): (instant: bigint) => bigint {
  const offset = standardOffsetOf(zone);
  return (instant) => {
    const local = onDay(instant + offset, daysFromJulian);
    // A time that occurred twice is taken as the later.
    return toInstant(local, zone, offsetAt(local + MICROS_PER_DAY, zone));
  };
}

/** For instants before {@link FIRST_COMMON_INSTANT}. */
export function instantsToJulian(zone: string): (instant: bigint) => bigint {
  const offset = standardOffsetOf(zone);
  return (instant) => onDay(toLocal(instant, zone), daysToJulian) - offset;
}
