import { KeyKind } from '../kernels/assembly/sort/layout.js';
import { regionSize, type Workspace } from '../kernels/workspace.js';
import { allocateToFill } from './allocate.js';
import { slice } from './slice.js';
import {
  keyArraysOf,
  keyKindOf,
  SORTING,
  type SortKernels,
  type SortOrder,
  stageArray,
  stagedBytesOf,
  stageKeys,
} from './sort-keys.js';
import { type Selection, selectionOf, type Vector } from './vector.js';

/** Partitions that come after this much is taken are not learned, and all their rows contend. */
const HEAP_BYTES = 24 << 20;
/** A longer batch, or one with larger keys, is seen in parts. */
const MOST_ROWS = 1 << 14;
const KEY_BYTES = 3 << 20;
/** With more, a heap can cost as much as sorting. */
export const MOST_TOP = 1 << 11;

/** How many 64-bit words of each key are kept, when a text is given `textWords`. Each holds seven bytes of it. */
const wordsOf = (kinds: readonly KeyKind[], textWords: number): number =>
  kinds.reduce<number>((sum, kind) => sum + (kind === KeyKind.text ? textWords : kind === KeyKind.wide ? 2 : 1), 0);

const heapBytesOf = (top: number, words: number): number => 8 + 8 * words * top;

/**
 * Learns the best `top` keys of each partition, and so tells which rows can still be among the first `top` of theirs.
 * A row is dropped only if that many learned rows sort strictly before it, so each row may be learned only once.
 * Partitions are numbered from zero. Without `ids` there is one, and an id of -1 stands for one that is not known.
 */
export class TopRows {
  private readonly keysAt: number;
  private readonly idsAt: number;
  private readonly flagsAt: number;
  private readonly rowsAt: number;
  private readonly heapsAt: number;
  private readonly heapBytes: number;
  /** How many partitions have a heap. */
  private known = 0;

  private constructor(
    private readonly workspace: Workspace<SortKernels>,
    private readonly orders: readonly SortOrder[],
    top: number,
    words: number,
    /** How many partitions it can learn. */
    readonly capacity: number,
  ) {
    this.keysAt = workspace.reserve(KEY_BYTES);
    [this.idsAt, this.rowsAt] = [workspace.reserve(4 * MOST_ROWS), workspace.reserve(4 * MOST_ROWS)];
    this.flagsAt = workspace.reserve(MOST_ROWS);
    const current = workspace.reserve(8 * words);
    this.heapBytes = heapBytesOf(top, words);
    this.heapsAt = workspace.reserve(capacity * this.heapBytes);
    workspace.kernels.beginTop(this.keysAt, orders.length, top, words, current, this.heapsAt);
    this.grow(1);
  }

  /** `undefined` where it could drop nothing. It looks only at the keys before the first nested one. */
  static open(orders: readonly SortOrder[], top: number, isPartitioned: boolean): TopRows | undefined {
    const kinds = orders.map(({ type }) => keyKindOf(type));
    const count = [...kinds, undefined].indexOf(undefined);
    if (count === 0 || top < 1 || top > MOST_TOP) return undefined;
    const [textWords, mostWords] = isPartitioned ? [4, 6] : [16, 24];
    const words = Math.min(wordsOf(kinds.slice(0, count) as KeyKind[], textWords), mostWords);
    const heapBytes = heapBytesOf(top, words);
    const capacity = isPartitioned ? Math.floor(HEAP_BYTES / heapBytes) : 1;
    const workspace = SORTING.borrow(capacity * heapBytes + KEY_BYTES + 9 * MOST_ROWS + 8 * regionSize(8 * words));
    return workspace && new TopRows(workspace, orders.slice(0, count), top, words, capacity);
  }

  get bytes(): number {
    return this.known * this.heapBytes;
  }

  /** Makes room for the partitions below `count`, as far as its memory goes. */
  grow(count: number): void {
    const { words } = this.workspace;
    for (const end = Math.min(count, this.capacity); this.known < end; this.known++)
      words[(this.heapsAt + this.known * this.heapBytes) >> 2] = 0;
  }

  /** Learns the rows, and then gives those that contend. If `earlierWins`, rows that tie with earlier ones may lose. */
  learn(keys: readonly Vector[], ids?: Int32Array, earlierWins = false): Selection {
    return this.contenders(keys, ids, true, earlierWins && keys.length === this.orders.length);
  }

  /** Those that still contend, of rows that were seen before. */
  judge(keys: readonly Vector[], ids?: Int32Array): Selection {
    return this.contenders(keys, ids, false, false);
  }

  /** It may not be used after this. */
  close(): void {
    this.workspace.giveBack();
  }

  private contenders(
    keys: readonly Vector[],
    ids: Int32Array | undefined,
    learns: boolean,
    earlierWins: boolean,
  ): Selection {
    const { workspace, flagsAt, rowsAt, known } = this;
    const { length } = keys[0];
    const rows = allocateToFill(Int32Array, length);
    let found = 0;
    for (let start = 0, size = MOST_ROWS; start < length;) {
      const count = Math.min(size, length - start);
      const arrays = this.orders.map((order, i) =>
        keyArraysOf({ ...order, vector: slice(keys[i], start, start + count) }),
      );
      if (stagedBytesOf(arrays) > KEY_BYTES) {
        if (count > 1) size = count >> 1;
        else rows[found++] = start++;
        continue;
      }
      stageKeys(workspace, this.keysAt, arrays);
      const idsAt = ids ? stageArray(workspace, this.idsAt, ids.subarray(start, start + count)) : 0;
      workspace.kernels.flagRows(flagsAt, idsAt, count);
      if (learns) workspace.kernels.learnRows(flagsAt, idsAt, count, known, earlierWins);
      const kept = workspace.kernels.judgeRows(rowsAt, flagsAt, idsAt, count, known, start);
      rows.set(workspace.words.subarray(rowsAt >> 2, (rowsAt >> 2) + kept), found);
      found += kept;
      start += count;
      size = Math.min(2 * size, MOST_ROWS);
    }
    return selectionOf(rows.subarray(0, found));
  }
}
