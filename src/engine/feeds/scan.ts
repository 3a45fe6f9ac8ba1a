import { formatNamed } from '../../formats/formats.js';
import type { Split } from '../../sources/split.js';
import type { Scan } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { BYTES_FOR_OPENING, LEAST_SHARED_BYTES, threadsFor } from '../../threads/pool.js';
import { type Chunk, sliceChunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { bytesOfChunks } from '../../vector/size.js';
import type { Morsel } from '../pipeline/job.js';
import type { Vector } from '../../vector/vector.js';

/** Small files are taken together, up to this much. */
const GROUP_BYTES = 4 << 20;

/** Parts of files and groups of small ones, if there is enough to share out. */
export function fileMorsels({ source, request }: Scan, settings: Settings): Morsel[] {
  const splits = (source.splits?.(request, settings) ?? []) as readonly Split[];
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
  return groups.map((group) => ({ splits: group }));
}

export const splitsIn = (morsels: readonly Morsel[]): Split[] =>
  morsels.flatMap((morsel) => ('splits' in morsel ? morsel.splits : []));

/** About how many of a file's bytes a thread reads in a millisecond, with the work that follows. */
const BYTES_A_MILLISECOND = 1 << 16;

function bytesRead({ format, file, part }: Split): number {
  return part === undefined ? file.size + BYTES_FOR_OPENING : (formatNamed(format).bytesIn?.(part) ?? GROUP_BYTES);
}

/** A guess at how long morsels of files would take one thread. */
export const millisecondsFor = (morsels: readonly Morsel[]): number =>
  splitsIn(morsels).reduce((sum, split) => sum + bytesRead(split), 0) / BYTES_A_MILLISECOND;

/** The most morsels of files that are joined into one. */
const MOST_JOINED = 32;

/**
 * Fewer morsels of files, for work that costs something for each. They shrink, so that the threads end together.
 *
 *   16 morsels on two threads  →  runs of 6, 4, 2, 2, 1, 1
 */
export function inShrinkingRuns(morsels: readonly Morsel[], threads: number): Morsel[] {
  const runs: Morsel[] = [];
  for (let start = 0, count; start < morsels.length; start += count) {
    count = Math.min(MOST_JOINED, Math.ceil((morsels.length - start) / (1.5 * threads)));
    runs.push({
      splits: splitsIn(morsels.slice(start, start + count)),
    });
  }
  return runs;
}

/** About `count` runs of rows, of like length, with only the columns that are read. */
export function memoryMorsels({ source, request }: Scan, count: (bytes: number) => number, flatten = false): Morsel[] {
  const chunks = source.shared?.(request.usage) ?? [];
  const bytes = bytesOfChunks(chunks, (column) => request.usage[column]);
  if (bytes < LEAST_SHARED_BYTES) return [];
  // Text that will be copied out is read in order from its own bytes, not here and there from a dictionary.
  const inForm = (vector: Vector): Vector =>
    flatten && vector.kind === 'indexed' ? (vector.gathered ?? vector) : vector;
  const unused = nullVector({ kind: 'void' }, 0);
  const share = Math.ceil(chunks.reduce((sum, { length }) => sum + length, 0) / count(bytes));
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
  return morsels.map((pieces) => ({ chunks: pieces }));
}
