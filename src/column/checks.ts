import { argumentError, type SparkError } from '../errors/errors.js';

export const wrongType = (parameter: string, expected: string): SparkError =>
  argumentError('NOT_EXPECTED_TYPE', `${parameter} must be ${expected}.`);

export function textArgument(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw wrongType(name, `a string, not ${value === null ? 'null' : typeof value}`);
}

export function functionArgument<T>(name: string, value: T): T {
  if (typeof value === 'function') return value;
  throw wrongType(name, 'a function');
}
