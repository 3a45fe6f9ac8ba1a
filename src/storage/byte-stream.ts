import { runtimeError, SparkError } from '../errors/errors.js';
import { pulse } from '../plan/progress.js';
import { fileSystem } from '../platform/platform.js';
import { newGunzip } from './compression/gunzip.js';
import type { InputFile } from './input-file.js';

export interface ByteStream {
  /** Fills as much of `target` as there are bytes left, and returns how many that was. */
  read(target: Uint8Array): number;
  /** How many bytes the latest `read` had filled, even if it then threw. */
  readonly filled?: number;
  close(): void;
}

export function unreadable(path: string, problem: string, cause?: unknown): SparkError {
  const isMissing = (cause as NodeJS.ErrnoException | undefined)?.code === 'ENOENT';
  const condition = `FAILED_READ_FILE.${isMissing ? 'FILE_NOT_EXIST' : 'NO_HINT'}`;
  return runtimeError(condition, `Cannot read ${path}: ${problem}`, { cause });
}

/** Runs a call into Node or a library, and turns its failure into a coded error that names the file. */
export function reading<T>(path: string, step: () => T, problem?: string): T {
  try {
    return step();
  } catch (error) {
    throw unreadable(path, `${problem ?? (error as Error).message}.`, error);
  }
}

let latestOffset = 0;

/** Where in its file this thread's latest read began. It tells how far a scan is, whatever the format. */
export const offsetOfLatestRead = (): number => latestOffset;

/** For a read that another thread has made on this one's behalf. */
export function noteLatestRead(offset: number): void {
  latestOffset = offset;
}

export const openToRead = (path: string): number => reading(path, () => fileSystem().openSync(path, 'r'));

/** Fills as much of `target` as the file has from `position` on, and returns how many bytes that was. */
export function readAt(path: string, descriptor: number, target: Uint8Array, position: number): number {
  latestOffset = position;
  pulse();
  let filled = 0;
  const next = (): number =>
    fileSystem().readSync(descriptor, target, filled, target.length - filled, position + filled);
  for (let count = 1; count > 0 && filled < target.length; filled += count) count = reading(path, next);
  return filled;
}

/** The bytes of a file as they are stored, from `start` to `end`. */
export function rawStream({ path, content }: InputFile, start = 0, end = Infinity): ByteStream {
  if (content) return streamOfPieces([content.subarray(start, end)].values(), () => undefined);
  const descriptor = openToRead(path);
  let position = start;
  return {
    read(target) {
      const count = readAt(path, descriptor, target.subarray(0, Math.max(0, end - position)), position);
      position += count;
      return count;
    },
    close: () => fileSystem().closeSync(descriptor),
  };
}

export function streamOfPieces(pieces: Iterator<Uint8Array>, close: () => void): ByteStream {
  let piece: Uint8Array = new Uint8Array(0);
  let filled = 0;
  return {
    read(target) {
      for (filled = 0; filled < target.length;) {
        if (piece.length === 0) {
          const next = pieces.next();
          if (next.done) break;
          piece = next.value;
        }
        const count = Math.min(piece.length, target.length - filled);
        target.set(piece.subarray(0, count), filled);
        piece = piece.subarray(count);
        filled += count;
      }
      return filled;
    },
    get filled() {
      return filled;
    },
    close,
  };
}

/** Reads as far as a stream is sound. The caller throws `damage` once it has used the bytes before it. */
export function readUpToDamage(stream: ByteStream, target: Uint8Array): { count: number; damage?: unknown } {
  try {
    return { count: stream.read(target) };
  } catch (damage) {
    if (!stream.filled) throw damage;
    return { count: stream.filled, damage };
  }
}

/** The rest of a stream. Each piece is good until the next is asked for. */
export function* piecesOf(stream: ByteStream, size = 1 << 16): Generator<Uint8Array> {
  const buffer = new Uint8Array(size);
  for (;;) {
    const { count, damage } = readUpToDamage(stream, buffer);
    if (count === 0) return;
    yield buffer.subarray(0, count);
    if (damage) throw damage;
  }
}

/** Up to `size` bytes from a stream, which is then closed. Damage after the first is left for a full read to meet. */
export function headOf(stream: ByteStream, size: number): Uint8Array {
  try {
    const buffer = new Uint8Array(size);
    return buffer.subarray(0, readUpToDamage(stream, buffer).count);
  } finally {
    stream.close();
  }
}

export const startsWith = (bytes: Uint8Array, magic: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, magic.length)) === magic;

export const isGzip = (head: Uint8Array): boolean => startsWith(head, '\x1f\x8b');

/** Gives the bytes that a stream stands for, each piece good until the next. Any error means that the data is bad. */
export type Decompressor = (compressed: ByteStream, path: string) => Generator<Uint8Array, void>;

export function decompressed(
  path: string,
  compressed: ByteStream,
  codec: string,
  decompress: Decompressor,
): ByteStream {
  function* checked(): Generator<Uint8Array, void> {
    try {
      yield* decompress(compressed, path);
    } catch (error) {
      throw error instanceof SparkError ? error : unreadable(path, `its ${codec} data is cut short or damaged.`, error);
    }
  }
  const pieces = checked();
  return streamOfPieces(pieces, () => {
    pieces.return();
    compressed.close();
  });
}

/** Deflate expands a thousandfold at most, so small pieces bound the memory that one step can take. */
export const DEFLATED_PIECE = 1 << 15;

export function* gunzip(compressed: ByteStream): Generator<Uint8Array, void> {
  const inflater = newGunzip();
  try {
    for (const piece of piecesOf(compressed, DEFLATED_PIECE)) yield* inflater.write(piece);
    yield* inflater.end();
  } finally {
    inflater.close();
  }
}

export const gunzipStream = (path: string, compressed: ByteStream): ByteStream =>
  decompressed(path, compressed, 'gzip', gunzip);
