import { warn } from '../platform/platform.js';
import { type Options, parseModeOf } from '../settings/options.js';
import type { MalformedLog, MalformedRecord } from './format.js';
import { TextFile } from './text-stream.js';

export const describeMalformed = ({ file, offset, problem }: MalformedRecord, options: Options): string =>
  `line ${new TextFile(file, options).lineAt(offset)} of ${file.path} ${problem}`;

/** Gives the one warning of a scan, if it needs one. The logs are in the order of the rows. */
export function warnOfMalformed(logs: readonly MalformedLog[], options: Options): void {
  const first = logs.find((log) => log.first)?.first;
  if (!first) return;
  const count = logs.reduce((sum, log) => sum + log.count, 0);
  const lead = count === 1 ? '1 malformed record was met. The one' : `${count} malformed records were met. The first`;
  warn(`${lead} at ${describeMalformed(first, options)}. The mode is ${parseModeOf(options)}.`, 'MALFORMED_RECORDS');
}
