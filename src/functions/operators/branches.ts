import type { DataType } from '../../types/data-type.js';
import { allocate, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { nullVector } from '../../vector/build.js';
import { concat } from '../../vector/concat.js';
import { take } from '../../vector/gather.js';
import { bothValid, maskNulls } from '../../vector/nulls.js';
import { constantWordsOf, DECLINED, operandOf, optionalKernel } from '../../vector/operands.js';
import { withTwin } from '../../vector/twins.js';
import { fixedVector, selectionOf, type Vector, wordsOf } from '../../vector/vector.js';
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

const blendRows = optionalKernel('blend');

function blend({ Class, width }: FixedLayout, length: number, branches: readonly Branch[]): Vector {
  const values = allocate(Class, (length * width) / Class.BYTES_PER_ELEMENT);
  for (const { flags, vector } of branches) {
    if (blendRows(values, flags, length, width, operandOf(vector), ...constantWordsOf(vector)) === DECLINED)
      blendWords(wordLane(vector), flags, width >> 3, wordsOf(values));
  }
  const valid = branches.map(({ flags, vector }) => bothValid(flags, validityOfLane(vector)) as Uint8Array).reduce(or);
  return fixedVector(values, valid.includes(0) ? valid : null, width);
}

/** Without `rows`, the value of row `i` is at `i & mask`. */
const pointRows = withTwin(
  'pointAt',
  1,
  (indices: Int32Array, flags: Uint8Array, rows: Int32Array | 0, count: number, start: number, mask: number): void => {
    for (let i = 0; i < count; i++) {
      const row = rows === 0 ? i & mask : rows[i];
      indices[i] += (start + row + 1) & -flags[i] & ~(row >> 31);
    }
  },
);

/** Points the flagged rows at their values, which lie in the returned vector once it is placed at `start`. */
function pointAt({ flags, vector }: Branch, start: number, indices: Int32Array): Vector {
  if (vector.kind === 'indexed' && vector.base.length <= vector.length) {
    pointRows(indices, flags, vector.selection.indices, flags.length, start, 0);
    return vector.base;
  }
  const { values, mask } = laneOf(vector);
  pointRows(indices, flags, 0, flags.length, start, mask);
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
