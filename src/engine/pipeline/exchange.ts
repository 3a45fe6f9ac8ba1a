import { runtimeError } from '../../errors/errors.js';
import { fromPortable } from '../../errors/portable.js';
import type { MalformedLog } from '../../formats/format.js';
import type { Progress } from '../../plan/progress.js';
import { newChannel, type Port, receive, sharedWords, type Thread } from '../../platform/threads.js';
import type { Chunk } from '../../vector/batch.js';

import {
  type Assignment,
  claim,
  Control,
  type Job,
  type Message,
  MOST_BYTES_AHEAD,
  type Run,
  runAt,
  runMorsels,
  unreadAt,
} from './job.js';
import type { Parcel } from './parcel.js';
import { poolThreads, runningThread } from '../../threads/pool.js';
import { millisecondsFor, splitsIn } from '../feeds/scan.js';

const NO_ROWS: Chunk = { length: 0, columns: [] };
/** The longest that the caller's thread blocks before it yields. */
const WAIT_MILLISECONDS = 2;

/** How much longer a job must be, if its threads have yet to start. */
const COLD_START_FACTOR = 3;

/** A run that the caller's thread began while it waited for an earlier one. */
interface Head {
  readonly rest: Generator<Parcel>;
  readonly parcels: Parcel[];
  isDone?: boolean;
  failure?: { readonly error: unknown };
}

/**
 * Runs a job's morsels on several threads, and gives their rows in the order of the morsels. The caller's thread takes
 * morsels like any other, so a thread that is slow to start, or busy with another query, only means less help.
 */
export class Exchange {
  /** What each run that was begun has met. */
  readonly logs: MalformedLog[] = [];
  private readonly control: Int32Array;
  private threads?: readonly Thread[];
  private ports: Port[] = [];
  private readonly started = performance.now();
  private readonly helpers: number;
  /** How many rows the morsels hold in memory. Files have none. */
  private readonly rows: number;
  private readonly heads = new Map<number, Head>();
  private latest?: Head;
  private bytesAhead = 0;
  private morselsDone = 0;
  private rowsScanned = 0;
  private guessedMilliseconds?: number;

  constructor(private readonly job: Job) {
    this.helpers = Math.min(job.settings.threads, job.morsels.length) - 1;
    this.control = sharedWords(unreadAt(job, this.helpers + 1));
    this.rows = job.morsels
      .flatMap((morsel) => ('chunks' in morsel ? morsel.chunks : []))
      .reduce((sum, { length }) => sum + length, 0);
    if (this.isLong()) this.enlist();
  }

  /**
   * Whether the job will take long enough, at the pace so far, for help to pay. Each thread must compile the hot loops
   * for itself, and in a short query that costs more than it saves. More helpers save more.
   */
  private isLong(): boolean {
    const { settings, morsels } = this.job;
    const least = settings.leastSharedMilliseconds / (settings.threads - 1);
    const elapsed = performance.now() - this.started;
    if (this.rows > 0) return elapsed >= least / 6 && elapsed * this.rows >= least * this.scanned();
    // A script's one query must pay for starting the threads too. Its first batches are slow, and tell little.
    const leastCold = COLD_START_FACTOR * least;
    if (runningThread() || (this.guessedMilliseconds ??= millisecondsFor(morsels)) >= leastCold) return true;
    if (elapsed < leastCold / 2) return false;
    const begun = splitsIn(morsels.slice(0, this.morselsDone + 1)).length;
    return elapsed * (splitsIn(morsels).length - begun) >= leastCold * begun;
  }

  private enlist(): void {
    this.threads = poolThreads(this.helpers);
    this.ports = this.threads.map((thread, i) => {
      const { port1, port2: port } = newChannel();
      thread.post({ ...this.job, thread: i + 1, control: this.control, port } satisfies Assignment, [port]);
      return port1;
    });
  }

  *chunks(): Generator<Chunk> {
    try {
      while (this.morselsDone < this.job.morsels.length) {
        let run: Run | undefined;
        while (!(run = runAt(this.control, this.morselsDone))) this.begin();
        yield* run.thread === 0 ? this.ownChunks(run.first) : this.receivedChunks(run.first, run.thread);
        this.morselsDone += run.count;
      }
    } finally {
      Atomics.store(this.control, Control.Cancelled, 1);
      for (const { rest } of this.heads.values()) rest.return(undefined);
      for (const port of this.ports) port.close();
    }
  }

  progress(): Progress {
    return { rows: this.scanned(), share: this.morselsDone / this.job.morsels.length };
  }

  private scanned(): number {
    return (this.rowsScanned += Atomics.exchange(this.control, Control.Scanned, 0) >>> 0);
  }

  private begin(): Head | undefined {
    const run = claim(this.job, this.control, 0);
    if (!run) return undefined;
    const log = (this.logs[run.first] = { count: 0 });
    this.latest = { rest: runMorsels(this.job, this.control, run, log, run.first === this.morselsDone), parcels: [] };
    this.heads.set(run.first, this.latest);
    return this.latest;
  }

  private *ownChunks(index: number): Generator<Chunk> {
    const head = this.heads.get(index) as Head;
    for (const { chunk, bytes } of head.parcels.splice(0)) {
      this.bytesAhead -= bytes;
      yield chunk;
    }
    if (head.failure) throw head.failure.error;
    for (const { chunk } of head.rest) {
      if (!this.threads && index < this.job.morsels.length - 1 && this.isLong()) this.enlist();
      yield chunk;
    }
    head.isDone = true;
    this.heads.delete(index);
  }

  /** One step on a later morsel, if there is one and there is room for its rows. An error waits for its turn. */
  private workAhead(): boolean {
    const head =
      this.bytesAhead > MOST_BYTES_AHEAD ? undefined : this.latest && !this.latest.isDone ? this.latest : this.begin();
    if (!head) return false;
    try {
      const step = head.rest.next();
      head.isDone = step.done;
      if (step.done || step.value.chunk.length === 0) return true;
      head.parcels.push(step.value);
      this.bytesAhead += step.value.bytes;
    } catch (error) {
      Object.assign(head, { isDone: true, failure: { error } });
    }
    return true;
  }

  private *receivedChunks(index: number, owner: number): Generator<Chunk> {
    const { control } = this;
    for (;;) {
      const [sent, isDead] = [Atomics.load(control, Control.Sent), this.threads?.[owner - 1].isDead()];
      const message = receive<Message>(this.ports[owner - 1]);
      if (!message) {
        if (isDead)
          throw runtimeError(
            'WORKER_THREAD_DIED',
            "A worker thread ended in the middle of this query, perhaps for want of memory. Run it again, or with master('local[1]').",
          );
        if (!this.workAhead()) Atomics.wait(control, Control.Sent, sent, WAIT_MILLISECONDS);
        yield NO_ROWS;
      } else if ('chunk' in message) {
        Atomics.sub(control, unreadAt(this.job, owner), message.bytes);
        Atomics.notify(control, unreadAt(this.job, owner));
        yield message.chunk;
      } else if ('error' in message) throw fromPortable(message.error);
      else return void (this.logs[index] = message.done);
    }
  }
}
