import type { WindowLayout } from '../../expressions/definition.js';
import { compile } from '../../expressions/evaluate.js';
import type { Bound } from '../../plan/bound.js';
import type { Edge, Frame, SortKey } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { comparatorOf } from '../../values/compare.js';
import type { Batch } from '../../vector/batch.js';
import { valuesOf } from '../../vector/read.js';

export type Groups = Omit<WindowLayout, 'frameStart' | 'frameEnd'>;

/** For each row, where the run of rows that tie with it in `columns` leading columns starts. */
function runStarts(ties: Int32Array, columns: number): Int32Array {
  const starts = new Int32Array(ties.length);
  for (let i = 1; i < ties.length; i++) starts[i] = ties[i] >= columns ? starts[i - 1] : i;
  return starts;
}

function runEnds(ties: Int32Array, columns: number): Int32Array {
  const ends = new Int32Array(ties.length).fill(ties.length);
  for (let i = ties.length - 2; i >= 0; i--) ends[i] = ties[i + 1] >= columns ? ends[i + 1] : i + 1;
  return ends;
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Most functions read one or two of a layout's arrays, so each is made on first use. */
function lazily<T extends object>(base: object, makers: { [K in keyof T]?: () => T[K] }): T {
  const getters = Object.entries<(() => unknown) | undefined>(makers).map(([key, make]) => [
    key,
    { get: once(make as () => unknown) },
  ]);
  return Object.create(base, Object.fromEntries(getters) as PropertyDescriptorMap) as T;
}

/** Partitions and peers, from the ties of the sort. */
export const groupsOf = (ties: Int32Array, partitionKeys: number, allKeys: number): Groups =>
  lazily<Groups>(
    { length: ties.length },
    {
      partitionStart: () => runStarts(ties, partitionKeys),
      partitionEnd: () => runEnds(ties, partitionKeys),
      peerStart: () => runStarts(ties, allKeys),
      peerEnd: () => runEnds(ties, allKeys),
    },
  );

/** The first row at each row's edge value or, for a frame's end, past it. Edges only move forwards. */
function rangeEdges(
  edge: Bound,
  isEnd: boolean,
  key: SortKey,
  rows: Batch,
  groups: Groups,
  settings: Settings,
): Int32Array {
  const [keys, edges] = [key.value, edge].map((bound) => valuesOf(compile(bound, settings).run(rows), bound.type));
  const compare = comparatorOf(key.value.type);
  const { partitionStart, partitionEnd } = groups;
  const peers = isEnd ? groups.peerEnd : groups.peerStart;
  const isBefore = (row: number, current: number): boolean => {
    if (keys[row] === null) return key.nullsFirst;
    const order = compare(keys[row], edges[current]) * (key.descending ? -1 : 1);
    return order < 0 || (isEnd && order === 0);
  };
  let at = 0;
  return partitionStart.map((start, row) => {
    if (edges[row] === null) return peers[row];
    for (at = Math.max(at, start); at < partitionEnd[row] && isBefore(at, row);) at++;
    return at;
  });
}

export function layoutOf(
  frame: Frame,
  orderBy: readonly SortKey[],
  rows: Batch,
  groups: Groups,
  settings: Settings,
): WindowLayout {
  const edgesOf = (edge: Edge, isEnd: boolean): Int32Array => {
    if (edge === 'unbounded') return isEnd ? groups.partitionEnd : groups.partitionStart;
    if (edge === 'current' && frame.unit === 'range') return isEnd ? groups.peerEnd : groups.peerStart;
    if (typeof edge === 'object') return rangeEdges(edge, isEnd, orderBy[0], rows, groups, settings);
    const shift = (edge === 'current' ? 0 : edge) + Number(isEnd);
    const { partitionEnd } = groups;
    return groups.partitionStart.map((start, row) => Math.min(Math.max(row + shift, start), partitionEnd[row]));
  };
  return lazily<WindowLayout>(groups, {
    frameStart: () => edgesOf(frame.start, false),
    frameEnd: () => edgesOf(frame.end, true),
  });
}
