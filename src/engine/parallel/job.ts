import type { PortableError } from '../../errors/portable.js';
import type { MalformedLog } from '../../io/format.js';
import { scanSplit, type Split } from '../../io/split.js';
import type { Relation } from '../../plan/relation.js';

import type { Port } from '../../platform/threads.js';
import type { Settings } from '../../settings/settings.js';
import type { Chunk } from '../../vector/batch.js';
import { execute } from '../execute.js';
import { withSource } from '../chains.js';

/** A piece of a scan: some chunks in shared memory, or a part of a file. */
export type Morsel = { readonly chunks: readonly Chunk[] } | { readonly split: Split };

/** A chain of operators to run once over each morsel. It is plain data, so its scan has no source. */
export interface Job {
  readonly fragment: Relation;
  readonly ids: readonly number[];
  readonly morsels: readonly Morsel[];
  readonly settings: Settings;
}

/** The words that a job's threads share. After these come each morsel's owner, then each thread's unread bytes. */
export const enum Control {
  /** The first morsel that nobody has taken. */
  Next,
  Cancelled,
  /** Counts messages, so that the reader can wait for one. */
  Sent,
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

export function runMorsel(
  { fragment, ids, morsels, settings }: Job,
  index: number,
  log: MalformedLog,
): Generator<Chunk> {
  const morsel = morsels[index];
  const scan = (): Iterable<Chunk> => ('split' in morsel ? scanSplit(morsel.split, log) : morsel.chunks);
  return execute(withSource(fragment, { description: 'morsel', fields: [], scan }), ids, settings);
}
