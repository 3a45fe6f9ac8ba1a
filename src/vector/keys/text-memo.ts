import { Memo, Region } from '../../kernels/assembly/strings/layout.js';
import { allocateToFill } from '../allocate.js';
import { fitsWindows, TextWindow } from '../text-window.js';
import type { BytesVector } from '../vector.js';
import type { BytesTable } from './bytes-table.js';

/** The first entry stands for none. */
const FIRST_ENTRY_BYTES = 8;

/** A thread has this many stores. Nothing tells when a table is done with, so a new one takes over the oldest store. */
const MOST_STORES = 4;
const stores: (TextWindow | undefined)[] = [];
let leases = 0;

/** Fewer strings than this do not pay for emptying a store. */
const LEAST_STRINGS = 1 << 15;
/** A store is given up once its misses have run this far ahead of its hits. */
const MOST_MISSES = 1 << 17;

/**
 * Stands before a table that is asked for the same strings again and again, and answers faster, with SIMD. Its room is
 * fixed, and whatever it does not know it asks the table, so it never changes an id.
 */
export class TextMemo {
  private lease = -1;
  private used = 0;
  private seen = 0;
  /** How many strings must have been seen before a store is taken. */
  private due = LEAST_STRINGS;
  private missesOverHits = 0;

  constructor(
    private readonly table: BytesTable,
    readonly insert: boolean,
  ) {}

  idsOf(strings: BytesVector): Int32Array {
    const store = this.store();
    this.seen += strings.length;
    if (!store || !fitsWindows(strings)) return this.table.encode(strings, null, this.insert);
    const ids = allocateToFill(Int32Array, strings.length);
    store.slideOver(strings, (part, base, firstRow) => {
      const misses = store.kernels.recall(base, part.length);
      if (misses > 0) {
        store.words(Region.found, misses).set(this.table.encode(part, store.words(Region.missed, misses), this.insert));
        this.used = store.kernels.learn(base, misses, this.used);
      }
      ids.set(store.words(Region.ids, part.length), firstRow);
      this.missesOverHits = Math.max(0, this.missesOverHits + 2 * misses - part.length);
    });
    return ids;
  }

  private store(): TextWindow | undefined {
    if (this.lease >= 0) {
      if (leases - this.lease <= MOST_STORES && this.missesOverHits < MOST_MISSES)
        return stores[this.lease % MOST_STORES];
      // Waiting longer each time bounds what is wasted on strings that seldom repeat, and on tables that vie for stores.
      [this.lease, this.due] = [-1, 8 * this.seen];
    }
    // Where nearly every string so far has been new, there is nothing to remember.
    if (this.seen < this.due || (this.insert && this.seen < 1.5 * this.table.size)) return undefined;
    [this.lease, this.used, this.missesOverHits] = [leases++, FIRST_ENTRY_BYTES, 0];
    const store = (stores[this.lease % MOST_STORES] ??= TextWindow.open(Region.memoEnd));
    store?.bytes(Region.buckets, Memo.bucketBytes).fill(0);
    return store;
  }
}
