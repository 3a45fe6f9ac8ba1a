import { allocate } from './allocate.js';
import { type Runs, type Selection, selectionOf } from './vector.js';

/**
 * Splits a selection so that work can be done once a run, and only for rows that it refers to.
 *
 *   [0, 0, 2, 2, 2]  →  heads [0, 2], members [0, 0, 1, 1, 1]
 */
export function runsOf(selection: Selection): Runs {
  const derived = (selection.derived ??= {});
  if (derived.runs) return derived.runs;
  const { indices } = selection;
  const heads = allocate(Int32Array, indices.length);
  const members = allocate(Int32Array, indices.length);
  let run = -1;
  for (let i = 0, previous = -2; i < indices.length; i++) {
    const row = indices[i];
    const change = row ^ previous;
    run += (change | -change) >>> 31;
    heads[run] = previous = row;
    members[i] = run;
  }
  return (derived.runs = {
    heads: selectionOf(heads.subarray(0, run + 1), selection.hasNulls),
    members: selectionOf(members, false, true),
  });
}
