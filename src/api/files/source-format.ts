import { analysisError } from '../../errors/errors.js';
import { formatOfBytes, formatOfName, isBinaryFormat } from '../../formats/endings.js';
import type { Content } from '../../plan/source.js';
import { fileOfContent } from '../../sources/open.js';
import { labelsOf } from '../streams/byte-streams.js';

/** `text/plain` and `application/octet-stream` are sent for anything, and so tell nothing. */
const MEDIA_TYPES: readonly (readonly [RegExp, string])[] = [
  [/^text\/(csv|tab-separated-values)\b/i, 'csv'],
  [/^[^;]*(json|jsonl|jsonlines)\s*(;|$)/i, 'json'],
  [/^[^;]*parquet/i, 'parquet'],
  [/^[^;]*apache\.arrow/i, 'arrow'],
];

/** The format of a source for which none was chosen. A path that tells none is Parquet, as it is for `load`. */
export function formatOfSource(source: unknown, content: Content | undefined): string {
  if (!content) return formatOfName(String(source))?.format ?? 'parquet';
  const { name, mediaType } = labelsOf(source);
  const format =
    formatOfName(name)?.format ??
    MEDIA_TYPES.find(([pattern]) => pattern.test(mediaType))?.[1] ??
    formatOfBytes(fileOfContent(content), {});
  if (format) return format;
  throw analysisError(
    'DATA_SOURCE_NOT_FOUND',
    "Nothing tells the format of this source. Choose one, as with format('csv').",
  );
}

/** The character set that a source's media type names, unless it is one that a reader finds for itself. */
export function charsetOfSource(source: unknown, format: string): string | undefined {
  const charset = /;\s*charset="?([\w.:-]+)/i.exec(labelsOf(source).mediaType)?.[1];
  return isBinaryFormat(format) || /^(utf-?8|utf-16|us-ascii|binary)$/i.test(charset ?? '') ? undefined : charset;
}
