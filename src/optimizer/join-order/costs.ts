// What a join costs, in units of one row looked up in a small table.
import { mayFail } from '../../expressions/may-fail.js';
import { equalitiesOf } from '../../plan/join-keys.js';
import type { Join } from '../../plan/relation.js';
import type { Estimate } from '../estimates/columns.js';
import type { Estimator } from '../estimates/estimator.js';

interface Size {
  readonly rows: number;
  readonly width: number;
}

const BUILD_ROW = 4;
const BUILD_BYTE = 1 / 16;
/** Past about this many rows, a table no longer fits the processor's caches. */
const CACHED_ROWS = 100_000;

export function joinCost(probe: Size, build: Size, rowsOut: number, hasKey: boolean): number {
  const lookUp = hasKey ? 1 + (2 * build.rows) / (build.rows + CACHED_ROWS) : build.rows;
  return probe.rows * lookUp + build.rows * (BUILD_ROW + build.width * BUILD_BYTE) + rowsOut;
}

/** A product is too dear to risk on a guess that filters leave fewer rows than this. */
const LEAST_TRUSTED_ROWS = 1000;

const atWorst = ({ rows, unfiltered, width }: Estimate) => ({
  rows: Math.max(rows, Math.min(unfiltered, LEAST_TRUSTED_ROWS)),
  width,
});

export function costOfJoin(join: Join, estimator: Estimator): number {
  const [left, right, { rows }] = [join.input, join.right, join].map(estimator.of);
  if (equalitiesOf(join).length > 0) return joinCost(left, right, rows, true);
  return joinCost(atWorst(left), atWorst(right), rows, false);
}

/**
 * Whether a join that is not inner may hold its left side. The keys of a held side are worked out for all its rows, so
 * none of the other conditions can guard one.
 */
export function canHoldLeft(join: Join): boolean {
  const keys = equalitiesOf(join);
  if (join.type === 'single' || (keys.length === 0 && ['semi', 'anti', 'mark'].includes(join.type))) return false;
  return keys.length === join.conditions.length || !keys.some(({ left }) => mayFail(left));
}
