import { wrongType } from '../column/checks.js';
import { columnExpression } from '../column/column.js';
import { checkKeywords } from '../column/keywords.js';
import { argumentError } from '../errors/errors.js';
import { isMap } from '../errors/realms.js';
import type { Expression } from '../plan/expression.js';
import { isPlainObject } from '../rows/row.js';
import { parseExpression } from '../sql/parse.js';

export { functionArgument, textArgument } from '../column/checks.js';
export { columnArgument } from '../column/column.js';

/**
 * Reads arguments as Python would: by position, then by name from a trailing object.
 *
 *   ['n', 'truncate'], [5, { truncate: false }]  →  { n: 5, truncate: false }
 */
export function named<T extends object>(
  method: string,
  names: readonly (keyof T & string)[],
  args: readonly unknown[],
): Partial<T> {
  const last = args.at(-1);
  const keywords = isPlainObject(last) ? last : {};
  checkKeywords(method, names, keywords);
  const positional = args.slice(0, keywords === last ? -1 : undefined).map((value, i) => [names[i], value]);
  return Object.fromEntries(
    [...positional, ...Object.entries(keywords)].filter(([, value]) => value !== undefined && value !== null),
  ) as Partial<T>;
}

/** The one argument of a method that takes only options. */
export function optionsOf<T extends object>(method: string, names: (keyof T & string)[], given: unknown): Partial<T> {
  if (given !== undefined && !isPlainObject(given))
    throw wrongType(`The argument of ${method}`, 'an object of options');
  return named<T>(method, names, [given]);
}

export function wholeNumber(name: string, value: unknown): number {
  if (Number.isInteger(value) || typeof value === 'bigint') return Number(value);
  throw argumentError('NOT_EXPECTED_TYPE', `${name} must be a whole number, not ${String(value)}.`);
}

export function arrayArgument<T>(name: string, value: readonly T[]): readonly T[] {
  if (Array.isArray(value)) return value;
  throw wrongType(name, 'an array');
}

export const columnList = (cols: readonly unknown[]): Expression[] => cols.flat().map(columnExpression);

/** A Column, or SQL text. */
export const conditionOf = (condition: unknown): Expression =>
  typeof condition === 'string' ? parseExpression(condition) : columnExpression(condition);

export function entriesOf<T>(pairs: Readonly<Record<string, T>> | ReadonlyMap<string, T>): [string, T][] {
  if (isMap(pairs)) return [...pairs] as [string, T][];
  if (isPlainObject(pairs)) return Object.entries(pairs as Record<string, T>);
  throw wrongType('The argument', 'an object or a Map');
}

export const randomSeed = (): number => Math.floor(Math.random() * 2 ** 31);
