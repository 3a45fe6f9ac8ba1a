import { argumentError, ParseException, runtimeError, type SparkError } from '../errors/errors.js';
import { INTERVAL_UNITS, type IntervalType } from '../types/data-type.js';
import { intervalRange } from '../types/type-names.js';
import {
  fitsInt,
  fitsLong,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from './calendar.js';
import { fractionMicros, fractionText, trimBlanks, twoDigits } from './datetime-text.js';
import { absolute } from './decimal.js';
import type { CalendarInterval } from './value.js';

/** The size of each of `INTERVAL_UNITS`, in months or in microseconds. */
export const UNIT_SIZES = {
  yearMonth: [12n, 1n],
  dayTime: [MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND],
} as const;

/** What stands before each field, unless it comes first. */
const SEPARATORS = { yearMonth: ['', '-'], dayTime: ['', ' ', ':', ':'] } as const;

/** A count of months or microseconds as the value of an interval type, or `undefined` if it is too large. */
export function intervalValue(count: bigint, type: IntervalType): number | bigint | undefined {
  if (type.kind === 'dayTime') return fitsLong(count) ? count : undefined;
  return fitsInt(Number(count)) ? Number(count) : undefined;
}

/** `INTERVAL '1 02:03' DAY TO MINUTE` */
export function intervalText(value: number | bigint, type: IntervalType): string {
  const { kind, start, end } = type;
  let rest = absolute(BigInt(value));
  let text = value < 0 ? '-' : '';
  for (let unit = start; unit <= end; unit++) {
    const count = Number(rest / UNIT_SIZES[kind][unit]);
    rest %= UNIT_SIZES[kind][unit];
    if (unit > start) text += SEPARATORS[kind][unit];
    text += kind === 'dayTime' && unit > 0 ? twoDigits(count) : count;
  }
  if (end === 3) text += fractionText(Number(rest));
  return `INTERVAL '${text}' ${intervalRange(type).toUpperCase()}`;
}

/** `1 years 2 days 3.5 seconds` */
export function calendarIntervalText({ months, days, micros }: CalendarInterval): string {
  const seconds = absolute(micros % MICROS_PER_MINUTE);
  const secondsText = `${seconds / MICROS_PER_SECOND}${fractionText(Number(seconds % MICROS_PER_SECOND))}`;
  const parts = [
    `${Math.trunc(months / 12)} years`,
    `${months % 12} months`,
    `${days} days`,
    `${micros / MICROS_PER_HOUR} hours`,
    `${(micros % MICROS_PER_HOUR) / MICROS_PER_MINUTE} minutes`,
    `${micros < 0n && seconds ? '-' : ''}${secondsText} seconds`,
  ];
  return parts.filter((part) => !part.startsWith('0 ')).join(' ') || '0 seconds';
}

const invalid = (kind: string, text: string, problem: string): SparkError =>
  argumentError(`INVALID_INTERVAL_FORMAT.${kind}`, `Cannot read the interval '${text}': ${problem}.`);

const rangeForms = new Map<string, RegExp>();

/** Captures the sign outside the quotes, the sign inside, each field and the fraction. */
function rangeForm(type: IntervalType): RegExp {
  const range = intervalRange(type);
  let form = rangeForms.get(range);
  if (form) return form;
  const { kind, start, end } = type;
  const later = SEPARATORS[kind].slice(start + 1, end + 1);
  const fields = later.map((separator) => `${separator}(\\d${kind === 'dayTime' ? '{1,2}' : '+'})`).join('');
  const body = `([+-]?)(\\d+)${fields}${end === 3 ? '(?:\\.(\\d{1,9}))?' : ''}`;
  const units = `'\\s+${range.replaceAll(' ', '\\s+')}`;
  form = new RegExp(`^(?:interval\\s+([+-]?)'(?=[^']*${units}$)|(?=[^']*$))${body}(?:${units})?$`, 'i');
  rangeForms.set(range, form);
  return form;
}

/** Reads `1 02:03`, or `INTERVAL '1 02:03' DAY TO MINUTE`, as a value of that type. */
export function parseRangeInterval(text: string, type: IntervalType): number | bigint {
  const { kind, start, end } = type;
  const match = rangeForm(type).exec(trimBlanks(text));
  if (!match) {
    const example = intervalText(kind === 'dayTime' ? 93_784_500_000n : 14, type).split("'")[1];
    const condition = kind === 'dayTime' ? 'UNMATCHED_FORMAT_STRING_WITH_NOTICE' : 'UNMATCHED_FORMAT_STRING';
    throw invalid(condition, text, `${intervalRange(type)} is written like '${example}'`);
  }
  const [, outerSign, innerSign, ...fields] = match;
  let size = end === 3 ? BigInt(fractionMicros(fields[end - start + 1])) : 0n;
  for (let unit = start; unit <= end; unit++) {
    const part = BigInt(fields[unit - start]) * UNIT_SIZES[kind][unit];
    if (unit > start && part >= UNIT_SIZES[kind][unit - 1]) {
      throw invalid('INTERVAL_PARSING', text, `the ${INTERVAL_UNITS[kind][unit]} is out of range`);
    }
    size += part;
  }
  const value = intervalValue((outerSign === '-') === (innerSign === '-') ? size : -size, type);
  if (value === undefined) throw invalid('INTERVAL_PARSING', text, 'it is too long');
  return value;
}

interface Unit {
  readonly part: keyof CalendarInterval;
  readonly size: bigint;
  /** Its place in `INTERVAL_UNITS`. */
  readonly field: number;
}

const UNITS: Readonly<Record<string, Unit>> = {
  year: { part: 'months', size: 12n, field: 0 },
  month: { part: 'months', size: 1n, field: 1 },
  week: { part: 'days', size: 7n, field: 0 },
  day: { part: 'days', size: 1n, field: 0 },
  hour: { part: 'micros', size: MICROS_PER_HOUR, field: 1 },
  minute: { part: 'micros', size: MICROS_PER_MINUTE, field: 2 },
  second: { part: 'micros', size: MICROS_PER_SECOND, field: 3 },
  millisecond: { part: 'micros', size: 1000n, field: 3 },
  microsecond: { part: 'micros', size: 1n, field: 3 },
};

function readAmount(text: string, amount: string, name: string | undefined): { unit: Unit; count: bigint } {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(amount);
  if (!match) {
    if (/^[+-]$/.test(amount)) throw invalid('MISSING_NUMBER', text, 'a sign has no number');
    throw invalid(/^[+\-\d.]/.test(amount) ? 'INVALID_VALUE' : 'UNRECOGNIZED_NUMBER', text, `${amount} is no number`);
  }
  const [, sign, whole, fraction = ''] = match;
  if (fraction.length > 9) throw invalid('INVALID_PRECISION', text, 'a fraction has at most nine digits');
  if (name === undefined) throw invalid('MISSING_UNIT', text, `${amount} has no unit`);
  const singular = name.replace(/s$/, '');
  if (Number(fraction) > 0 && !name.startsWith('s')) {
    throw invalid('INVALID_FRACTION', text, 'only seconds may have a fraction');
  }
  if (!Object.hasOwn(UNITS, singular)) throw invalid('INVALID_UNIT', text, `${name} is no unit`);
  const unit = UNITS[singular];
  const size = BigInt(whole) * unit.size + BigInt(fractionMicros(fraction));
  return { unit, count: sign === '-' ? -size : size };
}

function readUnits(text: string): { interval: CalendarInterval; units: Unit[] } {
  const words = trimBlanks(text.toLowerCase())
    .replace(/([+-])\s+/g, '$1')
    .split(/\s+/);
  if (words[0] === 'interval') words.shift();
  if (!words[0]) throw invalid('INPUT_IS_EMPTY', text, 'it is empty');
  if (words[0].startsWith('interval')) throw invalid('INVALID_PREFIX', text, `it starts with ${words[0]}`);
  const sums = { months: 0n, days: 0n, micros: 0n };
  const units: Unit[] = [];
  for (let i = 0; i < words.length; i += 2) {
    const { unit, count } = readAmount(text, words[i], words[i + 1]);
    const sum = (sums[unit.part] += count);
    if (!(unit.part === 'micros' ? fitsLong(sum) : fitsInt(Number(sum)))) {
      throw invalid('ARITHMETIC_EXCEPTION', text, 'it is too long');
    }
    units.push(unit);
  }
  return { interval: { months: Number(sums.months), days: Number(sums.days), micros: sums.micros }, units };
}

/** Reads `1 month 2 days`, with or without a leading `interval`. */
export const parseCalendarInterval = (text: string): CalendarInterval => readUnits(text).interval;

/** Reads `1 day 2 hours` as SQL does: the type spans the units that are named. */
export function parseUnitsInterval(text: string): { value: number | bigint; type: IntervalType } {
  const { interval, units } = readUnits(text);
  const inMonths = units[0].part === 'months';
  if (units.some((unit) => (unit.part === 'months') !== inMonths)) {
    throw new ParseException(
      '_LEGACY_ERROR_TEMP_0029',
      `The interval '${text}' mixes years or months with shorter units. Add two intervals, or use make_interval.`,
    );
  }
  const fields = units.map((unit) => unit.field);
  const range = { start: Math.min(...fields), end: Math.max(...fields) };
  if (inMonths) return { value: interval.months, type: { kind: 'yearMonth', ...range } };
  const value = BigInt(interval.days) * MICROS_PER_DAY + interval.micros;
  if (!fitsLong(value))
    throw runtimeError('INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION', `The interval '${text}' is too long.`);
  return { value, type: { kind: 'dayTime', ...range } };
}
