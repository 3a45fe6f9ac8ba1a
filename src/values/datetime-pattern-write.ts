import { runtimeError } from '../errors/errors.js';
import type { DataType } from '../types/data-type.js';
import {
  type CivilDate,
  civilFromDays,
  clockOf,
  type ClockTime,
  dayOfYear,
  daysOfMicros,
  microsOf,
  timeOfMicros,
  weekdayOf,
} from './calendar.js';
import {
  hasEra,
  isZoneLetter,
  type LetterRun,
  namesOf,
  offsetStyle,
  type PatternPart,
  patternParts,
} from './datetime-pattern.js';
import { twoDigits } from './datetime-text.js';
import { offsetAt, parseOffset } from './time-zone.js';
import { zoneNamer } from './zone-names.js';

interface Moment {
  readonly value: bigint;
  readonly offset: number;
  readonly days: number;
  readonly date: CivilDate;
  readonly clock: ClockTime;
}

type Writer = (moment: Moment) => string;

const monthOf = ({ date }: Moment): number => date.month;
const quarterOf = ({ date }: Moment): number => Math.ceil(date.month / 3);

/** Fields that have names count from 1. */
const FIELDS: Readonly<Record<string, (moment: Moment) => number>> = {
  G: ({ date }) => (date.year > 0 ? 2 : 1),
  Q: quarterOf,
  q: quarterOf,
  M: monthOf,
  L: monthOf,
  D: ({ days }) => dayOfYear(days),
  d: ({ date }) => date.day,
  E: ({ days }) => weekdayOf(days) + 1,
  F: ({ date }) => ((date.day - 1) % 7) + 1,
  a: ({ clock }) => (clock.hour < 12 ? 1 : 2),
  H: ({ clock }) => clock.hour,
  k: ({ clock }) => clock.hour || 24,
  K: ({ clock }) => clock.hour % 12,
  h: ({ clock }) => clock.hour % 12 || 12,
  m: ({ clock }) => clock.minute,
  s: ({ clock }) => clock.second,
};

/** An offset in seconds as `X`, `x`, `Z` or `O` writes it. */
function offsetText(offset: number, run: LetterRun): string {
  const { hour, minute, second } = clockOf(Math.abs(offset) * 1e6);
  const sign = offset < 0 ? '-' : '+';
  const style = offsetStyle(run);
  if (!style) {
    const isFull = run.count === 4;
    const minutes = isFull || minute || second ? `:${twoDigits(minute)}` : '';
    const seconds = second ? `:${twoDigits(second)}` : '';
    return offset === 0 ? 'GMT' : `GMT${sign}${isFull ? twoDigits(hour) : hour}${minutes}${seconds}`;
  }
  if (offset === 0 && style.zeroAsZ) return 'Z';
  const fields =
    style.seconds && second ? [hour, minute, second] : style.alwaysMinutes || minute ? [hour, minute] : [hour];
  return sign + fields.map(twoDigits).join(style.separator);
}

function zoneWriter(run: LetterRun, zone: string): Writer {
  if (run.letter !== 'V' && run.letter !== 'z') return ({ offset }) => offsetText(offset, run);
  const fixed = /^(UTC?|GMT)?[+-]|^Z$/.exec(zone);
  if (fixed) {
    const offset = offsetText(parseOffset(zone) ?? 0, { letter: 'X', count: 5 });
    return () => (fixed[1] ? fixed[1] + offset.replace('Z', '') : offset);
  }
  if (run.letter === 'V') return () => zone;
  const nameAt = zoneNamer(zone, run.count === 4);
  return ({ value }) => nameAt(value);
}

function yearText(year: number, count: number): string {
  if (count === 2) return twoDigits(Math.abs(year) % 100);
  const digits = String(Math.abs(year)).padStart(count, '0');
  return (year < 0 ? '-' : count >= 4 && digits.length > count ? '+' : '') + digits;
}

function fieldWriter(run: LetterRun, withEra: boolean): Writer {
  const { letter, count } = run;
  if (letter === 'y') return ({ date: { year } }) => yearText(withEra && year < 1 ? 1 - year : year, count);
  if (letter === 'S') return ({ clock }) => `${String(clock.micro).padStart(6, '0')}000`.slice(0, count);
  const [read, names] = [FIELDS[letter], namesOf(run)];
  return names ? (moment) => names[read(moment) - 1] : (moment) => String(read(moment)).padStart(count, '0');
}

/** `undefined` if the section has a field that the type lacks. An optional section is then left out. */
function sectionWriter(parts: PatternPart[], write: (run: LetterRun) => Writer | undefined): Writer | undefined {
  const writers = parts.map((part) => {
    if (typeof part === 'string') return () => part;
    return Array.isArray(part) ? (sectionWriter(part, write) ?? (() => '')) : write(part);
  });
  if (!writers.every((writer) => writer !== undefined)) return undefined;
  return (moment) => {
    let text = '';
    for (const writer of writers) text += writer(moment);
    return text;
  };
}

/** Writes a date, a timestamp (in `zone`) or a timestamp_ntz by a pattern such as `yyyy-MM-dd HH:mm`. */
export function patternWriter(pattern: string, { kind }: DataType, zone: string): (value: number | bigint) => string {
  const parts = patternParts(pattern, false);
  const write = sectionWriter(parts, (run) => {
    if (isZoneLetter(run.letter)) return kind === 'timestamp' ? zoneWriter(run, zone) : undefined;
    return kind === 'date' && 'aHkKhmsS'.includes(run.letter) ? undefined : fieldWriter(run, hasEra(parts));
  });
  return (given) => {
    if (!write) {
      throw runtimeError('INVALID_DATETIME_PATTERN.WITH_SUGGESTION', `'${pattern}' has a field that a ${kind} lacks.`);
    }
    const value = typeof given === 'number' ? microsOf(given) : given;
    const offset = kind === 'timestamp' ? offsetAt(value, zone) : 0;
    const local = value + BigInt(offset * 1e6);
    const days = daysOfMicros(local);
    return write({ value, offset, days, date: civilFromDays(days), clock: clockOf(timeOfMicros(local)) });
  };
}
