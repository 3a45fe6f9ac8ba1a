// When a job is worth sharing. Each thread must compile the hot loops for itself, and in a short job that costs more than
// it saves.
import { runningThread } from '../../threads/pool.js';
import type { Feed } from '../flow.js';
import type { Planner } from '../planner.js';

/** How much longer a job must be, if its threads have yet to start. */
const COLD_START_FACTOR = 3;

/** How far the caller's thread has got alone. */
export interface Lead {
  readonly milliseconds: number;
  readonly morsels: number;
  readonly rows: number;
}

/** More helpers save more. */
const leastMillisecondsOf = ({ settings }: Planner): number =>
  settings.leastSharedMilliseconds / (settings.threads - 1);

/** Whether files that would take one thread so long repay starting the others. */
export const repaysStart = (milliseconds: number, planner: Planner): boolean =>
  milliseconds >= COLD_START_FACTOR * leastMillisecondsOf(planner);

const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);

/** Tells whether a job over the feeds will take long enough, at the pace so far, for help to pay. */
export function judgeOf(feeds: readonly Feed[], planner: Planner): (lead: Lead) => boolean {
  const least = leastMillisecondsOf(planner);
  const guesses = feeds.flatMap(({ morsels, milliseconds }) => milliseconds ?? morsels.map(() => 0));
  const [guess, rows] = [sumOf(guesses), sumOf(feeds.map((feed) => feed.rows ?? 0))];
  return ({ milliseconds, morsels, rows: done }) => {
    if (planner.hasHelp) return true;
    if (guess === 0) return milliseconds >= least / 6 && milliseconds * rows >= least * done;
    if (runningThread() || repaysStart(guess, planner)) return true;
    // A script's first batches are slow, and tell little.
    const begun = sumOf(guesses.slice(0, morsels + 1));
    return repaysStart(2 * milliseconds, planner) && repaysStart((milliseconds * (guess - begun)) / begun, planner);
  };
}
