import { argumentError } from '../errors/errors.js';
import {
  decimalType,
  INTERVAL_UNITS,
  type IntervalType,
  MAX_PRECISION,
  type DataType as PlainType,
  type SimpleKind,
} from '../types/data-type.js';
import { AtomicType, type Callable, callable, DataType, FractionalType, IntegralType } from './type-base.js';

/** A type without parameters. `StringType`, `StringType()` and `new StringType()` all serve as the type. */
export type SimpleTypeClass<Kind extends string = string> = Callable<
  [],
  DataType & {
    /** Tells one such type from another. */
    readonly kind: Kind;
  }
>;

/** @internal */
export const SIMPLE_CLASSES = new Map<PlainType['kind'], SimpleTypeClass>();

function simple<Kind extends SimpleKind>(
  name: string,
  kind: Kind,
  Family: typeof DataType = AtomicType,
): SimpleTypeClass<Kind> {
  const Class = callable(
    name,
    class extends Family {
      readonly kind: Kind = kind;

      toPlain(): PlainType {
        return { kind };
      }
    },
  );
  SIMPLE_CLASSES.set(kind, Class);
  return Class;
}

/** The type of a bare NULL: `void`. */
export const NullType = simple('NullType', 'void', DataType);
/** True or false. */
export const BooleanType = simple('BooleanType', 'boolean');
/** 8-bit whole numbers: `tinyint`. */
export const ByteType = simple('ByteType', 'tinyint', IntegralType);
/** 16-bit whole numbers: `smallint`. */
export const ShortType = simple('ShortType', 'smallint', IntegralType);
/** 32-bit whole numbers: `int`. */
export const IntegerType = simple('IntegerType', 'int', IntegralType);
/** 64-bit whole numbers: `bigint`. */
export const LongType = simple('LongType', 'bigint', IntegralType);
/** 32-bit floating point. */
export const FloatType = simple('FloatType', 'float', FractionalType);
/** 64-bit floating point, as a JavaScript number is. */
export const DoubleType = simple('DoubleType', 'double', FractionalType);
/** UTF-8 text. */
export const StringType = simple('StringType', 'string');
/** Bytes. */
export const BinaryType = simple('BinaryType', 'binary');
/** A calendar day. */
export const DateType = simple('DateType', 'date');
/** An instant, to the microsecond. */
export const TimestampType = simple('TimestampType', 'timestamp');
/** A date and a time of day that belong to no time zone. */
export const TimestampNTZType = simple('TimestampNTZType', 'timestamp_ntz');
/** Months, days and microseconds, kept apart. */
export const CalendarIntervalType = simple('CalendarIntervalType', 'calendarInterval', DataType);
/** JSON-like values whose shape may differ from row to row. */
export const VariantType = simple('VariantType', 'variant');

const isBetween = (value: number, least: number, most: number): boolean =>
  Number.isInteger(value) && value >= least && value <= most;

/** Exact numbers with a fixed count of digits. */
export interface DecimalType extends FractionalType {
  /** How many digits there are in all. */
  readonly precision: number;
  /** How many of them follow the point. */
  readonly scale: number;
}

/** Makes a decimal type of up to 38 digits, by default `decimal(10,0)`. */
export const DecimalType: Callable<[precision?: number, scale?: number], DecimalType> = callable(
  'DecimalType',
  class extends FractionalType {
    constructor(
      readonly precision = 10,
      readonly scale = 0,
    ) {
      super();
      if (isBetween(precision, 0, MAX_PRECISION) && isBetween(scale, 0, precision)) return;
      const negativeScale = scale < 0 ? 'NEGATIVE_SCALE_DISALLOWED' : 'VALUE_OUT_OF_BOUNDS';
      throw argumentError(
        precision > MAX_PRECISION ? 'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION' : negativeScale,
        `There is no decimal(${precision},${scale}): it needs 0 <= scale <= precision <= ${MAX_PRECISION}.`,
      );
    }

    toPlain(): PlainType {
      return decimalType(this.precision, this.scale);
    }

    override toString(): string {
      return `DecimalType(${this.precision},${this.scale})`;
    }
  },
);

/** A year-month or day-time interval type. */
export interface AnsiIntervalType extends AtomicType {
  /** The largest unit, such as `DayTimeIntervalType.DAY`. */
  readonly startField: number;
  /** The smallest unit. */
  readonly endField: number;
}

/** With no arguments the interval spans all its units, and with one, that unit alone. */
export type IntervalTypeClass = Callable<[startField?: number, endField?: number], AnsiIntervalType>;

function interval(name: string, kind: IntervalType['kind']): IntervalTypeClass {
  const last = INTERVAL_UNITS[kind].length - 1;
  return callable(
    name,
    class extends AtomicType {
      readonly startField: number;
      readonly endField: number;

      constructor(startField?: number, endField?: number) {
        super();
        this.startField = startField ?? 0;
        this.endField = endField ?? startField ?? last;
        if (isBetween(this.startField, 0, last) && isBetween(this.endField, this.startField, last)) return;
        throw argumentError('INVALID_INTERVAL_CASTING', `There is no ${this}: it needs 0 <= start <= end <= ${last}.`);
      }

      toPlain(): PlainType {
        return { kind, start: this.startField, end: this.endField };
      }

      override toString(): string {
        return `${name}(${this.startField}, ${this.endField})`;
      }
    },
  );
}

/** Makes the type of spans counted in months. */
export const YearMonthIntervalType: IntervalTypeClass & Readonly<Record<'YEAR' | 'MONTH', number>> = Object.assign(
  interval('YearMonthIntervalType', 'yearMonth'),
  { YEAR: 0, MONTH: 1 },
);

/** Makes the type of spans counted in microseconds. */
export const DayTimeIntervalType: IntervalTypeClass & Readonly<Record<'DAY' | 'HOUR' | 'MINUTE' | 'SECOND', number>> =
  Object.assign(interval('DayTimeIntervalType', 'dayTime'), { DAY: 0, HOUR: 1, MINUTE: 2, SECOND: 3 });
