// Cells as numbers, booleans, dates and timestamps.
import { Byte } from '../../../values/byte.js';
import { DATE_LENGTH, dateAt, hasOffset, micros, NO_DATE, readTimestamp } from '../text/datetimes.js';
import { asDecimal, asDouble, asLong, fitsLong, NO_DECIMAL, readNumber } from '../text/numbers.js';
import { isNullText, placeOf, trimmedEnd, trimmedStart, unescape } from './cells.js';
import { hasDecimalCommas, quote } from './dialect.js';
import { Kind, Region, Validity } from './layout.js';
import { nextFilled } from './sparse.js';

const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOWER_CASE = 0x20202020;

const LONGEST_SWAPPED = 48;
const SWAPPED = memory.data(LONGEST_SWAPPED + 16);

/** Reads a number whose comma is its point. */
function isCommaNumber(start: i32, end: i32): bool {
  const length = end - start;
  if (length > LONGEST_SWAPPED) return false;
  for (let i = 0; i < length; i++) {
    const byte: i32 = load<u8>(start + i);
    if (byte === Byte.point) return false;
    store<u8>(i, select<i32>(Byte.point, byte, byte === Byte.comma), SWAPPED);
  }
  store<u8>(length, 0, SWAPPED);
  return readNumber(i32(SWAPPED)) === i32(SWAPPED) + length;
}

// @inline
function storeBoolean(start: i32, end: i32, target: i32): bool {
  const word = load<i32>(start) | LOWER_CASE;
  store<u8>(target, i32(word === TRUE));
  if (word === TRUE) return end - start === 4;
  return word === FALS && end - start === 5 && (load<u8>(start, 4) | 0x20) === Byte.lowerE;
}

/** Integers are stored as eight bytes, of which the next value overwrites those that are too many. */
// @inline
function storeNumber(kind: i32, width: i32, precision: i32, scale: i32, target: i32): bool {
  if (kind === Kind.whole) {
    const value = asLong();
    const spare = i64(64 - (width << 3));
    store<i64>(target, value);
    return fitsLong() && (value << spare) >> spare === value;
  }
  if (kind === Kind.floating) {
    const value = asDouble();
    if (width === 8) store<f64>(target, value);
    else store<f32>(target, f32(value));
    return !isNaN(value);
  }
  const unscaled = asDecimal(precision, scale);
  store<i64>(target, unscaled);
  if (width === 16) store<i64>(target, unscaled >> 63, 8);
  return unscaled !== NO_DECIMAL;
}

// @inline
function storeDatetime(kind: i32, start: i32, end: i32, record: i32, target: i32): bool {
  if (kind === Kind.date) {
    const days = dateAt(start);
    store<i32>(target, days);
    return days !== NO_DATE && end - start === DATE_LENGTH;
  }
  if (readTimestamp(start) !== end) return false;
  store<i64>(target, micros);
  if (kind === Kind.timestampInZone && !hasOffset) {
    store<u8>(record, Validity.local, Region.valid);
    store<i32>(Region.locals, load<i32>(Region.locals) + 1);
  }
  return kind !== Kind.timestampNtz || !hasOffset;
}

/**
 * Parses a column in records `[record, records)` as values of `width` bytes, and marks the valid ones. It returns the
 * first record whose cell is for the general code, or else `records`.
 */
export function parseValues(
  column: i32,
  record: i32,
  records: i32,
  kind: i32,
  width: i32,
  precision: i32,
  scale: i32,
): i32 {
  let filled = load<i32>(Region.filled);
  for (; (record = nextFilled(column, record, records)) < records; record++) {
    const place = placeOf(record, column);
    if (place === 0) continue;
    let start = load<i32>(place - 4) + 1;
    let end = load<i32>(place);
    if (i32(load<u8>(start)) === quote) {
      end = unescape(start + 1, end - 1, Region.strings);
      start = Region.strings;
      store<u8>(end, 0);
    } else {
      start = trimmedStart(start, end);
      end = trimmedEnd(start, end);
      if (start === end) continue;
    }
    if (isNullText(start, end)) continue;
    store<u8>(record, Validity.value, Region.valid);
    filled++;
    const target = Region.values + record * width;
    let isStored = false;
    if (kind >= Kind.date) isStored = storeDatetime(kind, start, end, record, target);
    else if (kind === Kind.boolean) isStored = storeBoolean(start, end, target);
    else if (kind !== Kind.other && (hasDecimalCommas ? isCommaNumber(start, end) : readNumber(start) === end))
      isStored = storeNumber(kind, width, precision, scale, target);
    if (isStored) continue;
    store<i32>(Region.cellStart, start);
    store<i32>(Region.cellEnd, end);
    break;
  }
  store<i32>(Region.filled, filled);
  return record;
}
