import { ENDINGS, type FormatChoice, formatOfName, isBinaryFormat } from '../formats/endings.js';
import { memoized } from '../plan/statistics.js';
import { codecOfName } from '../storage/compression/codecs.js';
import type { Options } from '../settings/options.js';
import { UsageError } from './usage.js';

/** A format as the command names it, with the options in which the command departs from Spark's defaults. */
export interface FileKind {
  readonly format: string;
  readonly reading?: Options;
  readonly writing?: Options;
  readonly isBinary?: boolean;
}

const DEPARTURES: Readonly<Record<string, Pick<FileKind, 'reading' | 'writing'>>> = {
  json: { reading: { mode: 'FAILFAST' }, writing: { ignorenullfields: 'false' } },
  csv: { reading: { mode: 'FAILFAST', header: 'true', inferschema: 'true' }, writing: { header: 'true', escape: '"' } },
};

/** Endings of one format have the same object. */
const kindOf = memoized(({ format, options }: FormatChoice): FileKind => ({
  format,
  reading: { ...DEPARTURES[format]?.reading, ...options },
  writing: { ...DEPARTURES[format]?.writing, ...options },
  isBinary: isBinaryFormat(format),
}));

/** By extension, which is also the name that flags take. */
export const FILE_KINDS: Readonly<Record<string, FileKind>> = Object.fromEntries(
  Object.entries(ENDINGS).map(([ending, choice]) => [ending, kindOf(choice)]),
);

export function kindOfName(path: string): FileKind | undefined {
  const choice = formatOfName(path);
  return choice && kindOf(choice);
}

/** Whether an output is to be gzipped. A name for text in a codec that is only read is refused. */
export function isGzipName(path: string): boolean {
  const codec = codecOfName(path)?.name;
  const kind = kindOfName(path);
  if (codec && codec !== 'gzip' && kind && !kind.isBinary)
    throw new UsageError(`Text is not written with ${codec}. End the name in .gz for gzip.`);
  return codec === 'gzip';
}
