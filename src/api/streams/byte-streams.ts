import { argumentError, runtimeError, SparkError } from '../../errors/errors.js';
import { isArrayBuffer } from '../../errors/realms.js';
import type { Backend } from '../../plan/backend.js';
import type { Content } from '../../plan/source.js';
import { fileSystem } from '../../platform/platform.js';
import { describe } from '../../rows/describe.js';
import { ByteSink } from '../../values/byte-sink.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { HeldFile, roomInMemory } from './held-file.js';
import { type Flowing, forEachItem, isStream } from './items.js';

/** The bytes of one file as they arrive: a Node or web stream, a `Response`, a `Request`, a `Blob`, or an async iterable. */
export type StreamInput =
  ReadableStream<Uint8Array | string> | AsyncIterable<Uint8Array | string> | Response | Request | Blob;

const BLOCK_BYTES = 1 << 20;

const isMessage = (value: object): value is Response | Request => 'bodyUsed' in value && 'headers' in value;
const isBlob = (value: object): value is Blob => typeof (value as Blob).stream === 'function' && 'size' in value;

export const isStreamInput = (value: unknown): value is StreamInput =>
  typeof value === 'object' && value !== null && (isStream(value) || isMessage(value) || isBlob(value));

/** The bytes of a typed array or a buffer of any realm, without a copy. */
export function bytesIn(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return isArrayBuffer(value) ? new Uint8Array(value) : undefined;
}

/** Without the query or a password, which may be secrets. */
const plainAddress = (url: string): string => url.replace(/[?#].*/s, '').replace(/(?<=\/\/)[^/]*@/, '');

/** The header of a web message, or of one of Node's. */
function headerOf(source: StreamInput, name: 'content-type' | 'content-encoding'): string | undefined {
  const { headers } = source as { headers?: Partial<Headers> & Partial<Record<typeof name, string>> };
  return headers?.get?.(name) ?? headers?.[name];
}

/** What a source says of its own content: a file's name or address, and a media type. */
export function labelsOf(source: unknown): { readonly name: string; readonly mediaType: string } {
  if (!isStreamInput(source)) return { name: '', mediaType: '' };
  const { name, url, path, type } = source as Partial<Record<'name' | 'url' | 'path' | 'type', unknown>>;
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  return {
    name: text(name) ?? text(path) ?? plainAddress(text(url) ?? ''),
    mediaType: headerOf(source, 'content-type') ?? text(type) ?? '',
  };
}

const cannotRead = (problem: string, cause?: unknown): SparkError =>
  runtimeError(
    'FAILED_READ_FILE.NO_HINT',
    `Cannot read the stream: ${problem}`,
    cause === undefined ? undefined : { cause },
  );

function piecesOf(source: StreamInput): Flowing<unknown> {
  if (isBlob(source)) return source.stream();
  // A stream that was read before would pass for one with no rows.
  const isUsed = isMessage(source) ? source.bodyUsed : (source as { readableEnded?: boolean }).readableEnded;
  if (isUsed) throw cannotRead('it has been read already.');
  // `fetch` has unpacked the body of a Response. Of the others' codings, only these show in their first bytes.
  const coding = 'ok' in source ? undefined : headerOf(source, 'content-encoding');
  if (coding && !/^(identity|(x-)?gzip|zstd)$/i.test(coding))
    throw cannotRead(`its Content-Encoding is ${coding}. Pipe it through node:zlib first.`);
  if (!isMessage(source)) return source;
  if (!('ok' in source) || source.ok) return source.body ?? [];
  const from = source.url ? ` from ${plainAddress(source.url)}` : '';
  throw cannotRead(`the response${from} has the status ${`${source.status} ${source.statusText}`.trim()}.`);
}

/** Gathers bytes in memory, and from some size on in a file. */
class Gatherer {
  #pending = new ByteSink();
  #file?: HeldFile;
  #size = 0;
  /** The first half of a character that a piece of text ended with. */
  #half = '';

  constructor(private readonly backend: Backend) {}

  bytesOf(piece: unknown): Uint8Array {
    const bytes = typeof piece === 'string' ? this.#encode(piece) : bytesIn(piece);
    if (bytes) return bytes;
    const problem = `A stream must give bytes or text, not ${describe(piece)}. For rows, use createDataFrameAsync.`;
    throw argumentError('NOT_EXPECTED_TYPE', problem);
  }

  #encode(piece: string): Uint8Array {
    const text = this.#half + piece;
    this.#half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    return encodeUtf8(text.slice(0, text.length - this.#half.length));
  }

  /** It copies the bytes, since a source may use its buffer again. */
  add(bytes: Uint8Array): void {
    this.#pending.append(bytes);
    this.#size += bytes.length;
    if (this.#pending.size >= (this.#file ? BLOCK_BYTES : roomInMemory(this.backend))) this.#flush();
  }

  #flush(): void {
    const { bytes, size } = this.#pending;
    (this.#file ??= new HeldFile(this.backend)).opened('a', (descriptor) =>
      fileSystem().writeFileSync(descriptor, bytes.subarray(0, size)),
    );
    if (bytes.length > 4 * BLOCK_BYTES) this.#pending = new ByteSink();
    this.#pending.size = 0;
  }

  finish(): Content {
    this.add(encodeUtf8(this.#half));
    if (!this.#file) return this.#pending.toBytes();
    this.#flush();
    return Object.assign(this.#file, { size: this.#size });
  }

  discard(): void {
    this.#file?.remove();
  }
}

/** Reads a stream to its end. One that breaks off is an error, and never a shorter file. */
export async function contentOf(source: StreamInput, backend: Backend, signal?: AbortSignal): Promise<Content> {
  const gatherer = new Gatherer(backend);
  try {
    await forEachItem(
      piecesOf(source),
      async (piece, turns) => {
        const bytes = gatherer.bytesOf(piece);
        for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
          gatherer.add(bytes.subarray(start, start + BLOCK_BYTES));
          if (turns.isOver) await turns.next();
        }
      },
      signal,
    );
    return gatherer.finish();
  } catch (error) {
    gatherer.discard();
    signal?.throwIfAborted();
    throw error instanceof SparkError
      ? error
      : cannotRead((error as Error | undefined)?.message ?? describe(error), error);
  }
}

/** Removes the file of a stream that will not be read after all. */
export const discardContent = (content: Content): void => void (content instanceof HeldFile && content.remove());
