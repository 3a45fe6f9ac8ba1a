// Casts from text and to it, in their usual forms.
import { Byte } from '../../../values/byte.js';
import { DATE_LENGTH, dateAt, hasOffset, micros, NO_DATE, readTimestamp } from '../text/datetimes.js';
import { asDecimal, asDouble, asLong, fitsLong, NO_DECIMAL, powerOfTen, readNumber } from '../text/numbers.js';
import { putDate, putWallClock } from '../text-write/datetimes.js';
import { eightDigits, putDecimal, putInteger } from '../text-write/digits.js';
import { putDouble, putFloat } from '../text-write/floats.js';
import { daysOf, MICROS_PER_SECOND, secondsOf, toInstant, toLocal, useZone } from './calendar.js';
import { decline, eachText, eachValue, endOf, first, given, intOf, longOf, second, startOf } from './rows.js';

/** Runs a reader on the row's text without the spaces around it, and declines the row unless it takes all of that. */
// @inline
function readRow(isNumber: bool): void {
  let start = startOf(0);
  let end = endOf(0);
  while (start < end && load<u8>(start) === Byte.space) start++;
  while (start < end && load<u8>(end - 1) === Byte.space) end--;
  // Readers go on for as long as they can, so the next row is hidden from them.
  const next = load<u8>(end);
  store<u8>(end, 0);
  if ((isNumber ? readNumber(start) : readTimestamp(start)) !== end) decline();
  store<u8>(end, next);
}

function readNumberRow(): void {
  readRow(true);
}

export function textToInteger(bits: i32): i32 {
  given(64 - bits);
  return eachValue((): i64 => {
    readNumberRow();
    const value = asLong();
    return fitsLong() && (value << first) >> first === value ? value : decline();
  });
}

export function textToDecimal(precision: i32, scale: i32): i32 {
  given(precision, scale);
  return eachValue((): i64 => {
    readNumberRow();
    const value = asDecimal(first, second);
    return value === NO_DECIMAL ? decline() : value;
  });
}

export function textToFloating(isDouble: bool): i32 {
  given(i32(isDouble));
  return eachValue((): i64 => {
    readNumberRow();
    const value = asDouble();
    if (isNaN(value)) return decline();
    return first ? reinterpret<i64>(value) : reinterpret<i32>(f32(value));
  });
}

export function textToDate(): i32 {
  return eachValue((): i64 => {
    readRow(false);
    // The date is the one that is written, whatever offset follows.
    return hasOffset ? dateOfRow() : daysOf(micros);
  });
}

function dateOfRow(): i32 {
  const days = dateAt(startOf(0));
  return days === NO_DATE ? decline() : days;
}

export function textToTimestamp(topic: i32, offset: i32, takesOffsets: bool): i32 {
  useZone(topic, offset);
  given(i32(takesOffsets));
  return eachValue((): i64 => {
    readRow(false);
    if (!hasOffset) return toInstant(micros);
    return first ? micros : decline();
  });
}

/** A writer gives zero for what it cannot write. */
// @inline
function written(end: i32): i32 {
  return end === 0 ? decline() : end;
}

export function integerToText(): i32 {
  return eachText((to: i32): i32 => putInteger(to, longOf(0)));
}

/** With a scale of more than six, a small value would be written with an exponent. */
export function decimalToText(scale: i32): i32 {
  given(scale);
  return eachText((to: i32): i32 => {
    const value = longOf(0);
    if (first > 6 && (first > 24 || u64(abs(value)) < powerOfTen(first - 6))) return decline();
    return putDecimal(to, value, value >> 63, first);
  });
}

export function floatingToText(isDouble: bool): i32 {
  given(i32(isDouble));
  return eachText((to: i32): i32 =>
    written(first ? putDouble(to, longOf(0)) : putFloat(to, reinterpret<f32>(intOf(0)))),
  );
}

export function dateToText(): i32 {
  return eachText((to: i32): i32 => written(putDate(to, intOf(0))));
}

export function timestampToText(topic: i32, offset: i32): i32 {
  useZone(topic, offset);
  return eachText((to: i32): i32 => {
    const local = toLocal(longOf(0));
    const afterMillis = putWallClock(to, local);
    if (afterMillis === 0) return decline();
    store<u8>(to + DATE_LENGTH, Byte.space);
    const fraction = u32(local - secondsOf(local) * MICROS_PER_SECOND);
    if (fraction === 0) return afterMillis - 4;
    store<u64>(afterMillis - 3, eightDigits(fraction * 100));
    let end = afterMillis + 3;
    while (load<u8>(end - 1) === Byte.zero) end--;
    return end;
  });
}
