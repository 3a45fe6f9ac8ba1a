// The border between a user's code and ours. An error that crosses it gets a stack that begins at the user's call.
// It goes by functions and not by the names of files, since in a bundle both lie in one file.
import { SparkError } from './errors.js';

type AnyFunction = (...args: never[]) => unknown;
type Callee = AnyFunction | (new (...args: never[]) => unknown);

/** The line of a user's call. It is cheap to take, since the runtime words a stack only when that is read. */
export interface CallSite {
  readonly stack?: string;
}

/** The entry point that the user's code has called and that is still running. */
let entered: AnyFunction | undefined;
let enteredSite: CallSite | undefined;
/** Errors whose stack begins at a user's call already. That call may lie in a callback of an outer one. */
const placed = new WeakSet<SparkError>();
/** What users' callbacks have returned, and so may come back to them through us unchanged. */
const usersOwn = new WeakSet<object>();
/** By the expression of each Column that a user's call made. */
const sites = new WeakMap<object, CallSite>();

/** The stack from the caller of `callee` on. It stays empty in a runtime that cannot tell. */
function stackAbove(callee: AnyFunction): CallSite {
  const site = {};
  Error.captureStackTrace?.(site, callee);
  return site;
}

function siteAbove(callee: AnyFunction): CallSite {
  const limit = Error.stackTraceLimit;
  // Reflect, since the limit is read-only where the built-in objects are frozen.
  Reflect.set(Error, 'stackTraceLimit', 1);
  const site = stackAbove(callee);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return site;
}

const framesOf = ({ stack }: CallSite): string[] => (typeof stack === 'string' ? stack.match(/^ +at .*/gm) : []) ?? [];

/** `    at main (file:///jobs/a.js:3:9)` → `file:///jobs/a.js:3:9` */
export function placeOf(site: CallSite): string | undefined {
  const frame = framesOf(site)[0]?.replace(/^ +at (async )?/, '');
  return frame && /:\d+\)?$/.test(frame) ? frame.replace(/^.*? \((.*)\)$/, '$1') : undefined;
}

/** Where the user built an expression, if that is known. */
export const siteOf = (expression: object): CallSite | undefined => sites.get(expression);

/** The user's call that is running now. */
export const currentSite = (): CallSite | undefined => entered && (enteredSite ??= siteAbove(entered));

function startingAt(callee: Callee, error: unknown): unknown {
  if (!(error instanceof SparkError) || placed.has(error)) return error;
  placed.add(error);
  Error.captureStackTrace?.(error, callee);
  return error;
}

/** For a constructor or a method that is too hot to wrap: an error whose stack begins where the user called it. */
export const thrownBy = (callee: Callee, error: SparkError): unknown => (entered ? error : startingAt(callee, error));

/** For work that outlasts the user's present call. The result gives an error the stack that this call has. */
export function blamingThisCall(): (error: unknown) => unknown {
  const site = entered && stackAbove(entered);
  return (error) => {
    const frames = site && error instanceof SparkError ? framesOf(site) : [];
    if (!(error instanceof SparkError) || frames.length === 0) return error;
    placed.add(error);
    error.stack = [`${error.name}: ${error.message}`, ...frames].join('\n');
    return error;
  };
}

function* blamedItems(items: Generator, blame: (error: unknown) => unknown): Generator {
  try {
    return yield* items;
  } catch (error) {
    throw blame(error);
  }
}

async function* blamedAsyncItems(items: AsyncGenerator, blame: (error: unknown) => unknown): AsyncGenerator {
  try {
    return yield* items;
  } catch (error) {
    throw blame(error);
  }
}

/** Some results fail later than their call: a promise, a generator, or a Column once rows reach it. */
function followed(result: unknown, entry: AnyFunction): unknown {
  if (typeof result !== 'object' || result === null || usersOwn.has(result)) return result;
  const { expression, [Symbol.toStringTag]: tag } = result as {
    expression?: { kind?: string };
    [Symbol.toStringTag]?: string;
  };
  if (tag === 'Generator') return blamedItems(result as Generator, blamingThisCall());
  if (tag === 'AsyncGenerator') return blamedAsyncItems(result as AsyncGenerator, blamingThisCall());
  if (tag === 'Promise') {
    const blame = blamingThisCall();
    return (result as Promise<unknown>).catch((error: unknown) => Promise.reject(blame(error)));
  }
  const mayFail = expression?.kind && expression.kind !== 'column' && expression.kind !== 'literal';
  if (mayFail && !sites.has(expression)) sites.set(expression, siteAbove(entry));
  return result;
}

/**
 * Runs the body of `entry`, a function that users call. Our own calls of it pass straight through.
 * It must not be a tail call, for which Bun drops the frame of `entry`, and the stack comes out empty.
 */
export function entering<T>(entry: AnyFunction, body: () => T): T {
  if (entered) return body();
  entered = entry;
  try {
    return followed(body(), entry) as T;
  } catch (error) {
    throw startingAt(entry, error);
  } finally {
    entered = enteredSite = undefined;
  }
}

/** The same function, ready for users to call. */
export function entryPoint<F extends AnyFunction>(work: F): F {
  function entry(this: unknown, ...args: never[]): unknown {
    if (entered) return work.apply(this, args);
    const result = entering(entry, () => work.apply(this, args));
    return result;
  }
  Object.defineProperty(entry, 'name', { value: work.name });
  return Object.defineProperty(entry, 'length', { value: work.length }) as F;
}

/** Makes an entry point of each method and getter of an object, such as a class's prototype. */
export function withEntryPoints<T extends object>(methods: T): T {
  for (const key of Reflect.ownKeys(methods)) {
    const { value, get, configurable } = Object.getOwnPropertyDescriptor(methods, key) as PropertyDescriptor;
    if (key === 'constructor' || !configurable) continue;
    if (get) Object.defineProperty(methods, key, { get: entryPoint(get) });
    else if (typeof value === 'function') Object.defineProperty(methods, key, { value: entryPoint(value) });
  }
  return methods;
}

/** Runs a user's function from within ours, so that the calls it makes count as the user's own. */
export function callingBack<T>(work: () => T): T {
  const outer = entered;
  entered = enteredSite = undefined;
  try {
    const result = work();
    if (typeof result === 'object' && result !== null) usersOwn.add(result);
    return result;
  } finally {
    entered = outer;
  }
}
