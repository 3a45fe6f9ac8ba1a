import { callingBack } from '../errors/entry-point.js';
import { argumentError, type SparkError } from '../errors/errors.js';

export const wrongType = (parameter: string, expected: string): SparkError =>
  argumentError('NOT_EXPECTED_TYPE', `${parameter} must be ${expected}.`);

export function textArgument(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw wrongType(name, `a string, not ${value === null ? 'null' : typeof value}`);
}

/** A user's function, ready to be called back. */
export function functionArgument<Args extends unknown[], Result>(
  name: string,
  value: (...args: Args) => Result,
): (...args: Args) => Result {
  if (typeof value === 'function') return (...args) => callingBack(() => value(...args));
  throw wrongType(name, 'a function');
}
