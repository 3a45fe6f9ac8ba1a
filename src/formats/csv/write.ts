import { patternFor } from '../json/options.js';
import type { DataType } from '../../types/data-type.js';
import { patternWriter } from '../../values/datetime-pattern-write.js';
import { scientificText } from '../../values/decimal.js';
import { textWriter } from '../../values/value-text.js';
import type { Value } from '../../values/value.js';
import type { CsvOptions } from './options.js';

type Writer = (value: never) => string;

const WALL_CLOCK = "yyyy-MM-dd'T'HH:mm:ss.SSS";
const DEFAULT_PATTERNS = { date: 'yyyy-MM-dd', timestamp: `${WALL_CLOCK}XXX`, timestamp_ntz: WALL_CLOCK };

/** Inside a nested value, a null is left out with the space before it, unless `nullValue` is given. */
function spaced(type: DataType, options: CsvOptions): (value: Value, hasSpace: boolean) => string {
  const write = valueWriter(type, options);
  return (value, hasSpace) => {
    if (value === null) return options.nullValue === undefined ? '' : ` ${options.nullValue}`;
    return (hasSpace ? ' ' : '') + write(value as never);
  };
}

export function valueWriter(type: DataType, options: CsvOptions): Writer {
  const { shared } = options;
  switch (type.kind) {
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return patternWriter(patternFor(type, shared) ?? DEFAULT_PATTERNS[type.kind], type, shared.zone());
    case 'decimal':
      return (unscaled: bigint) => scientificText(unscaled, type.scale);
    case 'array': {
      const element = spaced(type.element, options);
      return (elements: Value[]) => `[${elements.map((value, i) => element(value, i > 0)).join(',')}]`;
    }
    case 'map': {
      const [key, value] = [spaced(type.key, options), spaced(type.value, options)];
      return (entries: Value[][]) =>
        `{${entries.map((entry, i) => `${key(entry[0], i > 0)} ->${value(entry[1], true)}`).join(',')}}`;
    }
    case 'struct': {
      const fields = type.fields.map((field) => spaced(field.type, options));
      return (values: Value[]) => `{${fields.map((write, i) => write(values[i], i > 0)).join(',')}}`;
    }
    default:
      return textWriter(type, shared.zone, 'show');
  }
}

/** A cell that holds one of these is put in quotes. */
export function marksOf({ separator, lineSeparator = '\n', quote, escapeQuotes }: CsvOptions): string[] {
  return [separator, lineSeparator, '\n', '\r', ...(escapeQuotes && quote ? [quote] : [])];
}

export function quotedText(text: string, { quote, escape, escapeOfEscape }: CsvOptions): string {
  const plainEscapes = escapeOfEscape && escape ? text.split(escape).join(escapeOfEscape + escape) : text;
  return quote + plainEscapes.split(quote).join(escape + quote) + quote;
}

/** Makes a cell of some text: trims it, and quotes and escapes it where a reader would otherwise misread it. */
export function cellWriter(options: CsvOptions): (text: string | null, isFirst: boolean) => string {
  const { quote, trimsStart = true, trimsEnd = true, nullValue = '', emptyValue = '""', comment } = options;
  const marks = marksOf(options);
  return (given, isFirst) => {
    let text = given ?? nullValue;
    if (trimsStart) text = text.replace(/^[\0- ]+/, '');
    if (trimsEnd) text = text.replace(/(?<![\0- ])[\0- ]+$/, '');
    if (text === '' && given !== null) return emptyValue;
    const needsQuotes =
      options.quoteAll ||
      options.alsoQuoted?.test(text) ||
      marks.some((mark) => text.includes(mark)) ||
      text.startsWith(quote) ||
      (isFirst && text.startsWith(comment || '#'));
    return needsQuotes && quote ? quotedText(text, options) : text;
  };
}

/** Writes a row of the given types as one record, without a line break. */
export function recordWriter(types: readonly DataType[], options: CsvOptions): (row: readonly Value[]) => string {
  const writers = types.map((type) => valueWriter(type, options));
  const cell = cellWriter(options);
  return (row) =>
    writers.map((write, i) => cell(row[i] === null ? null : write(row[i] as never), i === 0)).join(options.separator);
}
