import type { Settings } from '../settings/settings.js';
import type { DataType, Field } from '../types/data-type.js';
import { comparatorOf } from '../values/compare.js';
import type { Value } from '../values/value.js';
import type { Allocator } from '../vector/allocate.js';
import type { Chunk } from '../vector/batch.js';
import type { NumberRange } from '../vector/number-range.js';
import type { Attribute } from './bound.js';
import type { Progress } from './progress.js';
import type { Relation } from './relation.js';
import type { Statistics } from './statistics.js';
import type { Working } from './working.js';

/**
 * The part of a value that a query reads: all of it, none of it, or some fields of a struct, by position. A list
 * has the usage of its elements, and a map that of its (key, value) entries. `[]` asks only for nulls and lengths.
 */
export type Usage = boolean | readonly Usage[];

/** A test of one top-level column against constants, which a source may use to skip data. */
export interface ScanFilter {
  readonly column: number;
  readonly operator: '=' | '<' | '<=' | '>' | '>=' | 'in' | 'isnull' | 'isnotnull';
  /** Of the column's own type, and never null. */
  readonly values: readonly Value[];
}

export interface ScanRequest {
  /** For each column. Whatever is not used may come back as null, at any depth; `nullVector` costs nothing. */
  readonly usage: readonly Usage[];
  /** Hints only: the query still filters the rows that it is given. */
  readonly filters: readonly ScanFilter[];
  /** The most rows that the query will read, where that is known. */
  readonly limit?: number;
  /** Asks a source that has files for one more column, last: the URI of each row's file. */
  readonly fileColumn?: boolean;
}

/** Rows from outside a query: memory or files. */
export interface Source {
  /** What `explain` calls it. */
  readonly description: string;
  readonly fields: readonly Field[];
  /** The files behind it, as URIs. */
  readonly files?: readonly string[];
  /** Whether it leaves out rows for faults in the columns that are read, and so gives each query other rows. */
  readonly dropsRowsByColumns?: boolean;
  /** The queries that its rows come from, if it is made of such. */
  readonly queries?: readonly Relation[];
  /** Anything that differs once its rows have changed, by which a cache knows that it is stale. */
  version?(): unknown;
  /** Has it list its files again: in any case, or if they lie in a folder that has been written. */
  refresh?(folder?: string): void;
  /** About how large it is, in memory or on disk. */
  bytes?(): number;
  /** What it knows of its rows without reading them. Rows in memory are sampled instead. It must not fail. */
  statistics?(): Statistics;
  /** How far its latest scan has got, having given `rows`. */
  progress?(rows: number): Progress;
  /** All of its rows, if they are held in memory. */
  chunks?(): readonly Chunk[] | undefined;
  /** Those columns of its rows, in memory that other threads can read, if it has them there. */
  shared?(usage: readonly Usage[]): readonly Chunk[] | undefined;
  /** The numbers that are its one column, if it is a range. */
  readonly numbers?: NumberRange;
  /** A part of the query that has several readers. The engine runs it once, in place of `scan`. */
  readonly reused?: { readonly relation: Relation; readonly columns: readonly Attribute[] };
  /**
   * Streams the rows. The engine cuts chunks that are longer than a batch, and may stop early. A chunk may lie in
   * `memory`, whose arrays last until the next chunk is asked for.
   */
  scan(request: ScanRequest, settings: Settings, memory?: Allocator): Iterable<Chunk>;
  /**
   * The same scan in pieces, in the order of its rows. Each is plain data that `scanSplit` reads on any thread.
   * The list is empty if the source cannot be read that way.
   */
  splits?(request: ScanRequest, settings: Settings): Working<readonly unknown[]>;
  /** Takes what each `scanSplit` returned, in the order of the splits, and warns of any malformed records. */
  finish?(reports: readonly unknown[]): void;
}

/** A file in memory, or a stream that was put in a temporary file, which lasts as long as this object. */
export type Content = Uint8Array | { readonly path: string; readonly size: number };

/** What `spark.read` or a SQL path asked for. */
export interface ReadRequest {
  readonly format: string;
  readonly paths: readonly string[];
  /** Files that this process holds, in place of paths. */
  readonly contents?: readonly Content[];
  /** With keys in lower case. */
  readonly options: Readonly<Record<string, string>>;
  readonly schema?: readonly Field[];
}

/** A source's own measure of progress or, if its rows are in memory, their count. */
export function gaugeOf(source: Source): Source['progress'] {
  if (source.progress) return source.progress.bind(source);
  const chunks = source.chunks?.();
  return chunks && ((rows) => ({ rows, share: rows / chunks.reduce((sum, { length }) => sum + length, 0) }));
}

export const fieldUsage = (usage: Usage, index: number): Usage =>
  typeof usage === 'boolean' ? usage : (usage[index] ?? false);

/** Whether rows that all have this value can pass a filter. */
export function passes(value: Value, type: DataType, { operator, values }: ScanFilter): boolean {
  if (operator === 'isnull' || operator === 'isnotnull') return (value === null) === (operator === 'isnull');
  if (value === null) return false;
  const compare = comparatorOf(type);
  return values.some((other) => {
    const order = compare(value, other);
    return order === 0 ? operator !== '<' && operator !== '>' : operator[0] === (order < 0 ? '<' : '>');
  });
}
