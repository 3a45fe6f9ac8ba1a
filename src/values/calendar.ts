/** The proleptic Gregorian calendar. A date is a count of days since 1970-01-01; no zone is involved. */

export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_MINUTE = 60_000_000n;
export const MICROS_PER_HOUR = 3_600_000_000n;
export const MICROS_PER_DAY = 86_400_000_000n;

/** The calendar repeats every 400 years, weekdays included. */
export const DAYS_PER_CYCLE = 146_097;
const DAYS_FROM_MARCH_OF_YEAR_ZERO = 719_468;

export interface CivilDate {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  /** From 1. */
  readonly day: number;
}

export const floorMod = (a: number, b: number): number => ((a % b) + b) % b;

/** Division by a positive number that rounds down, where `/` rounds toward zero. */
export const floorDivide = (a: bigint, b: bigint): bigint => (a < 0n ? (a - b + 1n) / b : a / b);

export const fitsInt = (value: number): boolean => value >= -0x80000000 && value <= 0x7fffffff;
export const fitsLong = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

export const daysInMonth = (year: number, month: number): number =>
  month === 2 ? 28 + Number(isLeapYear(year)) : 30 + ((month + (month >> 3)) & 1);

export const isValidDate = (year: number, month: number, day: number): boolean =>
  month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);

/** `(1970, 1, 2)` → `1`. Years are counted from March, which puts the leap day last. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const cycle = Math.floor(marchYear / 400);
  const yearOfCycle = marchYear - cycle * 400;
  const sinceMarch = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  const dayOfCycle = yearOfCycle * 365 + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0) + sinceMarch;
  return cycle * DAYS_PER_CYCLE + dayOfCycle - DAYS_FROM_MARCH_OF_YEAR_ZERO;
}

export function civilFromDays(days: number): CivilDate {
  const shifted = days + DAYS_FROM_MARCH_OF_YEAR_ZERO;
  const cycle = Math.floor(shifted / DAYS_PER_CYCLE);
  const dayOfCycle = (shifted - cycle * DAYS_PER_CYCLE) | 0;
  const leapDays = ((dayOfCycle / 1460) | 0) - ((dayOfCycle / 36_524) | 0) + ((dayOfCycle / 146_096) | 0);
  const yearOfCycle = ((dayOfCycle - leapDays) / 365) | 0;
  const sinceMarch = dayOfCycle - (365 * yearOfCycle + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0));
  const marchMonth = ((5 * sinceMarch + 2) / 153) | 0;
  return {
    year: (yearOfCycle + cycle * 400 + (marchMonth >= 10 ? 1 : 0)) | 0,
    month: marchMonth < 10 ? marchMonth + 3 : marchMonth - 9,
    day: sinceMarch - (((153 * marchMonth + 2) / 5) | 0) + 1,
  };
}

/** 0 for Monday to 6 for Sunday. */
export const weekdayOf = (days: number): number => floorMod(days + 3, 7);

/** From 1. */
export const dayOfYear = (days: number): number => days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;

/** The same day of another month, or that month's last day if it is shorter. */
export function addMonths(days: number, months: number): number {
  const start = civilFromDays(days);
  const count = start.year * 12 + start.month - 1 + months;
  const year = Math.floor(count / 12);
  const month = count - year * 12 + 1;
  return daysFromCivil(year, month, Math.min(start.day, daysInMonth(year, month)));
}

/** The day on which a count of microseconds falls. */
export const daysOfMicros = (micros: bigint): number => Number(floorDivide(micros, MICROS_PER_DAY));

/** Microseconds since midnight. */
export function timeOfMicros(micros: bigint): number {
  const rest = Number(micros % MICROS_PER_DAY);
  return rest < 0 ? rest + SECONDS_PER_DAY * 1e6 : rest;
}

/** The inverse of {@link daysOfMicros} and {@link timeOfMicros}. The result may not fit in 64 bits. */
export const microsOf = (days: number, time = 0): bigint => BigInt(days) * MICROS_PER_DAY + BigInt(time);

export interface ClockTime {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly micro: number;
}

/** Splits microseconds since midnight. */
export function clockOf(time: number): ClockTime {
  const seconds = Math.floor(time / 1e6);
  return {
    hour: (seconds / 3600) | 0,
    minute: ((seconds / 60) | 0) % 60,
    second: seconds % 60,
    micro: time - seconds * 1e6,
  };
}

export const timeOfClock = (hour: number, minute: number, second: number, micro = 0): number =>
  ((hour * 60 + minute) * 60 + second) * 1e6 + micro;
