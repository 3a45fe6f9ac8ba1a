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

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';

/** A query calls a user's functions in the middle of its work, where it cannot wait. */
const cannotAwait = (taker: string, advice: string): SparkError =>
  argumentError('ASYNC_FUNCTION_NOT_SUPPORTED', `${taker} cannot wait for an async function. ${advice}`);

export function refusingAsync<F>(f: F, taker: string, advice = BATCH_ADVICE): F {
  if (/^\[object Async(Generator)?Function]$/.test(Object.prototype.toString.call(f))) throw cannotAwait(taker, advice);
  return f;
}

const BATCH_ADVICE =
  'Await the work in a loop over df.batches() or df.toLocalIterator(), and give its rows to createDataFrameAsync.';

/** For a function that was not declared async, and still gave a promise or an async iterable. */
export function refuseLater(result: unknown, taker: string): void {
  if (
    typeof result !== 'object' ||
    result === null ||
    !(isPromise(result) || (Symbol.asyncIterator in result && !(Symbol.iterator in result)))
  )
    return;
  // Its failure would otherwise end the process.
  if (isPromise(result)) result.then(undefined, () => undefined);
  throw cannotAwait(taker, BATCH_ADVICE);
}
