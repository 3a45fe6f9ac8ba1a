import { runtimeError, type SparkError } from '../../errors/errors.js';
import { sessionZone, type Settings } from '../../settings/settings.js';
import {
  type DataType,
  isAnsiInterval,
  isDatetime,
  isFloating,
  MAX_PRECISION,
  sameType,
} from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { daysOfMicros, fitsLong, microsOf } from '../../values/calendar.js';
import { trimBlanks } from '../../values/datetime-text.js';
import { decimalOverflow, digitCount, parseDecimal, scientificText } from '../../values/decimal.js';
import { toInstant, toLocal } from '../../values/time-zone.js';
import type { Value } from '../../values/value.js';
import { textWriter } from '../../values/value-text.js';
import { type Conversion, fromExact, fromFloating, fromInterval, scaledOf, timestampToNumber } from './from-number.js';
import { stringParser } from './from-string.js';
import type { CastMode } from './rules.js';

function betweenDatetimes(from: DataType, to: DataType, zone: string): Conversion<number | bigint> {
  return (value) => {
    const local =
      typeof value === 'number' ? microsOf(value) : from.kind === 'timestamp' ? toLocal(value, zone) : value;
    if (to.kind === 'date') return daysOfMicros(local);
    const micros = to.kind === 'timestamp' ? toInstant(local, zone) : local;
    return fitsLong(micros) ? micros : undefined;
  };
}

function conversionOf(from: DataType, to: DataType, mode: CastMode, settings: Settings): Conversion {
  if (sameType(from, to)) return (value) => value;
  if (to.kind === 'string') {
    if (from.kind === 'decimal' && mode === 'legacy') return (digits: bigint) => scientificText(digits, from.scale);
    return textWriter(from, () => sessionZone(settings), 'cast');
  }
  if (from.kind === 'string') return stringParser(to, mode, settings);
  if (isDatetime(from) && isDatetime(to)) return betweenDatetimes(from, to, sessionZone(settings));
  if (from.kind === 'date') return () => null;
  if (from.kind === 'timestamp') return timestampToNumber(to, mode);
  if (isAnsiInterval(from)) return fromInterval(from, to);
  if (isFloating(from)) return fromFloating(to, mode);
  const convert = fromExact(from, to, mode);
  return (value: number | bigint | boolean) => convert(BigInt(value));
}

const LONGEST_QUOTE = 200;

function castFailure(value: Value, from: DataType, to: DataType, settings: Settings): SparkError {
  const text = textWriter(from, () => sessionZone(settings), 'cast')(value).slice(0, LONGEST_QUOTE);
  const fail = (condition: string, problem: string): SparkError =>
    runtimeError(
      condition,
      `The ${typeName(from)} '${text}' ${problem} ${typeName(to)}. Use try_cast to get null for such values.`,
    );
  if (to.kind === 'decimal') {
    const number = typeof value === 'string' ? parseDecimal(trimBlanks(value)) : scaledOf(value as number, from);
    if (number && typeof value === 'string' && digitCount(number.unscaled) - number.scale > MAX_PRECISION) {
      return fail('NUMERIC_OUT_OF_SUPPORTED_RANGE', 'has too many digits for');
    }
    if (number) return decimalOverflow(number.unscaled, number.scale, to);
  }
  const isMalformed =
    from.kind === 'string' || (to.kind === 'timestamp' && isFloating(from) && !Number.isFinite(value));
  return isMalformed ? fail('CAST_INVALID_INPUT', 'is not a valid') : fail('CAST_OVERFLOW', 'does not fit in');
}

/** Casts one value that is not null. Neither type may be a variant, and only the source of a string may be nested. */
export function valueCaster(from: DataType, to: DataType, mode: CastMode, settings: Settings): (value: Value) => Value {
  const convert = conversionOf(from, to, mode, settings) as Conversion<Value>;
  // Intervals came after Spark's lenient casts, and are strict in every mode.
  const raises = mode === 'ansi' || (mode === 'legacy' && (isAnsiInterval(from) || isAnsiInterval(to)));
  return (value) => {
    const result = convert(value);
    if (result === undefined && raises) throw castFailure(value, from, to, settings);
    return result ?? null;
  };
}
