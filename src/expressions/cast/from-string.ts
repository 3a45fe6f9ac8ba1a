import { SparkError } from '../../errors/errors.js';
import { sessionZone, type Settings } from '../../settings/settings.js';
import { type DataType, isIntegral } from '../../types/data-type.js';
import { parseDate, parseTimestamp, parseTimestampNtz, trimBlanks } from '../../values/datetime-text.js';
import { fitDecimal, parseDecimal } from '../../values/decimal.js';
import { encodeExactly } from '../../values/exact-text.js';
import { parseCalendarInterval, parseRangeInterval } from '../../values/interval-text.js';
import type { Value } from '../../values/value.js';
import { exactInteger } from './from-number.js';
import type { CastMode } from './rules.js';

function parseBoolean(text: string): boolean | undefined {
  const word = trimBlanks(text);
  if (/^(t|true|y|yes|1)$/i.test(word)) return true;
  return /^(f|false|n|no|0)$/i.test(word) ? false : undefined;
}

/** Spark 3 also takes a fraction, and drops it. */
function integerParser(type: DataType, mode: CastMode): (text: string) => Value | undefined {
  const form = mode === 'legacy' ? /^([+-]?)(?=[\d.])0*(\d{0,19})(?:\.\d*)?$/ : /^([+-]?)0*(\d{1,19})$/;
  return (text) => {
    const match = form.exec(trimBlanks(text));
    return match ? exactInteger(BigInt(`${match[1]}0${match[2]}`), type) : undefined;
  };
}

/** Reads what Java does, such as `1e3`, `1.5f` and `0x1.8p1`, and also `inf` and `nan` in any case. */
function parseDouble(text: string): number | undefined {
  const word = trimBlanks(text);
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[df]?$/i.test(word)) return parseFloat(word);
  if (/^[+-]?inf(inity)?$/i.test(word)) return word[0] === '-' ? -Infinity : Infinity;
  if (/^nan$/i.test(word) || /^[+-]NaN$/.test(word)) return NaN;
  const hex = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i.exec(word);
  if (!hex) return undefined;
  const [, sign, whole, fraction = '', exponent] = hex;
  return parseInt(sign + whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}

/** Gives null where `parse` raises one of our errors. */
const orNull =
  (parse: (text: string) => Value) =>
  (text: string): Value => {
    try {
      return parse(text);
    } catch (error) {
      if (error instanceof SparkError) return null;
      throw error;
    }
  };

/** Reads text as a value of a type. The function gives `undefined` for text that is none. */
export function stringParser(type: DataType, mode: CastMode, settings: Settings): (text: string) => Value | undefined {
  if (isIntegral(type)) return integerParser(type, mode);
  switch (type.kind) {
    case 'boolean':
      return parseBoolean;
    case 'double':
      return parseDouble;
    case 'float':
      return (text) => {
        const value = parseDouble(text);
        return value === undefined ? value : Math.fround(value);
      };
    case 'decimal':
      return (text) => {
        const number = parseDecimal(trimBlanks(text));
        return number && fitDecimal(number.unscaled, number.scale, type);
      };
    case 'binary':
      return encodeExactly;
    case 'date':
      return parseDate;
    case 'timestamp':
      return (text) => parseTimestamp(text, sessionZone(settings));
    case 'timestamp_ntz':
      return (text) => parseTimestampNtz(text);
    case 'calendarInterval':
      return orNull(parseCalendarInterval);
    case 'yearMonth':
    case 'dayTime': {
      const parse = (text: string): Value => parseRangeInterval(text, type);
      return mode === 'try' ? orNull(parse) : parse;
    }
    default:
      return (text) => text;
  }
}
