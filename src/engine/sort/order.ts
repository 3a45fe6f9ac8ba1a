import type { Direction } from '../../plan/expression.js';
import type { Working } from '../../plan/working.js';
import type { DataType } from '../../types/data-type.js';
import { type Batch, columnOf } from '../../vector/batch.js';
import { sortInSteps } from '../../vector/sort.js';
import type { Lease } from '../memory/budget.js';

export interface SortColumn extends Direction {
  readonly id: number;
  readonly type: DataType;
}

/** What a sort or a window stores, and in what order. */
export interface Sorting {
  readonly keys: readonly SortColumn[];
  /** All the columns, the keys among them. */
  readonly ids: readonly number[];
  readonly lease: Lease;
  /** How many of the first rows will be read, if not all. In a window, that is of each partition, and their peers too. */
  readonly top?: number;
  /** For a window: how many of the leading keys make its partitions, and how many its groups of peers. */
  readonly window?: { readonly partitionKeys: number; readonly peerKeys: number };
}

export const ASCENDING: Direction = { descending: false, nullsFirst: true };

/** The row numbers in sorted order. `ties` is as in `sortInSteps`. */
export function* orderOf(keys: readonly SortColumn[], rows: Batch, ties?: Int32Array): Working<Int32Array> {
  if (rows.length === 0) return new Int32Array(0);
  return yield* sortInSteps(
    keys.map((key) => ({ ...key, vector: columnOf(rows, key.id) })),
    rows.length,
    ties,
  );
}
