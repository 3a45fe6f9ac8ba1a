// ISO dates and times in the years 1 to 9999. For any other the answer is zero.
import { Byte } from '../../../values/byte.js';
import { put } from './copy.js';
import { eightDigits } from './digits.js';

export const FIRST_DAY = -719162;
export const LAST_DAY = 2932896;
/** From 1 March of the year 0 to 1970. Counted from March, a year has its leap day last. */
const DAYS_TO_EPOCH = 719468;
const MICROS_PER_DAY: i64 = 86400000000;

// @inline
export function floorDivide(number: i64, divisor: i64): i64 {
  return number / divisor - i64(number % divisor < 0);
}

/** Writes a byte and then the lowest two characters of `digits`. */
// @inline
function putPair(at: i32, before: i32, digits: u64): i32 {
  store<u16>(put(at, before), u16(digits));
  return at + 3;
}

/** A date as the number `yyyyMMdd`. */
// @inline
export function civilDigits(days: i32): u32 {
  // In quarters of a day, centuries have one length, and so have the years within one.
  const quarters = u32(days + DAYS_TO_EPOCH) * 4 + 3;
  const inCentury = (quarters % 146097) | 3;
  const inYear = (inCentury % 1461) >> 2;
  const months = (inYear * 5 + 2) / 153;
  const year = (quarters / 146097) * 100 + inCentury / 1461 + u32(months >= 10);
  const day = inYear - (months * 153 + 2) / 5 + 1;
  return year * 10000 + (months >= 10 ? months - 9 : months + 3) * 100 + day;
}

export function putDate(at: i32, days: i32): i32 {
  if (days < FIRST_DAY || days > LAST_DAY) return 0;
  const digits = eightDigits(civilDigits(days));
  store<u32>(at, u32(digits));
  return putPair(putPair(at + 4, Byte.minus, digits >> 32), Byte.minus, digits >> 48);
}

/** `2024-02-29T13:05:09.120` */
export function putWallClock(to: i32, micros: i64): i32 {
  const days = floorDivide(micros, MICROS_PER_DAY);
  let at = putDate(to, i32(days));
  if (at === 0) return 0;
  const millis = u32(u64(micros - days * MICROS_PER_DAY) / 1000);
  const seconds = millis / 1000;
  const clock = eightDigits((seconds / 3600) * 10000 + ((seconds / 60) % 60) * 100 + (seconds % 60));
  at = putPair(putPair(putPair(at, Byte.upperT, clock >> 16), Byte.colon, clock >> 32), Byte.colon, clock >> 48);
  store<u32>(put(at, Byte.point), u32(eightDigits(millis % 1000) >> 40));
  return at + 4;
}

/** The same, followed by `Z` or by an offset such as `+05:30`. */
export function putInstant(to: i32, micros: i64, offset: i32): i32 {
  const at = putWallClock(to, micros + i64(offset) * 1000000);
  if (at === 0) return 0;
  if (offset === 0) return put(at, Byte.upperZ);
  const minutes = u32(abs(offset)) / 60;
  const digits = eightDigits((minutes / 60) * 100 + (minutes % 60));
  return putPair(putPair(at, offset < 0 ? Byte.minus : Byte.plus, digits >> 32), Byte.colon, digits >> 48);
}
