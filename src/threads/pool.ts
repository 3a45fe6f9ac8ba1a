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
