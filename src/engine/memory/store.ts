import { fileSystem, paths } from '../../platform/platform.js';
import { type Allocator } from '../../vector/allocate.js';
import { type Batch, columnOf } from '../../vector/batch.js';
import { type Kept, type KeptBatch, keptBatch } from '../../vector/kept.js';
import { withoutMemory } from '../../vector/renew.js';
import { withTemporaries } from '../../vector/scratch.js';
import { bytesOfRows } from '../../vector/size.js';
import { slice } from '../../vector/slice.js';
import { Arena } from './arena.js';
import { type Budget, Count, type Lease, reserve } from './budget.js';
import { makeSpillFolder, spilling } from './spill-folder.js';
import { readSpilled, type SpilledVector, SpillWriter } from './spilled-vector.js';

/** Some stored rows, in memory or on disk. It is plain data, and any thread can read it. */
export type Piece = {
  /** The morsel that its rows began in. One thread stores all the pieces of a morsel, in their order. */
  readonly morsel: number;
  readonly length: number;
  readonly bytes: number;
} & ({ readonly rows: KeptBatch } | { readonly file: string; readonly columns: ReadonlyMap<number, SpilledVector> });

/** Rows `[start, end)` of a piece. */
export interface Slice {
  readonly piece: Piece;
  readonly start: number;
  readonly end: number;
}

export const wholeOf = (piece: Piece): Slice => ({ piece, start: 0, end: piece.length });

export const bytesOfSlices = (slices: readonly Slice[]): number =>
  slices.reduce((sum, { piece, start, end }) => sum + (piece.bytes * (end - start)) / piece.length, 0);

/** The pieces of all threads, in the order of their rows. */
export const inMorselOrder = <T extends { readonly morsel: number }>(ofThreads: readonly (readonly T[])[]): T[] =>
  ofThreads.flat().sort((a, b) => a.morsel - b.morsel);

export const bytesOfBatch = (batch: Batch, ids: readonly number[]): number =>
  bytesOfRows(
    ids.map((id) => columnOf(batch, id)),
    0,
    batch.length,
    Infinity,
  );

/** One thread's part of a sink's lasting memory. It holds rows while the budget allows, and then spills them. */
export class Store {
  private readonly arena: Arena;
  private file?: string;
  private fileSize = 0;

  constructor(
    private readonly lease: Lease,
    private readonly budget: Budget,
  ) {
    this.arena = new Arena(budget, lease.words);
  }

  /** Copies the columns `ids` of some rows. */
  add(rows: Batch, ids: readonly number[], morsel: number): Piece {
    const facts = { morsel, length: rows.length, bytes: bytesOfBatch(rows, ids) };
    return reserve(facts.bytes, this.lease, this.budget)
      ? { ...facts, rows: keptBatch([rows], ids, this.arena.allocate) }
      : { ...facts, ...spilling(this.budget.folder as string, () => this.spill(rows, ids)) };
  }

  private spill(rows: Batch, ids: readonly number[]): { file: string; columns: Map<number, SpilledVector> } {
    const { folder = '', counts } = this.budget;
    const isNew = !this.file;
    const file = (this.file ??= paths().join(folder, `${this.lease.id}.${Atomics.add(counts, Count.Files, 1)}`));
    if (isNew) makeSpillFolder(folder);
    // No descriptor stays open, so a query that is abandoned holds none.
    const descriptor = fileSystem().openSync(file, isNew ? 'wx' : 'a', 0o600);
    try {
      const writer = new SpillWriter(descriptor, this.fileSize);
      const write = (id: number): SpilledVector =>
        withTemporaries(rows.length, () => writer.write(withoutMemory([columnOf(rows, id)])[0]));
      const columns = new Map(ids.map((id) => [id, write(id)]));
      this.fileSize = writer.size;
      return { file, columns };
    } finally {
      fileSystem().closeSync(descriptor);
    }
  }
}

/** The columns `ids` of a slice. Those that come from disk are put in `memory`. */
function readSlice({ piece, start, end }: Slice, ids: readonly number[], memory: Allocator): KeptBatch {
  if ('rows' in piece) {
    const columns = ids.map((id) => [id, slice(columnOf(piece.rows, id), start, end) as Kept] as const);
    return { length: end - start, columns: new Map(columns) };
  }
  return spilling(paths().dirname(piece.file), () => {
    const descriptor = fileSystem().openSync(piece.file, 'r');
    try {
      const columns = ids.map(
        (id) => [id, readSpilled(descriptor, piece.columns.get(id) as SpilledVector, start, end, memory)] as const,
      );
      return { length: end - start, columns: new Map(columns) };
    } finally {
      fileSystem().closeSync(descriptor);
    }
  });
}

/** The columns `ids` of one or more slices, end to end in `memory`. One slice that is in memory is not copied. */
export function readTogether(
  slices: readonly Slice[],
  ids: readonly number[],
  memory: Allocator,
  budget: Budget,
): KeptBatch {
  if (slices.length === 1) return readSlice(slices[0], ids, memory);
  const parts = new Arena(budget);
  try {
    return keptBatch(
      slices.map((each) => readSlice(each, ids, parts.allocate)),
      ids,
      memory,
    );
  } finally {
    parts.clear();
  }
}
