import { thrownBy } from '../errors/entry-point.js';
import { argumentError } from '../errors/errors.js';
import { CALENDAR_INTERVAL, type DataType, DAY_TIME, YEAR_MONTH } from '../types/data-type.js';
import { textWriter } from '../values/value-text.js';
import type { Value } from '../values/value.js';
import { describe } from './describe.js';

const textOf = (value: Value, type: DataType): string => textWriter(type, () => 'UTC', 'cast')(value);

function whole(Class: new (...args: never[]) => object, value: number | bigint, bits: 32 | 64, unit: string): bigint {
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  if (isWhole && BigInt.asIntN(bits, BigInt(value)) === BigInt(value)) return BigInt(value);
  const message = `An interval's ${unit} are a ${bits}-bit integer, not ${describe(value)}.`;
  throw thrownBy(Class, argumentError('VALUE_OUT_OF_BOUNDS', message));
}

/** A value of a year-month interval column. */
export class YearMonthInterval {
  /** The whole span, a year being twelve. */
  readonly months: number;

  /** Makes a span of so many months. */
  constructor(months: number) {
    this.months = Number(whole(new.target, months, 32, 'months'));
  }

  /** As SQL writes it: `INTERVAL '1-2' YEAR TO MONTH`. */
  toString(): string {
    return textOf(this.months, YEAR_MONTH);
  }

  /** The same as {@link toString}. */
  toJSON(): string {
    return this.toString();
  }
}

/** A value of a day-time interval column. */
export class DayTimeInterval {
  /** The whole span, a day being 24 hours. */
  readonly microseconds: bigint;

  /** Makes a span of so many microseconds. */
  constructor(microseconds: number | bigint) {
    this.microseconds = whole(new.target, microseconds, 64, 'microseconds');
  }

  /** The span in the unit of `Date`, with any fraction. */
  toMilliseconds(): number {
    return Number(this.microseconds) / 1000;
  }

  /** As SQL writes it: `INTERVAL '1 02:03:04' DAY TO SECOND`. */
  toString(): string {
    return textOf(this.microseconds, DAY_TIME);
  }

  /** The same as {@link toString}. */
  toJSON(): string {
    return this.toString();
  }
}

/** A value of a calendar interval column. Months and days differ in length, so its three parts stay apart. */
export class CalendarInterval {
  /** Calendar months. */
  readonly months: number;
  /** Calendar days. */
  readonly days: number;
  /** Elapsed time. */
  readonly microseconds: bigint;

  /** Makes a span from its three parts. */
  constructor(months = 0, days = 0, microseconds: number | bigint = 0) {
    this.months = Number(whole(new.target, months, 32, 'months'));
    this.days = Number(whole(new.target, days, 32, 'days'));
    this.microseconds = whole(new.target, microseconds, 64, 'microseconds');
  }

  /** As `show` prints it: `1 years 2 months 3 days`. */
  toString(): string {
    return textOf({ months: this.months, days: this.days, micros: this.microseconds }, CALENDAR_INTERVAL);
  }

  /** The same as {@link toString}. */
  toJSON(): string {
    return this.toString();
  }
}
