// Dates and timestamps in their usual ISO forms, for every module that parses.
import { Byte } from '../../../values/byte.js';
import { isDigit } from './numbers.js';

export const NO_DATE = i32.MIN_VALUE;
export const DATE_LENGTH = 10;

/** What `readTimestamp` found: microseconds since the epoch, on the local clock unless the text had an offset. */
export let micros: i64 = 0;
export let hasOffset = false;

const DAYS_IN_MONTH = memory.data<u8>([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

/** The number in two digits, or one that is too large for any field. */
// @inline
export function pairAt(at: i32): u32 {
  const tens = u32(load<u8>(at)) - Byte.zero;
  const ones = u32(load<u8>(at, 1)) - Byte.zero;
  return tens < 10 && ones < 10 ? tens * 10 + ones : 10000;
}

// @inline
export function daysInMonth(year: u32, month: u32): u32 {
  return (
    u32(load<u8>(month, DAYS_IN_MONTH)) + u32(month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0))
  );
}

/** The days since the epoch of a date in the years 1 to 9999, or `NO_DATE`. */
// @inline
export function daysFromCivil(year: u32, month: u32, day: u32): i32 {
  if (year - 1 >= 9999 || month - 1 >= 12 || day - 1 >= 31) return NO_DATE;
  if (day > u32(load<u8>(month, DAYS_IN_MONTH)) && day > daysInMonth(year, month)) return NO_DATE;
  // Years that begin in March have their leap day last.
  const years = year - u32(month < 3);
  const months = month < 3 ? month + 9 : month - 3;
  return years * 365 + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 719469;
}

/** The same for the text `yyyy-MM-dd`. */
export function dateAt(at: i32): i32 {
  if (load<u8>(at, 4) !== Byte.minus || load<u8>(at, 7) !== Byte.minus) return NO_DATE;
  return daysFromCivil(pairAt(at) * 100 + pairAt(at + 2), pairAt(at + 5), pairAt(at + 8));
}

/** ` UTC` */
const UTC_WORD = 0x43545520;

/** Reads `Z`, ` UTC`, `±HH`, `±HHmm` or `±HH:mm`, if one is there. */
function readOffset(at: i32): i32 {
  const mark: i32 = load<u8>(at);
  const hours = pairAt(at + 1);
  hasOffset = true;
  if (mark === Byte.upperZ) return at + 1;
  if (load<i32>(at) === UTC_WORD) return at + 4;
  hasOffset = (mark === Byte.plus || mark === Byte.minus) && hours < 18;
  if (!hasOffset) return at;
  const minutesAt = at + 3 + i32(load<u8>(at, 3) === Byte.colon);
  const minutes = pairAt(minutesAt);
  const seconds = i64(hours * 3600 + (minutes < 60 ? minutes * 60 : 0));
  micros += (mark === Byte.plus ? -seconds : seconds) * 1_000_000;
  return minutes < 60 ? minutesAt + 2 : at + 3;
}

/**
 * Reads `yyyy-MM-dd[(T| )HH:mm[:ss[.S…][offset]]]`, as much as there is, with nine digits of a second at most. It
 * returns where that ends, or zero if there is no date.
 */
export function readTimestamp(at: i32): i32 {
  const days = dateAt(at);
  if (days === NO_DATE) return 0;
  micros = i64(days) * 86_400_000_000;
  hasOffset = false;
  at += DATE_LENGTH;
  const hour = pairAt(at + 1);
  const minute = pairAt(at + 4);
  if (load<u8>(at) !== Byte.upperT && load<u8>(at) !== Byte.space) return at;
  if (hour > 23 || load<u8>(at, 3) !== Byte.colon || minute > 59) return at;
  micros += i64(hour * 60 + minute) * 60_000_000;
  const second = pairAt(at + 7);
  if (load<u8>(at, 6) !== Byte.colon || second > 59) return at + 6;
  micros += i64(second) * 1_000_000;
  at += 9;
  if (load<u8>(at) === Byte.point && isDigit(load<u8>(at, 1))) {
    let nanos = 0;
    at++;
    for (let unit = 100_000_000; unit > 0 && isDigit(load<u8>(at)); unit /= 10)
      nanos += (load<u8>(at++) - Byte.zero) * unit;
    micros += nanos / 1000;
  }
  return readOffset(at);
}
