// Small files give small batches, and every operator pays something for each.
import { allocateToFill, onHeap } from '../vector/allocate.js';
import type { Chunk } from '../vector/batch.js';
import { concat } from '../vector/concat.js';
import { take } from '../vector/gather.js';
import { lasting } from '../vector/lasting.js';
import { bytesOfRows } from '../vector/size.js';
import { type Selection, selectionOf, type Vector } from '../vector/vector.js';

/** A batch with this many rows or bytes is not worth copying. */
const ENOUGH_ROWS = 1 << 11;
const ENOUGH_BYTES = 1 << 18;
const MOST_JOINED_BYTES = 1 << 22;

/**
 * Each row as many times as its length says.
 *
 *   [2, 0, 1]  →  [0, 0, 2]
 */
export function repeating(lengths: readonly number[], total: number): Selection {
  const indices = allocateToFill(Int32Array, total);
  for (let i = 0, at = 0; i < lengths.length; i++) indices.fill(i, at, (at += lengths[i]));
  return selectionOf(indices, false, true);
}

/** A value that every row of a file has, such as its partition's, is still held once. */
function joinColumn(vectors: readonly Vector[], length: number): Vector {
  const bases = vectors.flatMap((vector) => (vector.kind === 'constant' ? vector.base : []));
  if (bases.length < vectors.length || bases.every(({ valid }) => valid?.[0] === 0)) return concat(vectors);
  const lengths = vectors.map((vector) => vector.length);
  return take(concat(bases), repeating(lengths, length));
}

/** Small chunks that wait for more. */
class Waiting {
  private chunks: Chunk[] = [];
  rows = 0;
  bytes = 0;

  add(chunk: Chunk, bytes: number): void {
    this.chunks.push(chunk);
    this.rows += chunk.length;
    this.bytes += bytes;
  }

  /** Them all as one, if there are any. */
  release(): Chunk[] {
    const { chunks, rows: length } = this;
    [this.chunks, this.rows, this.bytes] = [[], 0, 0];
    if (chunks.length < 2) return chunks;
    const columnAt = (i: number): Vector[] => chunks.map(({ columns }) => columns[i]);
    return [{ length, columns: chunks[0].columns.map((_, i) => joinColumn(columnAt(i), length)) }];
  }
}

/**
 * The same rows, with small chunks joined up to `mostRows`. The rows before an error are given before it is thrown. A
 * chunk that must wait for another is copied out of `memory`.
 */
export function* joinedChunks(chunks: Iterable<Chunk>, mostRows: number, memory = onHeap): Generator<Chunk> {
  const waiting = new Waiting();
  let wasLarge = false;
  try {
    for (const given of chunks) {
      const { length, columns } = given;
      const bytes = length < ENOUGH_ROWS ? bytesOfRows(columns, 0, length, ENOUGH_BYTES) : Infinity;
      // The small end of a large row group or file has nothing to wait for.
      const isSmall = length > 0 && bytes < ENOUGH_BYTES && !wasLarge;
      if (length > 0) wasLarge = bytes >= ENOUGH_BYTES;
      const waits = isSmall || (length > 0 && waiting.rows > 0);
      const chunk = waits ? { length, columns: columns.map((vector) => lasting(vector, memory)) } : given;
      if (length > 0 && (!isSmall || waiting.rows + length > mostRows)) yield* waiting.release();
      if (isSmall) waiting.add(chunk, bytes);
      else yield chunk;
      if (waiting.rows >= mostRows || waiting.bytes >= MOST_JOINED_BYTES) yield* waiting.release();
    }
  } catch (error) {
    yield* waiting.release();
    throw error;
  }
  yield* waiting.release();
}
