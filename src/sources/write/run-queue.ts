import { hasThreads, type Thread } from '../../platform/threads.js';
import { Errand } from '../../threads/errand.js';
import { LEAST_SHARED_BYTES, poolThreads } from '../../threads/pool.js';
import type { Chunk } from '../../vector/batch.js';
import { bytesOfChunks } from '../../vector/size.js';
import type { Encoding } from './encode.js';
import { ENCODE, type Piece, type RowsToEncode } from './pieces.js';
import type { SharedRun } from './shared-run.js';

interface Entry {
  readonly errand: Errand<RowsToEncode, Piece[]>;
  readonly run: SharedRun;
  readonly bytes: number;
  readonly take: (piece: Piece) => void;
  readonly steps: (() => void)[];
}

/** One thread makes the rows, and cannot keep more than this many busy. */
const MOST_HELPERS = 8;
const MOST_WAITING_BYTES = 64 << 20;
/** Each step keeps a file open. */
const MOST_STEPS = 8;

/** Has the pool's threads encode runs of rows that the caller makes, and gives their pieces in order. */
export class RunQueue {
  private readonly entries: Entry[] = [];
  private bytesSeen = 0;
  private threads: readonly Thread[] = [];
  /** An empty run, whose answer shows that the threads have started, and are not busy with the query itself. */
  private greeting?: Errand<RowsToEncode, Piece[]>;

  constructor(private readonly encoding: Encoding) {}

  /** Whether to hand rows over. Threads are started once enough rows have been asked about. */
  hasHelpFor(chunk: Chunk): boolean {
    const { threads, isPaced } = this.encoding.settings;
    // Waiting for a run, or taking it back, is one long step.
    const helpers = isPaced ? 0 : Math.min(threads - 1, MOST_HELPERS);
    if (this.greeting) return this.greeting.isDone();
    if (!hasThreads || helpers < 1 || (this.bytesSeen += bytesOfChunks([chunk])) < LEAST_SHARED_BYTES) return false;
    this.threads = poolThreads(helpers);
    if (this.threads.length > 0) this.greet();
    else this.bytesSeen = -Infinity;
    return false;
  }

  /** `take` is given the run's pieces in their turn. While the threads are behind, the caller's takes runs back. */
  add(run: SharedRun, bytes: number, take: Entry['take']): void {
    const { entries, threads } = this;
    const unfinished = entries.filter(({ errand }) => !errand.isDone());
    const loads = threads.map((thread) => unfinished.filter(({ errand }) => errand.thread === thread).length);
    const least = Math.min(...loads);
    const errand = new Errand<RowsToEncode, Piece[]>(
      ENCODE,
      { encoding: this.encoding, chunks: run.chunks },
      threads[loads.indexOf(least)],
    );
    entries.push({ errand, run, bytes, take, steps: [] });
    if (least >= 2) errand.takeBack();
    const isLong = (): boolean =>
      entries.length > 4 * threads.length || entries.reduce((sum, entry) => sum + entry.bytes, 0) > MOST_WAITING_BYTES;
    while (entries[0]?.errand.isDone() || isLong()) {
      // A thread that has not even begun the oldest run has other work.
      if (entries[0].errand.takeBack() && this.greeting?.isDone()) this.greet();
      this.deliver();
    }
  }

  /** Takes a step once all the pieces so far have been given. */
  after(step: () => void): void {
    const last = this.entries.at(-1);
    if (!last) step();
    else if (last.steps.push(step) > MOST_STEPS) this.drain();
  }

  drain(): void {
    while (this.entries.length > 0) {
      if (!this.entries[0].errand.isDone()) this.entries.findLast(({ errand }) => errand.takeBack());
      this.deliver();
    }
  }

  /** Gives up what is left. Threads may still be reading those runs, so their memory is not released. */
  cancel(): void {
    this.greeting?.cancel();
    for (const { errand } of this.entries.splice(0)) errand.cancel();
  }

  private greet(): void {
    this.greeting = new Errand<RowsToEncode, Piece[]>(ENCODE, { encoding: this.encoding, chunks: [] }, this.threads[0]);
  }

  private deliver(): void {
    const { errand, run, take, steps } = this.entries.shift() as Entry;
    try {
      errand.output().forEach(take);
      run.release();
      for (const step of steps) step();
    } catch (error) {
      this.cancel();
      throw error;
    }
  }
}
