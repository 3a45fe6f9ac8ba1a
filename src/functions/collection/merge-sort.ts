import { allocate, sequenceOf } from '../../vector/allocate.js';

/** For pairs of elements, each pair from one of `rows`: negative where the first goes before the second. */
type BulkComparator = (rows: Int32Array, firsts: Int32Array, seconds: Int32Array) => Int32Array;

/** The merge of two sorted runs that lie side by side: `[left, middle)` and `[right, end)` are still to be taken. */
interface Merge {
  readonly row: number;
  readonly middle: number;
  readonly end: number;
  left: number;
  right: number;
}

function mergesOf(offsets: Int32Array, width: number): Merge[] {
  const merges: Merge[] = [];
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let left = offsets[row]; left + width < offsets[row + 1]; left += 2 * width) {
      const middle = left + width;
      merges.push({ row, middle, end: Math.min(middle + width, offsets[row + 1]), left, right: middle });
    }
  }
  return merges;
}

/** Takes one element in each merge, and returns the merges that are not yet done. */
function advance(merges: readonly Merge[], from: Int32Array, to: Int32Array, compare: BulkComparator): Merge[] {
  const [rows, later, earlier] = [0, 1, 2].map(() => allocate(Int32Array, merges.length));
  merges.forEach(({ row, left, right }, i) => {
    rows[i] = row;
    later[i] = from[right];
    earlier[i] = from[left];
  });
  // Java asks whether the later element is the lesser, so comparators that never answer 0 sort as they do in Spark.
  const orders = compare(rows, later, earlier);
  return merges.filter((merge, i) => {
    let at = merge.left + merge.right - merge.middle;
    to[at++] = from[orders[i] < 0 ? merge.right++ : merge.left++];
    if (merge.left < merge.middle && merge.right < merge.end) return true;
    while (merge.left < merge.middle) to[at++] = from[merge.left++];
    while (merge.right < merge.end) to[at++] = from[merge.right++];
    return false;
  });
}

/**
 * The places of the elements once each list is sorted, stably. All merges of all lists advance in step, so that a
 * comparator which is an expression runs on whole vectors.
 */
export function mergeSortLists(offsets: Int32Array, compare: BulkComparator): Int32Array {
  let order = sequenceOf(offsets[offsets.length - 1]);
  for (let width = 1; ; width *= 2) {
    let merges = mergesOf(offsets, width);
    if (merges.length === 0) return order;
    const merged = order.slice();
    while (merges.length > 0) merges = advance(merges, order, merged, compare);
    order = merged;
  }
}
