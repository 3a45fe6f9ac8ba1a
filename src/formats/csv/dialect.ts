import { type CsvOptions, csvOptionsOf, MAX_COLUMNS } from './options.js';
import { CsvTokenizer, INCOMPLETE } from './tokenizer.js';
import { badOption, type Options, textOption } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import { headOf } from '../../storage/byte-stream.js';
import type { TextFile } from '../text/text-file.js';
import { asSpreadsheet } from './escapes.js';

const HEAD_BYTES = 1 << 16;
/** For a file that begins with long records, or with many lines that are passed over. */
const LONG_HEAD_BYTES = 1 << 20;
const RECORDS_NEEDED = 3;
const RECORDS_TRIED = 100;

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

/** The first records of a file, as one dialect reads them. */
export interface Sample {
  readonly records: number;
  readonly rows: readonly (readonly string[])[];
  readonly badQuotes: number;
  /** The commonest number of cells, and the share of the rows that have it. */
  readonly width: number;
  readonly agreement: number;
}

interface Head {
  readonly head: Uint8Array;
  readonly start: number;
  /** The separator that a `sep=` line names. */
  readonly hinted?: string;
}

const isFull = ({ length }: Uint8Array): boolean => length === HEAD_BYTES || length === LONG_HEAD_BYTES;

function sampleOf(head: Uint8Array, start: number, csv: CsvOptions, most = RECORDS_TRIED): Sample {
  const tokenizer = new CsvTokenizer({ ...csv, strayQuotes: 'STOP_AT_DELIMITER', maxColumns: MAX_COLUMNS });
  const { table } = tokenizer;
  let badQuotes = 0;
  for (let at = start; at < head.length && table.records < most;) {
    // A first record that is longer than the head is judged by its beginning.
    const isCut = isFull(head) && table.records > 0;
    at = tokenizer.read(head, at, head.length, isCut ? 'more' : 'last');
    if (at === INCOMPLETE) break;
    if (tokenizer.hasBadQuote) badQuotes++;
    if (table.records > 0 && table.widthOf(table.records - 1) > MAX_COLUMNS) break;
  }
  const { records } = table;
  const counts = new Map<number, number>();
  for (let record = 0; record < records; record++)
    counts.set(table.widthOf(record), (counts.get(table.widthOf(record)) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [0, 0];
  let rows: string[][] | undefined;
  return {
    records,
    // Strings cost more than all the rest, and most samples are never asked for them.
    get rows() {
      return (rows ??= Array.from({ length: records }, (_, record) => table.textsOf(record)));
    },
    badQuotes,
    width,
    agreement: count / Math.max(1, records),
  };
}

export function skippedRows(options: Options): number {
  const text = textOption(options, 'skipRows') ?? '0';
  if (!/^\d+$/.test(text)) throw badOption('skipRows', 'a number of lines', text);
  return Number(text);
}

function afterLines(head: Uint8Array, at: number, count: number, csv: CsvOptions): number {
  const tokenizer = new CsvTokenizer({ ...csv, quote: '', maxColumns: Infinity });
  for (let line = 0; line < count && at < head.length; line++) {
    at = tokenizer.read(head, at, head.length, 'last');
    tokenizer.table.truncate(0);
  }
  if (at >= LONG_HEAD_BYTES) throw badOption('skipRows', 'lines within the first MiB', String(count));
  return at;
}

/** The separator that cuts the most rows to one width. A tie goes to tabs, then to commas unless they are all decimal. */
function likeliestSeparator({ head, start }: Head, csv: CsvOptions, width?: number): string {
  const scoreOf = (separator: string): number => {
    const sample = sampleOf(head, start, { ...csv, separator });
    if (sample.width < 2) return separator === ',' ? 0.5 : 0;
    const cells = sample.rows.flat();
    // A header of one cell over such rows is either a title or the name of the only column.
    const isHeadless = csv.header && sample.rows[0].length === 1;
    if (isHeadless && separator !== ',' && sample.rows[1].some((cell) => /^[\d.-]*$/.test(cell))) return 0;
    const hasNoTextCommas = separator === ';' && cells.every((cell) => !cell.includes(',') || /^[-+\d.,]+$/.test(cell));
    const cutsNoQuotedTabs = separator === '\t' && !cells.some((cell) => cell.includes(',"'));
    const edge = cutsNoQuotedTabs || hasNoTextCommas ? 0.002 : separator === ',' ? 0.001 : 0;
    const fit = sample.width === width ? 0.25 : 0;
    return Math.max(sample.agreement - sample.badQuotes / sample.rows.length + edge + fit, separator === ',' ? 0.5 : 0);
  };
  const rivals = [';', '\t']
    .filter((mark) => head.includes(mark.charCodeAt(0), start))
    .map((mark) => ({ mark, score: scoreOf(mark) }));
  if (rivals.every(({ score }) => score === 0)) return ',';
  return [{ mark: ',', score: scoreOf(',') }, ...rivals].sort((a, b) => b.score - a.score)[0].mark;
}

/** The first bytes of a text, with enough records in them if that can be, and where the records begin. */
function headWithRecords(text: TextFile, options: Options, csv: CsvOptions, size = HEAD_BYTES): Head {
  const head = headOf(text.open(), size);
  const [hint = '', hinted] = /^sep=([^\r\n])(?:\r\n?|\n)/i.exec(decodeUtf8(head.subarray(0, 16))) ?? [];
  const start = afterLines(head, encodeUtf8(hint).length, skippedRows(options), csv);
  const isShort = head.length === HEAD_BYTES && sampleOf(head, start, csv, RECORDS_NEEDED).records < RECORDS_NEEDED;
  return isShort && size === HEAD_BYTES
    ? headWithRecords(text, options, csv, LONG_HEAD_BYTES)
    : { head, start, hinted };
}

const leavesOpen = (options: Options, ...names: string[]): boolean =>
  names.every((name) => textOption(options, name) === undefined);

/** The dialect that the options give, with what the start of a file has settled. */
export function dialectWith(options: Options, settings: Settings, start: number, separator?: string): Dialect {
  const given = csvOptionsOf(options, settings, true);
  const guessesLines = leavesOpen(options, 'multiLine');
  const guessesEscape = leavesOpen(options, 'escape', 'charToEscapeQuoteEscaping') && given.quote !== '';
  const csv = { ...given, multiLine: given.multiLine || guessesLines, separator: separator ?? given.separator };
  return { csv, start, guessesLines, guessesEscape };
}

/** Settles from the start of a file whatever the options leave open. `width` is that of the schema, if known. */
export function dialectOf(
  text: TextFile,
  options: Options,
  settings: Settings,
  width?: number,
): Dialect & { readonly sample: () => Sample } {
  const given = dialectWith(options, settings, 0);
  const beginning = headWithRecords(text, options, given.csv);
  const { head, start, hinted } = beginning;
  const guessesSeparator = leavesOpen(options, 'sep', 'delimiter') && (hinted || width !== 1);
  const csv = guessesSeparator
    ? { ...given.csv, separator: hinted ?? likeliestSeparator(beginning, given.csv, width) }
    : given.csv;
  function sample(): Sample {
    const usual = sampleOf(head, start, csv);
    const other = given.guessesEscape && usual.badQuotes > 0 ? sampleOf(head, start, asSpreadsheet(csv)) : usual;
    return other.badQuotes < usual.badQuotes ? other : usual;
  }
  return { ...given, csv, start, sample };
}
