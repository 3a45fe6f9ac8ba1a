import type { PortableError } from '../../errors/portable.js';
import type { MalformedLog } from '../../formats/format.js';
import type { Port } from '../../platform/threads.js';
import type { PiecePlan } from '../../sources/write/pieces.js';
import type { Chunk } from '../../vector/batch.js';
import type { Execution } from '../execution.js';
import type { Reader, Sink, Step } from '../flow.js';
import type { Recipe } from '../recipe.js';

/** A pipeline ends in a sink, or else its rows go to the caller in order. */
export interface Ending {
  readonly sink?: Recipe<Sink<unknown>>;
  /** The columns for the caller. */
  readonly ids?: readonly number[];
  /** Whether the caller will lay every column out, so that the threads may as well. */
  readonly flatten?: boolean;
  /** For a write, whose rows the threads may as well encode. */
  readonly write?: PiecePlan;
}

/** A branch of a job. Its morsels end before the one numbered `end`. */
export interface Stretch {
  readonly end: number;
  readonly isOwn: boolean;
  readonly isPlain?: boolean;
  readonly reader?: Recipe<Reader>;
  readonly steps?: readonly Recipe<Step>[];
}

/** A pipeline to run over morsels. It is plain data, once the caller's own branches have lost their recipes. */
export interface Job extends Execution, Ending {
  readonly branches: readonly Stretch[];
  readonly morsels: readonly unknown[];
}

export const branchAt = ({ branches }: Job, morsel: number): Stretch =>
  branches.find(({ end }) => morsel < end) as Stretch;

/** The words that a job's threads share. After these come the run that begins at each morsel, then two for each thread. */
export const enum Control {
  /** No morsel before this is left. */
  Next,
  Cancelled,
  /** Counts messages, so that the reader can wait for one. */
  Sent,
  /** The rows that were scanned since the reader last took this count. */
  Scanned,
  /** For a write: how many morsels make a run, at the pace of the latest. It is zero until that is known. */
  RunLength,
  Owners,
}

/** What a thread is sent. Threads are numbered from one, and zero is the caller's. */
export interface Assignment extends Job {
  readonly thread: number;
  readonly control: Int32Array;
  readonly port: Port;
}

/** For each run that it takes, a thread sends its chunks and then `done`. Its sink's `output` comes last. */
export type Message =
  | { readonly chunk: Chunk; readonly bytes: number }
  | { readonly done: MalformedLog }
  | { readonly output: unknown }
  | { readonly error: PortableError };

/** How far a thread may get ahead of the reader. */
export const MOST_BYTES_AHEAD = 24 << 20;

export const unreadAt = ({ morsels }: Job, thread: number): number => Control.Owners + morsels.length + 2 * thread;

/** This word is one while the thread may touch the job's memory. */
export const busyAt = (job: Job, thread: number): number => unreadAt(job, thread) + 1;

/** Morsels of one branch that one thread takes together. */
export interface Run {
  readonly first: number;
  readonly count: number;
  readonly thread: number;
  /** Whether its rows are worth encoding apart. */
  readonly isPiece?: boolean;
}

/** The run that begins at a morsel, if it has been taken. One word holds its length and its thread. */
export function runAt(control: Int32Array, first: number): Run | undefined {
  const word = Atomics.load(control, Control.Owners + first);
  return word === 0 ? undefined : { first, count: word >> 16, thread: word & 0xffff };
}

export const tryToTake = (control: Int32Array, { first, count, thread }: Run): boolean =>
  Atomics.compareExchange(control, Control.Owners + first, 0, (count << 16) | thread) === 0;

/** Takes the next run for a thread, if a morsel is left before `end`. `lengthOf` hears how many its branch has left. */
export function claim(
  job: Job,
  control: Int32Array,
  thread: number,
  lengthOf: (left: number) => number | undefined,
  end = job.morsels.length,
): Run | undefined {
  for (let first = Atomics.load(control, Control.Next); first < end;) {
    const left = branchAt(job, first).end - first;
    const length = lengthOf(left);
    const run = { first, count: Math.min(length ?? 1, left), thread, isPiece: length !== undefined };
    if (tryToTake(control, run)) {
      Atomics.store(control, Control.Next, first + run.count);
      return run;
    }
    first += (runAt(control, first) as Run).count;
  }
  return undefined;
}
