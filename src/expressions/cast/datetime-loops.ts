import type { Settings } from '../../settings/settings.js';
import { type DataType, isDatetime } from '../../types/data-type.js';
import { civilFromDays, daysFromCivil, isValidDate, SECONDS_PER_DAY } from '../../values/calendar.js';
import { offsetOfLocal, type ZoneRules, zoneRules } from '../../values/time-zone.js';
import { allocate, checkedSize } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import {
  bytesVector,
  type BytesVector,
  fixedVector,
  type FixedVector,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { microAt, secondsAt, setMicros, zoneOf } from './local-time.js';

/*
 * Casts between datetimes and text of the form `2020-01-31[ 12:00:00[.5]]`, on the bytes. A batch that holds any other
 * form gives `undefined`, and goes value by value.
 */

const [SPACE, DASH, POINT, ZERO, COLON, LETTER_T] = [0x20, 0x2d, 0x2e, 0x30, 0x3a, 0x54];
const [DATE_SIZE, SECONDS_SIZE, MICROS_SIZE] = [10, 19, 26];

/** Negative if any of the bytes is no digit. */
function readDigits(data: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = data[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** NaN if it is no date. */
function readDate(data: Uint8Array, at: number): number {
  const year = readDigits(data, at, 4);
  const month = readDigits(data, at + 5, 2);
  const day = readDigits(data, at + 8, 2);
  const isDate = year >= 0 && data[at + 4] === DASH && data[at + 7] === DASH && isValidDate(year, month, day);
  return isDate ? daysFromCivil(year, month, day) : NaN;
}

/** The seconds of ` 12:00:00`, or NaN. */
function readClock(data: Uint8Array, at: number): number {
  const hour = readDigits(data, at + 1, 2);
  const minute = readDigits(data, at + 4, 2);
  const second = readDigits(data, at + 7, 2);
  const hasForm = (data[at] === SPACE || data[at] === LETTER_T) && data[at + 3] === COLON && data[at + 6] === COLON;
  const inRange = (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second < 60;
  return hasForm && inRange ? hour * 3600 + minute * 60 + second : NaN;
}

function textToDates({ data, offsets, valid, length }: BytesVector): Vector | undefined {
  const result = allocate(Int32Array, length);
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) continue;
    const days = offsets[i + 1] - offsets[i] === DATE_SIZE ? readDate(data, offsets[i]) : NaN;
    if (Number.isNaN(days)) return undefined;
    result[i] = days;
  }
  return fixedVector(result, valid);
}

function textToTimestamps({ data, offsets, valid, length }: BytesVector, rules: ZoneRules): Vector | undefined {
  const result = allocate(BigInt64Array, length);
  const words = wordsOf(result);
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) continue;
    const at = offsets[i];
    const size = offsets[i + 1] - at;
    if (size !== DATE_SIZE && (size < SECONDS_SIZE || size > MICROS_SIZE)) return undefined;
    const local = readDate(data, at) * SECONDS_PER_DAY + (size > DATE_SIZE ? readClock(data, at + DATE_SIZE) : 0);
    let micro = 0;
    if (size > SECONDS_SIZE) {
      micro = data[at + SECONDS_SIZE] === POINT ? readDigits(data, at + SECONDS_SIZE + 1, size - SECONDS_SIZE - 1) : -1;
      for (let missing = MICROS_SIZE - size; missing > 0; missing--) micro *= 10;
    }
    if (Number.isNaN(local) || micro < 0) return undefined;
    setMicros(words, i, local - offsetOfLocal(local, rules), micro);
  }
  return fixedVector(result, valid);
}

/** Writes a separator and then `count` digits, and gives where they end. */
function writeField(data: Uint8Array, start: number, separator: number, value: number, count: number): number {
  data[start] = separator;
  for (let at = start + count, rest = value | 0; at > start; at--, rest = (rest / 10) | 0)
    data[at] = ZERO + (rest % 10);
  return start + count + 1;
}

/** Without `rules`, the vector holds dates. */
function datetimesToText({ values, valid, length }: FixedVector, rules?: ZoneRules): Vector | undefined {
  const words = wordsOf(values);
  const offsets = allocate(Int32Array, length + 1);
  const data = allocate(Uint8Array, checkedSize(length * (rules ? MICROS_SIZE : DATE_SIZE)));
  for (let i = 0, at = 0; i < length; offsets[++i] = at) {
    if (valid && !valid[i]) continue;
    const seconds = rules ? secondsAt(words, i) : words[i] * SECONDS_PER_DAY;
    const local = rules ? seconds + rules(seconds) : seconds;
    const days = Math.floor(local / SECONDS_PER_DAY);
    const { year, month, day } = civilFromDays(days);
    if (year < 0 || year > 9999) return undefined;
    // The first digit of the year takes the place of a separator.
    at = writeField(data, at, ZERO + ((year / 1000) | 0), year, 3);
    at = writeField(data, writeField(data, at, DASH, month, 2), DASH, day, 2);
    if (!rules) continue;
    const time = (local - days * SECONDS_PER_DAY) | 0;
    at = writeField(data, at, SPACE, time / 3600, 2);
    at = writeField(data, writeField(data, at, COLON, (time % 3600) / 60, 2), COLON, time % 60, 2);
    const micro = microAt(words, i, seconds);
    if (micro === 0) continue;
    at = writeField(data, at, POINT, micro, 6);
    while (data[at - 1] === ZERO) at--;
  }
  return bytesVector(offsets, data.subarray(0, offsets[length]), valid);
}

/** A loop for a cast between text and a datetime, if this is one. */
export function datetimeLoop(
  from: DataType,
  to: DataType,
  settings: Settings,
): ((vector: Vector) => Vector | undefined) | undefined {
  const [text, datetime] = from.kind === 'string' ? [from, to] : [to, from];
  if (text.kind !== 'string' || !isDatetime(datetime)) return undefined;
  const rules = datetime.kind === 'date' ? undefined : zoneRules(zoneOf(datetime, settings));
  if (to === text) return (vector) => datetimesToText(flat(vector), rules);
  return (vector) => (rules ? textToTimestamps(flat(vector), rules) : textToDates(flat(vector)));
}
