// Rows that are stored by the hash of their keys, so that equal keys can be worked on together and apart from the rest.
import type { DataType } from '../../types/data-type.js';
import { runningSum } from '../../vector/allocate.js';
import { type Batch, columnOf, takeRows } from '../../vector/batch.js';
import { flat } from '../../vector/gather.js';
import { hashRows } from '../../vector/keys/hash-rows.js';
import { withoutMemory } from '../../vector/renew.js';
import { withTemporaries } from '../../vector/scratch.js';
import { selectionOf } from '../../vector/vector.js';
import { type Piece, type Slice, type Store } from './store.js';

const BUCKETS = 256;
/** A hash's top byte is its bucket. */
const SHIFT = 24;

/** The columns that are hashed. */
export type Keys = readonly { readonly id: number; readonly type: DataType }[];

/** Bucket `b` is rows `[starts[b], starts[b + 1])`, which keep their order. */
export type Bucketed = Piece & { readonly starts: Int32Array };

export function hashesOf(batch: Batch, keys: Keys): Int32Array {
  const vectors = withoutMemory(keys.map(({ id }) => columnOf(batch, id)));
  return hashRows(
    vectors,
    keys.map(({ type }) => type),
    batch.length,
  );
}

function orderByBucket(hashes: Int32Array, starts: Int32Array): Int32Array {
  const order = new Int32Array(hashes.length);
  for (let row = 0; row < hashes.length; row++) starts[hashes[row] >>> SHIFT]++;
  runningSum(starts);
  for (let row = hashes.length - 1; row >= 0; row--) order[--starts[hashes[row] >>> SHIFT]] = row;
  return order;
}

export function storeInBuckets(
  store: Store,
  rows: Batch,
  ids: readonly number[],
  keys: Keys,
  morsel: number,
): Bucketed {
  const starts = new Int32Array(BUCKETS + 1);
  const order = withTemporaries(rows.length, () => orderByBucket(hashesOf(rows, keys), starts));
  const ordered = takeRows(rows, selectionOf(order), ids);
  // Lists are laid out in any case, and are then measured at once, not one by one.
  for (const vector of ordered.columns.values())
    if (vector.kind === 'indexed' && vector.base.kind === 'list') flat(vector);
  return { ...store.add(ordered, ids, morsel), starts };
}

/** The buckets `[first, end)`. */
type BucketRange = readonly [first: number, end: number];

export const slicesIn = (pieces: readonly Bucketed[], [first, end]: BucketRange): Slice[] =>
  pieces
    .map((piece) => ({ piece, start: piece.starts[first], end: piece.starts[end] }))
    .filter(({ start, end }) => start < end);

/** Ranges that cover all buckets, each with at most `bytes` of the pieces unless one bucket has more. */
export function bucketRanges(pieces: readonly Bucketed[], bytes: number): BucketRange[] {
  const sizes = new Float64Array(BUCKETS);
  for (const { starts, bytes: all, length } of pieces)
    for (let bucket = 0; bucket < BUCKETS; bucket++)
      sizes[bucket] += (all * (starts[bucket + 1] - starts[bucket])) / length;
  const ranges: BucketRange[] = [];
  let [first, held] = [0, 0];
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    const size = sizes[bucket];
    if (held > 0 && size > 0 && held + size > bytes) {
      ranges.push([first, bucket]);
      [first, held] = [bucket, 0];
    }
    held += size;
  }
  return [...ranges, [first, BUCKETS]];
}
