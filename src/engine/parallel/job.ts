import type { PortableError } from '../../errors/portable.js';
import type { MalformedLog } from '../../formats/format.js';
import { scanSplit, type Split } from '../../sources/split.js';
import type { Relation } from '../../plan/relation.js';

import type { Port } from '../../platform/threads.js';
import type { Settings } from '../../settings/settings.js';
import type { Chunk } from '../../vector/batch.js';
import { execute } from '../execute.js';
import { withSource } from '../chains.js';
import { Scratch } from '../../vector/scratch.js';
import { pulledIn, recycling } from '../recycling.js';
import { type Parcel, parcelOf, unpacked } from './parcel.js';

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
}

/** The words that a job's threads share. After these come each morsel's owner, then each thread's unread bytes. */
export const enum Control {
  /** The first morsel that nobody has taken. */
  Next,
  Cancelled,
  /** Counts messages, so that the reader can wait for one. */
  Sent,
  /** The rows that were scanned since the reader last took this count. */
  Scanned,
  Owners,
}

/** What a thread is sent. Threads are numbered from one, and zero is the caller's. */
export interface Assignment extends Job {
  readonly thread: number;
  readonly control: Int32Array;
  readonly port: Port;
}

/** For each morsel that it takes, a thread sends its chunks and then one of the other two. */
export type Message =
  | { readonly chunk: Chunk; readonly bytes: number }
  | { readonly done: MalformedLog }
  | { readonly error: PortableError };

/** How far a thread may get ahead of the reader. */
export const MOST_BYTES_AHEAD = 24 << 20;

export const unreadAt = ({ morsels }: Job, thread: number): number => Control.Owners + morsels.length + thread;

/** Takes the next morsel for a thread, if one is left. Owners are stored plus one, so that zero means nobody. */
export function claim({ morsels }: Job, control: Int32Array, thread: number): number | undefined {
  for (let next = Atomics.load(control, Control.Next); next < morsels.length; next++) {
    if (Atomics.compareExchange(control, Control.Owners + next, 0, thread + 1) !== 0) continue;
    Atomics.store(control, Control.Next, next + 1);
    return next;
  }
  return undefined;
}

/** A morsel's rows. For another thread, or a job that flattens, they are packed into buffers of their own. */
export function* runMorsel(
  job: Job & Pick<Assignment, 'control'>,
  index: number,
  log: MalformedLog,
  isForAnotherThread: boolean,
): Generator<Parcel> {
  const { fragment, ids, settings } = job;
  const morsel = job.morsels[index];
  function* scan(): Generator<Chunk> {
    for (const chunks of 'splits' in morsel ? morsel.splits.map((split) => scanSplit(split, log)) : [morsel.chunks]) {
      for (const chunk of chunks) {
        Atomics.add(job.control, Control.Scanned, chunk.length);
        yield chunk;
      }
    }
  }
  const source = { description: 'morsel', fields: [], scan };
  const scratch = job.flatten ? Scratch.borrow() : undefined;
  try {
    const chunks = execute(
      scratch ? recycling(fragment, source, scratch) : withSource(fragment, source),
      ids,
      settings,
    );
    for (const chunk of pulledIn(scratch, chunks))
      yield scratch || isForAnotherThread ? parcelOf(chunk) : unpacked(chunk);
  } finally {
    scratch?.giveBack();
  }
}
