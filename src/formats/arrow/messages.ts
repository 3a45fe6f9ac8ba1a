import type { SparkError } from '../../errors/errors.js';
import type { Settings } from '../../settings/settings.js';
import {
  type ByteStream,
  gunzipStream,
  headOf,
  isGzip,
  rawStream,
  startsWith,
  unreadable,
} from '../../storage/byte-stream.js';
import type { InputFile } from '../../storage/input-file.js';
import { viewOf } from '../../values/byte.js';
import { checkUnpacked } from '../unpacking.js';
import { checkListsIn, follow, itemsOf, longAt, presenceOfValues, rootField, unpackedSizeOf } from './flatbuffers.js';

// apache-arrow reads a file only if all of it is in memory, and may take a stream that is cut short for one that has
// ended. So the messages are found here, and it is handed them one at a time as a stream.

const MAGIC = 'ARROW1';
const CONTINUATION = -1;
const LONGEST_METADATA = 2 ** 28;
const LONGEST_BODY = 2 ** 32 - 1;
/** The places of fields in Arrow's FlatBuffers tables. */
const FooterField = { version: 0, schema: 1, dictionaries: 2, batches: 3 };
const MESSAGE_BODY_LENGTH = 3;
const BLOCK_SIZE = 24;

/** Where a message lies in a file. */
export interface Block {
  readonly start: number;
  readonly size: number;
}

const cutShort = (path: string): SparkError => unreadable(path, 'its Arrow data is cut short, or still being written.');

function bodyLengthOf(metadata: DataView): number {
  const at = rootField(metadata, MESSAGE_BODY_LENGTH);
  return at && longAt(metadata, at);
}

/** Room for a message's metadata, after the marker and the length. */
function frame(length: number): Uint8Array {
  const bytes = new Uint8Array(8 + length);
  new Int32Array(bytes.buffer, 0, 2).set([CONTINUATION, length]);
  return bytes;
}

/** The messages of a stream, each as its framed metadata and then its body. `size` bounds what they may claim. */
function* messagesIn(
  file: InputFile,
  stream: ByteStream,
  size: number,
  settings: Settings,
  count = Infinity,
): Generator<Uint8Array> {
  const { path } = file;
  function fill(target: Uint8Array): Uint8Array {
    if (stream.read(target) < target.length) throw cutShort(path);
    return target;
  }
  try {
    for (let i = 0, word = new Uint8Array(4), got; i < count && (got = stream.read(word)) > 0; i++) {
      if (got < 4) throw cutShort(path);
      const isMarked = viewOf(word).getInt32(0, true) === CONTINUATION;
      const length = viewOf(isMarked ? fill(word) : word).getInt32(0, true);
      if (length === 0 && i > 0) return;
      // Before Arrow 0.15 there was no marker, and the length made up a multiple of eight with itself.
      if (length <= 0 || length > LONGEST_METADATA || (!isMarked && (length % 8 !== 4 || length > size))) {
        throw unreadable(
          path,
          i > 0 ? 'its Arrow data is damaged.' : 'it is neither an Arrow file nor an Arrow stream.',
        );
      }
      const framed = frame(length);
      const metadata = viewOf(fill(framed.subarray(8)));
      checkListsIn(metadata);
      const bodyLength = bodyLengthOf(metadata);
      if (bodyLength > size) throw cutShort(path);
      if (bodyLength > LONGEST_BODY) throw unreadable(path, 'one of its batches is over 4 GiB.');
      checkUnpacked(path, 'One batch', file.size, bodyLength, settings);
      // The library looks one piece ahead, so a body is not read before it is asked for.
      yield framed;
      if (bodyLength <= 0) continue;
      const body = fill(new Uint8Array(bodyLength));
      checkUnpacked(
        path,
        'One batch',
        Math.min(bodyLength, file.size),
        unpackedSizeOf(metadata, viewOf(body)),
        settings,
      );
      yield body;
    }
  } finally {
    stream.close();
  }
}

/**
 * Not every writer begins a file with a sound schema message, so one is made: a small `Message` table whose header
 * points into a copy of the footer.
 */
function schemaMessageOf(footer: Uint8Array): Uint8Array {
  const view = viewOf(footer);
  const [TABLE, HEADER, FOOTER, SCHEMA_KIND] = [16, 20, 32, 1];
  const versionAt = rootField(view, FooterField.version);
  const message = frame(FOOTER + ((footer.length + 7) & ~7));
  const toSchema = FOOTER + follow(view, rootField(view, FooterField.schema)) - HEADER;
  // In 16-bit words. The layout is its own size, the table's, and where the version, the kind and the header lie.
  const layout = [10, 12, 8, 10, 4, 0];
  const table = [12, 0, toSchema & 0xffff, toSchema >>> 16, versionAt && view.getInt16(versionAt, true), SCHEMA_KIND];
  new Uint16Array(message.buffer, 8, FOOTER / 2).set([TABLE, 0, ...layout, ...table]);
  message.set(footer, 8 + FOOTER);
  checkListsIn(viewOf(message.subarray(8)));
  return message;
}

function blocksIn(footer: Uint8Array, field: number): Block[] {
  const view = viewOf(footer);
  return itemsOf(view, rootField(view, field), BLOCK_SIZE).map((block) => ({
    start: longAt(view, block),
    size: view.getInt32(block + 8, true) + longAt(view, block + 16),
  }));
}

/** The footer of a file. A stream has none. */
function footerOf(file: InputFile): Uint8Array | undefined {
  if (!startsWith(headOf(rawStream(file), MAGIC.length), MAGIC)) return undefined;
  const end = Math.max(0, file.size - 4 - MAGIC.length);
  const tail = headOf(rawStream(file, end), 4 + MAGIC.length);
  const length = startsWith(tail.subarray(4), MAGIC) ? viewOf(tail).getUint32(0, true) : Infinity;
  if (length > end) throw cutShort(file.path);
  return headOf(rawStream(file, end - length), length);
}

/** Where the batches of a file lie, or `undefined` for a stream. */
export function batchBlocksOf(file: InputFile): Block[] | undefined {
  const footer = footerOf(file);
  return footer && blocksIn(footer, FooterField.batches);
}

/** A file or a stream as the pieces of a stream, the schema first. `batches` chooses among those of a file. */
export function* streamPiecesOf(
  file: InputFile,
  settings: Settings,
  batches?: readonly Block[],
): Generator<Uint8Array> {
  const { path, size } = file;
  if (size === 0) throw unreadable(path, 'it is empty.');
  const footer = footerOf(file);
  if (footer) {
    yield schemaMessageOf(footer);
    const dictionaries = blocksIn(footer, FooterField.dictionaries);
    for (const { start } of [...dictionaries, ...(batches ?? blocksIn(footer, FooterField.batches))]) {
      if (start < 0 || start >= size) throw cutShort(path);
      yield* messagesIn(file, rawStream(file, start), size, settings, 1);
    }
  } else if (isGzip(headOf(rawStream(file), 2))) {
    yield* messagesIn(file, gunzipStream(path, rawStream(file)), Infinity, settings);
  } else {
    yield* messagesIn(file, rawStream(file), size, settings);
  }
}

/** For each batch in turn, which of its fields have any value. */
export function* valuesPresentIn(file: InputFile, settings: Settings): Generator<readonly boolean[]> {
  const blocks = batchBlocksOf(file);
  for (const { start } of blocks ?? []) {
    const [framed] = messagesIn(file, rawStream(file, start), file.size, settings, 1);
    yield presenceOfValues(viewOf(framed.subarray(8)));
  }
  // A stream can only be read through.
  let isBody = false;
  for (const piece of blocks ? [] : streamPiecesOf(file, settings)) {
    const metadata: DataView | undefined = isBody ? undefined : viewOf(piece.subarray(8));
    isBody = metadata !== undefined && bodyLengthOf(metadata) > 0;
    if (metadata) yield presenceOfValues(metadata);
  }
}
