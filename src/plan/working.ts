// Long work is written once, as a generator. A synchronous call runs it to its end, and an asynchronous one in turns.
import { nextTurn } from '../platform/platform.js';
import { pulse } from './progress.js';

/** Long work. It yields now and then, so that its caller can let the event loop turn, report progress or stop. */
export type Working<Result = void> = Generator<unknown, Result>;

/** How long asynchronous work goes on before it lets the event loop turn. */
const TURN_MILLISECONDS = 5;

/** Work that is done already, for a place that allows it to be long. */
export function* instantly<Result>(result: Result): Working<Result> {
  yield;
  return result;
}

/** A step that an asynchronous caller can leave to the system. */
class Wait {
  outcome?: { readonly error?: unknown };

  constructor(readonly later: () => Promise<unknown>) {}
}

/** Takes a step in whichever way suits the caller: by blocking, or while the event loop turns. */
export function* waitingFor(now: () => void, later: () => Promise<unknown>): Working {
  const wait = new Wait(later);
  yield wait;
  if (!wait.outcome) now();
  else if ('error' in wait.outcome) throw wait.outcome.error;
}

export function finished<Result>(work: Working<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The same work, for a stream that has a `tick` to say that work goes on. */
export function* inTicks<Result, Tick>(work: Working<Result>, tick: Tick): Generator<Tick, Result> {
  try {
    for (let step = work.next(); ; step = work.next()) {
      if (step.done) return step.value;
      pulse();
      yield tick;
    }
  } finally {
    work.return(undefined as never);
  }
}

let lastInLine: Promise<void> = Promise.resolve();

/** Keeps one piece of asynchronous work to its share of the thread. */
export class Turns {
  #began = performance.now();

  constructor(private readonly signal?: AbortSignal) {
    signal?.throwIfAborted();
  }

  /** It throws once the signal has aborted. */
  get isOver(): boolean {
    this.signal?.throwIfAborted();
    return performance.now() - this.#began > TURN_MILLISECONDS;
  }

  /** All work stands in one line, so that the event loop waits for one turn however many actions are running. */
  async next(): Promise<void> {
    await (lastInLine = lastInLine.then(nextTurn));
    this.signal?.throwIfAborted();
    this.#began = performance.now();
  }
}

/** The result of some work, while the event loop keeps turning. An abort leaves the work by its `finally` blocks. */
export async function finishedInTurns<Result>(work: Working<Result>, signal?: AbortSignal): Promise<Result> {
  const turns = new Turns(signal);
  try {
    for (let step = work.next(); ; step = work.next()) {
      if (step.done) return step.value;
      const wait = step.value;
      if (wait instanceof Wait)
        wait.outcome = await wait.later().then(
          () => ({}),
          (error: unknown) => ({ error }),
        );
      if (turns.isOver) await turns.next();
    }
  } finally {
    work.return(undefined as never);
  }
}

/** The items, while the event loop keeps turning. An item without rows only says that work goes on, and is left out. */
export async function* inTurns<T extends { readonly length: number }>(
  items: Iterable<T>,
  signal?: AbortSignal,
): AsyncGenerator<T> {
  const turns = new Turns(signal);
  for (const item of items) {
    if (item.length > 0) yield item;
    if (turns.isOver) await turns.next();
  }
}

/** The outcome of a promise, or the signal's reason if that comes first. */
export function unlessAborted<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
