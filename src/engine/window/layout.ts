import type { Evaluator, WindowLayout } from '../../expressions/definition.js';
import { compile } from '../../expressions/evaluate.js';
import { KeyKind } from '../../kernels/assembly/sort/layout.js';
import type { Bound } from '../../plan/bound.js';
import type { Edge, Frame, SortKey, Window } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { fixedLayoutOf, allocateToFill, copyOf } from '../../vector/allocate.js';
import { comparatorOf } from '../../values/compare.js';
import type { Batch } from '../../vector/batch.js';
import { flat } from '../../vector/gather.js';
import { DECLINED, optionalKernel } from '../../vector/operands.js';
import { valuesOf } from '../../vector/read.js';
import { keyKindOf } from '../../vector/sort-keys.js';
import { withTwin } from '../../vector/twins.js';
import type { FixedVector, Vector } from '../../vector/vector.js';

/** For each row, where the run of rows that tie with it in `columns` leading columns starts. */
const findRunStarts = withTwin(
  'findRunStarts',
  1,
  (starts: Int32Array, ties: Int32Array, count: number, columns: number): void => {
    for (let row = 0, start = 0; row < count; row++) starts[row] = start = ties[row] < columns ? row : start;
  },
);

const findRunEnds = withTwin(
  'findRunEnds',
  1,
  (ends: Int32Array, ties: Int32Array, count: number, columns: number): void => {
    for (let row = count - 1, end = count; row >= 0; row--) {
      ends[row] = end;
      if (ties[row] < columns) end = row;
    }
  },
);

const findRowEdges = withTwin(
  'findRowEdges',
  1,
  (edges: Int32Array, starts: Int32Array, ends: Int32Array, count: number, shift: number): void => {
    for (let row = 0; row < count; row++) edges[row] = Math.min(Math.max(row + shift, starts[row]), ends[row]);
  },
);

const findRangeEdges = optionalKernel('findRangeEdges');

export type Bounds = Omit<WindowLayout, 'frameStart' | 'frameEnd'>;

/** Partitions and peers, from the ties of the sort. Most functions read one or two arrays, so each is made on first use. */
export class Groups implements Bounds {
  readonly length: number;
  readonly earlierPeerGroups = 0;
  private readonly made: Int32Array[] = [];

  constructor(
    private readonly ties: Int32Array,
    private readonly window: Pick<Window, 'partitionBy' | 'orderBy'>,
  ) {
    this.length = ties.length;
  }

  get partitionStart(): Int32Array {
    return (this.made[0] ??= this.runs(findRunStarts, 0));
  }

  get partitionEnd(): Int32Array {
    return (this.made[1] ??= this.runs(findRunEnds, 0));
  }

  get peerStart(): Int32Array {
    return (this.made[2] ??= this.runs(findRunStarts, this.window.orderBy.length));
  }

  get peerEnd(): Int32Array {
    return (this.made[3] ??= this.runs(findRunEnds, this.window.orderBy.length));
  }

  private runs(find: typeof findRunStarts, orderKeys: number): Int32Array {
    const bounds = allocateToFill(Int32Array, this.length);
    find(bounds, this.ties, this.length, this.window.partitionBy.length + orderKeys);
    return bounds;
  }
}

/** One edge of each row's frame. */
type EdgeFinder = (rows: Batch, groups: Bounds) => Int32Array;

/** Moves each of `edges` to the first row at its limit or, for a frame's end, past it. Edges only move forwards. */
function moveToLimits(
  edges: Int32Array,
  keys: Vector,
  limits: Vector,
  edge: Bound,
  isEnd: boolean,
  key: SortKey,
  groups: Bounds,
): void {
  const [keyValues, limitValues] = [valuesOf(keys, key.value.type), valuesOf(limits, edge.type)];
  const compare = comparatorOf(key.value.type);
  const { partitionStart, partitionEnd } = groups;
  const isBefore = (row: number, current: number): boolean => {
    if (keyValues[row] === null) return key.nullsFirst;
    const order = compare(keyValues[row], limitValues[current]) * (key.descending ? -1 : 1);
    return order < 0 || (isEnd && order === 0);
  };
  for (let row = 0, at = 0; row < edges.length; row++) {
    if (limitValues[row] === null) continue;
    for (at = Math.max(at, partitionStart[row]); at < partitionEnd[row] && isBefore(at, row);) at++;
    edges[row] = at;
  }
}

function rangeFinder(edge: Bound, isEnd: boolean, key: SortKey, settings: Settings): EdgeFinder {
  const [keysOf, limitsOf]: Evaluator[] = [key.value, edge].map((bound) => compile(bound, settings));
  const kind = keyKindOf(edge.type);
  const width = kind === KeyKind.int ? 4 : 8;
  const hasKernel = [key.value, edge].every(({ type }) => fixedLayoutOf(type)?.width === width);
  return (rows, groups) => {
    const { length } = rows;
    const [keys, limits] = [keysOf, limitsOf].map(({ run }) => flat<FixedVector>(run(rows)));
    // A row without a limit has its peers for a frame.
    const edges = copyOf(isEnd ? groups.peerEnd : groups.peerStart, length);
    const arrays = [
      keys.values,
      keys.valid ?? 0,
      limits.values,
      limits.valid ?? 0,
      groups.partitionStart,
      groups.partitionEnd,
    ];
    const flags = [key.descending, key.nullsFirst, isEnd].map(Number);
    if (!hasKernel || findRangeEdges(edges, ...arrays, length, kind as KeyKind, ...flags) === DECLINED)
      moveToLimits(edges, keys, limits, edge, isEnd, key, groups);
    return edges;
  };
}

function finderOf(edge: Edge, isEnd: boolean, unit: Frame['unit'], key: SortKey, settings: Settings): EdgeFinder {
  if (edge === 'unbounded') return (_, groups) => (isEnd ? groups.partitionEnd : groups.partitionStart);
  if (edge === 'current' && unit === 'range') return (_, groups) => (isEnd ? groups.peerEnd : groups.peerStart);
  if (typeof edge === 'object') return rangeFinder(edge, isEnd, key, settings);
  const shift = (edge === 'current' ? 0 : edge) + Number(isEnd);
  return ({ length }, { partitionStart, partitionEnd }) => {
    const edges = allocateToFill(Int32Array, length);
    findRowEdges(edges, partitionStart, partitionEnd, length, Math.min(Math.max(shift, -length), length));
    return edges;
  };
}

class Layout implements WindowLayout {
  readonly length: number;
  readonly earlierPeerGroups: number;
  private readonly edges: Int32Array[] = [];

  constructor(
    private readonly rows: Batch,
    private readonly groups: Bounds,
    private readonly finders: readonly EdgeFinder[],
  ) {
    this.length = rows.length;
    this.earlierPeerGroups = groups.earlierPeerGroups;
  }

  get partitionStart(): Int32Array {
    return this.groups.partitionStart;
  }

  get partitionEnd(): Int32Array {
    return this.groups.partitionEnd;
  }

  get peerStart(): Int32Array {
    return this.groups.peerStart;
  }

  get peerEnd(): Int32Array {
    return this.groups.peerEnd;
  }

  get frameStart(): Int32Array {
    return (this.edges[0] ??= this.finders[0](this.rows, this.groups));
  }

  get frameEnd(): Int32Array {
    return (this.edges[1] ??= this.finders[1](this.rows, this.groups));
  }
}

export type LayoutMaker = (rows: Batch, groups: Bounds) => WindowLayout;

export function layoutMakerOf({ unit, start, end }: Frame, [key]: readonly SortKey[], settings: Settings): LayoutMaker {
  const finders = [finderOf(start, false, unit, key, settings), finderOf(end, true, unit, key, settings)];
  return (rows, groups) => new Layout(rows, groups, finders);
}
