import { analysisError, SparkError } from '../../errors/errors.js';
import { datetimeParser } from '../json/conversions.js';
import { patternFor } from '../json/options.js';
import { type DataType, type Field, type IntervalType, isAnsiInterval, isAtomic } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { fitDecimal, parseDecimal } from '../../values/decimal.js';
import { parseRangeInterval } from '../../values/interval-text.js';
import type { Value } from '../../values/value.js';
import type { CsvOptions } from './options.js';

/** Reads a cell as a value, or gives `undefined` if it does not fit. */
export type CellParser = (text: string) => Value | undefined;

export function checkReadable({ name, type }: Field): void {
  if (isAtomic(type) && type.kind !== 'variant') return;
  throw analysisError(
    'UNSUPPORTED_DATATYPE',
    `A CSV cell cannot be read as ${typeName(type)}, the type of \`${name}\`.`,
  );
}

const JAVA_DOUBLE = /^[\0- ]*([+-]?(?:NaN|Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[dDfF]?))[\0- ]*$/;

const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?$/;

/** A number without its grouping and with a point, or nothing if its marks are not where they belong. */
function ungrouped(text: string, decimalSeparator?: string): string {
  if (decimalSeparator === ',') text = text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  if (!text.includes(',')) return text;
  return decimalSeparator === undefined || GROUPED_BY_COMMAS.test(text) ? text.replaceAll(',', '') : '';
}

function doubleParser({ nanValue, positiveInf, negativeInf, decimalSeparator }: CsvOptions): CellParser {
  return (text) => {
    if (text === nanValue) return NaN;
    if (text === positiveInf || text === negativeInf) return text === negativeInf ? -Infinity : Infinity;
    const number = JAVA_DOUBLE.exec(decimalSeparator === ',' ? ungrouped(text, ',') : text)?.[1];
    return number === undefined ? undefined : parseFloat(number);
  };
}

function patternParser(type: DataType, { shared, datetimeFallback }: CsvOptions): CellParser {
  const parse = datetimeParser(type, shared);
  if (!datetimeFallback || type.kind === 'timestamp_ntz' || patternFor(type, shared) === undefined) return parse;
  const asCast = datetimeParser(type, { ...shared, dateFormat: undefined, timestampFormat: undefined });
  return (text) => parse(text) ?? asCast(text);
}

const intervalParser =
  (type: IntervalType): CellParser =>
  (text) => {
    try {
      return parseRangeInterval(text, type);
    } catch (error) {
      if (error instanceof SparkError) return undefined;
      throw error;
    }
  };

/** For every readable type but strings, binary and whole numbers, which are read from their bytes. */
export function cellParser(type: DataType, options: CsvOptions): CellParser {
  if (isAnsiInterval(type)) return intervalParser(type);
  switch (type.kind) {
    case 'boolean':
      return (text) => (/^(true|false)$/i.test(text) ? text.length === 4 : undefined);
    case 'float':
    case 'double':
      return doubleParser(options);
    case 'decimal':
      return (text) => {
        const number = parseDecimal(ungrouped(text, options.decimalSeparator));
        return number && fitDecimal(number.unscaled, number.scale, type);
      };
    default:
      return patternParser(type, options);
  }
}
