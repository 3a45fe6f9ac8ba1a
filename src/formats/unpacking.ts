import { runtimeError } from '../errors/errors.js';
import type { Settings } from '../settings/settings.js';
import { type Decompressor, rawStream } from '../storage/byte-stream.js';
import { expectSound } from '../storage/compression/fields.js';
import type { InputFile } from '../storage/input-file.js';

// Compression, dictionaries and runs let a small file stand for any amount of data. Readers stream it where they can.

/** About the most that a reader puts into one column of a batch. */
export const COLUMN_BYTES = 1 << 24;

/** A piece that swells no more than this is simply a large one, and has no limit. */
const USUAL_SWELLING = 32;

/** Compressed bytes whose size is known. It stops as soon as they turn out to be more. */
export function unpackWhole(decompress: Decompressor, content: Uint8Array, size: number, path: string): Uint8Array {
  const output = new Uint8Array(size);
  let filled = 0;
  for (const piece of decompress(rawStream({ path, size: content.length, content }), path)) {
    expectSound(piece.length <= size - filled);
    output.set(piece, filled);
    filled += piece.length;
  }
  expectSound(filled === size);
  return output;
}

/** Rows of nulls take no room, and even counting them takes time. */
const MOST_ROWS = 2 ** 32;
const MOST_ROWS_A_BYTE = 2 ** 12;

export function checkRowsOfFile({ path, size }: InputFile, rows: number): void {
  if (rows <= Math.max(MOST_ROWS, MOST_ROWS_A_BYTE * size)) return;
  const limit = `over 2^32, and over ${MOST_ROWS_A_BYTE} for each of its bytes`;
  throw runtimeError('FAILED_READ_FILE.NO_HINT', `Cannot read ${path}: it claims ${rows} rows, which is ${limit}.`);
}

/** Refuses a piece of a file that cannot be streamed, before it is unpacked. `piece` comes before "would unpack". */
export function checkUnpacked(path: string, piece: string, stored: number, unpacked: number, settings: Settings): void {
  if (unpacked <= Math.max(settings.maxUnpackedBytes, USUAL_SWELLING * stored)) return;
  const problem = `${piece} of ${path} would unpack to over ${settings.maxUnpackedBytes / 2 ** 20} MiB at once`;
  throw runtimeError('RECORD_TOO_LARGE', `${problem}. Raise flintframe.maxUnpackedSize, if there is memory for it.`);
}
