import type { Bound } from '../plan/bound.js';
import { someNode } from '../plan/bound-tree.js';
import type { Relation } from '../plan/relation.js';
import type { Working } from '../plan/working.js';
import type { Execution, Wanted } from './execution.js';
import type { Flow } from './flow.js';
import type { KeyFilter } from './join/key-filter.js';
import type { Leases } from './memory/budget.js';

/** What the reader of a relation tells it. */
export interface Need {
  readonly wanted: Wanted;
  /** Rows that fail these will be dropped by a join further on, and may as well be dropped early. */
  readonly keyFilters?: readonly KeyFilter[];
  /** Whether it may stop early, so that work done ahead is mostly waste. */
  readonly mayStop?: boolean;
  /** Whether it will lay every column out flat. */
  readonly isFlat?: boolean;
}

/** A query on the calling thread, which plans each pipeline once those that it reads have run. */
export interface Planner extends Execution {
  readonly leases: Leases;
  /** Whether the work of each operator is being recorded. */
  readonly isProfiled: boolean;
  /** Whether the plan is so deep that streams inside streams could overflow the stack. */
  readonly isDeep: boolean;
  /** Whether other threads have helped with it yet. */
  hasHelp: boolean;
  /** Runs whatever must be whole before the relation's first row, and gives the flow that is left. */
  flowOf(relation: Relation, need: Need): Working<Flow>;
}

/** Whether they call a user's function, which may keep what it is given, or one that must see all rows in order. */
export const needCaller = (values: readonly Bound[]): boolean =>
  values.some((value) =>
    someNode(value, (part) => part.kind === 'call' && (part.definition !== undefined || part.volatileId !== undefined)),
  );
