import { analyze } from '../analyzer/analyze.js';
import type { Environment } from '../analyzer/context.js';
import { outputOf, type Resolved } from '../analyzer/scope.js';
import { planText } from '../display/plan-text.js';
import { execute } from '../engine/execute.js';
import { Profile } from '../engine/profile.js';
import { SparkError } from '../errors/errors.js';
import type { Definition } from '../expressions/definition.js';
import { estimatedRows } from '../optimizer/estimates/estimator.js';
import { optimize } from '../optimizer/optimize.js';
import type { Attribute } from '../plan/bound.js';
import type { Plan } from '../plan/plan.js';
import { hasJoin, idsOf, mergeComputes, type Relation } from '../plan/relation.js';
import { checkSetting, defaultSetting, type Settings, settingsOf } from '../settings/settings.js';
import type { PiecePlan, WrittenChunk } from '../sources/write/pieces.js';
import type { Chunk } from '../vector/batch.js';
import { CachedQuery } from './cache.js';
import { SessionCatalog } from './catalog.js';

/** What a local session knows, and the way from a plan to its rows. */
export class SessionState implements Environment {
  readonly catalog = new SessionCatalog();
  readonly functions = new Map<string, Definition>();
  readonly analyzed = new WeakMap<Plan, Resolved>();
  cached = new WeakMap<Plan, CachedQuery>();
  /** Held weakly, so that a cache goes with the last DataFrame that reads it. */
  private caches: WeakRef<CachedQuery>[] = [];
  private options: Readonly<Record<string, string>> = {};
  private current?: Settings;

  get settings(): Settings {
    return (this.current ??= settingsOf(this.options));
  }

  getSetting(key: string): string | undefined {
    return Object.hasOwn(this.options, key) ? this.options[key] : defaultSetting(key);
  }

  setSetting(key: string, value: string | undefined): void {
    if (value !== undefined) checkSetting(key, value);
    const others = Object.entries(this.options).filter(([name]) => name !== key);
    this.options = Object.fromEntries(value === undefined ? others : [...others, [key, value]]);
    this.current = undefined;
  }

  /** The settings for a query that starts now. */
  startQuery(): Settings {
    return (this.current = settingsOf(this.options));
  }

  known = (plan: Plan): Resolved | undefined => this.cached.get(plan)?.resolved ?? this.analyzed.get(plan);
  tableNames = (): string[] => this.catalog.list().map(({ name }) => name);
  userFunction = (name: string): Definition | undefined => this.functions.get(name.toLowerCase());

  analyze = (plan: Plan): Resolved => {
    try {
      return this.known(plan) ?? analyze(plan, this);
    } catch (error) {
      // A cache lacks the columns that its select left out, which a filter or a sort may still read.
      const mayBeLeftOut =
        error instanceof SparkError && /^(UNRESOLVED|CANNOT_RESOLVE|MISSING_ATTR)/.test(error.condition);
      if (!mayBeLeftOut || this.caches.length === 0) throw error;
      return analyze(plan, Object.assign(Object.create(this) as Environment, { known: () => undefined }));
    }
  };

  table(name: readonly string[]): Resolved | undefined {
    const entry = this.catalog.find(name);
    return entry && this.catalog.resolve(entry);
  }

  run(relation: Relation, columns: readonly Attribute[], settings: Settings, flat = false): Iterable<Chunk> {
    const ids = idsOf(columns);
    return execute(optimize(relation, ids, settings), { ids, flatten: flat }, settings);
  }

  /** The rows for a write. With a plan for the `write`, the threads that make them may encode them too. */
  written(query: Resolved, write: PiecePlan | undefined, settings: Settings): Iterable<WrittenChunk> {
    const columns = outputOf(query);
    return execute(
      optimize(query.relation, idsOf(columns), settings),
      { ids: idsOf(columns), flatten: !write, write },
      settings,
    );
  }

  rows = (query: Resolved, settings = this.startQuery(), flat = false): Iterable<Chunk> =>
    this.run(query.relation, outputOf(query), settings, flat);

  cacheOf(query: Resolved): CachedQuery {
    const cache = new CachedQuery(query, this.rows);
    this.caches = [...this.caches.filter((held) => held.deref()), new WeakRef(cache)];
    return cache;
  }

  /** As in Spark, a cache of the files in a folder follows this session's writes to it. */
  refreshCaches(folder: string): void {
    for (const held of this.caches) held.deref()?.noteWrite(folder);
  }

  clearCache(): void {
    for (const held of this.caches) held.deref()?.drop();
    for (const entry of this.catalog.list()) entry.cache = undefined;
    this.cached = new WeakMap();
    this.catalog.refresh();
  }

  explain(query: Resolved, mode: string): string {
    const settings = this.startQuery();
    const ids = idsOf(outputOf(query));
    const optimized = optimize(query.relation, ids, settings);
    // Beside the true counts, estimates are of use only where they chose the plan.
    const estimates = mode !== 'analyze' || hasJoin(optimized) ? estimatedRows(optimized, settings) : undefined;
    const profile = mode === 'analyze' ? new Profile() : undefined;
    if (profile) for (const chunks = execute(optimized, { ids }, settings, profile); !chunks.next().done;);
    const analyzed =
      mode === 'extended' ? `== Analyzed Logical Plan ==\n${planText(mergeComputes(query.relation))}\n\n` : '';
    return `${analyzed}== Physical Plan ==\n${planText(optimized, { estimates, profile: profile?.work })}\n`;
  }
}
