import { runtimeError } from '../../errors/errors.js';
import { allocate, checkedSize } from '../../vector/allocate.js';
import { concat } from '../../vector/concat.js';
import { flat, gatherInts, take } from '../../vector/gather.js';
import { elementsOf, zeroBased } from '../../vector/nested.js';
import { allValid, maskNulls, validityOf } from '../../vector/nulls.js';
import { runsOf } from '../../vector/runs.js';
import {
  constantVector,
  fixedVector,
  type FixedVector,
  listVector,
  type ListVector,
  selectionOf,
  type Validity,
  type Vector,
} from '../../vector/vector.js';

/** The most elements that one call may make out of nothing, over all the rows of a batch. */
const MOST_NEW_ELEMENTS = 200_000_000;

/** Guards functions such as `sequence`, whose small arguments can ask for any amount of memory. */
export function checkNewElements(
  name: string,
  count: number,
  kind: 'PARAMETER' | 'FUNCTION' = 'PARAMETER',
  most = MOST_NEW_ELEMENTS,
): number {
  if (count <= most) return count;
  throw runtimeError(
    `COLLECTION_SIZE_LIMIT_EXCEEDED.${kind}`,
    `${name} would make at least ${count} elements for one batch of rows, and the limit is ${most}. ` +
      'Ask for fewer, or lower flintframe.batchSize.',
  );
}

export const intsOf = (vector: Vector): Int32Array => flat<FixedVector<Int32Array>>(vector).values;

/** Lists whose offsets start at zero and whose child holds their elements alone. Rows outside `valid` become null. */
export function listsOf(vector: Vector, valid: Validity = null): ListVector {
  const lists = flat<ListVector>(maskNulls(vector, valid));
  return listVector(zeroBased(lists.offsets), elementsOf(lists), lists.valid);
}

/** The same lists over other elements. `change` may see elements that no row refers to, so it must not compute. */
export function mapElements(vector: Vector, change: (elements: Vector) => Vector): Vector {
  if (vector.kind === 'indexed') return take(mapElements(vector.base, change), vector.selection);
  if (vector.kind === 'constant') return constantVector(flat(mapElements(vector.base, change)), vector.length);
  const { offsets, child, valid } = listsOf(vector);
  return listVector(offsets, change(child), valid);
}

/** Row `i` is `child[starts[i], ends[i])`. Rows may overlap, so a repeated list is not copied. Null rows are empty. */
export interface Ranges {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly child: Vector;
  readonly valid: Validity;
}

export function rangesOf(vector: Vector): Ranges {
  const { offsets, child } = ('base' in vector ? vector.base : vector) as ListVector;
  const [starts, ends] = [offsets.subarray(0, -1), offsets.subarray(1)];
  const valid = validityOf(vector);
  if (!('base' in vector)) return { starts, ends, child, valid };
  const rows = vector.kind === 'indexed' ? vector.selection.indices : allocate(Int32Array, vector.length);
  return { starts: gatherInts(starts, rows), ends: gatherInts(ends, rows), child, valid };
}

/** Like {@link rangesOf}, for work that reads the whole child: it holds only elements that some row refers to. */
export function tightRangesOf(vector: Vector): Ranges {
  if (vector.kind === 'constant') return rangesOf(constantVector(listsOf(vector.base), vector.length));
  if (vector.kind !== 'indexed' || !vector.selection.repeats) return rangesOf(listsOf(vector));
  const { heads, members } = runsOf(vector.selection);
  return rangesOf(take(listsOf(take(vector.base, heads)), members));
}

/** Packs the flagged `items` (or their places, without items) into `kept`, and gives the offsets of what is left. */
function packFlagged(offsets: Int32Array, flags: Uint8Array, items: Int32Array | null, kept: Int32Array): Int32Array {
  const ends = allocate(Int32Array, offsets.length);
  for (let row = 1, i = 0, count = 0; row < offsets.length; row++) {
    for (const end = offsets[row]; i < end; i++) {
      kept[count] = items === null ? i : items[i];
      count = (count + flags[i]) | 0;
    }
    ends[row] = count;
  }
  return ends;
}

/**
 * Keeps the elements whose flag is 1.
 *
 *   [[a, b], [c]], flags [0, 1, 1]  →  [[b], [c]]
 */
export function keepElements(lists: ListVector, flags: Uint8Array): ListVector {
  if (!flags.includes(0)) return lists;
  const { offsets, child, length, valid } = lists;
  // An int is as cheap to move as its place, which saves gathering it later.
  const ints = child.kind === 'fixed' && !child.valid && child.values instanceof Int32Array ? child.values : null;
  const room = allocate(Int32Array, flags.length);
  const ends = packFlagged(offsets, flags, ints, room);
  const kept = room.subarray(0, ends[length]);
  return listVector(ends, ints ? fixedVector(kept) : take(child, selectionOf(kept)), valid);
}

/**
 * Joins each row's lists end to end. A row is null if any of its lists is.
 *
 *   [[a], [b]], [[x, y], []]  →  [[a, x, y], [b]]
 */
export function joinLists(vectors: readonly Vector[]): ListVector {
  const { length } = vectors[0];
  const valid = allValid(vectors);
  const parts = vectors.map(tightRangesOf);
  const offsets = allocate(Int32Array, length + 1);
  let size = 0;
  for (let row = 0; row < length; row++) {
    if (!valid || valid[row]) for (const { starts, ends } of parts) size += ends[row] - starts[row];
    offsets[row + 1] = size;
  }
  const indices = allocate(Int32Array, checkedSize(size));
  const cursors = offsets.slice();
  let shift = 0;
  for (const { starts, ends, child } of parts) {
    for (let row = 0; row < length; row++) {
      if (valid && !valid[row]) continue;
      let to = cursors[row];
      for (let from = starts[row], end = ends[row]; from < end; from++) indices[to++] = shift + from;
      cursors[row] = to;
    }
    shift += child.length;
  }
  return listVector(offsets, take(concat(parts.map((part) => part.child)), selectionOf(indices)), valid);
}

/**
 * Lines up each row's lists by position, padding the shorter with nulls. A row is null if any of its lists is.
 *
 *   [[a], [b]], [[x, y], []]  →  offsets [0, 2, 3], columns [a, null, b] and [x, y, null]
 */
export function alignLists(vectors: readonly Vector[]): { offsets: Int32Array; columns: Vector[]; valid: Validity } {
  const { length } = vectors[0];
  const valid = allValid(vectors);
  const parts = vectors.map(rangesOf);
  const offsets = allocate(Int32Array, length + 1);
  let size = 0;
  for (let row = 0; row < length; row++) {
    let longest = 0;
    if (!valid || valid[row])
      for (const { starts, ends } of parts) longest = Math.max(longest, ends[row] - starts[row]);
    offsets[row + 1] = size += longest;
  }
  checkedSize(size);
  const columns = parts.map(({ starts, ends, child }) => {
    const indices = allocate(Int32Array, size);
    for (let row = 0, to = 0; row < length; row++) {
      const end = offsets[row + 1];
      const last = ends[row];
      for (let from = starts[row]; to < end; from++) indices[to++] = from < last ? from : -1;
    }
    return pick(child, indices);
  });
  return { offsets, columns, valid };
}

/** 1 for each row that holds no null element, or `null` if none does. */
export function freeOfNulls({ starts, ends, child }: Ranges): Validity {
  const present = validityOf(child);
  if (!present?.includes(0)) return null;
  const nullsBefore = allocate(Int32Array, present.length + 1);
  for (let i = 0; i < present.length; i++) nullsBefore[i + 1] = nullsBefore[i] + 1 - present[i];
  const flags = allocate(Uint8Array, starts.length);
  for (let row = 0; row < flags.length; row++) flags[row] = nullsBefore[ends[row]] === nullsBefore[starts[row]] ? 1 : 0;
  return flags;
}

/** Offsets for lists of the given sizes, for a function that can be asked for any size. Null rows are empty. */
export function offsetsFor(
  name: string,
  length: number,
  valid: Validity,
  sizeAt: (row: number) => number,
  kind?: 'FUNCTION',
): Int32Array {
  const offsets = allocate(Int32Array, length + 1);
  for (let row = 0; row < length; row++) {
    offsets[row + 1] = valid && !valid[row] ? offsets[row] : checkNewElements(name, offsets[row] + sizeAt(row), kind);
  }
  return offsets;
}

/** The rows of `vector` at `places`, where -1 gives null. */
export const pick = (vector: Vector, places: Int32Array): Vector =>
  take(vector, selectionOf(places, places.includes(-1)));
