import { runtimeError } from '../../errors/errors.js';
import { fromPortable } from '../../errors/portable.js';
import type { MalformedLog } from '../../formats/format.js';
import { type Progress, pulse } from '../../plan/progress.js';
import type { Working } from '../../plan/working.js';
import { newChannel, type Port, receive, sharedWords, type Thread } from '../../platform/threads.js';
import { poolThreads } from '../../threads/pool.js';
import type { Chunk } from '../../vector/batch.js';
import { Count } from '../memory/budget.js';
import type { Lead } from './help.js';
import {
  type Assignment,
  branchAt,
  busyAt,
  Control,
  type Job,
  type Message,
  MOST_BYTES_AHEAD,
  type Run,
  runAt,
  tryToTake,
  unreadAt,
} from './job.js';
import { NO_PARCEL, type Parcel } from './parcel.js';
import { Pipeline } from './pipeline.js';

/** The longest that the caller's thread blocks before it yields. */
const WAIT_MILLISECONDS = 2;

/** Work that the caller's thread began, perhaps while it waited for an earlier run. */
interface Head {
  readonly rest: Generator<Parcel>;
  readonly parcels: Parcel[];
  isDone?: boolean;
  failure?: { readonly error: unknown };
}

/**
 * Runs a job's morsels on several threads, and gives their rows and errors in the order of the morsels. The caller's
 * thread takes morsels like any other, so a thread that is slow to start, or busy with another query, only means less help.
 */
export class Exchange {
  /** What each run that was begun has met. */
  readonly logs: MalformedLog[] = [];
  /** What the sinks gave, once all is done. */
  readonly outputs: unknown[] = [];
  private readonly control: Int32Array;
  private readonly pipeline: Pipeline;
  private threads?: readonly Thread[];
  private ports: Port[] = [];
  readonly started = performance.now();
  /** By first morsel. The finishing of the caller's sink comes after the last. */
  private readonly heads = new Map<number, Head>();
  private latest?: Head;
  private bytesAhead = 0;
  private morselsDone = 0;
  private rowsScanned = 0;

  constructor(
    private readonly job: Job,
    private readonly helpers: number,
    private readonly isLong: (lead: Lead) => boolean,
  ) {
    this.control = sharedWords(unreadAt(job, helpers + 1));
    this.pipeline = new Pipeline(job, this.control, 0);
    job.branches.forEach(({ end, isOwn }, i) => {
      for (let first = job.branches[i - 1]?.end ?? 0; isOwn && first < end; first++)
        tryToTake(this.control, { first, count: 1, thread: 0 });
    });
  }

  get hasHelp(): boolean {
    return this.ports.length > 0;
  }

  *chunks(): Generator<Chunk> {
    const { length } = this.job.morsels;
    try {
      this.enlistIfLong();
      while (this.morselsDone < length) {
        let run: Run | undefined;
        while (!(run = runAt(this.control, this.morselsDone))) this.begin(this.pipeline.claim(this.morselsDone + 1));
        if (run.thread === 0) yield* this.ownChunks(run.first, this.heads.get(run.first) ?? this.begin(run));
        else this.logs[run.first] = yield* this.received<MalformedLog>(run.thread);
        this.morselsDone += run.count;
      }
      if (!this.pipeline.sink) return;
      yield* this.ownChunks(length, this.heads.get(length) ?? this.beginFinishing());
      for (const thread of this.otherOwners()) this.outputs.push(yield* this.received(thread));
    } finally {
      this.stop();
    }
  }

  private stop(): void {
    const { control, job, threads = [] } = this;
    Atomics.store(control, Control.Cancelled, 1);
    for (const { rest } of this.heads.values()) rest.return(undefined);
    this.pipeline.close();
    // Stored rows are about to be released.
    const mustWait = job.sink || job.budget.counts[Count.UsesBlocks] > 0 || job.budget.counts[Count.Files] > 0;
    threads.forEach((thread, i) => {
      Atomics.notify(control, unreadAt(job, i + 1));
      while (mustWait && Atomics.wait(control, busyAt(job, i + 1), 1, 20) !== 'not-equal' && !thread.isDead());
    });
    for (const port of this.ports) port.close();
  }

  private scanned(): number {
    return (this.rowsScanned += Atomics.exchange(this.control, Control.Scanned, 0) >>> 0);
  }

  private readonly progress = (): Progress => ({
    rows: this.scanned(),
    share: this.morselsDone / this.job.morsels.length,
  });

  private enlistIfLong(): void {
    const { job, control, morselsDone: morsels } = this;
    if (this.threads || this.helpers < 1 || Atomics.load(control, Control.Next) >= job.morsels.length) return;
    const milliseconds = performance.now() - this.started;
    if (!this.isLong({ milliseconds, morsels, rows: this.scanned(), load: this.pipeline.sink?.load })) return;
    const branches = job.branches.map((branch) => (branch.isOwn ? { end: branch.end, isOwn: true } : branch));
    this.threads = poolThreads(this.helpers);
    for (const thread of this.threads) {
      const { port1, port2: port } = newChannel();
      thread.post({ ...job, branches, thread: this.ports.push(port1), control, port } satisfies Assignment, [port]);
    }
  }

  /** The threads that have taken a run. */
  private otherOwners(): Set<number> {
    const owners = new Set(this.job.morsels.map((_, first) => runAt(this.control, first)?.thread ?? 0));
    owners.delete(0);
    return owners;
  }

  private addHead(index: number, rest: Generator<Parcel>): Head {
    this.heads.set(index, (this.latest = { rest, parcels: [] }));
    return this.latest;
  }

  private begin<T extends Run | undefined>(run: T): Head | Exclude<T, Run> {
    if (!run) return run as Exclude<T, Run>;
    const log = (this.logs[run.first] = { count: 0 });
    return this.addHead(run.first, this.pipeline.parcels(run, log, run.first === this.morselsDone));
  }

  private beginFinishing(): Head {
    const { outputs } = this;
    const finishing = this.pipeline.sink?.finish(this.otherOwners().size === 0) as Working<unknown>;
    function* parcels(): Generator<Parcel> {
      for (let step = finishing.next(); ; step = finishing.next()) {
        if (step.done) return void outputs.unshift(step.value);
        yield NO_PARCEL;
      }
    }
    return this.addHead(this.job.morsels.length, parcels());
  }

  private *ownChunks(index: number, head: Head): Generator<Chunk> {
    // An own feed reports its progress itself.
    const report = index < this.job.morsels.length && !branchAt(this.job, index).isOwn ? this.progress : undefined;
    for (const { chunk, bytes } of head.parcels.splice(0)) {
      this.bytesAhead -= bytes;
      yield chunk;
    }
    if (head.failure) throw head.failure.error;
    for (const { chunk } of head.rest) {
      pulse(report);
      this.enlistIfLong();
      yield chunk;
    }
    head.isDone = true;
  }

  /** Later work for the caller's thread. It takes its morsels in order, and its own only in their turn. */
  private nextHead(): Head | undefined {
    const { job, latest, morselsDone } = this;
    if (latest?.failure || this.bytesAhead > MOST_BYTES_AHEAD) return undefined;
    if (latest && !latest.isDone) return latest;
    const ownAhead = job.branches.find(({ end, isOwn }) => isOwn && end > morselsDone);
    const head = this.begin(this.pipeline.claim(ownAhead?.end));
    return head ?? (job.sink && !ownAhead && !this.heads.has(job.morsels.length) ? this.beginFinishing() : undefined);
  }

  /** Takes one step of later work, if there is any. An error waits for its turn. */
  private workAhead(): boolean {
    const head = this.nextHead();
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

  /** A thread's chunks, up to the end of its run or its output, which is returned. */
  private *received<Last>(owner: number): Generator<Chunk, Last> {
    const { control } = this;
    for (;;) {
      pulse(this.progress);
      const [sent, isDead] = [Atomics.load(control, Control.Sent), this.threads?.[owner - 1].isDead()];
      const message = receive<Message>(this.ports[owner - 1]);
      if (!message) {
        if (isDead)
          throw runtimeError(
            'WORKER_THREAD_DIED',
            "A worker thread ended in the middle of this query, perhaps for want of memory. Run it again, or with master('local[1]').",
          );
        if (!this.workAhead()) Atomics.wait(control, Control.Sent, sent, WAIT_MILLISECONDS);
        yield NO_PARCEL.chunk;
      } else if ('chunk' in message) {
        Atomics.sub(control, unreadAt(this.job, owner), message.bytes);
        Atomics.notify(control, unreadAt(this.job, owner));
        yield message.chunk;
      } else if ('error' in message) throw fromPortable(message.error);
      else return ('done' in message ? message.done : message.output) as Last;
    }
  }
}
