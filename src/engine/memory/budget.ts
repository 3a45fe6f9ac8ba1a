// How a query divides its memory budget. Half is for rows that are stored between pipelines, and what does not fit there
// goes to disk. The other half is for the work of the threads.
import { hasFiles, onExit } from '../../platform/platform.js';
import { sharedWords } from '../../platform/threads.js';
import type { Settings } from '../../settings/settings.js';
import { type Holder, pastBudget } from '../../vector/memory.js';
import { removeSpills, spillFolderFor } from './spill-folder.js';

export const enum Count {
  StoredKilobytes,
  /** One once some rows lie in blocks that will be used again. Results must then be copied out. */
  UsesBlocks,
  /** The files that have been begun. */
  Files,
  Length,
}

/** What a query's threads share of it. */
export interface Budget {
  readonly limit: number;
  /** What one thread's table or run may take. Growing or sorting it takes as much again. */
  readonly share: number;
  readonly counts: Int32Array;
  /** Where rows spill. A browser has no such place. */
  readonly folder?: string;
}

export const enum Leased {
  /** One until it is released. */
  Users,
  Kilobytes,
  Length,
}

/** The right to store the rows of one sink, in memory and on disk. Whatever was stored under it goes when it does. */
export interface Lease extends Holder {
  readonly id: number;
  readonly words: Int32Array;
}

/** However small the budget is, this much can be worked on at once. */
const LEAST_WHOLE_BYTES = 1 << 20;

/** Refuses what cannot be cut into parts, and is too large. */
export function checkWhole(bytes: number, holder: Holder, { limit }: Budget): void {
  if (bytes > Math.max(limit, LEAST_WHOLE_BYTES)) throw pastBudget(holder, limit);
}

/** Counts bytes as stored in memory, if there is room for them. Where nothing can spill, the lack of room is an error. */
export function reserve(bytes: number, lease: Lease, { counts, limit, folder }: Budget): boolean {
  const kilobytes = Math.ceil(bytes / 1024);
  const stored = (Atomics.load(counts, Count.StoredKilobytes) + kilobytes) * 1024;
  if (folder !== undefined && stored > limit / 2) return false;
  if (stored > limit) throw pastBudget(lease, limit);
  Atomics.add(counts, Count.StoredKilobytes, kilobytes);
  Atomics.add(lease.words, Leased.Kilobytes, kilobytes);
  return true;
}

/** For a query whose reader stopped without saying so. */
const abandoned = new FinalizationRegistry<() => void>((cleanUp) => cleanUp());

/** Removes a query's files when it is called, or else when the process ends. It holds nothing of the query. */
function cleanerOf({ folder, counts }: Budget): () => void {
  const remove = (): void => void (folder && Atomics.load(counts, Count.Files) > 0 && removeSpills(folder));
  const forget = onExit(remove);
  return () => {
    forget();
    remove();
  };
}

/** The leases of one query, on the calling thread. */
export class Leases {
  readonly budget: Budget;
  private readonly open = new Set<Lease>();
  private count = 0;
  private cleanUp?: () => void;

  constructor(settings: Settings) {
    const limit = settings.memoryBudget;
    const folder = hasFiles ? spillFolderFor(settings) : undefined;
    this.budget = { limit, share: limit / (4 * settings.threads), counts: sharedWords(Count.Length), folder };
  }

  lease(holder: Holder): Lease {
    if (!this.cleanUp) abandoned.register(this, (this.cleanUp = cleanerOf(this.budget)), this);
    const lease = { ...holder, id: this.count++, words: sharedWords(Leased.Length) };
    lease.words[Leased.Users] = 1;
    this.open.add(lease);
    return lease;
  }

  /** No thread may be at work on its rows. */
  release(lease: Lease): void {
    if (!this.open.delete(lease)) return;
    const { counts, folder } = this.budget;
    Atomics.sub(counts, Count.StoredKilobytes, Atomics.load(lease.words, Leased.Kilobytes));
    Atomics.store(lease.words, Leased.Users, 0);
    if (folder && Atomics.load(counts, Count.Files) > 0) removeSpills(folder, `${lease.id}.`);
  }

  close(): void {
    for (const lease of this.open) this.release(lease);
    if (this.cleanUp) abandoned.unregister(this);
    this.cleanUp?.();
  }
}
