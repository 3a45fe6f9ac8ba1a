import type { DataType } from '../types/data-type.js';
import { civilFromDays, daysFromCivil, fitsInt, fitsLong, isValidDate, microsOf, timeOfClock } from './calendar.js';
import {
  hasEra,
  isZoneLetter,
  type LetterRun,
  namesOf,
  offsetStyle,
  type PatternPart,
  patternParts,
} from './datetime-pattern.js';
import { findZone, parseOffset, toInstant } from './time-zone.js';
import { readableZoneNames } from './zone-names.js';

/** What has been read so far. Numbers are kept under their pattern letters; names count from 1. */
interface Found {
  numbers: Record<string, number | undefined>;
  zone?: string;
  offset?: string;
}

/** Reads from `at`, and gives where it stopped or `FAILED`. */
type Step = (text: string, at: number, found: Found) => number;

const FAILED = -1;

/** A field may occur twice only with one value. */
function store(found: Found, letter: string, value: number, end: number): number {
  const key = letter === 'L' ? 'M' : letter;
  return (found.numbers[key] ??= value) === value ? end : FAILED;
}

const startsWith = (text: string, at: number, lowerCase: string): boolean =>
  text.startsWith(lowerCase, at) || text.slice(at, at + lowerCase.length).toLowerCase() === lowerCase;

function digitsFrom(text: string, start: number, most: number): number {
  let at = start;
  while (at - start < most && text.charCodeAt(at) >= 0x30 && text.charCodeAt(at) <= 0x39) at++;
  return at - start;
}

/** The fewest and the most digits of a number field. */
export function widthOf({ letter, count }: LetterRun): [number, number] {
  if (letter === 'S') return [1, count];
  if (count === 1 || (letter === 'y' && count > 2)) return [count, 19];
  return [count, letter === 'D' ? 3 : count];
}

/** The digits that a field must leave to the fixed-width numbers right after it, as in `yyyyMMdd`. */
export function reservedAfter(parts: readonly PatternPart[], index: number): number {
  let reserved = 0;
  for (const part of parts.slice(index + 1)) {
    if (typeof part === 'string' || Array.isArray(part) || isZoneLetter(part.letter) || namesOf(part)) break;
    const [least, most] = widthOf(part);
    if (least !== most) break;
    reserved += most;
  }
  return reserved;
}

function numberStep(run: LetterRun, reserved: number): Step {
  const { letter, count } = run;
  const [least, most] = widthOf(run);
  const signsLongYears = letter === 'y' && count >= 4;
  return (text, at, found) => {
    const sign = letter === 'y' && count !== 2 && (text[at] === '-' || text[at] === '+') ? text[at] : '';
    const start = at + sign.length;
    const available = digitsFrom(text, start, most + reserved);
    const size = Math.max(least, available - reserved);
    if (size > available || (sign !== '-' && (sign === '+') !== (signsLongYears && size > count))) return FAILED;
    let value = Number(text.slice(at, start + size));
    if (Object.is(value, -0)) return FAILED;
    if (letter === 'S') value *= 10 ** (9 - size);
    else if (letter === 'y' && count === 2) value += 2000;
    return store(found, letter, value, start + size);
  };
}

function nameStep(letter: string, names: readonly string[]): Step {
  const words = names.map((name) => name.toLowerCase());
  return (text, at, found) => {
    const index = words.findIndex((word) => startsWith(text, at, word));
    return index < 0 ? FAILED : store(found, letter, index + 1, at + words[index].length);
  };
}

function offsetForm(run: LetterRun): string {
  const style = offsetStyle(run);
  if (!style) return run.count === 4 ? 'GMT([+-]\\d\\d(:\\d\\d){1,2})?' : 'GMT([+-]\\d\\d?(:\\d\\d){0,2})?';
  const later = `(${style.separator}\\d\\d){${Number(style.alwaysMinutes)},${style.seconds ? 2 : 1}}`;
  return `${style.zeroAsZ ? 'Z|' : ''}[+-]\\d\\d${later}`;
}

function matchAt(form: RegExp, text: string, at: number): string {
  form.lastIndex = at;
  return form.exec(text)?.[0] ?? '';
}

function offsetStep(run: LetterRun): Step {
  const form = new RegExp(offsetForm(run), 'iy');
  return (text, at, found) => {
    found.offset = matchAt(form, text, at).toUpperCase();
    return parseOffset(found.offset) === undefined ? FAILED : at + found.offset.length;
  };
}

const ZONE_ID = /(UTC?|GMT)?[+-]\d\d:\d\d(:\d\d)?|[A-Z][\w+-]*(\/[\w+-]+)+|[A-Z][A-Za-z]*(\d[A-Z]+)?/y;

function zoneStep({ letter, count }: LetterRun): Step {
  const names = letter === 'z' ? readableZoneNames(count === 4) : [];
  return (text, at, found) => {
    const id = matchAt(ZONE_ID, text, at);
    const named = names.find(({ name }) => name.length >= id.length && startsWith(text, at, name));
    found.zone = named?.zone ?? id;
    return findZone(found.zone) ? at + (named?.name ?? id).length : FAILED;
  };
}

const optional =
  (step: Step): Step =>
  (text, at, found) => {
    const trial = { ...found, numbers: { ...found.numbers } };
    const end = step(text, at, trial);
    if (end === FAILED) return at;
    Object.assign(found, trial);
    return end;
  };

function stepOf(part: PatternPart, index: number, parts: readonly PatternPart[]): Step {
  if (Array.isArray(part)) return optional(sectionStep(part));
  if (typeof part === 'string') {
    const literal = part.toLowerCase();
    return (text, at) => (startsWith(text, at, literal) ? at + literal.length : FAILED);
  }
  if (isZoneLetter(part.letter)) return 'Vz'.includes(part.letter) ? zoneStep(part) : offsetStep(part);
  const names = namesOf(part);
  if (names) return nameStep(part.letter, names);
  return numberStep(part, part.letter === 'S' ? 0 : reservedAfter(parts, index));
}

function sectionStep(parts: readonly PatternPart[]): Step {
  const steps = parts.map(stepOf);
  return (text, start, found) => {
    let at = start;
    for (let i = 0; i < steps.length && at !== FAILED; i++) at = steps[i](text, at, found);
    return at;
  };
}

/** Missing fields are those of 1970-01-01. */
function daysOf({ y = 1970, G, M, d, D }: Found['numbers'], withEra: boolean): number | undefined {
  if (withEra && y < 1) return undefined;
  const year = G === 1 ? 1 - y : y;
  if (D === undefined) return isValidDate(year, M ?? 1, d ?? 1) ? daysFromCivil(year, M ?? 1, d ?? 1) : undefined;
  const days = daysFromCivil(year, 1, 1) + D - 1;
  const date = civilFromDays(days);
  return date.year === year && date.month === (M ?? date.month) && date.day === (d ?? date.day) ? days : undefined;
}

function timeOf({ H, k, K, h, a, m = 0, s = 0, S = 0 }: Found['numbers']): number | undefined {
  if ((H ?? 0) > 23 || (K ?? 0) > 11 || k === 0 || (k ?? 0) > 24 || h === 0 || (h ?? 0) > 12) return undefined;
  const ofHalfDay = K ?? (h && h % 12);
  const hour = H ?? (k && k % 24) ?? (ofHalfDay ?? 0) + (a === 2 ? 12 : 0);
  const agrees =
    (a === undefined || hour >= 12 === (a === 2)) &&
    (k === undefined || k % 24 === hour) &&
    (h === undefined || h % 12 === hour % 12) &&
    (K === undefined || K === hour % 12);
  return agrees && m < 60 && s < 60 ? timeOfClock(hour, m, s, Math.floor(S / 1000)) : undefined;
}

/**
 * Reads a date, a timestamp or a timestamp_ntz by a pattern, giving `undefined` for text that does not fit. `zone`
 * serves a timestamp whose text names none. A timestamp_ntz ignores a zone in the text, unless `allowZone` is false.
 */
export function patternReader(
  pattern: string,
  { kind }: DataType,
  zone: string,
  allowZone = true,
): (text: string) => number | bigint | undefined {
  const parts = patternParts(pattern, true);
  const [read, withEra] = [sectionStep(parts), hasEra(parts)];
  return (text) => {
    const found: Found = { numbers: {} };
    if (read(text, 0, found) !== text.length) return undefined;
    const [days, time] = [daysOf(found.numbers, withEra), timeOf(found.numbers)];
    const ownZone = found.zone ?? found.offset;
    if (days === undefined || time === undefined || !fitsInt(days) || (ownZone && !allowZone)) return undefined;
    if (kind === 'date') return days;
    const local = microsOf(days, time);
    const micros = kind === 'timestamp' ? toInstant(local, ownZone ?? zone) : local;
    return fitsLong(micros) ? micros : undefined;
  };
}
