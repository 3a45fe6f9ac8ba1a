import { SparkError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import { someNode } from '../../plan/bound-tree.js';
import { type DataType, isNumeric } from '../../types/data-type.js';
import { allocate, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { concat } from '../../vector/concat.js';
import { take } from '../../vector/gather.js';
import { bothValid, maskNulls, rowsWhere } from '../../vector/nulls.js';
import { fixedVector, selectionOf, type Vector, wordsOf } from '../../vector/vector.js';
import type { Evaluator } from '../../expressions/definition.js';
import { evaluateOn } from '../../expressions/evaluate.js';
import { or } from './flags.js';
import { laneOf, validityOfLane, wordLane, type Words } from './lanes.js';

/** A vector as long as the batch, and the rows that take their value from it. */
export interface Branch {
  readonly flags: Uint8Array;
  readonly vector: Vector;
}

/** Copies words under a mask, since a jump would be mispredicted on mixed data. */
function blendWords({ values, mask }: Words, flags: Uint8Array, shift: number, out: Int32Array): void {
  const wordMask = mask | ((1 << shift) - 1);
  for (let at = 0; at < out.length; at++) out[at] |= values[at & wordMask] & -flags[at >> shift];
}

function blend({ Class, width }: FixedLayout, length: number, branches: readonly Branch[]): Vector {
  const values = allocate(Class, (length * width) / Class.BYTES_PER_ELEMENT);
  for (const { flags, vector } of branches) blendWords(wordLane(vector), flags, width >> 3, wordsOf(values));
  const valid = branches.map(({ flags, vector }) => bothValid(flags, validityOfLane(vector)) as Uint8Array).reduce(or);
  return fixedVector(values, valid.includes(0) ? valid : null, width);
}

/** Points the flagged rows at their values, which lie in the returned vector once it is placed at `start`. */
function pointAt({ flags, vector }: Branch, start: number, indices: Int32Array): Vector {
  if (vector.kind === 'indexed' && vector.base.length <= vector.length) {
    const rows = vector.selection.indices;
    for (let i = 0; i < flags.length; i++) indices[i] += (start + rows[i] + 1) & -flags[i] & ~(rows[i] >> 31);
    return vector.base;
  }
  const { values, mask } = laneOf(vector);
  for (let i = 0; i < flags.length; i++) indices[i] += (start + (i & mask) + 1) & -flags[i];
  return values;
}

/** Each row from the one branch that flags it, or null. A constant is stored once, however many rows take it. */
export function mergeBranches(type: DataType, length: number, branches: readonly Branch[]): Vector {
  const taken = branches.filter(({ flags }) => flags.includes(1));
  if (taken.length === 0) return nullVector(type, length);
  if (taken.length === 1) return maskNulls(taken[0].vector, taken[0].flags);
  const layout = fixedLayoutOf(type);
  if (layout && layout.width >= 4) return blend(layout, length, taken);
  const indices = allocate(Int32Array, length).fill(-1);
  let start = 0;
  const sources = taken.map((branch) => {
    const source = pointAt(branch, start, indices);
    start += source.length;
    return source;
  });
  return take(concat(sources), selectionOf(indices, indices.includes(-1)));
}

/** Runs an evaluator on the flagged rows alone. The others are null. */
function runWhere(evaluator: Evaluator, batch: Batch, flags: Uint8Array): Vector {
  if (!flags.includes(0)) return evaluator.run(batch);
  const vector = evaluateOn(evaluator, batch, rowsWhere(flags));
  const places = allocate(Int32Array, flags.length);
  for (let i = 0, place = 0; i < flags.length; place += flags[i++]) places[i] = place | (flags[i] - 1);
  return take(vector, selectionOf(places, true));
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
 * Cheap expressions run on all rows, which beats picking some out, until one of them fails.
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
    const flags = reached();
    return flags.includes(1) ? runWhere(evaluator, batch, flags) : nullVector(bound.type, batch.length);
  };
}
