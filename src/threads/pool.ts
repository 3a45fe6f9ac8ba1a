import { startThread, type Thread } from '../platform/threads.js';

/** An idle thread still holds whatever it last read, so it is let go after this long. */
const IDLE_MILLISECONDS = 30_000;

let threads: Thread[] = [];
let idleTimer: ReturnType<typeof setTimeout> | undefined;

function releaseAll(): void {
  for (const thread of threads.splice(0)) thread.release();
}

/** Up to `count` threads, started if need be. Each takes jobs in turn, so queries can share them. */
export function poolThreads(count: number): Thread[] {
  threads = threads.filter((thread) => !thread.isDead());
  for (let thread; threads.length < count && (thread = startThread('query-thread'));) threads.push(thread);
  clearTimeout(idleTimer);
  if (threads.length > 0) (idleTimer = setTimeout(releaseAll, IDLE_MILLISECONDS)).unref?.();
  return threads.slice(0, count);
}

/** One of the threads that have been started. A thread of the pool has none of its own. */
export const runningThread = (): Thread | undefined => threads.findLast((thread) => !thread.isDead());

/** With less input than this, threads cost more than they save. */
export const LEAST_SHARED_BYTES = 8 << 20;
/** Opening a file takes about as long as reading this much of one. */
export const BYTES_FOR_OPENING = 32 << 10;

/** How many threads, the caller's among them, are worth having for files of these sizes. */
export function threadsFor(
  files: readonly { readonly size: number; readonly content?: unknown }[],
  most: number,
): number {
  // Each thread would be sent a copy of a file that is in memory.
  if (files.some(({ content }) => content)) return 1;
  const bytes = files.reduce((sum, { size }) => sum + size + BYTES_FOR_OPENING, 0);
  return Math.min(most, 1 + Math.floor(bytes / LEAST_SHARED_BYTES));
}
