// The lines of a CSV file: as the general writer makes them, and what the kernels need to know to do the same.
import type { DataType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { Value } from '../../values/value.js';
import { fieldOf } from '../../vector/nested.js';
import { readableValuesOf } from '../../vector/read.js';
import { patternFor } from '../json/options.js';
import { charactersIn, type Form, type GeneralWriter, type Quoting, scalarFormOf } from '../text/forms.js';
import type { RowFormat } from '../text/row-texts.js';
import type { CsvOptions } from './options.js';
import { cellWriter, marksOf, quotedText, valueWriter } from './write.js';

/** Bare, these would read as another separator, a `sep=` line, a byte-order mark or a blank line. */
const MISLEADING = /[;\t]|^sep=|^\ufeff|^\xef\xbb\xbf|^[\0- ]+$/i;
/** What the kernels may write of a value that is not a string. */
const IN_SCALARS = /[\d+\-.:ETZtruefals]/;

/** A spreadsheet shows a cell that begins with an apostrophe as text. */
const asText = (value: Value): Value =>
  typeof value === 'string' && /^(?:\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;

export class CsvLines implements RowFormat {
  private readonly options: CsvOptions;
  private readonly lineSeparator: string;
  private readonly cells: ((value: Value) => string)[];

  constructor(
    private readonly types: readonly DataType[],
    given: CsvOptions,
    private readonly escapesFormulas: boolean,
  ) {
    // Spark trims cells unless told not to, which loses data.
    const { trimsStart = false, trimsEnd = false, lineSeparator = '\n', quote } = given;
    this.options = { ...given, trimsStart, trimsEnd, alsoQuoted: MISLEADING };
    this.lineSeparator = lineSeparator;
    const cell = cellWriter(this.options);
    // A lone null would make a blank line, which readers pass over.
    const blank = types.length === 1 ? quote + quote : '';
    this.cells = types.map((type, i) => {
      const write = valueWriter(type, this.options);
      return (value) =>
        cell(value === null ? null : write((escapesFormulas ? asText(value) : value) as never), i === 0) || blank;
    });
  }

  lineOf(row: readonly Value[]): string {
    return this.cells.map((write, i) => write(row[i])).join(this.options.separator) + this.lineSeparator;
  }

  general: GeneralWriter = (rows, sink) => {
    const columns = this.types.map((type, i) => readableValuesOf(fieldOf(rows, i), type));
    return (row) => sink.appendText(this.lineOf(columns.map((values) => values[row])));
  };

  forKernels(): ReturnType<RowFormat['forKernels']> {
    const { separator, quote, escape, escapeOfEscape, comment } = this.options;
    const signs = marksOf(this.options).join('') + quote + escape + escapeOfEscape + comment;
    if (/[^\0-\x7f]/.test(signs)) return undefined;
    const members = this.types.map((_, field) => ({
      field,
      prefix: encodeUtf8(field > 0 ? separator : ''),
      form: this.formOf(field, !IN_SCALARS.test(signs)),
    }));
    const [suffix, nullText] = [this.lineSeparator, ''].map(encodeUtf8);
    return { form: { kind: 'record', members, suffix, nullText }, quoting: this.quoting() };
  }

  private formOf(column: number, areScalarsPlain: boolean): Form {
    const { shared, quote, quoteAll, comment } = this.options;
    const [type, cell] = [this.types[column], this.cells[column]];
    const general: GeneralWriter = (vector, sink) => {
      const values = readableValuesOf(vector, type);
      return (row) => sink.appendText(cell(values[row]));
    };
    const common = { general, nullText: encodeUtf8(cell(null)) };
    if (type.kind === 'string')
      return {
        kind: 'string',
        charset: 'utf-8',
        mayMislead: true,
        comment: column > 0 ? '' : comment || '#',
        ...common,
      };
    const hasPattern = /^(date|timestamp)/.test(type.kind) && patternFor(type, shared) !== undefined;
    const scalar = areScalarsPlain && !hasPattern && scalarFormOf(type, shared.zone);
    return scalar ? { ...scalar, quote: quoteAll ? quote : '', ...common } : { kind: 'general', ...common };
  }

  private quoting(): Quoting {
    const { options, escapesFormulas } = this;
    const { quote, escape, trimsStart, trimsEnd, emptyValue = '""' } = options;
    const marks = quote ? [...marksOf(options), ';', '\t'] : [];
    const blanks = charactersIn(0, 0x20);
    // Some of what may stand before a formula is beyond ASCII.
    const formulas = escapesFormulas ? `=+-@${blanks}${charactersIn(0x80, 0xff)}` : '';
    return {
      quote,
      quotesAll: options.quoteAll && quote !== '',
      empty: encodeUtf8(emptyValue || (this.types.length === 1 ? quote + quote : '')),
      quoted: marks.filter((mark) => mark.length === 1).join(''),
      doubtful: marks.map((mark) => mark[0]).join(''),
      escapes: new Map(
        quote ? [...(quote + escape)].map((each) => [each, quotedText(each, options).slice(1, -1)]) : [],
      ),
      oddFirst: (options.escapeQuotes ? '' : quote) + (trimsStart ? blanks : '') + formulas,
      oddLast: trimsEnd ? blanks : '',
    };
  }
}
