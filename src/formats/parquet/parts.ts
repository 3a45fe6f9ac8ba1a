// How the rows of a file are dealt out to threads.
import type { RowRange } from './decode.js';

/** A part has at least this many rows or stored bytes, so that starting on it costs little. */
const LEAST_ROWS = 1 << 16;
const LEAST_BYTES = 1 << 22;
/** A thread may get this much more than its share before a row group is cut, since the rest must skip to its place. */
const MOST_UNEVENNESS = 1.15;

const rowsOf = ({ start, end }: RowRange): number => end - start;

const isWorthAPart = (rows: number, bytes: number): boolean => rows >= LEAST_ROWS || bytes >= LEAST_BYTES;

export const bytesOf = (range: RowRange, rows = rowsOf(range)): number =>
  (range.columns.reduce((sum, { size }) => sum + size, 0) * rows) / range.rows;

/**
 * Threads take ranges in turn, each when it is free. This cuts those that would keep one busy after the others are done.
 *
 *   [100, 100, 100] for two threads  →  [100, 100, 50, 50]
 */
function evened(groups: readonly RowRange[], threads: number): RowRange[] {
  const share = Math.ceil(groups.reduce((sum, group) => sum + rowsOf(group), 0) / threads);
  const loads = new Array<number>(threads).fill(0);
  const ranges: RowRange[] = [];
  for (const group of groups) {
    for (let { start } = group, rows; start < group.end; start += rows) {
      const thread = loads.indexOf(Math.min(...loads));
      const [left, room] = [group.end - start, share - loads[thread]];
      const least = Math.min(room, left - room);
      const isCut = loads[thread] + left > MOST_UNEVENNESS * share && isWorthAPart(least, bytesOf(group, least));
      rows = isCut ? room : left;
      loads[thread] += rows;
      ranges.push({ ...group, start, end: start + rows });
    }
  }
  return ranges;
}

/** Small row groups are joined, and large ones are cut if that keeps `threads` threads equally busy. */
export function partsOf(groups: readonly RowRange[], threads: number): RowRange[][] {
  const parts: RowRange[][] = [];
  let [rows, bytes] = [Infinity, 0];
  for (const range of evened(groups, threads)) {
    if (isWorthAPart(rows, bytes)) [rows, bytes] = [0, 0];
    if (rows === 0) parts.push([]);
    parts[parts.length - 1].push(range);
    rows += rowsOf(range);
    bytes += bytesOf(range);
  }
  return parts;
}
