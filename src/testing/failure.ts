import { SparkError } from '../errors/errors.js';

/** An assertion that does not hold. Its condition is `DIFFERENT_ROWS`, `DIFFERENT_SCHEMA` or `INVALID_TYPE_DF_EQUALITY_ARG`. */
export class SparkAssertionError extends SparkError {
  /** With `includeDiffRows`, the rows that differ. A row that has no counterpart is paired with null. */
  declare data?: [actual: unknown, expected: unknown][];
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A line for each of the first items, and one that counts the rest. */
export const firstLines = <T>(items: readonly T[], most: number, lineOf: (item: T) => string): string[] => [
  ...items.slice(0, most).map(lineOf),
  ...(items.length > most ? [`… and ${items.length - most} more`] : []),
];
