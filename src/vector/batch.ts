import { take } from './gather.js';
import { slice } from './slice.js';
import type { Selection, Vector } from './vector.js';

/** Rows inside a query. Columns are found by attribute id, so no operator needs to know their order. */
export interface Batch {
  readonly length: number;
  readonly columns: ReadonlyMap<number, Vector>;
}

/** Rows entering or leaving a query, with columns in the order of a schema. */
export interface Chunk {
  readonly length: number;
  readonly columns: readonly Vector[];
}

export const columnOf = (batch: Batch, id: number): Vector => batch.columns.get(id) as Vector;

export function mapColumns(
  batch: Batch,
  ids: Iterable<number>,
  change: (vector: Vector) => Vector,
): Map<number, Vector> {
  const columns = new Map<number, Vector>();
  for (const id of ids) {
    const vector = batch.columns.get(id);
    if (vector) columns.set(id, change(vector));
  }
  return columns;
}

/** The chosen rows, of those columns in `ids` that the batch has. */
export const takeRows = (batch: Batch, selection: Selection, ids: Iterable<number> = batch.columns.keys()): Batch => ({
  length: selection.indices.length,
  columns: mapColumns(batch, ids, (vector) => take(vector, selection)),
});

export const sliceRows = (batch: Batch, start: number, end: number): Batch => ({
  length: end - start,
  columns: mapColumns(batch, batch.columns.keys(), (vector) => slice(vector, start, end)),
});

export const sliceChunk = (chunk: Chunk, start: number, end: number): Chunk => ({
  length: end - start,
  columns: chunk.columns.map((vector) => slice(vector, start, end)),
});
