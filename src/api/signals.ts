import { wrongType } from '../column/checks.js';
import { isPlainObject } from '../rows/row.js';
import { named } from './arguments.js';

/** For actions that run while the event loop turns. */
export interface AsyncOptions {
  /** Stops the work, which then throws the signal's reason. */
  signal?: AbortSignal;
}

export function signalOf(method: string, options: unknown): AbortSignal | undefined {
  const { signal } = named<AsyncOptions>(method, ['signal'], [options]);
  if (signal === undefined || typeof signal.throwIfAborted === 'function') return signal;
  throw wrongType('signal', 'an AbortSignal');
}

/** For a method whose signal stands among other options. */
export function signalAndRest<Rest>(method: string, options: unknown = {}): { signal?: AbortSignal; rest: Rest } {
  if (!isPlainObject(options)) throw wrongType(`The last argument of ${method}`, 'an object of options');
  const { signal, ...rest } = options;
  return { signal: signalOf(method, { signal }), rest: rest as Rest };
}
