// When a job is worth sharing. Each thread must compile the hot loops for itself, and in a short job that costs more than
// it saves.
import { nodesOf, type Relation, type Scan } from '../../plan/relation.js';
import { sumOf } from '../../plan/statistics.js';
import { poolThreads, runningThread } from '../../threads/pool.js';
import { FLAT_BYTES_A_MILLISECOND } from '../feeds/morsels.js';
import { type Feed, type Load } from '../flow.js';
import type { Planner } from '../planner.js';

/** How much longer a job must be, if its threads have yet to start. */
const COLD_START_FACTOR = 3;

/** What this thread has spent on jobs that others could have shared. Many short ones repay starting them too. */
let millisecondsAlone = 0;

export function noteWorkAlone(milliseconds: number): void {
  millisecondsAlone += milliseconds;
}

/** How far the caller's thread has got alone. */
export interface Lead {
  readonly milliseconds: number;
  readonly morsels: number;
  readonly rows: number;
  readonly load?: Load;
}

/** More helpers save more. */
const leastMillisecondsOf = ({ settings }: Planner): number =>
  settings.leastSharedMilliseconds / (settings.threads - 1);

/** Whether files that would take one thread so long repay starting the others. */
const repaysStart = (milliseconds: number, planner: Planner): boolean =>
  milliseconds >= COLD_START_FACTOR * leastMillisecondsOf(planner);

/** About what it takes to store a group, merge it and put it back in order, and the share of the time that a helper saves. */
const [MERGE_MILLISECONDS, SAVED_SHARE] = [5e-4, 0.35];
/** A sink that holds one row in this many, or that will end with fewer than this, has little to merge. */
const [ENOUGH_REDUCTION, FEW_HELD] = [8, 1 << 17];

/** Whether a merge would cost less than help saves. With few threads and nearly a group for each row, it does not. */
function repaysMerge({ milliseconds, morsels, load }: Lead, allMorsels: number, { settings }: Planner): boolean {
  const { leastSharedMilliseconds: least, threads } = settings;
  if (!load || least === 0 || load.held * ENOUGH_REDUCTION < load.given || load.held * allMorsels < FEW_HELD * morsels)
    return true;
  const helpers = threads - 1;
  return milliseconds * helpers >= least && load.held * MERGE_MILLISECONDS < milliseconds * SAVED_SHARE * helpers;
}

/** Tells whether a job over the feeds will take long enough, at the pace so far, for help to pay. */
export function judgeOf(feeds: readonly Feed[], planner: Planner): (lead: Lead) => boolean {
  const least = leastMillisecondsOf(planner);
  const guesses = feeds.flatMap(({ morsels, milliseconds }) => milliseconds ?? morsels.map(() => 0));
  const [guess, rows] = [sumOf(guesses), sumOf(feeds.map((feed) => feed.rows ?? 0))];
  return (lead) => {
    const { milliseconds, morsels, rows: done } = lead;
    if (!repaysMerge(lead, guesses.length, planner)) return false;
    if (planner.hasHelp) return true;
    if (guess === 0) {
      const enough = runningThread() || repaysStart(millisecondsAlone, planner) ? least : COLD_START_FACTOR * least;
      return milliseconds >= enough / 6 && milliseconds * rows >= enough * done;
    }
    if (runningThread() || repaysStart(guess, planner)) return true;
    // A script's first batches are slow, and tell little.
    const begun = sumOf(guesses.slice(0, morsels + 1));
    return repaysStart(2 * milliseconds, planner) && repaysStart((milliseconds * (guess - begun)) / begun, planner);
  };
}

/** A guess at how long it takes to read a scan's files, before any of them is opened. */
function millisecondsToRead({ source, request }: Scan): number {
  const share = request.usage.filter(Boolean).length / Math.max(request.usage.length, 1);
  return source.files?.length ? (share * (source.bytes?.() ?? 0)) / FLAT_BYTES_A_MILLISECOND : 0;
}

/** In a query that reads small tables before large ones, the threads start while the caller reads the small. */
export function startHelpFor(relation: Relation, planner: Planner): void {
  const { threads } = planner.settings;
  const scans = threads > 1 ? nodesOf(relation).filter((node) => node.kind === 'scan') : [];
  if (scans.length > 1 && repaysStart(sumOf(scans.map(millisecondsToRead)), planner)) poolThreads(threads - 1);
}
