import { SparkError } from '../../errors/errors.js';
import { type DataType, TIMESTAMP } from '../../types/data-type.js';
import { ByteSink } from '../../values/byte-sink.js';
import { Byte } from '../../values/byte.js';
import { fitsLong, MICROS_PER_SECOND } from '../../values/calendar.js';
import { patternReader } from '../../values/datetime-pattern-read.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../values/datetime-text.js';
import { fitDecimal, parseDecimal } from '../../values/decimal.js';
import { parseCalendarInterval, parseRangeInterval } from '../../values/interval-text.js';
import type { Value } from '../../values/value.js';
import { sourceAt } from './numbers.js';
import { type JsonOptions, patternFor } from './options.js';
import { integerEnd, type JsonText, startsNumber } from './scan.js';
import { stringAt } from './strings.js';
import { VariantEncoder } from './to-variant.js';

/** Reads the valid JSON value in `[at, end)` as a SQL value, or gives `undefined` if it does not fit. */
export type Conversion = (text: JsonText, at: number, end: number) => Value | undefined;

/** Spark's parser refuses longer numbers. */
const LONGEST_NUMBER = 1000;

const fromString =
  (parse: (text: string) => Value | undefined): Conversion =>
  (text, at, end) =>
    text.bytes[at] === Byte.quote && end > at + 2 ? parse(stringAt(text, at)) : undefined;

function orMisfit(parse: (text: string) => Value): (text: string) => Value | undefined {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      if (error instanceof SparkError) return undefined;
      throw error;
    }
  };
}

/** Reads by the pattern that the options give, or else as a cast does. */
export function datetimeParser(type: DataType, options: JsonOptions): (text: string) => Value | undefined {
  const pattern = patternFor(type, options);
  if (pattern !== undefined) return patternReader(pattern, type, options.zone(), type.kind !== 'timestamp_ntz');
  if (type.kind === 'date') return parseDate;
  return (text) => (type.kind === 'timestamp' ? parseTimestamp(text, options.zone()) : parseTimestampNtz(text, false));
}

/** A whole number counts seconds. */
function timestampConversion(options: JsonOptions): Conversion {
  const parse = fromString(datetimeParser(TIMESTAMP, options));
  return (text, at, end) => {
    if (!startsNumber(text, at) || integerEnd(text, at) !== end || end - at > 20) return parse(text, at, end);
    const micros = BigInt(sourceAt(text, at, end)) * MICROS_PER_SECOND;
    return fitsLong(micros) ? micros : undefined;
  };
}

const binaryConversion: Conversion = (text, at) => {
  const digits = text.bytes[at] === Byte.quote ? stringAt(text, at).replace(/\s+/g, '') : '?';
  if (digits.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(digits)) return undefined;
  return Uint8Array.from(atob(digits), (character) => character.charCodeAt(0));
};

function variantConversion({ allowsDuplicateKeys }: JsonOptions): Conversion {
  const [encoder, sink] = [new VariantEncoder(allowsDuplicateKeys), new ByteSink()];
  return (text, at) => {
    sink.size = 0;
    return encoder.encode(text, at, sink) ? sink.toBytes() : undefined;
  };
}

export function conversionFor(type: DataType, options: JsonOptions): Conversion {
  switch (type.kind) {
    case 'decimal':
      return (text, at, end) => {
        if (end - at > LONGEST_NUMBER) return undefined;
        const source = text.bytes[at] === Byte.quote ? stringAt(text, at).replaceAll(',', '') : sourceAt(text, at, end);
        const number = parseDecimal(source);
        return number && fitDecimal(number.unscaled, number.scale, type);
      };
    case 'date':
    case 'timestamp_ntz':
      return fromString(datetimeParser(type, options));
    case 'timestamp':
      return timestampConversion(options);
    case 'yearMonth':
    case 'dayTime':
      return fromString(orMisfit((text) => parseRangeInterval(text, type)));
    case 'calendarInterval':
      return fromString(orMisfit(parseCalendarInterval));
    case 'binary':
      return binaryConversion;
    case 'variant':
      return variantConversion(options);
    default:
      return () => null;
  }
}
