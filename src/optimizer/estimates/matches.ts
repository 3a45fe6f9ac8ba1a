// How many rows a join finds.
import type { Join } from '../../plan/relation.js';
import { type ColumnEstimate, combinationsOf, type Origin } from './columns.js';

/** One key of a join. A side has several columns for it where earlier joins have made them equal. */
export interface KeyEstimate {
  readonly left: readonly ColumnEstimate[];
  readonly right: readonly ColumnEstimate[];
}

/** How many values a column is taken to have, when it is compared with just one and nothing more is known. */
export const USUAL_VALUES = 50;
/** An anti join is seldom written to find nothing. */
const LEAST_UNMATCHED = 0.1;

const narrowest = (columns: readonly ColumnEstimate[]): ColumnEstimate =>
  columns.reduce((a, b) => (b.domain < a.domain ? b : a));

/**
 * Among how many values the two sides meet. The smaller domain is taken to lie within the larger. Where the larger was
 * not counted, it is taken for a foreign key to the smaller. Where it was filtered, the filter may have aimed at the
 * shared values, as one of a calendar does, or not: the guess lies between.
 */
function valuesOf({ left, right }: KeyEstimate): number {
  const [a, b] = [narrowest(left), narrowest(right)];
  const [smaller, larger] = a.domain < b.domain ? [a, b] : [b, a];
  if (larger.isCounted) return Math.max(smaller.domain, Math.sqrt(larger.distinct * larger.domain));
  return smaller.origin.rows > 1 ? smaller.domain : Math.min(larger.domain, USUAL_VALUES);
}

const sharedOrigin = (a: readonly ColumnEstimate[], b: readonly ColumnEstimate[]): Origin | undefined =>
  a.find(({ origin }) => b.some((other) => other.origin === origin))?.origin;

/** The share of all pairs of rows that agree in the keys. Keys between the same two tables count as one wide key. */
export function shareOfPairs(keys: readonly KeyEstimate[]): number {
  const wide: { key: KeyEstimate; values: number }[] = [];
  for (const key of keys) {
    const values = valuesOf(key);
    const isPart = wide.some((other) => {
      const [left, right] = [sharedOrigin(key.left, other.key.left), sharedOrigin(key.right, other.key.right)];
      if (!left || !right) return false;
      other.values = Math.max(values, other.values, Math.min(values * other.values, left.rows, right.rows));
      return true;
    });
    if (!isPart) wide.push({ key, values });
  }
  return wide.reduce((share, { values }) => share / values, 1);
}

/** What a join's conditions do, whatever the number of rows on its left. */
export interface Matching {
  /** How many right rows a left row matches, on average. */
  readonly each: number;
  /** The share of left rows that match any. */
  readonly any: number;
}

/** `others` is the share of pairs that pass the conditions that are not keys. */
export function matchingOf(keys: readonly KeyEstimate[], others: number, rightRows: number): Matching {
  const pairs = shareOfPairs(keys);
  const rightKeys = combinationsOf(
    keys.map(({ right }) => right[0]),
    rightRows,
  );
  const found = Math.min(1, rightKeys * pairs);
  return { each: rightRows * pairs * others, any: found * Math.min(1, (rightRows / rightKeys) * others) };
}

export function joinedRows(type: Join['type'], left: number, right: number, { each, any }: Matching): number {
  const unmatchedRight = Math.max(0, right - left * each);
  switch (type) {
    case 'inner':
      return left * each;
    case 'left':
      return left * (each + 1 - any);
    case 'right':
      return left * each + unmatchedRight;
    case 'full':
      return left * (each + 1 - any) + unmatchedRight;
    case 'semi':
      return left * any;
    case 'anti':
      return left * Math.max(1 - any, LEAST_UNMATCHED);
    case 'single':
    case 'mark':
      return left;
  }
}

/** Keeps a count of rows where sums and ratios of it still mean something. */
export const bounded = (rows: number): number => (rows >= 1 ? Math.min(rows, 1e100) : 1);
