import { warn } from '../platform/platform.js';
import { type Options, parseModeOf } from '../settings/options.js';
import type { MalformedLog, MalformedRecord } from './format.js';
import { TextFile } from './text/text-file.js';

export const describeMalformed = ({ file, offset, problem }: MalformedRecord, options: Options): string =>
  `line ${new TextFile(file, options).lineAt(offset)} of ${file.path} ${problem}`;

const FILES_NAMED = 5;

/** Notes what is amiss with a file, for the one warning that its scan will give under `code`. */
export function noteFile(log: MalformedLog, code: string, problem: string, advice: string): void {
  const notes = ((log.notes ??= {})[code] ??= { count: 0, problems: [], advice });
  if (notes.count++ < FILES_NAMED) notes.problems.push(problem);
}

function warnOfFiles(logs: readonly MalformedLog[]): void {
  for (const code of new Set(logs.flatMap(({ notes }) => Object.keys(notes ?? {})))) {
    const all = logs.flatMap(({ notes }) => notes?.[code] ?? []);
    const named = all.flatMap(({ problems }) => problems).slice(0, FILES_NAMED);
    const others = all.reduce((sum, { count }) => sum + count, 0) - named.length;
    const rest = others > 0 ? ` The like holds for ${others} more ${others === 1 ? 'file' : 'files'}.` : '';
    warn(`${named.join(' ')}${rest} ${all[0].advice}`, code);
  }
}

/** Gives the warnings of a scan, one of each kind at most. The logs are in the order of the rows. */
export function warnOfMalformed(logs: readonly MalformedLog[], options: Options): void {
  warnOfFiles(logs);
  const first = logs.find((log) => log.first)?.first;
  if (!first) return;
  const count = logs.reduce((sum, log) => sum + log.count, 0);
  const lead = count === 1 ? '1 malformed record was met. The one' : `${count} malformed records were met. The first`;
  warn(`${lead} at ${describeMalformed(first, options)}. The mode is ${parseModeOf(options)}.`, 'MALFORMED_RECORDS');
}
