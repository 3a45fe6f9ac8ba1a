import { allocateToFill } from './allocate.js';
import { findRuns } from './loops.js';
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
  const heads = allocateToFill(Int32Array, indices.length);
  const members = allocateToFill(Int32Array, indices.length);
  const count = findRuns(heads, members, indices, indices.length);
  return (derived.runs = {
    heads: selectionOf(heads.subarray(0, count), selection.hasNulls),
    members: selectionOf(members, false, true),
  });
}
