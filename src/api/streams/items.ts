import { Turns, unlessAborted } from '../../plan/working.js';

/** A web stream, a Node stream, or anything else that `for await` can read. */
export type Flowing<Item> = AsyncIterable<Item> | ReadableStream<Item> | Iterable<Item>;

/** By their members, since a stream may come from another realm or from a polyfill. */
const isWebStream = (value: object): value is ReadableStream<unknown> =>
  typeof (value as ReadableStream).getReader === 'function';
export const isStream = (value: unknown): value is AsyncIterable<unknown> | ReadableStream<unknown> =>
  typeof value === 'object' && value !== null && (Symbol.asyncIterator in value || isWebStream(value));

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
    close(): unknown {
      // The iterator of a Node stream hears `return` only after the read that it is waiting for.
      (source as { destroy?: () => void }).destroy?.();
      return iterator.return?.();
    },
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
    // A source that is stuck would never finish closing, and its own fault must not hide this one.
    void (async () => tap.close())().catch(() => undefined);
    throw error;
  }
}
