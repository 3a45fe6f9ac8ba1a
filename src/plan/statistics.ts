import { type DataType, isFloating } from '../types/data-type.js';
import type { Value } from '../values/value.js';

/** What is known, or guessed, of the values of a column or of a part of one. Only the choice of a plan rests on it. */
export interface ColumnStatistics {
  readonly distinct?: number;
  /** Whether `distinct` comes from a count of values. Otherwise it is only the most that there could be. */
  readonly isCounted?: boolean;
  /** The share of the values that are null. */
  readonly nulls?: number;
  /** As `magnitudeOf` gives them. */
  readonly min?: number;
  readonly max?: number;
  /** The mean number of items in an array or a map. */
  readonly length?: number;
  /** A field of a struct, or the items of a list. */
  part?(index: number): ColumnStatistics;
}

export interface Statistics {
  readonly rows: number;
  /** Asked only of the columns that matter, so it may take a little work. */
  column?(index: number): ColumnStatistics;
  /** The mean bytes of a column of text or binary. */
  bytesOf?(index: number): number;
}

export const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);

/** `work`, done once for each key. */
export function memoized<Key, Result>(work: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => {
    if (!known.has(key)) known.set(key, work(key));
    return known.get(key) as Result;
  };
}

/** A number, a date or a time as a place on a line. Other values have none. */
export function magnitudeOf(value: Value | undefined, type: DataType): number | undefined {
  if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const magnitude = Number(value) / (type.kind === 'decimal' ? 10 ** type.scale : 1);
  return Number.isFinite(magnitude) ? magnitude : undefined;
}

/** How many values of a type lie between two magnitudes, both included. */
export function valuesBetween(min: number | undefined, max: number | undefined, type: DataType): number {
  if (min === undefined || max === undefined || max < min) return Infinity;
  if (isFloating(type)) return min === max ? 1 : Infinity;
  return Math.round((max - min) * (type.kind === 'decimal' ? 10 ** type.scale : 1)) + 1;
}
