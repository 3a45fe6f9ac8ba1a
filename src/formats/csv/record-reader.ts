import type { CellTable } from './cell-table.js';
import type { Dialect } from './dialect.js';
import type { CsvOptions } from './options.js';
import { type PlainRecords, withSigns } from './plain-records.js';
import { CsvTokenizer, INCOMPLETE } from './tokenizer.js';
import { RecordWindow } from './window.js';
import { runtimeError } from '../../errors/errors.js';
import { Sign } from '../../kernels/assembly/csv/layout.js';
import { unreadable } from '../../storage/byte-stream.js';
import { START } from '../../storage/byte-window.js';
import { checkUtf8 } from '../text/encoding.js';
import type { TextFile } from '../text/text-file.js';
import { asSpreadsheet, doublesQuotes, MAX_GUESSED_BYTES } from './escapes.js';

/** Which of a file's records are read, and what for. */
export interface Reading {
  /** Where the first begins, if it is not the file's first. */
  readonly from?: number;
  /** The last begins before this. */
  readonly limit?: number;
  /** How many cells a record should have. */
  readonly width?: number;
  /** As opposed to the inference of a schema. */
  readonly isScan?: boolean;
  /** Lets the readers of one file share the answer to whether it doubles its quotes. */
  readonly survey?: (ask: () => boolean) => boolean;
}

/** The kernel goes column by column, which would be mostly waste over records with less than this share of cells. */
const LEAST_SHARE_OF_CELLS = 1 / 8;

/** The records that show how a file escapes, and those that show it to escape in both ways. */
const WITH_ESCAPES = withSigns(Sign.escapedQuote) | withSigns(Sign.escapedEscape);
const DOUBTFUL = withSigns(Sign.escapedEscape | Sign.lacksEscape);

/** Reads a file some records at a time. The kernel takes the plain ones, and the others are tokenized into a table. */
export class RecordReader {
  readonly plain?: PlainRecords;
  readonly table: CellTable;
  /** For each record in the table, how many plain ones come before it. */
  readonly plainBefore: number[] = [];
  /** The records in the table that have a quote which is never closed. */
  readonly unclosed: number[] = [];
  /** Where the first record begins that does not escape as the others do. */
  mixedAt?: number;
  /** For the file's way of escaping. It is Spark's until a record is met for which that matters. */
  private usual: CsvTokenizer;
  /** For the other way, from then on. */
  private rival?: CsvTokenizer;
  /** The one that read the last record. */
  private latest: CsvTokenizer;
  /** Whether that record has a backslash that was taken as an escape. */
  private hasEscape = false;
  private readonly window: RecordWindow;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private at = START;

  constructor(
    readonly text: TextFile,
    private readonly dialect: Dialect,
    private readonly reading: Reading = {},
  ) {
    this.usual = this.latest = new CsvTokenizer(dialect.csv);
    this.table = this.usual.table;
    this.window = new RecordWindow(text, dialect.csv, dialect.start, reading.from, reading.limit);
    this.plain = this.window.plain;
  }

  private get records(): number {
    return this.table.records + (this.plain?.records ?? 0);
  }

  private get isUnsettled(): boolean {
    return this.dialect.guessesEscape && !this.rival;
  }

  /** Replaces the records with up to `most` more, from one window. Returns whether there were any. */
  advance(most: number, usesKernel = true): boolean {
    const { table, window, plain } = this;
    table.truncate(0);
    plain?.clear();
    this.unclosed.length = this.plainBefore.length = 0;
    let first = this.at;
    for (;;) {
      if (plain && usesKernel) this.at = this.readPlain(most - table.records);
      if (this.records >= most || window.endsAt(this.at)) break;
      const record = table.records;
      const next = usesKernel && window.isCut ? INCOMPLETE : this.readRecord(record);
      if (next === INCOMPLETE) {
        if (this.records > 0) break;
        window.slide(this.at);
        first = this.at = START;
        continue;
      }
      if (table.records > record) {
        const excess = this.latest.excess();
        if (excess) throw this.refusal(excess);
        this.starts[record] = this.at;
        this.ends[record] = this.latest.recordEnd;
        this.plainBefore.push(plain?.records ?? 0);
        if (this.latest.hasOpenQuote) this.unclosed.push(record);
      }
      this.at = next;
    }
    checkUtf8(this.text, window, first, this.at);
    return this.records > 0;
  }

  /** The cells of the next record. */
  nextRecord(): string[] | undefined {
    return this.advance(1, false) ? this.table.textsOf(0) : undefined;
  }

  private readPlain(most: number): number {
    const refused = this.isUnsettled ? WITH_ESCAPES : this.rival && this.mixedAt === undefined ? DOUBTFUL : 0;
    return this.window.findPlain(this.at, most, (this.reading.width ?? 0) * LEAST_SHARE_OF_CELLS, refused);
  }

  /** How the file has turned out to be written. */
  get csv(): CsvOptions {
    return this.usual.options;
  }

  /** Where in the text the next record begins. */
  get offset(): number {
    return this.window.offsetOf(this.at);
  }

  private refusal(excess: string): Error {
    const { path } = this.text.file;
    const line = this.text.lineAt(this.offset);
    const error = runtimeError('MALFORMED_CSV_RECORD', `The record at line ${line} of ${path} ${excess}.`);
    return this.reading.isScan ? unreadable(path, `the record at line ${line} ${excess}.`, error) : error;
  }

  /** Makes the text at `at` the table's record number `record`, and returns where the next begins. */
  private readRecord(record: number): number {
    let next = INCOMPLETE;
    try {
      next = this.readWith(this.usual, record);
    } catch (error) {
      // A quote that is refused may be stray only by the wrong way of escaping.
      if (!this.isUnsettled || !this.usual.hasEscapedQuote) throw error;
      this.hasEscape = true;
    }
    return this.hasEscape || this.rival ? this.reconsider(record, next) : next;
  }

  /** Reads the record again if the way of escaping that it was read by is not the right one. */
  private reconsider(record: number, next: number): number {
    if (this.isUnsettled) {
      const { csv, start } = this.dialect;
      const [spark, sheet] = [this.usual, new CsvTokenizer(asSpreadsheet(csv), this.table)];
      const { survey = (ask) => ask() } = this.reading;
      [this.usual, this.rival] = survey(() => doublesQuotes(this.text, start, csv)) ? [sheet, spark] : [spark, sheet];
      this.plain?.useDialect(this.csv);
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
    if (!rival.hasBadQuote) this.mixedAt ??= this.offset;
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

  /** The text of a record in the table. */
  sourceOf(record: number): Uint8Array {
    return this.window.bytes.subarray(this.starts[record], this.ends[record]);
  }

  /** Where in the file's text a record's source lies. */
  offsetOf(source: Uint8Array): number {
    return this.window.offsetOf(source.byteOffset - this.window.bytes.byteOffset);
  }

  close(): void {
    this.window.close();
  }
}

export function withReader<T>(text: TextFile, dialect: Dialect, reading: Reading, use: (reader: RecordReader) => T): T {
  const reader = new RecordReader(text, dialect, reading);
  try {
    return use(reader);
  } finally {
    reader.close();
  }
}
