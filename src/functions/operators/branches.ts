import { SparkError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import { someNode } from '../../plan/bound-tree.js';
import { type DataType, isNumeric } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { concat } from '../../vector/concat.js';
import { take } from '../../vector/gather.js';
import { rowsWhere } from '../../vector/nulls.js';
import { selectionOf, type Vector } from '../../vector/vector.js';
import type { Evaluator } from '../core/definition.js';
import { evaluateOn } from '../core/evaluate.js';

/** Values for some rows of a batch: one for each of `rows`, or else one for every row of the batch. */
export interface Branch {
  readonly rows: Int32Array;
  readonly vector: Vector;
}

/** Puts each branch's values at its rows, and null in the rest. A constant is stored once, however many rows take it. */
export function mergeBranches(type: DataType, length: number, branches: readonly Branch[]): Vector {
  const taken = branches.filter(({ rows }) => rows.length > 0);
  if (taken.length === 0) return nullVector(type, length);
  if (taken[0].rows.length === length) return taken[0].vector;
  const indices = allocate(Int32Array, length).fill(-1);
  const sources = taken.map(({ vector }) => (vector.kind === 'constant' ? vector.base : vector));
  let [start, placed] = [0, 0];
  for (const [part, { rows, vector }] of taken.entries()) {
    if (vector.kind === 'constant') for (let i = 0; i < rows.length; i++) indices[rows[i]] = start;
    else if (vector.length === length) for (let i = 0; i < rows.length; i++) indices[rows[i]] = start + rows[i];
    else for (let i = 0; i < rows.length; i++) indices[rows[i]] = start + i;
    start += sources[part].length;
    placed += rows.length;
  }
  return take(sources.length === 1 ? sources[0] : concat(sources), selectionOf(indices, placed < length));
}

/** Runs an evaluator on the rows whose flag is set, and on no other. */
export function branchWhere(evaluator: Evaluator, batch: Batch, flags: Uint8Array): Branch {
  const selection = rowsWhere(flags);
  const rows = selection.indices;
  return {
    rows,
    vector: rows.length === batch.length ? evaluator.run(batch) : evaluateOn(evaluator, batch, selection),
  };
}

const CHEAP = new Set(
  '= <=> < <= > >= and or not in isnull isnotnull isnan & | ^ __add __subtract __multiply __divide __remainder'.split(
    ' ',
  ),
);

const isCostly = (node: Bound): boolean =>
  node.kind === 'call' &&
  !CHEAP.has(node.function) &&
  !(node.function === 'cast' && isNumeric(node.type) && isNumeric(node.args[0].type));

/**
 * Runs an expression for the rows that `reached` flags; what it gives for the others is arbitrary, but never an error.
 * Cheap expressions run on all rows, which beats picking some out, until the day that one fails.
 */
export function guarded(bound: Bound, evaluator: Evaluator): (batch: Batch, reached: () => Uint8Array) => Vector {
  let runsOnAll = !someNode(bound, isCostly);
  return (batch, reached) => {
    if (runsOnAll) {
      try {
        return evaluator.run(batch);
      } catch (error) {
        if (!(error instanceof SparkError)) throw error;
        runsOnAll = false;
      }
    }
    return mergeBranches(bound.type, batch.length, [branchWhere(evaluator, batch, reached())]);
  };
}
