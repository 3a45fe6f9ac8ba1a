import { runtimeError } from '../errors/errors.js';
import { zstdLibrary } from '../platform/packages.js';
import type { Settings } from '../settings/settings.js';
import type { InputFile } from '../storage/input-file.js';

// Compression, dictionaries and runs let a small file stand for any amount of data. Readers stream it where they can.

/** About the most that a reader puts into one column of a batch. */
export const COLUMN_BYTES = 1 << 24;

/** A piece that swells no more than this is simply a large one, and has no limit. */
const USUAL_SWELLING = 32;

/** A zstd frame whose size is known. Left to itself, fzstd may hold every block twice, and stops at no size. */
export function unzstd(frame: Uint8Array, size: number): Uint8Array {
  // It compares its target with a number, which would spell out every byte.
  const target = Object.assign(new Uint8Array(size), { valueOf: () => 0 }) as unknown as Uint8Array;
  const { length } = zstdLibrary().decompress(frame, target);
  // It puts several frames on top of one another.
  return length === size ? new Uint8Array(target.buffer) : zstdLibrary().decompress(frame);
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
