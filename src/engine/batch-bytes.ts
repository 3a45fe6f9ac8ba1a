import { type Batch, sliceRows } from '../vector/batch.js';
import { bytesOfRows } from '../vector/size.js';
import type { Vector } from '../vector/vector.js';
import { BATCH_BYTES } from './execution.js';

/** Well above what operators aim at, so that ordinary batches pass whole. */
const MOST_BYTES = 4 * BATCH_BYTES;

/** Cuts rows into ranges that can each be laid out flat, even if they repeat one huge value. A range has a row at least. */
export function* rangesWithinBytes(vectors: readonly Vector[], length: number): Generator<[number, number]> {
  for (let start = 0, rows = length; start < length; start += rows, rows *= 2) {
    rows = Math.min(rows, length - start);
    while (rows > 1 && bytesOfRows(vectors, start, start + rows, MOST_BYTES) > MOST_BYTES) rows = Math.ceil(rows / 2);
    yield [start, start + rows];
  }
}

/** The same rows, in batches whose columns `ids` stay within bounds. */
export function* withinBytes(batch: Batch, ids: Iterable<number>): Generator<Batch> {
  if (batch.length <= 1) return yield batch;
  const vectors = [...ids].flatMap((id) => batch.columns.get(id) ?? []);
  for (const [start, end] of rangesWithinBytes(vectors, batch.length))
    yield end - start === batch.length ? batch : sliceRows(batch, start, end);
}
