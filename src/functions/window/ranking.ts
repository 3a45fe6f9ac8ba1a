import type { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { constant } from '../../plan/bound.js';
import { DOUBLE, INT } from '../../types/data-type.js';
import { allocateToFill } from '../../vector/allocate.js';
import { withTwin } from '../../vector/twins.js';
import { fixedVector, type Vector } from '../../vector/vector.js';
import { unexpectedType } from '../../expressions/checks.js';
import type { Call, WindowFunctionDefinition, WindowLayout } from '../../expressions/definition.js';
import { defineWindow } from '../../expressions/registry.js';
import { requirePositive } from './checks.js';

const RANKING = {
  parameters: [],
  returns: INT,
  nullable: false,
  frame: () => 'ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW',
} satisfies Partial<WindowFunctionDefinition>;

/** Spark lets these take arguments, ignores them, and shows the name in capitals. */
const BY_PEERS = { ...RANKING, rest: 'any', label: (_: unknown, { name }: Call) => `${name.toUpperCase()}()` } as const;

const findPlaces = withTwin(
  'findPlaces',
  1,
  (places: Int32Array, rows: Int32Array | 0, starts: Int32Array, count: number): void => {
    for (let i = 0; i < count; i++) places[i] = (rows === 0 ? i : rows[i]) - starts[i] + 1;
  },
);

/** How far each of `rows` lies into its partition, from one. */
function placesOf({ length, partitionStart }: WindowLayout, rows?: Int32Array): Vector {
  const places = allocateToFill(Int32Array, length);
  findPlaces(places, rows ?? 0, partitionStart, length);
  return fixedVector(places);
}

defineWindow({ ...RANKING, name: 'row_number', compute: () => (layout) => placesOf(layout) });
/**
 * The row's place in its window partition, from one.
 * @example spark.range(3).select(row_number().over(Window.orderBy('id'))) // [[1], [2], [3]]
 */
export const row_number = (): Column<number> => invoke('row_number');

defineWindow({ ...BY_PEERS, name: 'rank', compute: () => (layout) => placesOf(layout, layout.peerStart) });
/**
 * The row's rank in its window partition. Rows that tie share a rank, and leave a gap after it.
 * @example spark.range(3).select(rank().over(Window.orderBy(col('id').gt(1)))) // [[1], [1], [3]]
 */
export const rank = (): Column<number> => invoke('rank');

function denseRanks({ length, partitionStart, peerStart, earlierPeerGroups }: WindowLayout): Vector {
  const ranks = allocateToFill(Int32Array, length);
  ranks[0] = earlierPeerGroups + 1;
  for (let i = 1; i < length; i++) ranks[i] = partitionStart[i] === i ? 1 : ranks[i - 1] + (peerStart[i] === i ? 1 : 0);
  return fixedVector(ranks);
}

defineWindow({ ...BY_PEERS, name: 'dense_rank', compute: () => denseRanks });
/**
 * Like {@link rank}, without gaps after ties.
 * @example spark.range(3).select(dense_rank().over(Window.orderBy(col('id').gt(1)))) // [[1], [1], [2]]
 */
export const dense_rank = (): Column<number> => invoke('dense_rank');

/** The share of its partition that lies before each of `rows`, not counting `leftOut` rows of the partition. */
function sharesOf({ length, partitionStart, partitionEnd }: WindowLayout, rows: Int32Array, leftOut: number): Vector {
  const shares = allocateToFill(Float64Array, length);
  for (let i = 0; i < length; i++) {
    shares[i] = (rows[i] - partitionStart[i]) / Math.max(partitionEnd[i] - partitionStart[i] - leftOut, 1);
  }
  return fixedVector(shares);
}

defineWindow({
  ...BY_PEERS,
  name: 'percent_rank',
  returns: DOUBLE,
  compute: () => (layout) => sharesOf(layout, layout.peerStart, 1),
});
/**
 * The row's {@link rank}, scaled to run from 0 to 1.
 * @example spark.range(3).select(percent_rank().over(Window.orderBy('id'))) // [[0], [0.5], [1]]
 */
export const percent_rank = (): Column<number> => invoke('percent_rank');

defineWindow({
  ...RANKING,
  name: 'cume_dist',
  returns: DOUBLE,
  frame: () => 'RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW',
  compute: () => (layout) => sharesOf(layout, layout.peerEnd, 0),
});
/**
 * The share of the window partition's rows that come before this one or tie with it.
 * @example spark.range(2).select(cume_dist().over(Window.orderBy('id'))) // [[0.5], [1]]
 */
export const cume_dist = (): Column<number> => invoke('cume_dist');

/**
 * The first buckets take the rows that are left over.
 *
 *   5 rows, 3 buckets  →  [1, 1, 2, 2, 3]
 */
function bucketsOf({ length, partitionStart, partitionEnd }: WindowLayout, count: number): Vector {
  const buckets = allocateToFill(Int32Array, length);
  for (let row = 0; row < length;) {
    const [start, end] = [partitionStart[row], partitionEnd[row]];
    const [size, larger] = [Math.floor((end - start) / count), (end - start) % count];
    for (const last = Math.min(end, length); row < last; row++) {
      const place = row - start;
      buckets[row] = 1 + (place < larger * (size + 1) ? place / (size + 1) : (place - larger) / size);
    }
  }
  return fixedVector(buckets);
}

defineWindow({
  ...RANKING,
  name: 'ntile',
  parameters: ['any'],
  defaults: [constant(1, INT)],
  check(call: Call): void {
    if (call.constant(0) !== undefined && call.types[0].kind !== 'int') throw unexpectedType(call, 0, INT);
    requirePositive(call, 0);
  },
  compute: (call) => (layout) => bucketsOf(layout, call.constant(0) as number),
});
/**
 * The row's bucket, from 1 to `n`, when its window partition is dealt in order into `n` nearly equal buckets.
 * @example spark.range(3).select(ntile(2).over(Window.orderBy('id'))) // [[1], [1], [2]]
 */
export const ntile = (n: number): Column<number> => invoke('ntile', n);
