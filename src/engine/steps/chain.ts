// How steps join a flow.
import { type Attribute, type Bound, newAttribute } from '../../plan/bound.js';
import type { Assignment } from '../../plan/relation.js';
import type { Batch } from '../../vector/batch.js';
import { TICK, type Wanted } from '../execution.js';
import { type Flow, flowFrom, ownFeed, type Step, withStep } from '../flow.js';
import { rowsOf } from '../pipeline/run.js';
import type { Planner } from '../planner.js';
import { make, type Recipe } from '../recipe.js';

/** The step on the calling thread alone, and outside any scratch. It sees the columns `read` of a flow that is in order. */
export function withOwnStep(flow: Flow, step: Recipe<Step>, read: Wanted, planner: Planner): Flow {
  if (planner.isDeep && flow.branches.every(({ feed }) => feed.isPlain)) return withStep(flow, step);
  const feed = ownFeed(function* (): Generator<Batch> {
    const change = make(step, planner);
    for (const batch of rowsOf(flow, read, planner)) {
      if (batch.length > 0) yield* change(batch);
      yield TICK;
    }
  });
  // Later steps have a scratch again, at the price of a stream inside a stream.
  return flowFrom({ ...feed, isPlain: planner.isDeep });
}

/** A column for each value, and the assignments of those that were not columns already. */
export function asColumns(values: readonly Bound[]): { columns: Attribute[]; assignments: Assignment[] } {
  const assignments: Assignment[] = [];
  const columns = values.map((value): Attribute => {
    const field = { name: value.label, type: value.type, nullable: value.nullable };
    if (value.kind === 'reference') return { ...field, id: value.id };
    assignments.push({ attribute: newAttribute(field), value });
    return assignments[assignments.length - 1].attribute;
  });
  return { columns, assignments };
}
