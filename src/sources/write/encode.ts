import { analysisError, notImplemented } from '../../errors/errors.js';
import type { Encoder, PausingEncoder, PieceWriter } from '../../formats/format.js';
import { gzip } from '../../platform/platform.js';
import { type Options, textOption } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import { ByteSink } from '../../values/byte-sink.js';
import { formatNamed } from '../../formats/formats.js';
import { instantly, type Working } from '../../plan/working.js';
import { sliceChunk } from '../../vector/batch.js';
import { bytesOfChunks } from '../../vector/size.js';

export interface Encoding {
  readonly format: string;
  readonly fields: readonly Field[];
  /** With names in lower case. */
  readonly options: Options;
  readonly settings: Settings;
}

/** The bytes are good only until it returns. */
export type Sink = (bytes: Uint8Array, note?: unknown) => void;

/** Gzip members can be joined end to end, so each is compressed alone. */
const MEMBER_BYTES = 1 << 18;
/** Members of fewer lines would compress badly. */
const MEMBER_ROWS = 1 << 13;
const NO_BYTES = new Uint8Array(0);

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

/** A format's writer, with the compression that the options ask for. */
export interface FileWriter {
  /** With fewer rows than this to an encoder, the file grows. It is infinite if a file can have only one encoder. */
  readonly leastRows: number;
  /** The first encoder of a file begins with its head. */
  open(sink: Sink, isFirst?: boolean): PausingEncoder;
  /** What ends a file that has `size` bytes so far. */
  tail(notes: Parameters<PieceWriter['tail']>[0], size: number): Uint8Array;
}

/** Even gzip gets through this many bytes of rows within a turn of the event loop. */
const PACED_BYTES = 1 << 17;

/** An encoder whose work follows its rows can pause between portions of them. */
function pausing(encoder: Encoder | PausingEncoder, { isPaced }: Settings): PausingEncoder {
  if ('pauses' in encoder) return encoder;
  return {
    pauses: true,
    *write(chunk) {
      const rows = isPaced ? Math.ceil((chunk.length * PACED_BYTES) / (bytesOfChunks([chunk]) + 1)) : Infinity;
      if (rows >= chunk.length) return encoder.write(chunk);
      for (let start = 0; start < chunk.length; start += rows)
        yield encoder.write(sliceChunk(chunk, start, Math.min(chunk.length, start + rows)));
    },
    close: () => instantly(encoder.close()),
  };
}

function plainWriterOf({ format, fields, options, settings }: Encoding): FileWriter {
  const { pieceWriter, writer } = formatNamed(format);
  const pieces = pieceWriter?.(fields, options, settings);
  if (pieces) {
    const open: FileWriter['open'] = (sink, isFirst) => {
      if (isFirst) sink(pieces.head());
      return pausing(pieces.encoder(sink), settings);
    };
    return { leastRows: pieces.leastRows, open, tail: (notes) => pieces.tail(notes) };
  }
  if (!writer) throw notImplemented(`writing ${format}`);
  return {
    leastRows: Infinity,
    open: (sink) => pausing(writer(fields, options, settings, sink), settings),
    tail: () => NO_BYTES,
  };
}

const gzipping = (plain: FileWriter): FileWriter => ({
  leastRows: Math.max(plain.leastRows, MEMBER_ROWS),
  open(sink, isFirst) {
    const pending = new ByteSink();
    const flush = (): void => {
      if (pending.size > 0) sink(gzip(pending.bytes.subarray(0, pending.size)));
      pending.size = 0;
    };
    const inner = plain.open((bytes) => {
      if (pending.size >= MEMBER_BYTES) flush();
      pending.append(bytes);
    }, isFirst);
    return {
      ...inner,
      *close(): Working {
        yield* inner.close();
        flush();
      },
    };
  },
  // Text has no tail, but a gzip file needs a member.
  tail: (_, size) => (size === 0 ? gzip(NO_BYTES) : NO_BYTES),
});

/** It throws if the fields or the options are of no use. */
export const fileWriterOf = (encoding: Encoding): FileWriter =>
  isGzipped(encoding) ? gzipping(plainWriterOf(encoding)) : plainWriterOf(encoding);
