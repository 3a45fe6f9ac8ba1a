import type { CellTable } from './cell-table.js';
import type { CsvOptions } from './options.js';
import { CsvTokenizer, INCOMPLETE } from './tokenizer.js';
import { runtimeError } from '../../errors/errors.js';
import { type ByteStream, unreadable } from '../../storage/byte-stream.js';
import { ByteWindow, START } from '../../storage/byte-window.js';
import type { MalformedLog } from '../format.js';
import { noteFile } from '../malformed.js';
import { checkUtf8 } from '../text/encoding.js';
import type { TextFile } from '../text/text-file.js';
import { asSpreadsheet, doublesQuotes, MAX_GUESSED_BYTES } from './escapes.js';

/** How one file is written. */
export interface Dialect {
  readonly csv: CsvOptions;
  /** The bytes of text before the first record. */
  readonly start: number;
  /** Whether line breaks in cells are only assumed, so that a bad quote spoils no more than its line. */
  readonly guessesLines: boolean;
  /** Whether it is left to the file to show if a backslash escapes. */
  readonly guessesEscape: boolean;
}

/** Tokenizes a stream into a table, some records at a time. */
export class RecordReader {
  readonly table: CellTable;
  /** The records in the table that have a quote which is never closed. */
  readonly unclosed: number[] = [];
  /** For the file's way of escaping. It is Spark's until a record is met for which that matters. */
  private usual: CsvTokenizer;
  /** For the other way, from then on. */
  private rival?: CsvTokenizer;
  /** The one that read the last record. */
  private latest: CsvTokenizer;
  /** Whether that record has a backslash that was taken as an escape. */
  private hasEscape = false;
  private isMixed = false;
  private readonly stream: ByteStream;
  private readonly window: ByteWindow;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private at = START;

  constructor(
    private readonly text: TextFile,
    private readonly dialect: Dialect,
    /** A scan has one, and the inference of a schema does not. */
    private readonly log?: MalformedLog,
  ) {
    const stream = (this.stream = text.open());
    this.usual = this.latest = new CsvTokenizer(dialect.csv);
    this.table = this.usual.table;
    this.window = new ByteWindow(text.file.path, stream, dialect.start);
    stream.read(new Uint8Array(dialect.start));
  }

  /** Replaces the table's records with up to `most` more, from one window. Returns whether there were any. */
  advance(most: number): boolean {
    const { table, window } = this;
    table.truncate(0);
    this.unclosed.length = 0;
    let first = this.at;
    while (table.records < most && !(window.isLast && this.at >= window.end)) {
      const record = table.records;
      const next = this.readRecord(record);
      if (next === INCOMPLETE) {
        if (record > 0) break;
        window.slide(this.at);
        first = this.at = START;
        continue;
      }
      if (table.records > record) {
        const excess = this.latest.excess();
        if (excess) throw this.refusal(excess);
        this.starts[record] = this.at;
        this.ends[record] = this.latest.recordEnd;
        if (this.latest.hasOpenQuote) this.unclosed.push(record);
      }
      this.at = next;
    }
    checkUtf8(this.text, window, first, this.at);
    return table.records > 0;
  }

  /** How the file has turned out to be written. */
  get csv(): CsvOptions {
    return this.usual.options;
  }

  private get line(): number {
    return this.text.lineAt(this.window.offsetOf(this.at));
  }

  private refusal(excess: string): Error {
    const { path } = this.text.file;
    const error = runtimeError('MALFORMED_CSV_RECORD', `The record at line ${this.line} of ${path} ${excess}.`);
    return this.log ? unreadable(path, `the record at line ${this.line} ${excess}.`, error) : error;
  }

  /** Makes the text at `at` the table's record number `record`, and returns where the next begins. */
  private readRecord(record: number): number {
    const next = this.readWith(this.usual, record);
    return this.hasEscape || this.rival ? this.reconsider(record, next) : next;
  }

  /** Reads the record again if the way of escaping that it was read by is not the right one. */
  private reconsider(record: number, next: number): number {
    if (this.dialect.guessesEscape && !this.rival) {
      const { csv, start } = this.dialect;
      const [spark, sheet] = [this.usual, new CsvTokenizer(asSpreadsheet(csv), this.table)];
      [this.usual, this.rival] = doublesQuotes(this.text, start, csv) ? [sheet, spark] : [spark, sheet];
      next = this.readWith(this.usual, record);
    }
    const { usual, rival } = this;
    if (!rival || next === INCOMPLETE) return next;
    const isDoubtful = usual.hasBadQuote || (usual.hasEscapedEscape && usual.lacksEscape);
    return isDoubtful ? this.readDoubtful(rival, record) : next;
  }

  /** A record that only the other way of escaping can read is read that way. */
  private readDoubtful(rival: CsvTokenizer, record: number): number {
    const next = this.readWith(rival, record);
    if (next === INCOMPLETE) return next;
    if (!rival.hasBadQuote && !this.isMixed && this.log) {
      this.isMixed = true;
      const problem = `In ${this.text.file.path}, line ${this.line} does not escape as other lines do.`;
      const advice = `Set the option 'escape' to \\ if backslashes escape, or to ${this.csv.quote} if they are text.`;
      noteFile(this.log, 'CSV_MIXED_ESCAPES', problem, advice);
    }
    return this.usual.hasBadQuote && !rival.hasBadQuote ? next : this.readWith(this.usual, record);
  }

  private readWith(tokenizer: CsvTokenizer, record: number): number {
    const { table, at } = this;
    const { bytes, end, isLast } = this.window;
    const ending = isLast ? 'last' : 'more';
    if (table.records > record) table.truncate(record);
    const next = (this.latest = tokenizer).read(bytes, at, end, ending);
    this.hasEscape = tokenizer.hasEscapedQuote || tokenizer.hasEscapedEscape;
    const isSettled = next !== INCOMPLETE || end - at > MAX_GUESSED_BYTES;
    if (!tokenizer.hasOpenQuote || !this.dialect.guessesLines || !isSettled) return next;
    table.truncate(record);
    tokenizer.multiLine = false;
    const lineEnd = tokenizer.read(bytes, at, end, ending);
    tokenizer.multiLine = true;
    return lineEnd;
  }

  sourceOf(record: number): Uint8Array {
    return this.window.bytes.subarray(this.starts[record], this.ends[record]);
  }

  offsetOf(record: number): number {
    return this.window.offsetOf(this.starts[record]);
  }

  close(): void {
    this.stream.close();
  }
}
