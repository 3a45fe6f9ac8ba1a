// Spark escapes with a backslash, which to a spreadsheet is text: `"C:\"` is a whole cell, and `"\\host"` has two.
import type { CsvOptions } from './options.js';
import { withSigns } from './plain-records.js';
import { CsvTokenizer, INCOMPLETE } from './tokenizer.js';
import { RecordWindow } from './window.js';
import { Sign } from '../../kernels/assembly/csv/layout.js';
import { START } from '../../storage/byte-window.js';
import type { TextFile } from '../text/text-file.js';

/** How far a quote may run over lines, without `multiLine`, before it counts as never closed. */
export const MAX_GUESSED_BYTES = 16 * 2 ** 20;
/** So much is always heard, so that one bad record does not decide. */
const LEAST_SURVEYED = 1 << 16;

export const asSpreadsheet = (csv: CsvOptions): CsvOptions => ({ ...csv, escape: csv.quote, escapeOfEscape: '' });

/** One dialect's way through a file. The two part where a quote follows a backslash, and may meet again. */
interface Reading {
  readonly tokenizer: CsvTokenizer;
  /** Where its next record begins in the window. */
  at: number;
  /** How a record that it cannot read counts towards doubled quotes. */
  readonly vote: number;
}

/**
 * Whether a file doubles its quotes, and so means its backslashes as text. Records that only one dialect can read
 * decide, wherever they lie. If there are none, it takes the whole file to know.
 */
export function doublesQuotes(text: TextFile, start: number, options: CsvOptions): boolean {
  const csv: CsvOptions = { ...options, strayQuotes: 'STOP_AT_DELIMITER' };
  const spark: Reading = { tokenizer: new CsvTokenizer(csv), at: START, vote: 1 };
  const sheet: Reading = { tokenizer: new CsvTokenizer(asSpreadsheet(csv)), at: START, vote: -1 };
  let [votes, hasEscapedQuote, lacksEscape, isLost] = [0, false, false, false];
  const window = new RecordWindow(text, csv, start);
  const { plain } = window;
  try {
    for (;;) {
      if (plain && votes === 0 && !isLost && spark.at === sheet.at) {
        // The two agree as far as the next escaped quote.
        plain.clear();
        spark.at = sheet.at = window.findPlain(spark.at, Infinity, 0, withSigns(Sign.escapedQuote));
        lacksEscape ||= (plain.signs & Sign.lacksEscape) !== 0;
      }
      const behind = sheet.at < spark.at ? sheet : spark;
      const { tokenizer, at } = behind;
      const isDecided = votes !== 0 && behind === spark && window.offsetOf(at) >= LEAST_SURVEYED;
      if (isDecided || ((window.isLast || isLost) && at >= window.end)) break;
      tokenizer.table.truncate(0);
      let next = tokenizer.read(window.bytes, at, window.end, window.isLast ? 'last' : 'more');
      if (next === INCOMPLETE) {
        if (isLost && tokenizer.hasStrayQuote) votes += behind.vote;
        if (isLost || window.damage) break;
        if (window.end - at <= MAX_GUESSED_BYTES) {
          window.slide(at);
          for (const reading of [spark, sheet]) reading.at -= at - START;
          continue;
        }
        // The other dialect is heard on the same stretch, and then there is no telling where records begin.
        [next, isLost] = [window.end, true];
      }
      if (behind === spark) {
        hasEscapedQuote ||= tokenizer.hasEscapedQuote;
        lacksEscape ||= tokenizer.lacksEscape && !tokenizer.hasBadQuote;
      }
      if (behind === spark && sheet.at === at && !tokenizer.hasEscapedQuote) sheet.at = next;
      else if (tokenizer.hasBadQuote) votes += behind.vote;
      behind.at = next;
    }
  } finally {
    window.close();
  }
  return votes === 0 ? lacksEscape && !hasEscapedQuote : votes > 0;
}
