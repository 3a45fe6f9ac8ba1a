// A flow's rows, stored as they are and read again.
import type { Working } from '../../plan/working.js';
import type { Batch } from '../../vector/batch.js';
import type { KeptBatch } from '../../vector/kept.js';
import { BATCH_BYTES, type Execution, grainOf } from '../execution.js';
import { type Flow, flowFrom, type Reader, type Sink } from '../flow.js';
import { Arena } from '../memory/arena.js';
import type { Lease } from '../memory/budget.js';
import { bytesOfSlices, inMorselOrder, type Piece, readTogether, type Slice, Store, wholeOf } from '../memory/store.js';
import { runInto } from '../pipeline/run.js';
import type { Planner } from '../planner.js';
import { defineRecipe } from '../recipe.js';

const STORE = defineRecipe<{ ids: readonly number[]; lease: Lease }, Sink<Piece[]>>(
  'store',
  ({ ids, lease }, { budget }) => {
    const store = new Store(lease, budget);
    const pieces: Piece[] = [];
    let morsel = 0;
    return {
      begin: (first) => ((morsel = first), []),
      add: (batch) => void pieces.push(store.add(batch, ids, morsel)),
      *finish(): Working<Piece[]> {
        yield;
        return pieces;
      },
    };
  },
);

/** Runs a flow, and gives the pieces of its columns `ids`, in the order in which they came. */
export function* storeRows(flow: Flow, ids: readonly number[], lease: Lease, planner: Planner): Working<Piece[]> {
  return inMorselOrder(yield* runInto(STORE({ ids, lease }), flow, planner));
}

/** Slices that follow one another, in groups that end once they have that many rows or bytes. */
export function inGroups(slices: readonly Slice[], mostRows: number, mostBytes: number): Slice[][] {
  const groups: Slice[][] = [];
  let [rows, bytes] = [Infinity, 0];
  for (const slice of slices) {
    if (rows >= mostRows || bytes >= mostBytes) [rows, bytes] = [0, 0];
    if (rows === 0) groups.push([]);
    groups[groups.length - 1].push(slice);
    rows += slice.end - slice.start;
    bytes += bytesOfSlices([slice]);
  }
  return groups;
}

export const inBatches = (slices: readonly Slice[], { settings }: Execution): Slice[][] =>
  inGroups(slices, settings.batchSize / 2, BATCH_BYTES / 2);

/** The columns `ids` of slices, with short ones joined. Each batch lasts until the next is asked for. */
export function* batchesOfSlices(
  slices: readonly Slice[],
  ids: readonly number[],
  execution: Execution,
): Generator<KeptBatch> {
  const { budget } = execution;
  const arena = new Arena(budget);
  try {
    for (const group of inBatches(slices, execution)) {
      yield readTogether(group, ids, arena.allocate, budget);
      arena.clear();
    }
  } finally {
    arena.clear();
  }
}

const STORED = defineRecipe<readonly number[], Reader<readonly Slice[]>>(
  'stored',
  (ids, execution) =>
    (morsels): Iterable<Batch> =>
      batchesOfSlices(morsels.flat(), ids, execution),
);

export function flowOfPieces(
  pieces: readonly Piece[],
  ids: readonly number[],
  leases: readonly Lease[],
  execution: Execution,
): Flow {
  const morsels = inGroups(pieces.map(wholeOf), Infinity, grainOf(execution) / 4);
  return flowFrom({ reader: STORED(ids), morsels, rows: pieces.reduce((sum, { length }) => sum + length, 0) }, leases);
}
