import { flagOption, type Options, textOption } from '../../settings/options.js';
import { sameName, type Settings } from '../../settings/settings.js';
import { unreadable } from '../../storage/byte-stream.js';
import type { FileScan, MalformedLog } from '../format.js';
import { noteFile } from '../malformed.js';
import type { Sample } from './dialect.js';
import type { RecordReader } from './record-reader.js';

/** The cells of the record that is the header, if the file has one. */
export function firstRecord(reader: RecordReader): string[] | undefined {
  const cells = reader.nextRecord();
  if (reader.csv.header && reader.unclosed.length > 0) {
    throw unreadable(reader.text.file.path, 'its header has a quote that is never closed.');
  }
  return cells;
}

/**
 * Column names from a header, by Spark's rules.
 *
 *   ["a", "", "A", "b"]  →  ["a0", "_c1", "A2", "b"]
 */
export function namesOf(header: readonly string[], { caseSensitive }: Settings): string[] {
  const keys = header.map((name) => (caseSensitive ? name : name.toLowerCase()));
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return header.map((name, i) => (name === '' ? `_c${i}` : counts.get(keys[i]) === 1 ? name : `${name}${i}`));
}

const COLUMNS_NAMED = 20;

/** The names from place `first` on, as far as a message has room for. */
function listed(names: readonly string[], first: number): string {
  const shown = names.slice(first, first + COLUMNS_NAMED).map((name) => name.slice(0, 80));
  const rest = names.length - first - shown.length;
  return `[${[...(first > 0 ? ['…'] : []), ...shown, ...(rest > 0 ? [`and ${rest} more`] : [])].join(', ')}]`;
}

/** Columns are read by position, so a header that is not the schema's must not pass unremarked. */
export function checkHeader(
  path: string,
  header: readonly string[],
  names: readonly string[],
  { options, settings }: FileScan,
  log: MalformedLog,
): void {
  const found = namesOf(header, settings);
  let agreeing = 0;
  const common = Math.min(found.length, names.length);
  while (agreeing < common && sameName(found[agreeing], names[agreeing], settings)) agreeing++;
  const isEnforced = flagOption(options, 'enforceSchema', true);
  if (agreeing === Math.max(found.length, names.length)) return;
  const first = agreeing < COLUMNS_NAMED / 2 ? 0 : agreeing - 1;
  const problem = `has the columns ${listed(found, first)} where the schema has ${listed(names, first)}.`;
  if (!isEnforced) throw unreadable(path, `its header ${problem}`);
  const advice =
    'Cells are read by position. To match them by name, read such files apart and use unionByName; ' +
    "to refuse them, set the option 'enforceSchema' to false.";
  noteFile(log, 'CSV_HEADER_MISMATCH', `The header of ${path} ${problem}`, advice);
}

export const TITLE_ADVICE =
  "Set the option 'skipRows' to the number of lines above the header, a sep= line aside; " +
  "if there are none, to 0, and name the 'sep'.";

/** Says so if the first line has one cell of text, and a later one looks like the header of the rows below it. */
export function titleProblem({ rows, width }: Sample, options: Options): string | undefined {
  if (width < 2 || textOption(options, 'skipRows') !== undefined || rows[0].slice(1).some(Boolean)) return undefined;
  const header = rows.slice(1, 10).find((row) => row.length === width && row.slice(1).some(Boolean));
  if (!header?.every((cell) => /\p{L}/u.test(cell))) return undefined;
  return `its first line, '${rows[0][0].slice(0, 80)}', looks like a title above ${width} columns.`;
}
