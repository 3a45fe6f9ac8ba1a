import type { CellTable } from '../../csv/cell-table.js';
import type { CsvOptions } from '../../csv/options.js';
import { CsvTokenizer, INCOMPLETE } from '../../csv/tokenizer.js';
import { START } from '../../json/scan.js';
import type { ByteStream } from '../byte-stream.js';
import { ByteWindow } from '../byte-window.js';
import { checkUtf8 } from '../text/encoding.js';
import type { TextFile } from '../text-stream.js';

/** How far a quote may run over lines, without `multiLine`, before it counts as never closed. */
const MAX_GUESSED_BYTES = 16 * 2 ** 20;

/** How one file is written. */
export interface Dialect {
  readonly csv: CsvOptions;
  /** The bytes of text before the first record. */
  readonly start: number;
  /** Whether line breaks in cells are only assumed, so that a bad quote spoils no more than its line. */
  readonly guessesLines: boolean;
}

/** Tokenizes a stream into a table, some records at a time. */
export class RecordReader {
  readonly table: CellTable;
  /** The records in the table that have a quote which is never closed. */
  readonly unclosed: number[] = [];
  private readonly tokenizer: CsvTokenizer;
  private readonly stream: ByteStream;
  private readonly window: ByteWindow;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private at = START;

  constructor(
    private readonly text: TextFile,
    private readonly dialect: Dialect,
  ) {
    const stream = (this.stream = text.open());
    this.tokenizer = new CsvTokenizer(dialect.csv);
    this.table = this.tokenizer.table;
    this.window = new ByteWindow(text.file.path, stream, dialect.start);
    stream.read(new Uint8Array(dialect.start));
  }

  /** Replaces the table's records with up to `most` more, from one window. Returns whether there were any. */
  advance(most: number): boolean {
    const { table, window, tokenizer } = this;
    table.truncate(0);
    this.unclosed.length = 0;
    let first = this.at;
    while (table.records < most && !(window.isLast && this.at >= window.end)) {
      const record = table.records;
      const next = this.readRecord();
      if (next === INCOMPLETE) {
        if (record > 0) break;
        window.slide(this.at);
        first = this.at = START;
        continue;
      }
      if (table.records > record) {
        this.starts[record] = this.at;
        this.ends[record] = tokenizer.recordEnd;
        if (tokenizer.hasOpenQuote) this.unclosed.push(record);
      }
      this.at = next;
    }
    checkUtf8(this.text, window, first, this.at);
    return table.records > 0;
  }

  private readRecord(): number {
    const { tokenizer, table, at } = this;
    const { bytes, end, isLast } = this.window;
    const { records } = table;
    const ending = isLast ? 'last' : 'more';
    const next = tokenizer.read(bytes, at, end, ending);
    const isSettled = next !== INCOMPLETE || end - at > MAX_GUESSED_BYTES;
    if (!tokenizer.hasOpenQuote || !this.dialect.guessesLines || !isSettled) return next;
    table.truncate(records);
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
