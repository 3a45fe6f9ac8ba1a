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

const JSON_LINES: FileKind = { format: 'json', reading: { mode: 'FAILFAST' }, writing: { ignorenullfields: 'false' } };
const ARROW: FileKind = { format: 'arrow', isBinary: true };
const TEXT: FileKind = { format: 'text' };

const separated = (options: Options): FileKind => ({
  format: 'csv',
  reading: { mode: 'FAILFAST', header: 'true', inferschema: 'true', ...options },
  writing: { header: 'true', escape: '"', ...options },
});

/** By extension, which is also the name that flags take. */
export const FILE_KINDS: Readonly<Record<string, FileKind>> = {
  json: JSON_LINES,
  jsonl: JSON_LINES,
  ndjson: JSON_LINES,
  csv: separated({}),
  tsv: separated({ delimiter: '\t' }),
  parquet: { format: 'parquet', isBinary: true },
  arrow: ARROW,
  feather: ARROW,
  text: TEXT,
  txt: TEXT,
};

/** `orders.JSONL.gz` → JSON Lines */
export function kindOfName(path: string): FileKind | undefined {
  const extension = /\.(\w+)$/.exec(codecOfName(path) ? path.replace(/\.\w+$/, '') : path)?.[1].toLowerCase() ?? '';
  return Object.hasOwn(FILE_KINDS, extension) ? FILE_KINDS[extension] : undefined;
}

/** Whether an output is to be gzipped. A name for text in a codec that is only read is refused. */
export function isGzipName(path: string): boolean {
  const codec = codecOfName(path)?.name;
  const kind = kindOfName(path);
  if (codec && codec !== 'gzip' && kind && !kind.isBinary)
    throw new UsageError(`Text is not written with ${codec}. End the name in .gz for gzip.`);
  return codec === 'gzip';
}
