import { detailOf, SparkError } from '../errors/errors.js';
import { sessionZone, type Settings } from '../settings/settings.js';
import type { DataType, DecimalType } from '../types/data-type.js';
import { fitDecimal } from '../values/decimal.js';
import { typedLiteral } from '../values/literal-text.js';
import { instantToDays } from '../values/time-zone.js';
import type { CalendarInterval as Parts, Value } from '../values/value.js';
import { joinVariant } from '../values/variant.js';
import { kindOfObject } from './classify.js';
import { Decimal } from './decimal.js';
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from './intervals.js';
import { Misfit, outOfRange, wrongKind } from './misfit.js';
import { MILLIS_PER_DAY } from './time.js';
import { VariantVal } from './variant.js';

/** Turns a JavaScript value that is not null into the engine's. A 64-bit one may stay a safe `number`. */
export type Converter = (value: unknown) => Value;

function wholeNumbers(type: DataType, bits: number): Converter {
  const limit = 2 ** (bits - 1);
  return (value) => {
    if (typeof value !== 'bigint' && !Number.isInteger(value)) throw wrongKind(value, type);
    const whole = value as number | bigint;
    if (whole < -limit || whole >= limit) throw outOfRange(value, type);
    return bits < 64 ? Number(whole) : Number.isSafeInteger(whole) ? whole : BigInt(whole);
  };
}

/** Rounds half away from zero, as a cast does. */
function decimals(type: DecimalType): Converter {
  return (value) => {
    const isDigits = typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value);
    if (!isDigits && !(value instanceof Decimal)) throw wrongKind(value, type);
    const { unscaled, scale } = value instanceof Decimal ? value : coded(() => new Decimal(value as string));
    const digits = fitDecimal(unscaled, scale, type);
    if (digits === undefined) throw outOfRange(value, type);
    return digits;
  };
}

/** Lets an error from reading text say where in the data the text was. */
function coded<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof SparkError ? new Misfit(error.condition, detailOf(error)) : error;
  }
}

/** `new Date('2020-01-31')` is midnight in UTC, as collected dates are. `new Date(2020, 0, 31)` is in local time. */
const dayOf = (millis: number, settings: Settings): number =>
  millis % MILLIS_PER_DAY === 0
    ? millis / MILLIS_PER_DAY
    : instantToDays(BigInt(millis) * 1000n, sessionZone(settings));

/** Text is read as a typed literal would be, which is the way to give microseconds. */
function datetimes(type: DataType, settings: Settings): Converter {
  return (value) => {
    if (typeof value === 'string') return coded(() => typedLiteral(value, type, settings));
    if (typeof value !== 'object' || kindOfObject(value as object) !== 'timestamp') throw wrongKind(value, type);
    const millis = (value as Date).getTime();
    if (Number.isNaN(millis)) throw new Misfit('VALUE_OUT_OF_BOUNDS', 'the Date is invalid.');
    if (type.kind === 'date') return dayOf(millis, settings);
    return Number.isSafeInteger(millis * 1000) ? millis * 1000 : BigInt(millis) * 1000n;
  };
}

function bytesOf(value: unknown): Uint8Array | undefined {
  if (typeof value !== 'object' || kindOfObject(value as object) !== 'binary') return undefined;
  return ArrayBuffer.isView(value) ? (value as Uint8Array) : new Uint8Array(value as ArrayBuffer);
}

const partsOf = ({ months, days, microseconds }: CalendarInterval): Parts => ({ months, days, micros: microseconds });

export function converterOf(type: DataType, settings: Settings): Converter {
  const refuse = (value: unknown): never => {
    throw wrongKind(value, type);
  };
  switch (type.kind) {
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? Number(value) : refuse(value));
    case 'tinyint':
      return wholeNumbers(type, 8);
    case 'smallint':
      return wholeNumbers(type, 16);
    case 'int':
      return wholeNumbers(type, 32);
    case 'bigint':
      return wholeNumbers(type, 64);
    case 'float':
    case 'double':
      return (value) => {
        if (value instanceof Decimal) return value.toNumber();
        return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : refuse(value);
      };
    case 'decimal':
      return decimals(type);
    case 'string':
      // PySpark too lets numbers and booleans into a string column.
      return (value) => {
        const hasText = ['number', 'bigint', 'boolean'].includes(typeof value) || value instanceof Decimal;
        return hasText ? String(value) : refuse(value);
      };
    case 'binary':
      return (value) => bytesOf(value) ?? refuse(value);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimes(type, settings);
    case 'yearMonth':
      return (value) => (value instanceof YearMonthInterval ? value.months : refuse(value));
    case 'dayTime':
      return (value) => (value instanceof DayTimeInterval ? value.microseconds : refuse(value));
    case 'calendarInterval':
      return (value) => (value instanceof CalendarInterval ? partsOf(value) : refuse(value));
    case 'variant':
      return (value) => (value instanceof VariantVal ? joinVariant(value.metadata, value.value) : refuse(value));
    default:
      return refuse;
  }
}
