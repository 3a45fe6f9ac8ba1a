import { analysisError, notImplemented } from '../../errors/errors.js';
import { type Encoder, type PieceWriter } from '../../formats/format.js';
import { gzip } from '../../platform/platform.js';
import { type Options, textOption } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import { ByteSink } from '../../values/byte-sink.js';
import type { Chunk } from '../../vector/batch.js';
import { formatNamed } from '../../formats/formats.js';

export interface Encoding {
  readonly format: string;
  readonly fields: readonly Field[];
  /** With names in lower case. */
  readonly options: Options;
  readonly settings: Settings;
}

type Sink = (bytes: Uint8Array) => void;

/** Gzip members can be joined end to end, so each is compressed alone. */
const MEMBER_BYTES = 1 << 18;

function isGzipped({ format, options }: Encoding): boolean {
  const codec = textOption(options, 'compression') ?? 'none';
  if (!/^(json|csv|text)$/i.test(format) || /^(none|uncompressed)$/i.test(codec)) return false;
  if (/^gzip$/i.test(codec)) return true;
  const problem = `Text is written with gzip or none, not with '${codec}'.`;
  throw analysisError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', problem);
}

export function checkFields(fields: readonly Field[], format: string, settings: Settings): void {
  if (fields.length === 0)
    throw analysisError('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE', 'A file needs at least one column.');
  if (formatNamed(format).allowsRepeatedNames) return;
  const seen = new Set<string>();
  const repeated = fields.find(({ name }, i) => seen.add(settings.caseSensitive ? name : name.toLowerCase()).size <= i);
  if (repeated)
    throw analysisError('COLUMN_ALREADY_EXISTS', `Two columns are named \`${repeated.name}\`. Rename one of them.`);
}

export const extensionOf = (encoding: Encoding): string =>
  `.${encoding.format.toLowerCase().replace('text', 'txt')}${isGzipped(encoding) ? '.gz' : ''}`;

function endToEnd(writer: PieceWriter, sink: Sink): Encoder {
  const pieces: { offset: number; note: unknown }[] = [];
  let offset = 0;
  function emit(bytes: Uint8Array, note?: unknown): void {
    if (note !== undefined) pieces.push({ offset, note });
    if (bytes.length > 0) sink(bytes);
    offset += bytes.length;
  }
  const encoder = writer.encoder(emit);
  emit(writer.head());
  return {
    write: (chunk) => encoder.write(chunk),
    close(): void {
      encoder.close();
      emit(writer.tail(pieces));
    },
  };
}

/** Encodes one file, handing its bytes to `sink` as they are ready. */
export function openEncoder(encoding: Encoding, sink: Sink): Encoder {
  const { fields, options, settings } = encoding;
  const { pieceWriter, writer: whole } = formatNamed(encoding.format);
  const writer: typeof whole = pieceWriter
    ? (_, __, ___, to) => endToEnd(pieceWriter(fields, options, settings), to)
    : whole;
  if (!writer) throw notImplemented(`writing ${encoding.format}`);
  if (!isGzipped(encoding)) return writer(fields, options, settings, sink);
  const pending = new ByteSink();
  const flush = (): void => {
    sink(gzip(pending.bytes.subarray(0, pending.size)));
    pending.size = 0;
  };
  const inner = writer(fields, options, settings, (bytes) => {
    if (pending.size >= MEMBER_BYTES) flush();
    pending.append(bytes);
  });
  return {
    write: (chunk) => inner.write(chunk),
    close(): void {
      inner.close();
      flush();
    },
  };
}

/** Streams rows as the bytes of one file, with no folder. */
export function encodeChunks(chunks: Iterable<Chunk>, encoding: Encoding, sink: Sink): void {
  const encoder = openEncoder(encoding, sink);
  for (const chunk of chunks) encoder.write(chunk);
  encoder.close();
}
