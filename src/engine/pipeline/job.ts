import type { PortableError } from '../../errors/portable.js';
import type { MalformedLog } from '../../formats/format.js';
import { scanSplits, type Split } from '../../sources/split.js';
import type { PiecePlan } from '../../sources/write/pieces.js';
import type { Relation } from '../../plan/relation.js';

import type { Port } from '../../platform/threads.js';
import type { Settings } from '../../settings/settings.js';
import type { Chunk } from '../../vector/batch.js';
import { execute } from '../execute.js';
import { withSource } from '../chains.js';
import { Scratch } from '../../vector/scratch.js';
import { pulledIn, recycling } from './pipeline.js';
import { type Parcel, parcelOf, unpacked } from './parcel.js';
import { morselsInPiece, writtenParcels } from './writing.js';

/** A piece of a scan: some chunks in shared memory, a part of a file, or some small files. */
export type Morsel = { readonly chunks: readonly Chunk[] } | { readonly splits: readonly Split[] };

/** A chain of operators to run once over each morsel. It is plain data, so its scan has no source. */
export interface Job {
  readonly fragment: Relation;
  readonly ids: readonly number[];
  readonly morsels: readonly Morsel[];
  readonly settings: Settings;
  /** Whether the reader will lay every column out, so that the threads may as well. */
  readonly flatten: boolean;
  /** For a write, whose rows the threads may as well encode. */
  readonly write?: PiecePlan;
}

/** The words that a job's threads share. After these come the run that begins at each morsel, then each thread's unread bytes. */
export const enum Control {
  /** The first morsel that nobody has taken. */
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

/** For each run that it takes, a thread sends its chunks and then one of the other two. */
export type Message =
  | { readonly chunk: Chunk; readonly bytes: number }
  | { readonly done: MalformedLog }
  | { readonly error: PortableError };

/** How far a thread may get ahead of the reader. */
export const MOST_BYTES_AHEAD = 24 << 20;

export const unreadAt = ({ morsels }: Job, thread: number): number => Control.Owners + morsels.length + thread;

/** Morsels that one thread takes together. There are several only where a file's pieces need more rows than one has. */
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

/** Takes the next run for a thread, if any morsel is left. */
export function claim(job: Job, control: Int32Array, thread: number): Run | undefined {
  const pieceLength = job.write && morselsInPiece(job, job.write, Atomics.load(control, Control.RunLength));
  for (let first = Atomics.load(control, Control.Next); first < job.morsels.length;) {
    const count = Math.min(pieceLength ?? 1, job.morsels.length - first);
    if (Atomics.compareExchange(control, Control.Owners + first, 0, (count << 16) | thread) === 0) {
      Atomics.store(control, Control.Next, first + count);
      return { first, count, thread, isPiece: pieceLength !== undefined };
    }
    first += (runAt(control, first) as Run).count;
  }
  return undefined;
}

/** A run's rows, in memory that is used again if there is a `scratch`. */
function rowsOf(job: Job, control: Int32Array, run: Run, log: MalformedLog, scratch?: Scratch): Iterable<Chunk> {
  const { fragment, ids, settings } = job;
  function* scan(): Generator<Chunk> {
    for (const morsel of job.morsels.slice(run.first, run.first + run.count)) {
      for (const chunk of 'splits' in morsel ? scanSplits(morsel.splits, log) : morsel.chunks) {
        Atomics.add(control, Control.Scanned, chunk.length);
        yield chunk;
      }
    }
  }
  const source = { description: 'morsel', fields: [], scan };
  const chain = scratch ? recycling(fragment, source, scratch) : withSource(fragment, source);
  return pulledIn(scratch, execute(chain, ids, settings));
}

/**
 * A run's rows. For another thread, or a job that flattens, they are packed into buffers of their own. A write's are
 * encoded, or else packed too, unless the caller's thread writes each chunk as it comes, `inTurn`.
 */
export function* runMorsels(
  job: Job,
  control: Int32Array,
  run: Run,
  log: MalformedLog,
  inTurn = false,
): Generator<Parcel> {
  const scratch = job.flatten || job.write ? Scratch.borrow() : undefined;
  try {
    const rows = rowsOf(job, control, run, log, scratch);
    const note = (length: number): unknown => Atomics.store(control, Control.RunLength, length);
    if (job.write) yield* writtenParcels(rows, job.write, run, inTurn, note);
    else for (const chunk of rows) yield scratch || run.thread > 0 ? parcelOf(chunk) : unpacked(chunk);
  } finally {
    scratch?.giveBack();
  }
}
