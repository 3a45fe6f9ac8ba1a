import { isPromise } from '../../column/checks.js';
import { Turns, unlessAborted } from '../../plan/working.js';

/** A web stream, a Node stream, or anything else that `for await` can read. */
export type Flowing<Item> = AsyncIterable<Item> | ReadableStream<Item> | Iterable<Item>;

/** By their members, since a stream may come from another realm or from a polyfill. */
const isWebStream = (value: object): value is ReadableStream<unknown> =>
  typeof (value as ReadableStream).getReader === 'function';
export const isStream = (value: unknown): value is AsyncIterable<unknown> | ReadableStream<unknown> =>
  typeof value === 'object' && value !== null && (Symbol.asyncIterator in value || isWebStream(value));

/** What Node's streams, web streams and messages each have of these. */
interface Closable {
  on?(event: 'error', listener: () => void): unknown;
  destroy?(): unknown;
  cancel?(): unknown;
  readonly body?: Closable | null;
  readonly socket?: object;
  readonly method?: string | null;
}

/** Neither waits nor throws: a source that is stuck would never finish closing, and its fault must not hide an earlier one. */
const quietly = (step: () => unknown): void => void (async () => step())().catch(() => undefined);

function close(source?: Closable | null): unknown {
  // Destroying a server's request would cut the connection on which the server has yet to answer.
  if (source?.socket && source.method) return undefined;
  return source?.destroy?.() ?? source?.cancel?.() ?? source?.body?.cancel?.();
}

/**
 * Runs work that reads some sources, or promises of them, and closes them all if it fails. Meanwhile a source that waits
 * for its turn may fail by itself, which would end the process if nobody listened.
 */
export async function inChargeOf<T>(sources: readonly unknown[], work: () => Promise<T>): Promise<T> {
  const listen = (source: unknown): unknown => (source as Closable | undefined)?.on?.('error', () => undefined);
  for (const source of sources) quietly(() => (isPromise(source) ? source.then(listen) : listen(source)));
  try {
    return await work();
  } catch (error) {
    for (const source of sources as (Closable | Promise<Closable>)[])
      quietly(() => (isPromise(source) ? (source as Promise<Closable>).then(close) : close(source)));
    throw error;
  }
}

interface Tap<Item> {
  next(): Promise<IteratorResult<Item, unknown>> | IteratorResult<Item, unknown>;
  close(): unknown;
}

function tapOf<Item>(source: Flowing<Item>): Tap<Item> {
  // Not every browser can iterate over a web stream.
  if (isWebStream(source)) {
    const reader = (source as ReadableStream<Item>).getReader();
    return { next: () => reader.read() as Promise<IteratorResult<Item>>, close: () => reader.cancel() };
  }
  const iterator = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  return {
    next: () => iterator.next(),
    close: () => iterator.return?.(),
  };
}

/**
 * Hands over each item, and lets the event loop turn even if they come without a pause. A source that is left early is
 * closed. An abort acts at once, even while the source is silent.
 */
export async function forEachItem<Item>(
  source: Flowing<Item>,
  take: (item: Item, turns: Turns) => Promise<void> | void,
  signal?: AbortSignal,
): Promise<void> {
  const tap = tapOf(source);
  try {
    for (const turns = new Turns(signal); ;) {
      const coming = tap.next();
      const step = 'then' in coming ? await unlessAborted(coming, signal) : coming;
      if (step.done) return;
      const taking = take(step.value, turns);
      if (taking) await taking;
      if (turns.isOver) await turns.next();
    }
  } catch (error) {
    quietly(() => tap.close());
    throw error;
  }
}
