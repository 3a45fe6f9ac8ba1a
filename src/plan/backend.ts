import type { Settings } from '../settings/settings.js';
import type { Field } from '../types/data-type.js';
import type { Chunk } from '../vector/batch.js';
import type { Parameters, Plan } from './plan.js';
import type { FolderRequest, WriteRequest } from './write.js';

export type ExplainMode = 'simple' | 'extended' | 'codegen' | 'cost' | 'formatted' | 'analyze';

/** Where a session's plans run: in this process, or on a cluster. */
export interface Backend {
  readonly isLocal: boolean;
  /** The settings as they are now. */
  readonly settings: Settings;
  getSetting(key: string): string | undefined;
  /** Without a value, restores the default. */
  setSetting(key: string, value: string | undefined): void;
  /** Sees each new plan, and throws if it can already tell that the plan is wrong. */
  check(plan: Plan): void;
  schema(plan: Plan): readonly Field[];
  /** Like `schema`, but the event loop turns while a cluster is asked, or the files of a `read` are listed and inferred. */
  schemaAsync(plan: Plan, signal?: AbortSignal): Promise<readonly Field[]>;
  /** Streams the rows, in chunks that are never empty. With `flat`, the caller will lay every column out. */
  chunks(plan: Plan, flat?: boolean): Iterable<Chunk>;
  /** Like `chunks`, but the event loop keeps turning. */
  chunksAsync(plan: Plan, signal?: AbortSignal): AsyncIterable<Chunk>;
  /** Runs a command at once, or readies a query. Either way, the plan gives its rows. */
  sql(text: string, parameters: Parameters): Plan;
  createView(plan: Plan, name: string, options: { readonly global: boolean; readonly replace: boolean }): void;
  /** Runs the plan, and saves its rows in files or a table. */
  write(plan: Plan, request: WriteRequest): void;
  /** Like `write` to a path, but the event loop keeps turning. */
  writeAsync(plan: Plan, request: FolderRequest, signal?: AbortSignal): Promise<void>;
  setCached(plan: Plan, cached: boolean): void;
  isCached(table: readonly string[]): boolean;
  explain(plan: Plan, mode: ExplainMode): string;
  inputFiles(plan: Plan): string[];
  /** Makes a user's function known to SQL. */
  registerFunction(name: string, definition: object): void;
  stop(): void;
}
