import { cellParser } from './conversions.js';
import type { CsvOptions } from './options.js';
import { warn } from '../../platform/platform.js';
import { type DataType, type Field, isDatetime, isFloating } from '../../types/data-type.js';

/** Spellings that mean different things in different places, so that we never guess at them. */
const DATE = /^\s*\d{1,2}[./-]\d{1,2}[./-](\d{4}|\d{2})([ T]\d.*)?$/;
const DECIMAL_COMMA = /^\s*[+-]?\d+(\.\d{3})*,\d+$/;

/** The option that gives the pattern of a type, and a pattern for it. */
const PATTERN_OPTIONS = {
  date: "'dateFormat', such as dd/MM/yyyy",
  timestamp: "'timestampFormat', such as dd/MM/yyyy HH:mm",
  timestamp_ntz: "'timestampNTZFormat', such as dd/MM/yyyy HH:mm",
};

const dateAdvice = (cell: string, kind: keyof typeof PATTERN_OPTIONS): string | false =>
  DATE.test(cell) && `if '${cell}' is a date, name its order with the option ${PATTERN_OPTIONS[kind]}`;

const commaAdvice = (cell: string): string | false =>
  DECIMAL_COMMA.test(cell) && `if '${cell}' is a number with a decimal comma, set the option 'decimalSeparator' to ','`;

/** What would settle a cell whose type is not known. */
const adviceOn = (cell: string): string | false =>
  dateAdvice(cell, /\d[ T]\d/.test(cell) ? 'timestamp' : 'date') || commaAdvice(cell);

/** What would settle a cell, if it cannot be read as its type and an option would help. */
export function adviceOnMisfit(cell: string, type: DataType, csv: CsvOptions): string | false {
  const takesFractions = isFloating(type) || type.kind === 'decimal';
  const advice = isDatetime(type)
    ? dateAdvice(cell, type.kind as keyof typeof PATTERN_OPTIONS)
    : takesFractions && commaAdvice(cell);
  return advice && cellParser(type, csv)(cell) === undefined && advice;
}

/** Tells of columns that were inferred as strings only for want of an option. */
export function warnOfAmbiguity(path: string, fields: readonly Field[], rows: readonly (readonly string[])[]): void {
  const notes = fields.flatMap(({ name, type }, i) => {
    const cells = rows.map((row) => row[i] ?? '').filter((cell) => !/^[+-]?\d*$/.test(cell));
    const isAmbiguous = type.kind === 'string' && cells.length > 0 && cells.every(adviceOn);
    return isAmbiguous ? [`\`${name}\` is read as strings: ${adviceOn(cells[0])}.`] : [];
  });
  if (notes.length > 0) warn(`In ${path}, ${notes.slice(0, 5).join(' ')}`, 'AMBIGUOUS_CSV_VALUES');
}
