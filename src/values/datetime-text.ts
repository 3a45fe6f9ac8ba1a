import { sessionZone, type Settings } from '../settings/settings.js';
import {
  civilFromDays,
  clockOf,
  daysFromCivil,
  daysOfMicros,
  fitsInt,
  fitsLong,
  isValidDate,
  microsOf,
  timeOfClock,
  timeOfMicros,
} from './calendar.js';
import { daysToInstant, findZone, instantToDays, toInstant, toLocal } from './time-zone.js';

const isBlank = (code: number): boolean => code <= 0x20 || code === 0x7f;

/** Drops the spaces and control characters that casts ignore at both ends. */
export function trimBlanks(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** `120000` → `.12`, and nothing for zero. */
export const fractionText = (micros: number): string =>
  micros === 0 ? '' : `.${String(micros).padStart(6, '0').replace(/0+$/, '')}`;

/** The microseconds in the digits after a point. Further digits are dropped. */
export const fractionMicros = (digits = ''): number => Number(digits.slice(0, 6).padEnd(6, '0'));

/** `2020-01-31`. A year outside 0 to 9999 has a sign. */
export function dateText(days: number): string {
  const { year, month, day } = civilFromDays(days);
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${String(Math.abs(year)).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
}

/** `2020-01-31 12:00:00.5` */
export function timestampNtzText(local: bigint): string {
  const { hour, minute, second, micro } = clockOf(timeOfMicros(local));
  const time = `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}${fractionText(micro)}`;
  return `${dateText(daysOfMicros(local))} ${time}`;
}

export const timestampText = (instant: bigint, zone: string): string => timestampNtzText(toLocal(instant, zone));

function daysOfFields(year: string, month = '1', day = '1'): number | undefined {
  if (!isValidDate(+year, +month, +day)) return undefined;
  const days = daysFromCivil(+year, +month, +day);
  return fitsInt(days) ? days : undefined;
}

const DATE_FORM = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;

/** Reads `yyyy[-m[-d]]` as a cast does, ignoring whatever follows a space or a `T`. */
export function parseDate(text: string): number | undefined {
  const match = DATE_FORM.exec(trimBlanks(text));
  return match ? daysOfFields(match[1], match[2], match[3]) : undefined;
}

const TIME_FORM = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?`;
const TIMESTAMP_FORM = new RegExp(String.raw`^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]${TIME_FORM})?)?)?$`, 's');
const TIME_ALONE = new RegExp(String.raw`^()()()(?:T|(?=\d\d?:))${TIME_FORM}$`, 's');

interface TimestampParts {
  /** Absent if the text is only a time. */
  readonly days: number | undefined;
  /** Microseconds since midnight. */
  readonly time: number;
  readonly zone: string | undefined;
}

function parseTimestampParts(text: string): TimestampParts | undefined {
  const trimmed = trimBlanks(text);
  const match = TIMESTAMP_FORM.exec(trimmed) ?? TIME_ALONE.exec(trimmed);
  if (!match) return undefined;
  const [, year, month, day, hour = '0', minute = '0', second = '0', fraction] = match;
  const days = year ? daysOfFields(year, month, day) : undefined;
  const zone = match[8]?.trim();
  if ((year && days === undefined) || +hour > 23 || +minute > 59 || +second > 59) return undefined;
  if (zone !== undefined && !findZone(zone)) return undefined;
  return { days, time: timeOfClock(+hour, +minute, +second, fraction ? fractionMicros(fraction) : 0), zone };
}

/** Reads a timestamp as a cast does. `zone` serves if the text names none; a bare time is one of today. */
export function parseTimestamp(text: string, zone: string): bigint | undefined {
  const parts = parseTimestampParts(text);
  if (!parts) return undefined;
  const ownZone = parts.zone ?? zone;
  const days = parts.days ?? instantToDays(BigInt(Date.now()) * 1000n, ownZone);
  const instant = toInstant(microsOf(days, parts.time), ownZone);
  return fitsLong(instant) ? instant : undefined;
}

/** Reads a wall-clock time. A zone in the text is ignored, or refused if `allowZone` is false. */
export function parseTimestampNtz(text: string, allowZone = true): bigint | undefined {
  const parts = parseTimestampParts(text);
  if (parts?.days === undefined || (!allowZone && parts.zone !== undefined)) return undefined;
  const local = microsOf(parts.days, parts.time);
  return fitsLong(local) ? local : undefined;
}

const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };

/** Reads `epoch`, `now`, `today`, `yesterday` and `tomorrow`, which only constants may use. */
export function parseSpecialDatetime(
  text: string,
  kind: string,
  clock: Pick<Settings, 'now' | 'timeZone'>,
): number | bigint | undefined {
  const match = /^(epoch|now|today|yesterday|tomorrow)(?![a-z]) ?(.*)$/i.exec(text.trim());
  if (!match) return undefined;
  const word = match[1].toLowerCase();
  if (match[2] && (word === 'now' || !findZone(match[2]))) return undefined;
  if (word === 'epoch') return kind === 'date' ? 0 : 0n;
  const now = BigInt(clock.now) * 1000n;
  const days = instantToDays(now, sessionZone(clock)) + (DAYS_FROM_TODAY[word] ?? 0);
  if (kind === 'date') return days;
  if (kind === 'timestamp') return word === 'now' ? now : daysToInstant(days, sessionZone(clock));
  return word === 'now' ? toLocal(now, sessionZone(clock)) : microsOf(days);
}
