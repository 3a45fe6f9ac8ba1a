import type { Attribute } from '../../plan/bound.js';
import { idsOf, type Relation } from '../../plan/relation.js';
import type { Estimator } from '../estimates/estimator.js';
import { workOf } from '../work.js';

type Stage = (relation: Relation, wanted: readonly number[]) => Relation;

/** The optimizer's other rules, in the stages in which they run. */
export interface Planner {
  readonly estimator: Estimator;
  /** Moves filters down and prunes columns, so that each scan shows what is wanted of it. */
  readonly simplify: Stage;
  /** Orders joins and groupings, after which a plan's work can be told. */
  readonly arrange: Stage;
  readonly finish: Stage;
}

/** A plan that is good enough to be costed. */
export function trialOf(relation: Relation, columns: readonly Attribute[], { simplify, arrange }: Planner): Relation {
  const ids = idsOf(columns);
  return arrange(simplify(relation, ids), ids);
}

/** The work of a plan for each item. Planning takes time too, so a few stand for all. */
export function workOfEach<T>(items: readonly T[], planOf: (item: T) => Relation, estimator: Estimator): number {
  const sample = items.length > 2 ? [items[0], items[items.length - 1]] : items;
  return (sample.reduce((sum, item) => sum + workOf(planOf(item), estimator), 0) * items.length) / sample.length;
}
