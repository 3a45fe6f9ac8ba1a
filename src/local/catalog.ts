import { asTable } from '../analyzer/steps/columns.js';
import type { Resolved } from '../analyzer/scope.js';
import { analysisError } from '../errors/errors.js';
import type { OnExisting } from '../plan/statement.js';
import type { Source } from '../plan/source.js';
import type { Field } from '../types/data-type.js';
import type { Chunk } from '../vector/batch.js';
import type { CachedQuery } from './cache.js';

/** A table whose rows live as long as its session. */
export class MemoryTable implements Source {
  rows: readonly Chunk[] = [];

  constructor(
    readonly description: string,
    readonly fields: readonly Field[],
  ) {}

  chunks = (): readonly Chunk[] => this.rows;
  shared = (): readonly Chunk[] => this.rows;
  scan = (): readonly Chunk[] => this.rows;
  version = (): readonly Chunk[] => this.rows;
}

export type Namespace = 'temporary' | 'global_temp' | 'default';

export interface Entry {
  readonly name: string;
  readonly namespace: Namespace;
  /** A view made in SQL is analyzed again after any change, so that it follows the views and tables beneath it. */
  readonly resolve: () => Resolved;
  readonly table?: MemoryTable;
  cache?: CachedQuery;
}

/** Global temporary views are shared by all the sessions of a process. */
const globalViews = new Map<string, Entry>();

function unknownSchema(name: readonly string[]): Error {
  return analysisError(
    'SCHEMA_NOT_FOUND',
    `There is no schema \`${name.slice(0, -1).join('.')}\`. A local session has only \`default\`.`,
  );
}

/** The views and tables of a session. */
export class SessionCatalog {
  private readonly entries: Record<Namespace, Map<string, Entry>> = {
    temporary: new Map(),
    default: new Map(),
    global_temp: globalViews,
  };
  private readonly analyzed = new Map<Entry, Resolved>();
  private readonly inProgress = new Set<Entry>();
  /** For each entry, the views that have named it. */
  private readonly readers = new WeakMap<Entry, Set<Entry>>();

  private namespacesOf(name: readonly string[]): Namespace[] {
    const prefix = name
      .slice(0, -1)
      .join('.')
      .toLowerCase()
      .replace(/^spark_catalog\./, '');
    return prefix === '' ? ['temporary', 'default'] : prefix === 'default' || prefix === 'global_temp' ? [prefix] : [];
  }

  find(name: readonly string[]): Entry | undefined {
    const key = name[name.length - 1].toLowerCase();
    return this.namespacesOf(name)
      .map((namespace) => this.entries[namespace].get(key))
      .find(Boolean);
  }

  list(): Entry[] {
    return [...this.entries.default.values(), ...this.entries.temporary.values()];
  }

  resolve(entry: Entry): Resolved {
    const reader = [...this.inProgress].at(-1);
    if (reader) this.readers.set(entry, (this.readers.get(entry) ?? new Set<Entry>()).add(reader));
    let resolved = entry.cache?.resolved ?? this.analyzed.get(entry);
    if (!resolved) {
      if (this.inProgress.has(entry))
        throw analysisError('RECURSIVE_VIEW', `The view \`${entry.name}\` would read itself.`);
      this.inProgress.add(entry);
      try {
        this.analyzed.set(entry, (resolved = entry.resolve()));
      } finally {
        this.inProgress.delete(entry);
      }
    }
    const prefix = { temporary: [], global_temp: ['global_temp'], default: ['spark_catalog', 'default'] }[
      entry.namespace
    ];
    return asTable(resolved, [...prefix, entry.name]);
  }

  /** Adds an entry, unless it cannot be analyzed. `make` is not called if the name is taken and may stay so. */
  add(
    name: readonly string[],
    namespace: Namespace,
    onExisting: OnExisting,
    make: () => Pick<Entry, 'resolve' | 'table'>,
  ): void {
    if (namespace !== 'default' && name.length > 1)
      throw analysisError(
        'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS',
        `A temporary view's name has one part, unlike ${name.join('.')}.`,
      );
    if (namespace === 'default' && !this.namespacesOf(name).includes('default')) throw unknownSchema(name);
    const ownName = name[name.length - 1];
    const key = ownName.toLowerCase();
    const entries = this.entries[namespace];
    const old = entries.get(key);
    if (old && onExisting === 'ignore') return;
    if (old && onExisting === 'error') {
      throw analysisError(
        `${namespace === 'default' ? '' : 'TEMP_'}TABLE_OR_VIEW_ALREADY_EXISTS`,
        `\`${ownName}\` exists already. Drop it, or ask to replace it.`,
      );
    }
    const entry = { name: ownName, namespace, ...make() };
    entries.set(key, entry);
    this.analyzed.clear();
    try {
      this.resolve(entry);
    } catch (error) {
      if (old) entries.set(key, old);
      else entries.delete(key);
      throw error;
    }
    if (old) this.uncacheFrom(old);
  }

  /** Drops the caches of an entry that has gone, and of the views above it. */
  private uncacheFrom(gone: Entry): void {
    const stale = new Set([gone]);
    for (const entry of stale) {
      entry.cache?.drop();
      entry.cache = undefined;
      this.readers.get(entry)?.forEach((reader) => stale.add(reader));
    }
  }

  remove(entry: Entry): void {
    this.uncacheFrom(entry);
    this.entries[entry.namespace].delete(entry.name.toLowerCase());
    this.analyzed.clear();
  }

  /** Has each view analyzed again, as when a cache beneath it comes or goes. */
  refresh(): void {
    this.analyzed.clear();
  }
}
