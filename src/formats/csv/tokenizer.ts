import { runtimeError } from '../../errors/errors.js';
import { Byte } from '../../values/byte.js';
import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import { CellTable } from './cell-table.js';
import type { CsvOptions } from './options.js';

/** The buffer ends inside a record. Read again from the same place once more bytes follow it. */
export const INCOMPLETE = -1;

/** The most bytes of a record that an error shows. */
export const LONGEST_QUOTE = 200;

/** What the end of a buffer is: a pause in a file, the end of one, or the end of a text that is all one record. */
type Ending = 'more' | 'last' | 'record';

/** Cuts UTF-8 bytes into cells by Spark's rules, a record at a time. */
export class CsvTokenizer {
  private readonly separator: Uint8Array;
  private readonly quote: Uint8Array;
  private readonly escape: Uint8Array;
  private readonly escapeOfEscape: Uint8Array;
  private readonly comment: Uint8Array;
  private readonly lineSeparator?: Uint8Array;
  private readonly emptyValue: Uint8Array;
  /** A copy with one layout. The options come in many, which makes each look-up in them slow. */
  private readonly rules: Pick<
    CsvOptions,
    'trimsStart' | 'trimsEnd' | 'readsDoubledQuotes' | 'strayQuotes' | `max${'Columns' | 'Chars'}`
  >;
  /** 1 for each byte that may begin something other than text: outside quotes, and inside them. */
  private readonly plainStops = new Uint8Array(256);
  private readonly quotedStops = new Uint8Array(256);

  private bytes: Uint8Array = new Uint8Array(0);
  private end = 0;
  private hasLines = true;
  private isRefused = false;
  /** Where the text of the last record ends, before its line break. */
  recordEnd = 0;
  /** Whether a quoted cell may hold a line break. */
  multiLine: boolean;
  /** Whether the last record has a quote that is never closed, or that runs over lines and then closes badly. */
  hasOpenQuote = false;
  /** Whether the last record has a quote that is not escaped inside a quoted cell. */
  hasStrayQuote = false;
  /** Whether it has an escape before a quote, or before another escape, in a quoted cell. */
  hasEscapedQuote = false;
  hasEscapedEscape = false;
  /** Whether it has what a writer that escapes never leaves in a quoted cell: a doubled quote, or a lone escape. */
  lacksEscape = false;

  constructor(
    readonly options: CsvOptions,
    readonly table = new CellTable(options.nullValue),
  ) {
    const { trimsStart, trimsEnd, readsDoubledQuotes, strayQuotes, maxColumns, maxChars } = options;
    this.rules = { trimsStart, trimsEnd, readsDoubledQuotes, strayQuotes, maxColumns, maxChars };
    this.multiLine = options.multiLine;
    this.separator = encodeUtf8(options.separator);
    this.quote = encodeUtf8(options.quote);
    this.escape = encodeUtf8(options.escape);
    this.escapeOfEscape = encodeUtf8(options.escapeOfEscape);
    this.comment = encodeUtf8(options.comment);
    this.emptyValue = encodeUtf8(options.emptyValue ?? '');
    if (options.lineSeparator) this.lineSeparator = encodeUtf8(options.lineSeparator);
    const breaks = this.lineSeparator ? [this.lineSeparator] : [[Byte.lineFeed], [Byte.carriageReturn]];
    for (const mark of [this.separator, ...breaks]) this.plainStops[mark[0]] = 1;
    for (const mark of [this.quote, this.escape, this.escapeOfEscape, ...breaks]) {
      if (mark.length > 0) this.quotedStops[mark[0]] = 1;
    }
  }

  /**
   * Adds the record at `start` to the table, and returns where the next begins. In a file, a blank line or a comment
   * adds nothing. A record is given up after one cell too many, so {@link excess} must be asked before reading on.
   */
  read(bytes: Uint8Array, start: number, end: number, ending: Ending): number {
    const { table, separator } = this;
    this.bytes = bytes;
    this.end = end;
    this.hasLines = ending !== 'record';
    this.isRefused = this.hasOpenQuote = this.hasStrayQuote = false;
    this.hasEscapedQuote = this.hasEscapedEscape = this.lacksEscape = false;
    const isComment = this.isAt(this.comment, start);
    let at = isComment ? this.lineEnd(start) : this.skipBlanks(start);
    const isEmpty = isComment || (this.hasLines ? this.isLineEnd(at) : start === end);
    if (!isEmpty) {
      at = this.readCell(start);
      for (let room = this.rules.maxColumns; room > 0 && this.isAt(separator, at); room--)
        at = this.readCell(at + separator.length);
    }
    // A carriage return at the very end may yet be followed by a line feed.
    const isCut = ending === 'more' && (at === end || (at === end - 1 && bytes[at] === Byte.carriageReturn));
    if (isCut || this.isRefused) table.truncate(table.records);
    if (isCut) return INCOMPLETE;
    if (this.isRefused) {
      const record = decodeUtf8(bytes.subarray(start, Math.min(at, start + LONGEST_QUOTE)));
      throw runtimeError('MALFORMED_CSV_RECORD', `In '${record}', a quote inside a quoted cell is not escaped.`);
    }
    if (!isEmpty || !this.hasLines) table.endRecord();
    this.recordEnd = at;
    return at + this.breakLength(at);
  }

  get hasBadQuote(): boolean {
    return this.hasOpenQuote || this.hasStrayQuote;
  }

  /** The limit that the table's last record is over, if any, as it follows "the record". */
  excess(): string | undefined {
    const { maxColumns, maxChars } = this.rules;
    const record = this.table.records - 1;
    if (this.table.widthOf(record) > maxColumns)
      return `has more than ${maxColumns} cells. To allow them, raise the option 'maxColumns'`;
    if (maxChars === Infinity || !this.table.hasLongerCell(record, maxChars)) return undefined;
    return `has a cell of more than ${maxChars} characters. To allow it, raise the option 'maxCharsPerColumn'`;
  }

  private isAt(mark: Uint8Array, at: number): boolean {
    if (mark.length === 0 || at + mark.length > this.end) return false;
    for (let i = 0; i < mark.length; i++) if (this.bytes[at + i] !== mark[i]) return false;
    return true;
  }

  private breakLength(at: number): number {
    const { bytes, end, lineSeparator } = this;
    if (!this.hasLines || at === end) return 0;
    if (lineSeparator) return this.isAt(lineSeparator, at) ? lineSeparator.length : 0;
    if (bytes[at] === Byte.carriageReturn) return at + 1 < end && bytes[at + 1] === Byte.lineFeed ? 2 : 1;
    return bytes[at] === Byte.lineFeed ? 1 : 0;
  }

  private isLineEnd(at: number): boolean {
    return at === this.end || this.breakLength(at) > 0;
  }

  private isCellEnd(at: number): boolean {
    return this.isAt(this.separator, at) || this.isLineEnd(at);
  }

  private lineEnd(at: number): number {
    while (!this.isLineEnd(at)) at++;
    return at;
  }

  private skipBlanks(at: number): number {
    while (at < this.end && this.bytes[at] <= Byte.space && !this.isCellEnd(at)) at++;
    return at;
  }

  /** Copies text up to the first byte that `stops` marks, and returns where that is. */
  private copyUntil(stops: Uint8Array, at: number): number {
    const { bytes, end } = this;
    const { text } = this.table;
    // Room is made a stretch at a time, so that the inner loop need not check for it.
    for (let stretchEnd = at; at === stretchEnd && at < end;) {
      stretchEnd = Math.min(at + 256, end);
      text.reserve(256);
      const target = text.bytes;
      let { size } = text;
      while (at < stretchEnd && stops[bytes[at]] === 0) target[size++] = bytes[at++];
      text.size = size;
    }
    return at;
  }

  private readCell(start: number): number {
    const at = this.rules.trimsStart ? this.skipBlanks(start) : start;
    // A quote with nothing after it opens nothing.
    return this.isAt(this.quote, at) && at + this.quote.length < this.end ? this.readQuoted(at) : this.readPlain(at);
  }

  /** Reads the rest of a cell as it stands. */
  private readPlain(start: number, isNull = false): number {
    const { table } = this;
    const { text, cellStart } = table;
    let at = this.copyUntil(this.plainStops, start);
    while (!this.isCellEnd(at)) {
      text.push(this.bytes[at]);
      at = this.copyUntil(this.plainStops, at + 1);
    }
    if (this.rules.trimsEnd) while (text.size > cellStart && text.bytes[text.size - 1] <= Byte.space) text.size--;
    table.endCell(isNull || text.size === cellStart);
    return at;
  }

  /** Copies the escape sequence at `at` as what it stands for, and returns its length: zero if there is none. */
  private copyEscaped(at: number): number {
    const { quote, escape, escapeOfEscape } = this;
    const { text } = this.table;
    if (this.isAt(escapeOfEscape, at) && this.isAt(escape, at + escapeOfEscape.length)) {
      text.append(escape);
      this.hasEscapedEscape = true;
      return escapeOfEscape.length + escape.length;
    }
    const lead = this.rules.readsDoubledQuotes && this.isAt(quote, at) ? quote : escape;
    if (!this.isAt(lead, at)) return 0;
    const isPair = this.isAt(quote, at + lead.length);
    if (isPair === (lead === quote)) this.lacksEscape = true;
    if (!isPair) return 0;
    this.hasEscapedQuote ||= lead === escape;
    text.append(quote);
    return lead.length + quote.length;
  }

  private readQuoted(start: number): number {
    const { quote, table, multiLine } = this;
    const { strayQuotes } = this.rules;
    let hasBreak = false;
    let at = this.copyUntil(this.quotedStops, start + quote.length);
    while (at < this.end && (multiLine || this.breakLength(at) === 0)) {
      const escaped = this.copyEscaped(at);
      if (escaped === 0 && this.isAt(quote, at)) {
        const next = this.skipBlanks(at + quote.length);
        if (this.isCellEnd(next)) return this.endQuoted(next);
        const isStray = !this.isAt(quote, at + quote.length);
        this.hasStrayQuote ||= isStray;
        this.hasOpenQuote ||= isStray && hasBreak;
        if (isStray && strayQuotes !== 'STOP_AT_CLOSING_QUOTE') return this.readAfterStrayQuote(start, at);
      }
      hasBreak ||= this.breakLength(at) > 0;
      if (escaped === 0) table.text.push(this.bytes[at]);
      at = this.copyUntil(this.quotedStops, at + (escaped || 1));
    }
    this.hasOpenQuote = true;
    return this.endQuoted(at);
  }

  private endQuoted(at: number): number {
    const { table } = this;
    if (table.text.size === table.cellStart) table.text.append(this.emptyValue);
    table.endCell(false);
    return at;
  }

  /** The cell that opened at `start` turns out not to be a quoted one, so it gets its first quote back. */
  private readAfterStrayQuote(start: number, stray: number): number {
    const { text, cellStart } = this.table;
    const { strayQuotes } = this.rules;
    const content = text.bytes.slice(cellStart, text.size);
    text.size = cellStart;
    if (strayQuotes === 'BACK_TO_DELIMITER') return this.readPlain(start);
    text.append(this.quote);
    text.append(content);
    this.isRefused ||= strayQuotes === 'RAISE_ERROR';
    return this.readPlain(stray, strayQuotes === 'SKIP_VALUE');
  }
}
