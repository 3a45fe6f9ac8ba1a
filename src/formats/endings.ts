import type { Options } from '../settings/options.js';
import { headOf, rawStream, startsWith } from '../storage/byte-stream.js';
import { codecOfName } from '../storage/compression/codecs.js';
import type { InputFile } from '../storage/input-file.js';
import { decodeUtf8 } from '../values/utf8.js';
import { TextFile } from './text/text-file.js';

/** A format, with the options that a file's name implies. */
export interface FormatChoice {
  readonly format: string;
  readonly options: Options;
}

const [JSON_LINES, ARROW, TEXT] = ['json', 'arrow', 'text'].map((format) => ({ format, options: {} }));

export const ENDINGS: Readonly<Record<string, FormatChoice>> = {
  json: JSON_LINES,
  jsonl: JSON_LINES,
  ndjson: JSON_LINES,
  csv: { format: 'csv', options: {} },
  tsv: { format: 'csv', options: { delimiter: '\t' } },
  parquet: { format: 'parquet', options: {} },
  arrow: ARROW,
  feather: ARROW,
  text: TEXT,
  txt: TEXT,
};

export const isBinaryFormat = (format: string): boolean => /^(parquet|arrow)$/i.test(format);

/** `orders.JSONL.gz` → JSON */
export function formatOfName(path: string): FormatChoice | undefined {
  const ending = /\.(\w+)$/.exec(codecOfName(path) ? path.replace(/\.\w+$/, '') : path)?.[1].toLowerCase() ?? '';
  return Object.hasOwn(ENDINGS, ending) ? ENDINGS[ending] : undefined;
}

const SNIFFED_BYTES = 4096;

/** The format that a file's first bytes show, compressed or not. CSV has no mark, and so is never the answer. */
export function formatOfBytes(file: InputFile, options: Options): 'parquet' | 'arrow' | 'json' | undefined {
  const head = headOf(rawStream(file), 8);
  if (startsWith(head, 'PAR1')) return 'parquet';
  if (startsWith(head, 'ARROW1') || startsWith(head, '\xff\xff\xff\xff')) return 'arrow';
  const text = decodeUtf8(headOf(new TextFile(file, options).open(), SNIFFED_BYTES));
  return /^\s*([[{]|$)/.test(text) ? 'json' : undefined;
}
