import code from 'kernel:csv';
import { type Kind, Mark, Most, Region } from '../../kernels/assembly/csv/layout.js';
import { Memory } from '../../kernels/assembly/memory.js';
import { KernelModule, type Workspace } from '../../kernels/workspace.js';
import { Byte } from '../../values/byte.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { CsvOptions } from './options.js';

interface Kernels {
  setMarks(separator: number, quote: number, escape: number, comment: number, feed: number, back: number): void;
  setRecordRules(readsDoubledQuotes: boolean, multiLine: boolean, mostCells: number, mostBytes: number): void;
  setCellRules(nullLength: number, trimsStart: boolean, trimsEnd: boolean, hasDecimalCommas: boolean): void;
  findRecords(start: number, end: number, limit: number, most: number, leastCells: number, refused: number): number;
  mapCells(columns: number): void;
  copyStrings(column: number): void;
  parseValues(
    column: number,
    first: number,
    end: number,
    kind: Kind,
    width: number,
    precision: number,
    scale: number,
  ): number;
}

const CSV = new KernelModule<Kernels>(code);

/** Until a thread has met this much CSV, compiling the kernels would cost more than it saves. */
const LEAST_BYTES = 1 << 15;
let bytesMet = 0;

/** A set of records by their signs, as `findRecords` takes it: those that have all of these. */
export const withSigns = (signs: number): number =>
  [0, 1, 2, 3, 4, 5, 6, 7].reduce((set, each) => ((each & signs) === signs ? set | (1 << each) : set), 0);

const markOf = (text: string): number => (text === '' ? Mark.none : text.charCodeAt(0));

/** Whether each mark is one byte, with one meaning. */
function suitsKernel(csv: CsvOptions): boolean {
  const { separator, quote, escape, comment, lineSeparator } = csv;
  const marks = [separator, quote, escape === quote ? '' : escape, comment].filter(Boolean);
  marks.push(...(lineSeparator ? [lineSeparator] : '\r\n'));
  return (
    marks.every((mark) => mark.length === 1 && mark > '\0' && mark < '\x80') &&
    new Set(marks).size === marks.length &&
    [quote, escape].every((mark) => mark === '' || mark > ' ') &&
    csv.escapeOfEscape === (escape === quote ? '' : escape) &&
    !csv.emptyValue &&
    encodeUtf8(csv.nullValue ?? '').length <= Memory.margin
  );
}

/** The records of a text that need none of the tokenizer's judgement, as the kernel has found them. */
export class PlainRecords {
  /** Where the text must lie. */
  readonly text: Uint8Array;

  private constructor(readonly workspace: Workspace<Kernels>) {
    this.text = new Uint8Array(workspace.memory, Region.text, Most.textBytes);
    this.clear();
  }

  /** `undefined` where the kernel cannot run, does not know the dialect, or would not pay for a file of this size. */
  static open(csv: CsvOptions, size: number): PlainRecords | undefined {
    bytesMet += size;
    const workspace = bytesMet >= LEAST_BYTES && suitsKernel(csv) ? CSV.borrow(Region.end) : undefined;
    const plain = workspace && new PlainRecords(workspace);
    plain?.useDialect(csv);
    return plain;
  }

  useDialect(csv: CsvOptions): void {
    const { kernels, bytes } = this.workspace;
    const { quote, escape, lineSeparator, trimsStart = false, trimsEnd = false } = csv;
    const [feed, back] = [Byte.lineFeed, Byte.carriageReturn].map((byte) => lineSeparator?.charCodeAt(0) ?? byte);
    const escapeMark = escape === quote ? Mark.none : markOf(escape);
    kernels.setMarks(markOf(csv.separator), markOf(quote), escapeMark, markOf(csv.comment), feed, back);
    const [mostCells, mostBytes] = [csv.maxColumns, csv.maxChars].map((most) => Math.min(most, Most.textBytes));
    kernels.setRecordRules(csv.readsDoubledQuotes, csv.multiLine, mostCells, mostBytes);
    const nullText = encodeUtf8(csv.nullValue ?? '');
    bytes.set(nullText, Region.nullText);
    kernels.setCellRules(nullText.length, trimsStart, trimsEnd, csv.decimalSeparator === ',');
  }

  word(address: number): number {
    return this.workspace.words[address >> 2];
  }

  get records(): number {
    return this.word(Region.recordCount);
  }

  get narrowest(): number {
    return this.word(Region.narrowest);
  }

  get widest(): number {
    return this.word(Region.widest);
  }

  /** The signs of all the records together. */
  get signs(): number {
    return this.word(Region.signs);
  }

  clear(): void {
    const { words } = this.workspace;
    words.fill(0, Region.recordCount >> 2, Region.filled >> 2);
    words[Region.narrowest >> 2] = Most.ends;
  }

  widthOf(record: number): number {
    return this.word(Region.records + 8 * record + 4);
  }

  sourceOf(record: number): Uint8Array {
    const before = this.word(Region.records + 8 * record) - 4;
    return this.workspace.bytes.subarray(this.word(before) + 1, this.word(before + 4 * this.widthOf(record)));
  }
}
