import type { Split } from '../../sources/split.js';
import type { Scan } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type Chunk, sliceChunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { bytesOfChunks } from '../../vector/size.js';
import type { Morsel } from './job.js';
import type { Vector } from '../../vector/vector.js';

/** With less input than this, threads cost more than they save. */
const LEAST_BYTES = 8 << 20;

/** Parts of files, if they are large enough to share out. */
export function fileMorsels({ source, request }: Scan, settings: Settings): Morsel[] {
  const splits = (source.splits?.(request, settings) ?? []) as readonly Split[];
  const sizes = new Map(splits.map(({ file }) => [file.path, file.size]));
  return [...sizes.values()].reduce((sum, size) => sum + size, 0) < LEAST_BYTES
    ? []
    : splits.map((split) => ({ split }));
}

/** About `count` runs of rows, of like length, with only the columns that are read. */
export function memoryMorsels({ source, request }: Scan, count: (bytes: number) => number, flatten = false): Morsel[] {
  const chunks = source.shared?.(request.usage) ?? [];
  const bytes = bytesOfChunks(chunks, (column) => request.usage[column]);
  if (bytes < LEAST_BYTES) return [];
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
