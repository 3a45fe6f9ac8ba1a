import type { Field } from '../types/data-type.js';
import type { Expression } from './expression.js';
import type { Plan } from './plan.js';

type Name = readonly string[];

/** What to do when the name is taken. */
export type OnExisting = 'error' | 'replace' | 'ignore';

/** A SQL statement: a query, or a command that runs at once. */
export type Statement =
  | { readonly kind: 'query'; readonly plan: Plan }
  | {
      readonly kind: 'createView';
      readonly name: Name;
      readonly lifetime: 'temporary' | 'global' | 'session';
      readonly onExisting: OnExisting;
      readonly columns?: readonly string[];
      readonly plan: Plan;
    }
  | {
      readonly kind: 'createTable';
      readonly name: Name;
      readonly onExisting: OnExisting;
      readonly fields?: readonly Field[];
      readonly partitionBy: readonly string[];
      readonly plan?: Plan;
    }
  | {
      readonly kind: 'insert';
      readonly name: Name;
      readonly overwrite: boolean;
      /** The columns that the query fills, or `byName` to take them from the query. */
      readonly columns?: readonly string[] | 'byName';
      readonly partition: readonly (readonly [string, Expression])[];
      readonly plan: Plan;
    }
  | { readonly kind: 'drop'; readonly what: 'table' | 'view'; readonly name: Name; readonly ifExists: boolean }
  | { readonly kind: 'truncate' | 'describeTable' | 'showColumns' | 'uncache' | 'refresh' | 'use'; readonly name: Name }
  | { readonly kind: 'clearCache' }
  | { readonly kind: 'cache'; readonly name: Name; readonly plan?: Plan }
  | { readonly kind: 'describeQuery'; readonly plan: Plan }
  | { readonly kind: 'explain'; readonly mode: string; readonly plan: Plan }
  | { readonly kind: 'show'; readonly what: 'tables' | 'views' | 'functions' | 'databases'; readonly pattern?: string }
  | { readonly kind: 'set'; readonly key?: string; readonly value?: string }
  | { readonly kind: 'reset'; readonly key?: string };

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };
