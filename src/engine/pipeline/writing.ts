// What a job does for a write. A piece of a file, such as a row group, needs many rows, and how many a morsel gives is
// known only by running some. Until then, and while morsels give few, their rows go to the caller's one encoder.
import { PieceMaker, type PiecePlan } from '../../sources/write/pieces.js';
import type { Chunk } from '../../vector/batch.js';
import type { Job, Run } from './job.js';
import { type Parcel, parcelOf } from './parcel.js';

const MOST_MORSELS_IN_RUN = 64;

const makers = new WeakMap<PiecePlan, PieceMaker>();

function makerOf(plan: PiecePlan): PieceMaker {
  if (!makers.has(plan)) makers.set(plan, new PieceMaker(plan));
  return makers.get(plan) as PieceMaker;
}

/** How many morsels to take for a piece, or `undefined` if so long a run would leave other threads idle. */
export function morselsInPiece({ morsels, settings }: Job, plan: PiecePlan, needed: number): number | undefined {
  if (makerOf(plan).takesAnyRun) return 1;
  const most = Math.min(MOST_MORSELS_IN_RUN, Math.ceil(morsels.length / (2 * settings.threads)));
  return needed > 0 && needed <= most ? needed : undefined;
}

/** Passes a run's rows on, and tells `note` how many such morsels a piece needs. */
function* measured(
  rows: Iterable<Chunk>,
  maker: PieceMaker,
  run: Run,
  note: (needed: number) => void,
): Iterable<Chunk> {
  let count = 0;
  let leastRows: number | undefined;
  for (const chunk of rows) {
    count += chunk.length;
    if (chunk.length > 0 && count >= (leastRows ??= maker.leastRowsLike(chunk)) * run.count) note(1);
    yield chunk;
  }
  note(Math.min(Math.ceil(((leastRows ?? 1) * run.count) / count), MOST_MORSELS_IN_RUN + 1));
}

export function* writtenParcels(
  rows: Iterable<Chunk>,
  plan: PiecePlan,
  run: Run,
  inTurn: boolean,
  note: (needed: number) => void,
): Generator<Parcel> {
  const maker = makerOf(plan);
  const chunks = measured(rows, maker, run, note);
  if (inTurn || !run.isPiece) {
    // Few rows come this way, and moving even one buffer would slow the thread for good.
    for (const chunk of chunks) yield { ...(inTurn ? { chunk, bytes: 0 } : parcelOf(chunk, true)), transfer: [] };
    return;
  }
  for (const chunk of maker.encode(chunks))
    yield { chunk, transfer: [], bytes: (chunk.pieces ?? []).reduce((sum, { bytes }) => sum + bytes.length, 0) };
}
