import { outputOf, type Resolved } from '../analyzer/scope.js';
import { MemoryBudget } from '../vector/memory.js';
import { type Relation, scanOf, sourcesOf } from '../plan/relation.js';
import type { Source } from '../plan/source.js';
import type { Settings } from '../settings/settings.js';
import type { Chunk } from '../vector/batch.js';
import { keeperOf } from '../vector/keep.js';
import type { Vector } from '../vector/vector.js';
import type { Field } from '../types/data-type.js';
import { bytesOfChunks } from '../vector/size.js';

export type Run = (query: Resolved, settings: Settings) => Iterable<Chunk>;

const NO_ROWS: Chunk = { length: 0, columns: [] };

/** Copies a query's rows into `kept`. It yields after each chunk, so that its caller can stop. */
export function* keepRows(
  chunks: Iterable<Chunk>,
  fields: readonly Field[],
  kept: Chunk[],
  settings: Settings,
): Generator<Chunk> {
  const account = new MemoryBudget(settings.memoryBudget).account(
    'Keeping these rows in memory',
    'Keep fewer rows or columns',
  );
  const keepers = fields.map(({ type }) => keeperOf(type));
  const pieces: Vector[][] = fields.map(() => []);
  const lengths: number[] = [];
  let bytes = 0;
  for (const { length, columns } of chunks) {
    if (length > 0) {
      account((bytes += bytesOfChunks([{ length, columns }])));
      columns.forEach((vector, i) => pieces[i].push(keepers[i].add(vector)));
      lengths.push(length);
    }
    yield NO_ROWS;
  }
  lengths.forEach((length, at) =>
    kept.push({ length, columns: keepers.map((keeper, i) => keeper.finish(pieces[i][at], at)) }),
  );
}

/** A query whose rows are kept from the first time that they are read, until what it read has changed. */
export class CachedQuery implements Source {
  readonly description = 'cache';
  readonly fields;
  /** The query, as others should now read it. */
  readonly resolved: Resolved;
  readonly queries: readonly Relation[];
  /** The tables and files that it reads. */
  private readonly sources: readonly Source[];
  private kept?: { readonly chunks: readonly Chunk[]; readonly versions: readonly unknown[] };
  private isDropped = false;

  constructor(
    readonly original: Resolved,
    private readonly run: Run,
  ) {
    this.fields = outputOf(original);
    this.queries = [original.relation];
    this.sources = sourcesOf(original.relation);
    this.resolved = { relation: scanOf(this, this.fields), scope: { columns: original.scope.columns } };
  }

  chunks(): readonly Chunk[] | undefined {
    if (this.sources.some((source, i) => source.version?.() !== this.kept?.versions[i])) this.kept = undefined;
    return this.kept?.chunks;
  }

  shared = (): readonly Chunk[] | undefined => this.chunks();

  *scan(_: unknown, settings: Settings): Generator<Chunk> {
    if (this.isDropped) return yield* this.run(this.original, settings);
    if (!this.chunks()) {
      const kept = { chunks: [], versions: this.sources.map((source) => source.version?.()) };
      yield* keepRows(this.run(this.original, settings), this.fields, kept.chunks, settings);
      this.kept = kept;
    }
    yield* this.kept?.chunks ?? [];
  }

  /** Notes a write to a folder, which it may have read. */
  noteWrite(folder: string): void {
    if (!this.isDropped) for (const source of this.sources) source.refresh?.(folder);
  }

  /** Frees the rows. Queries that were built on them compute them again. */
  drop(): void {
    this.isDropped = true;
    this.kept = undefined;
  }
}
