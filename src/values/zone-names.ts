import { offsetAt, regionOf } from './time-zone.js';

const LATEST_JS_DATE = 8.64e15;
const MID_1970 = 15_638_400_000_000n;

function intlName(timeZone: string, locale: string, timeZoneName: 'short' | 'long', millis: number): string {
  const parts = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName }).formatToParts(millis);
  return parts.find((part) => part.type === 'timeZoneName')?.value ?? timeZone;
}

/** Intl abbreviates only the zones near a locale's home, so the rest take the initials of their full names. */
function nameAt(zone: string, isFull: boolean, millis: number): string {
  const full = intlName(zone, 'en-US', 'long', millis);
  if (isFull || /\d/.test(full)) return full;
  const names = ['en-US', 'en-GB', 'en-AU', 'en-SG'].map((locale) => intlName(zone, locale, 'short', millis));
  return names.find((name) => !/\d/.test(name)) ?? full.replace(/[^A-Z]/g, '');
}

/** What a region calls its time at an instant: `PST`, or in full `Pacific Standard Time`. */
export function zoneNamer(zone: string, isFull: boolean): (instant: bigint) => string {
  const byOffset = new Map<number, string>();
  return (instant) => {
    const offset = offsetAt(instant, zone);
    let name = byOffset.get(offset);
    if (name === undefined) {
      // Zones have no names before 1970, where Java uses the present standard one.
      const millis = Math.min(Math.max(Number(instant / 1000n), 0), LATEST_JS_DATE);
      const isSummer = instant < 0n && offset > offsetAt(0n, zone) && offset === offsetAt(MID_1970, zone);
      const region = regionOf(zone);
      name = /^[+-]/.test(region) ? zone : nameAt(region, isFull, isSummer ? Number(MID_1970 / 1000n) : millis);
      byOffset.set(offset, name);
    }
    return name;
  };
}

const NAMES_BY_REGION: Readonly<Record<string, string>> = {
  UTC: 'UTC,Coordinated Universal Time',
  GMT: 'GMT,Greenwich Mean Time',
  'America/Los_Angeles': 'PST,PDT,PT,Pacific Standard Time,Pacific Daylight Time,Pacific Time',
  'America/Denver': 'MST,MDT,MT,Mountain Standard Time,Mountain Daylight Time,Mountain Time',
  'America/Chicago': 'CST,CDT,CT,Central Standard Time,Central Daylight Time,Central Time',
  'America/New_York': 'EST,EDT,ET,Eastern Standard Time,Eastern Daylight Time,Eastern Time',
  'America/Anchorage': 'AKST,AKDT,Alaska Standard Time,Alaska Daylight Time',
  'America/Halifax': 'AST,ADT,Atlantic Standard Time,Atlantic Daylight Time',
  'Pacific/Honolulu': 'HST,Hawaii-Aleutian Standard Time',
  'Europe/London': 'BST,British Summer Time',
  'Europe/Paris': 'CET,CEST,Central European Standard Time,Central European Summer Time',
  'Europe/Bucharest': 'EET,EEST,Eastern European Standard Time,Eastern European Summer Time',
  'Europe/Moscow': 'MSK,Moscow Standard Time',
  'Asia/Kolkata': 'India Standard Time',
  'Asia/Shanghai': 'China Standard Time',
  'Asia/Hong_Kong': 'HKT,Hong Kong Standard Time',
  'Asia/Singapore': 'SGT,Singapore Standard Time',
  'Asia/Seoul': 'KST,Korean Standard Time',
  'Asia/Tokyo': 'JST,Japan Standard Time',
  'Australia/Sydney': 'AEST,AEDT,Australian Eastern Standard Time,Australian Eastern Daylight Time',
  'Pacific/Auckland': 'NZST,NZDT,New Zealand Standard Time,New Zealand Daylight Time',
};

/** The names that a `z` field reads, longest first, each with its region. */
export function readableZoneNames(isFull: boolean): { name: string; zone: string }[] {
  return Object.entries(NAMES_BY_REGION)
    .flatMap(([zone, names]) => names.split(',').map((name) => ({ name: name.toLowerCase(), zone })))
    .filter(({ name }) => name.includes(' ') === isFull)
    .sort((a, b) => b.name.length - a.name.length);
}
