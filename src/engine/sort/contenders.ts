import { type Batch, columnOf, sliceRows, takeRows } from '../../vector/batch.js';
import { KeyTable } from '../../vector/keys/key-table.js';
import { MOST_TOP, TopRows } from '../../vector/top-rows.js';
import type { Vector } from '../../vector/vector.js';
import type { Budget } from '../memory/budget.js';
import type { SortColumn, Sorting } from './order.js';

/** Fewer rows are sorted sooner than they are judged. */
const LEAST_ROWS = 1 << 14;
/** After this many rows on end that were not worth learning, it stops. */
const PATIENCE = 1 << 17;
const SAMPLE_STRIDE = 32;

const columnsOf = (batch: Batch, keys: readonly SortColumn[]): Vector[] => keys.map(({ id }) => columnOf(batch, id));

/** About what share of the rows belong to the first `known` partitions. */
function shareKnown(ids: Int32Array, known: number): number {
  let count = 0;
  for (let row = 0; row < ids.length; row += SAMPLE_STRIDE) count += Number(ids[row] < known);
  return (count * SAMPLE_STRIDE) / ids.length;
}

/** Drops the rows that cannot be among the `top` of a sort, or of their partitions in a window. */
export class Contenders {
  private readonly partitionKeys: readonly SortColumn[];
  private readonly orderKeys: readonly SortColumn[];
  /** Whether it is a sort with too large a top to learn. It then goes by the last row that `bound` has shown it. */
  private readonly isBounded: boolean;
  private rows?: TopRows;
  private partitions?: KeyTable;
  private seen = 0;
  private inVain = 0;

  constructor(
    private readonly sorting: Sorting,
    private readonly budget: Budget,
  ) {
    const { keys, window, top = 0 } = sorting;
    this.isBounded = !window && top > MOST_TOP;
    this.partitionKeys = keys.slice(0, window?.partitionKeys ?? 0);
    this.orderKeys = keys.slice(window?.partitionKeys, window?.peerKeys);
  }

  /** Each row of the input may come here once. */
  learn(batch: Batch): Batch {
    if (this.seen < LEAST_ROWS && (this.seen += batch.length) >= LEAST_ROWS) this.open();
    const { rows, partitions } = this;
    if (!rows || this.isBounded) return this.judge(batch);
    const known = partitions?.size ?? 0;
    const isFull = known >= rows.capacity || (partitions?.bytes ?? 0) + rows.bytes > this.budget.share;
    const ids = partitions?.[isFull ? 'lookUp' : 'encode'](columnsOf(batch, this.partitionKeys), batch.length);
    if (partitions) rows.grow(partitions.size);
    const contenders = rows.learn(columnsOf(batch, this.orderKeys), ids, !this.sorting.window);
    // Partitions that come again will have more to drop later.
    const mayPay = !ids || 2 * contenders.indices.length < batch.length || (!isFull && shareKnown(ids, known) > 0.1);
    this.inVain = mayPay ? 0 : this.inVain + batch.length;
    if (this.inVain >= PATIENCE) this.close();
    return contenders.indices.length === batch.length ? batch : takeRows(batch, contenders, this.sorting.ids);
  }

  /** Those rows that none which were learned have beaten. */
  judge(batch: Batch): Batch {
    const { rows, partitions } = this;
    if (!rows) return batch;
    const ids = partitions?.lookUp(columnsOf(batch, this.partitionKeys), batch.length);
    const contenders = rows.judge(columnsOf(batch, this.orderKeys), ids);
    return contenders.indices.length === batch.length ? batch : takeRows(batch, contenders, this.sorting.ids);
  }

  /** Hears the first `top` of some of a sort's rows. */
  bound(best: Batch): void {
    if (this.isBounded) this.rows?.learn(columnsOf(sliceRows(best, best.length - 1, best.length), this.orderKeys));
  }

  close(): void {
    this.rows?.close();
    this.rows = this.partitions = undefined;
  }

  private open(): void {
    const { partitionKeys, sorting } = this;
    const top = this.isBounded ? 1 : sorting.top;
    if (top !== undefined) this.rows = TopRows.open(this.orderKeys, top, partitionKeys.length > 0);
    if (this.rows && partitionKeys.length > 0) this.partitions = new KeyTable(partitionKeys.map(({ type }) => type));
  }
}
