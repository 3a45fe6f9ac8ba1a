import { runtimeError } from '../errors/errors.js';
import {
  addMonths,
  DAYS_PER_CYCLE,
  daysOfMicros,
  floorDivide,
  floorMod,
  MICROS_PER_SECOND,
  microsOf,
  SECONDS_PER_DAY,
  timeOfMicros,
} from './calendar.js';

/** Seconds east of UTC at an instant, which is given in seconds since the epoch. */
export type ZoneRules = (seconds: number) => number;

/** The three-letter names that Java keeps for old programs. */
const SHORT_NAMES =
  'ACT=Australia/Darwin AET=Australia/Sydney AGT=America/Argentina/Buenos_Aires ART=Africa/Cairo ' +
  'AST=America/Anchorage BET=America/Sao_Paulo BST=Asia/Dhaka CAT=Africa/Harare CNT=America/St_Johns ' +
  'CST=America/Chicago CTT=Asia/Shanghai EAT=Africa/Addis_Ababa ECT=Europe/Paris EST=-05:00 HST=-10:00 ' +
  'IET=America/Indiana/Indianapolis IST=Asia/Kolkata JST=Asia/Tokyo MIT=Pacific/Apia MST=-07:00 NET=Asia/Yerevan ' +
  'NST=Pacific/Auckland PLT=Asia/Karachi PNT=America/Phoenix PRT=America/Puerto_Rico PST=America/Los_Angeles ' +
  'SST=Pacific/Guadalcanal VST=Asia/Ho_Chi_Minh';

const OFFSET = /^(?:UTC?|GMT)?([+-])(?:(\d\d?)(?::(\d\d?$|\d\d(?=:))(?::(\d\d))?)?|(\d\d)(\d\d)(\d\d)?)$/;
const MAX_OFFSET = 18 * 3600;

/** The seconds of `+05:30`, `GMT-8` or `Z`. */
export function parseOffset(id: string): number | undefined {
  if (/^(Z|UTC?|GMT|Etc\/UTC)$/.test(id)) return 0;
  const match = OFFSET.exec(id);
  if (!match) return undefined;
  const [hours, minutes, seconds] = [2, 3, 4].map((group) => Number(match[group] ?? match[group + 3] ?? 0));
  const size = hours * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || size > MAX_OFFSET) return undefined;
  return match[1] === '-' ? 0 - size : size;
}

/** About six days: no zone has changed its offset twice in that time. */
const SPAN = 2 ** 19;
const YEAR_1800 = -5_364_662_400;
const YEAR_2400 = 13_569_465_600;

/** The offsets in one span of time, and the first second of the later one. */
interface Span {
  readonly before: number;
  readonly after: number;
  readonly change: number;
}

export function spanFrom(start: number, ask: ZoneRules): Span {
  let [low, change] = [start, start + SPAN];
  const [before, after] = [ask(low), ask(change)];
  while (before !== after && change - low > 1) {
    const middle = (low + change) / 2;
    if (ask(middle) === before) low = middle;
    else change = middle;
  }
  return { before, after, change };
}

/** `Intl` is slow and cannot list transitions, so they are found by bisection and remembered. */
function rememberingRules(format: Intl.DateTimeFormat): ZoneRules {
  const ask = (seconds: number): number => parseOffset(format.format(seconds * 1000).replace(/.*GMT/, 'GMT')) ?? 0;
  const spans = new Map<number, Span>();
  return (instant) => {
    // No zone has a rule before 1800, and the last rules repeat with the calendar.
    const seconds =
      instant > YEAR_2400
        ? YEAR_2400 + floorMod(instant - YEAR_2400, DAYS_PER_CYCLE * SECONDS_PER_DAY)
        : Math.max(instant, YEAR_1800);
    const index = Math.floor(seconds / SPAN);
    let span = spans.get(index);
    if (!span) spans.set(index, (span = spanFrom(index * SPAN, ask)));
    return seconds < span.change ? span.before : span.after;
  };
}

/** `PST` → `America/Los_Angeles`. Any other id stays as it is. */
export const regionOf = (id: string): string =>
  (/^[A-Z]{3}$/.test(id) && new RegExp(`${id}=(\\S+)`).exec(SHORT_NAMES)?.[1]) || id;

function loadRules(id: string): ZoneRules | undefined {
  const timeZone = regionOf(id);
  const offset = parseOffset(timeZone);
  if (offset !== undefined) return () => offset;
  if (!/^[A-Z][\w/+-]+$/.test(timeZone)) return undefined;
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    // Intl ignores case, and Spark does not.
    const known = format.resolvedOptions().timeZone;
    return known !== timeZone && known.toLowerCase() === timeZone.toLowerCase() ? undefined : rememberingRules(format);
  } catch {
    return undefined;
  }
}

const MOST_ZONES_KEPT = 2000;
const loaded = new Map<string, ZoneRules | undefined>();

/** The rules of a region or an offset, or `undefined` if there is no such zone. */
export function findZone(id: string): ZoneRules | undefined {
  let rules = loaded.get(id);
  if (rules || loaded.has(id)) return rules;
  if (loaded.size >= MOST_ZONES_KEPT) loaded.clear();
  loaded.set(id, (rules = loadRules(id)));
  return rules;
}

export function zoneRules(id: string): ZoneRules {
  const rules = findZone(id);
  if (rules) return rules;
  throw runtimeError('INVALID_TIMEZONE', `'${id}' is no time zone. Use a region such as Europe/Paris, or +02:00.`);
}

/**
 * The offset of a wall-clock time. One that occurs twice takes `preferred` if that fits, and else the earlier
 * instant. One that was skipped takes the offset before the gap, which moves it forward.
 */
export function offsetOfLocal(localSeconds: number, rules: ZoneRules, preferred?: number): number {
  if (preferred !== undefined && rules(localSeconds - preferred) === preferred) return preferred;
  const before = rules(localSeconds - SECONDS_PER_DAY);
  if (rules(localSeconds - before) === before) return before;
  const after = rules(localSeconds + SECONDS_PER_DAY);
  return rules(localSeconds - after) === after ? after : before;
}

const secondsOf = (micros: bigint): number => Number(floorDivide(micros, MICROS_PER_SECOND));

/** Seconds east of UTC at an instant. */
export const offsetAt = (instant: bigint, zone: string): number => zoneRules(zone)(secondsOf(instant));

/** What a clock in the zone shows at an instant: a `timestamp` as a `timestamp_ntz`. */
export const toLocal = (instant: bigint, zone: string): bigint => instant + BigInt(offsetAt(instant, zone) * 1e6);

/** The inverse of {@link toLocal}. */
export const toInstant = (local: bigint, zone: string, preferredOffset?: number): bigint =>
  local - BigInt(offsetOfLocal(secondsOf(local), zoneRules(zone), preferredOffset) * 1e6);

/** The date of an instant. */
export const instantToDays = (instant: bigint, zone: string): number => daysOfMicros(toLocal(instant, zone));

/** The first instant of a date. */
export const daysToInstant = (days: number, zone: string): bigint => toInstant(microsOf(days), zone);

/** Moves by months and days on the zone's calendar, keeping the time of day, and then by exact microseconds. */
export function shiftInstant(instant: bigint, months: number, days: number, micros: bigint, zone: string): bigint {
  const move = (from: bigint, change: (days: number) => number): bigint => {
    const local = toLocal(from, zone);
    return toInstant(microsOf(change(daysOfMicros(local)), timeOfMicros(local)), zone, offsetAt(from, zone));
  };
  const afterMonths = months === 0 ? instant : move(instant, (date) => addMonths(date, months));
  return (days === 0 ? afterMonths : move(afterMonths, (date) => date + days)) + micros;
}
