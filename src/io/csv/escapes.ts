// Spark escapes with a backslash, which to a spreadsheet is text: `"C:\"` is a whole cell, and `"\\host"` has two.
import type { CsvOptions } from '../../csv/options.js';
import { CsvTokenizer, INCOMPLETE } from '../../csv/tokenizer.js';
import { START } from '../../json/scan.js';
import { ByteWindow } from '../byte-window.js';
import type { TextFile } from '../text-stream.js';

/** How far a quote may run over lines, without `multiLine`, before it counts as never closed. */
export const MAX_GUESSED_BYTES = 16 * 2 ** 20;
/** So much is always heard, so that one bad record does not decide. */
const LEAST_SURVEYED = 1 << 16;

export const asSpreadsheet = (csv: CsvOptions): CsvOptions => ({ ...csv, escape: csv.quote, escapeOfEscape: '' });

/**
 * Whether a file doubles its quotes, and so means its backslashes as text. Records that only one dialect can read
 * decide, wherever they lie. If there are none, it takes the whole file to know.
 */
export function doublesQuotes(text: TextFile, start: number, options: CsvOptions): boolean {
  const csv: CsvOptions = { ...options, strayQuotes: 'STOP_AT_DELIMITER' };
  const [spark, sheet] = [csv, asSpreadsheet(csv)].map((each) => new CsvTokenizer(each));
  let [votes, hasEscapedQuote, lacksEscape] = [0, false, false];
  const stream = text.open();
  try {
    const window = new ByteWindow(text.file.path, stream, start);
    stream.read(new Uint8Array(start));
    const endOf = (tokenizer: CsvTokenizer, at: number): number => {
      tokenizer.table.truncate(0);
      return tokenizer.read(window.bytes, at, window.end, window.isLast ? 'last' : 'more');
    };
    for (let at = START; !(window.isLast && at >= window.end);) {
      if (votes !== 0 && window.offsetOf(at) >= LEAST_SURVEYED) break;
      const sparkEnd = endOf(spark, at);
      const sheetEnd = spark.hasEscapedQuote ? endOf(sheet, at) : sparkEnd;
      const isCut = sparkEnd === INCOMPLETE || sheetEnd === INCOMPLETE;
      if (isCut && window.end - at <= MAX_GUESSED_BYTES && !window.damage) {
        window.slide(at);
        at = START;
        continue;
      }
      const vote = spark.hasEscapedQuote ? Number(spark.hasBadQuote) - Number(sheet.hasBadQuote) : 0;
      votes += vote;
      hasEscapedQuote ||= spark.hasEscapedQuote;
      lacksEscape ||= spark.lacksEscape && !spark.hasBadQuote;
      at = vote > 0 ? sheetEnd : sparkEnd;
      if (at === INCOMPLETE) break;
    }
  } finally {
    stream.close();
  }
  return votes === 0 ? lacksEscape && !hasEscapedQuote : votes > 0;
}
