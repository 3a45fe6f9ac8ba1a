// The steps that change columns or drop rows.
import { and } from '../../functions/operators/flags.js';
import { guarded } from '../../functions/operators/guarded.js';
import type { Bound } from '../../plan/bound.js';
import { inputsOf } from '../../plan/bound-tree.js';
import type { Assignment } from '../../plan/relation.js';
import { type Batch, columnOf, takeRows } from '../../vector/batch.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { withinBytes } from '../batch-bytes.js';
import type { Wanted } from '../execution.js';
import type { Step } from '../flow.js';
import { Pace } from '../pace.js';
import { defineRecipe } from '../recipe.js';

/** The columns that assignments need of their input, in order to give those that are `wanted`. */
export function readByAssignments(assignments: readonly Assignment[], wanted: Wanted): Set<number> {
  const live = new Set(wanted);
  for (const { attribute, value } of assignments.toReversed()) {
    live.delete(attribute.id);
    inputsOf(value, live);
  }
  return live;
}

export const COMPUTE = defineRecipe<{ assignments: readonly Assignment[]; wanted: Wanted }, Step>(
  'compute',
  ({ assignments, wanted }, { settings }) => {
    const live = new Set(wanted);
    const pace = new Pace(
      assignments.map(({ value }) => value),
      settings,
    );
    const steps = assignments.toReversed().map(({ attribute: { id }, value }) => {
      // A column is let go after its last reader, so a long chain holds only a few at a time.
      const lastReads = [...inputsOf(value)].filter((read) => !live.has(read));
      live.delete(id);
      inputsOf(value, live);
      return { id, run: pace.compile(value).run, lastReads };
    });
    steps.reverse();
    const made = steps.map(({ id }) => id).filter((id) => wanted.has(id));
    return function* (whole): Generator<Batch> {
      for (const { length, columns } of pace.cut(whole)) {
        const batch = { length, columns: new Map(columns) };
        for (const { id, run, lastReads } of steps) {
          const vector = run(batch);
          for (const read of lastReads) batch.columns.delete(read);
          batch.columns.set(id, vector);
        }
        yield* withinBytes(batch, made);
      }
    };
  },
);

/** Each condition counts only for the rows that pass those before it. The rows are chosen once, at the end. */
export const FILTER = defineRecipe<{ conditions: readonly Bound[]; wanted: Wanted }, Step>(
  'filter',
  ({ conditions, wanted }, { settings }) => {
    const pace = new Pace(conditions, settings);
    const first = pace.compile(conditions[0]);
    const others = conditions.slice(1).map((condition) => guarded(condition, pace.compile(condition)));
    return function* (whole): Generator<Batch> {
      for (const batch of pace.cut(whole)) {
        let passing = truthOf(first.run(batch));
        const reached = (): Uint8Array => passing;
        for (const run of others) passing = and(passing, truthOf(run(batch, reached)));
        const rows = rowsWhere(passing);
        yield rows.indices.length === batch.length ? batch : takeRows(batch, rows, wanted);
      }
    };
  },
);

/** Gives columns other ids. */
export const RENAME = defineRecipe<readonly (readonly [to: number, from: number])[], Step>(
  'rename',
  (pairs) => (batch) => [
    { length: batch.length, columns: new Map(pairs.map(([to, from]) => [to, columnOf(batch, from)])) },
  ],
);
