import { allocate, allocateToFill } from '../../../vector/allocate.js';
import { withTwin } from '../../../vector/twins.js';

/** Few enough that the next place of each range stays in the processor's cache. */
const RANGE_BITS = 10;

/** A stable counting sort by `groups[i] >> shift`. `next` starts as zeros. */
const sortByRanges = withTwin(
  'sortByRanges',
  2,
  (rows: Int32Array, next: Int32Array, groups: Int32Array, count: number, ranges: number, shift: number): void => {
    for (let i = 0; i < count; i++) next[(groups[i] >> shift) + 1]++;
    for (let range = 1; range < ranges; range++) next[range] += next[range - 1];
    for (let i = 0; i < count; i++) rows[next[groups[i] >> shift]++] = i;
  },
);

/** The rows in an order in which those of neighbouring groups lie together, and those of one group stay as they came. */
export function roughOrder(groups: Int32Array, groupCount: number): Int32Array {
  const shift = Math.max(0, 32 - Math.clz32(groupCount - 1) - RANGE_BITS);
  const rows = allocateToFill(Int32Array, groups.length);
  sortByRanges(rows, allocate(Int32Array, (1 << RANGE_BITS) + 1), groups, groups.length, 1 << RANGE_BITS, shift);
  return rows;
}
