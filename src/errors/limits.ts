import { analysisError, type SparkError } from './errors.js';

/** Levels of brackets, subqueries or types inside one another. */
export const MAX_NESTING = 200;
/** Levels of an expression (`a + b + c` has three), and operators stacked in one plan. */
export const MAX_DEPTH = 1000;

export const tooDeep = (what: string, limit: number, advice = ''): SparkError =>
  analysisError('NESTING_TOO_DEEP', `${what} nests more than ${limit} levels deep. ${advice}`.trimEnd());

export const queryTooDeep = (): SparkError =>
  tooDeep('The query', MAX_DEPTH, 'cache() a step now and then, to begin anew from it.');
