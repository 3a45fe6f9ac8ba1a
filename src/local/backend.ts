import { MissingEnclosingQuery } from '../analyzer/expressions/bind.js';
import { outputOf, type Resolved } from '../analyzer/scope.js';
import { eachWithProgress, withProgress } from '../display/progress-line.js';
import { analysisError, runtimeError } from '../errors/errors.js';
import { queryTooDeep } from '../errors/limits.js';
import { isRangeError } from '../errors/realms.js';
import type { Definition } from '../expressions/definition.js';
import { localPath } from '../sources/locations.js';
import { writeFolder } from '../sources/write/folder.js';
import type { PiecePlan, WrittenChunk } from '../sources/write/pieces.js';
import type { Backend, ExplainMode } from '../plan/backend.js';
import { pathOf } from '../plan/column-name.js';
import type { Parameters, Plan } from '../plan/plan.js';
import { sourcesOf } from '../plan/relation.js';
import { finished, finishedInTurns, inTurns, type Working } from '../plan/working.js';
import type { FolderRequest, WriteRequest } from '../plan/write.js';
import { paced, type Settings } from '../settings/settings.js';
import { openAhead } from '../sources/open.js';
import { parseStatement } from '../sql/parse.js';
import type { Field } from '../types/data-type.js';
import type { Chunk } from '../vector/batch.js';
import { runStatement } from './commands.js';
import { requireEntry } from './table-commands.js';
import { SessionState } from './session-state.js';
import { inLineFor, writeTable } from './write.js';

/** The stated limits keep clear of the stack and the heap, but a caller that is deep itself leaves less room. */
function coded(error: unknown): unknown {
  if (!isRangeError(error)) return error;
  if (/call stack/.test(error.message)) return queryTooDeep();
  const isAllocation = /allocation failed|Invalid (string|array|typed array) length/.test(error.message);
  return isAllocation
    ? runtimeError('MEMORY_BUDGET_EXCEEDED', 'A value or a column is too large to hold in memory.', { cause: error })
    : error;
}

function* codedChunks<T>(start: () => Iterable<T>): Generator<T> {
  try {
    yield* start();
  } catch (error) {
    throw coded(error);
  }
}

export function* withRows<T extends Chunk>(chunks: Iterable<T>): Generator<T> {
  for (const chunk of chunks) if (chunk.length > 0) yield chunk;
}

/** Runs plans in this process. */
export class LocalBackend implements Backend {
  readonly isLocal = true;
  private readonly state = new SessionState();
  private isStopped = false;

  get settings(): Settings {
    return this.state.settings;
  }

  private guarded<T>(work: () => T): T {
    if (this.isStopped)
      throw analysisError(
        'NO_ACTIVE_SESSION',
        'This session has been stopped. Make a new one with SparkSession.builder.',
      );
    try {
      return withProgress(this, work);
    } catch (error) {
      throw coded(error);
    }
  }

  private resolve(plan: Plan): Resolved {
    return this.guarded(() => {
      const known = this.state.known(plan);
      if (known) return known;
      const resolved = this.state.analyze(plan);
      this.state.analyzed.set(plan, resolved);
      return resolved;
    });
  }

  private startQuery(isPaced: boolean): Settings {
    return isPaced ? paced(this.state.startQuery()) : this.state.startQuery();
  }

  private run(plan: Plan, flat = false, isPaced = false): Generator<Chunk> {
    return codedChunks(() => this.state.rows(this.resolve(plan), this.startQuery(isPaced), flat));
  }

  getSetting = (key: string): string | undefined => this.state.getSetting(key);
  setSetting = (key: string, value: string | undefined): void => this.state.setSetting(key, value);
  schema = (plan: Plan): readonly Field[] => outputOf(this.resolve(plan));
  explain = (plan: Plan, mode: ExplainMode): string => this.guarded(() => this.state.explain(this.resolve(plan), mode));

  async schemaAsync(plan: Plan, signal?: AbortSignal): Promise<readonly Field[]> {
    if (plan.kind === 'read' && !this.state.known(plan))
      await openAhead(
        plan.request,
        this.guarded(() => this.settings),
        signal,
      ).catch((error: unknown) => Promise.reject(coded(error)));
    return this.schema(plan);
  }

  check(plan: Plan): void {
    try {
      this.resolve(plan);
    } catch (error) {
      if (!(error instanceof MissingEnclosingQuery)) throw error;
    }
  }

  chunks(plan: Plan, flat?: boolean): Iterable<Chunk> {
    return eachWithProgress(this, withRows(this.run(plan, flat)));
  }

  chunksAsync(plan: Plan, signal?: AbortSignal): AsyncGenerator<Chunk> {
    return inTurns(this.run(plan, false, true), signal);
  }

  /** Starts a query whose rows go to files. */
  written(plan: Plan, pieces?: PiecePlan, isPaced = false): Iterable<WrittenChunk> {
    const chunks = this.guarded(() => this.state.written(this.resolve(plan), pieces, this.startQuery(isPaced)));
    return codedChunks(() => chunks);
  }

  sql(text: string, parameters: Parameters): Plan {
    return this.guarded(() => {
      this.state.startQuery();
      return runStatement(parseStatement(text, parameters), this.state);
    });
  }

  createView(plan: Plan, name: string, { global, replace }: { global: boolean; replace: boolean }): void {
    const resolve = (): Resolved => this.resolve(plan);
    this.state.catalog.add(pathOf(name), global ? 'global_temp' : 'temporary', replace ? 'replace' : 'error', () => ({
      resolve,
    }));
  }

  write(plan: Plan, request: WriteRequest): void {
    const { target } = request;
    this.guarded(() =>
      target.kind === 'path'
        ? finished(this.saving(plan, { ...request, target }, this.settings))
        : writeTable(plan, target.name, request, this.state),
    );
  }

  async writeAsync(plan: Plan, request: FolderRequest, signal?: AbortSignal): Promise<void> {
    try {
      await inLineFor(
        localPath(request.target.path),
        () => finishedInTurns(this.saving(plan, request, paced(this.settings)), signal),
        signal,
      );
    } catch (error) {
      throw coded(error);
    }
  }

  private *saving(plan: Plan, request: FolderRequest, settings: Settings): Working {
    const { path } = request.target;
    const rows = {
      fields: this.schema(plan),
      start: (pieces?: PiecePlan) => this.written(plan, pieces, settings.isPaced),
    };
    if (yield* writeFolder(path, rows, request, settings)) this.noteWrite(localPath(path));
  }

  /** Has the caches of what lies at an absolute path read it again. */
  noteWrite(path: string): void {
    this.state.refreshCaches(path);
  }

  setCached(plan: Plan, isCached: boolean): void {
    const { cached, catalog } = this.state;
    if (isCached === cached.has(plan)) return;
    cached.get(plan)?.drop();
    if (isCached) cached.set(plan, this.state.cacheOf(this.resolve(plan)));
    else cached.delete(plan);
    catalog.refresh();
  }

  isCached = (table: readonly string[]): boolean => Boolean(requireEntry(table, this.state).cache);

  inputFiles(plan: Plan): string[] {
    const { relation } = this.state.analyzed.get(plan) ?? this.resolve(plan);
    return [...new Set(sourcesOf(relation).flatMap(({ files }) => files ?? []))];
  }

  registerFunction(name: string, definition: object): void {
    this.state.functions.set(name.toLowerCase(), definition as Definition);
  }

  stop(): void {
    this.isStopped = true;
  }
}
