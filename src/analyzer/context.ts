import type { Definition } from '../expressions/definition.js';
import type { Attribute } from '../plan/bound.js';
import type { Plan } from '../plan/plan.js';
import type { Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import type { Chunk } from '../vector/batch.js';
import type { Enclosing } from './enclosing.js';
import type { Resolved } from './scope.js';

/** What the analyzer asks of a session. */
export interface Environment {
  readonly settings: Settings;
  /** The analysis of a DataFrame's plan, which is done once. */
  known(plan: Plan): Resolved | undefined;
  table(name: readonly string[]): Resolved | undefined;
  tableNames(): string[];
  userFunction(name: string): Definition | undefined;
  /** Runs a relation, for a source that is itself made of queries. */
  run(relation: Relation, columns: readonly Attribute[], settings: Settings): Iterable<Chunk>;
}

export interface Context {
  readonly environment: Environment;
  readonly settings: Settings;
  /** The tables of the WITH clauses around, by name in lower case. */
  readonly commonTables: ReadonlyMap<string, Resolved>;
  /** Inside a subquery, the query around it. */
  readonly enclosing?: Enclosing;
  /** The analyzer itself. Subqueries reach it through here, so that imports run one way. */
  readonly analyze: (plan: Plan, context: Context) => Resolved;
}
