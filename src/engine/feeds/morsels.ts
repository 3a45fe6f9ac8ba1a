// How a scan is cut into morsels. Too little input gives none.
import { formatNamed } from '../../formats/formats.js';
import type { Scan } from '../../plan/relation.js';
import type { Working } from '../../plan/working.js';
import type { Settings } from '../../settings/settings.js';
import type { Split } from '../../sources/split.js';
import { BYTES_FOR_OPENING, threadsFor } from '../../threads/pool.js';
import { isNested } from '../../types/data-type.js';
import { type Chunk, sliceChunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import type { NumberRange } from '../../vector/number-range.js';
import { bytesOfChunks } from '../../vector/size.js';
import type { Vector } from '../../vector/vector.js';

/** Small files are taken together, up to this much. */
const GROUP_BYTES = 4 << 20;

/** Parts of files and groups of small ones, if there is enough to share out. */
export function* fileMorsels({ source, request }: Scan, settings: Settings): Working<Split[][]> {
  const splits = (source.splits ? yield* source.splits(request, settings) : []) as readonly Split[];
  if (threadsFor([...new Set(splits.map(({ file }) => file))], settings.threads) < 2) return [];
  const groups: Split[][] = [];
  let room = 0;
  for (const split of splits) {
    const bytes = split.part === undefined ? split.file.size + BYTES_FOR_OPENING : GROUP_BYTES;
    if (bytes > room) {
      groups.push([]);
      room = GROUP_BYTES;
    }
    groups[groups.length - 1].push(split);
    room -= bytes;
  }
  return groups;
}

/** About how many of a file's bytes a thread reads in a millisecond, with the work that follows. */
const BYTES_A_MILLISECOND = 1 << 16;
/** The same for columns that are stored apart, and have nothing nested in them. */
export const FLAT_BYTES_A_MILLISECOND = 4 * BYTES_A_MILLISECOND;

function millisecondsToRead({ format, file, part, scan }: Split): number {
  if (part === undefined) return (file.size + BYTES_FOR_OPENING) / BYTES_A_MILLISECOND;
  const bytes = formatNamed(format).bytesIn?.(part);
  const isFlat = bytes !== undefined && !scan.fields.some(({ type }, i) => scan.usage[i] && isNested(type));
  return (bytes ?? GROUP_BYTES) / (isFlat ? FLAT_BYTES_A_MILLISECOND : BYTES_A_MILLISECOND);
}

/** A guess at how long some splits would take one thread. */
export const millisecondsFor = (splits: readonly Split[]): number =>
  splits.reduce((sum, split) => sum + millisecondsToRead(split), 0);

/** Memory that is not shared is copied to each thread, so it must be less than this. */
const MOST_COPIED_BYTES = 1 << 20;
/** The morsels in the least input that is shared out. */
const LEAST_MORSELS = 4;
const MOST_MORSELS = 1 << 12;

/** Runs of rows of like length, with only the columns that are read. */
export function memoryMorsels({ source, request }: Scan, { leastSharedBytes }: Settings, flatten = false): Chunk[][] {
  const small = leastSharedBytes < MOST_COPIED_BYTES ? source.chunks?.() : undefined;
  const chunks = source.shared?.(request.usage) ?? (small && bytesOfChunks(small) < MOST_COPIED_BYTES ? small : []);
  const bytes = bytesOfChunks(chunks, (column) => request.usage[column]);
  if (bytes < leastSharedBytes) return [];
  const count = Math.min(MOST_MORSELS, Math.ceil((LEAST_MORSELS * bytes) / leastSharedBytes));
  // Text that will be copied out is read in order from its own bytes, not here and there from a dictionary.
  const inForm = (vector: Vector): Vector =>
    flatten && vector.kind === 'indexed' ? (vector.gathered ?? vector) : vector;
  const unused = nullVector({ kind: 'void' }, 0);
  const share = Math.ceil(chunks.reduce((sum, { length }) => sum + length, 0) / count);
  const morsels: Chunk[][] = [];
  let room = 0;
  for (const { length, columns } of chunks) {
    const chunk = {
      length,
      columns: columns.map((vector, i) => (request.usage[i] ? inForm(vector) : { ...unused, length })),
    };
    // Only a chunk that is far too long is cut.
    const step = length > 2 * share ? share : length;
    for (let start = 0; start < length; start += step) {
      if (room <= 0) {
        morsels.push([]);
        room += share;
      }
      morsels[morsels.length - 1].push(sliceChunk(chunk, start, Math.min(length, start + step)));
      room -= step;
    }
  }
  return morsels;
}

/** A number stands for more than its own bytes, since other columns are made from it. */
const BYTES_A_NUMBER = 32;

export function rangeMorsels({ start, step, count }: NumberRange, { leastSharedBytes }: Settings): NumberRange[] {
  const least = leastSharedBytes / BYTES_A_NUMBER;
  if (count < least) return [];
  const size = BigInt(Math.ceil(Math.max(least / LEAST_MORSELS, Number(count) / MOST_MORSELS)));
  const morsels: NumberRange[] = [];
  for (let done = 0n; done < count; done += size)
    morsels.push({ start: start + done * step, step, count: count - done < size ? count - done : size });
  return morsels;
}
