// Work that is no part of a query, such as inference, shared among the pool's threads.
import { fromPortable, type PortableError, toPortable } from '../errors/portable.js';
import { pulse } from '../plan/progress.js';
import { finished, type Working } from '../plan/working.js';
import { hasThreads, newChannel, type Port, post, receive, sharedWords, type Thread } from '../platform/threads.js';
import { poolThreads } from './pool.js';

/** A function from plain data to plain data. It must be safe to run twice, and on any thread. */
export interface Task<Input, Output> {
  readonly name: string;
  readonly run: (input: Input) => Output;
}

const TASKS = new Map<string, Task<never, unknown>>();

/** Call it as a module loads, so that every thread knows the task. */
export function defineTask<Input, Output>(name: string, run: (input: Input) => Output): Task<Input, Output> {
  const task = { name, run };
  TASKS.set(name, task);
  return task;
}

/** A task of which the caller's own share can pause. */
interface LongTask<Input, Output> extends Task<Input, Output> {
  readonly steps: (input: Input) => Working<Output>;
}

export const defineLongTask = <Input, Output>(
  name: string,
  steps: (input: Input) => Working<Output>,
): LongTask<Input, Output> => ({ ...defineTask(name, (input: Input) => finished(steps(input))), steps });

export const enum Control {
  /** The first input that nobody has taken. */
  Next,
  /** Counts messages, so that the caller can wait for one. */
  Sent,
  Count,
}

/** What a thread is sent. */
export interface TaskAssignment {
  readonly task: string;
  readonly inputs: readonly unknown[];
  readonly control: Int32Array;
  /** For the outputs, if they are wanted. */
  readonly port?: Port;
}

export type Outcome<Output, Failure> = { readonly output: Output } | { readonly error: Failure };
export type Message<Output> = Outcome<Output, PortableError> & { readonly index: number };

/** The longest that the caller blocks before it pauses, and looks for a thread that has died. */
export const WAIT_MILLISECONDS = 2;

export function outcomeOf<Input, Output>({ run }: Task<Input, Output>, input: Input): Outcome<Output, unknown> {
  try {
    return { output: run(input) };
  } catch (error) {
    return { error };
  }
}

/** What a thread of the pool does with its assignment. */
export function helpWithTask({ task, inputs, control, port }: TaskAssignment): void {
  for (let index; (index = Atomics.add(control, Control.Next, 1)) < inputs.length;) {
    const outcome = outcomeOf(TASKS.get(task) as Task<never, unknown>, inputs[index] as never);
    if (port) post(port, { index, ...('error' in outcome ? { error: toPortable(outcome.error) } : outcome) });
    Atomics.add(control, Control.Sent, 1);
    Atomics.notify(control, Control.Sent);
  }
}

/** Has a thread run a task when it is next free, and does not wait for it. */
export function startTask<Input>(task: Task<Input, void>, input: Input, thread: Thread): void {
  thread.post({ task: task.name, inputs: [input], control: sharedWords(Control.Count) } satisfies TaskAssignment);
}

/**
 * Gives `take` the task's output for each input, in order, from up to `threads` threads, until it answers false. An error
 * is thrown in its turn. The caller's thread takes inputs like any other, so one that is slow to start only means less
 * help. Outputs should be small, since threads run ahead without limit.
 */
export function* runTasks<Input, Output>(
  task: LongTask<Input, Output>,
  inputs: readonly Input[],
  threads: number,
  take: (output: Output, input: Input) => Working<boolean>,
): Working {
  const helpers =
    hasThreads && threads > 1 && inputs.length > 1 ? poolThreads(Math.min(threads, inputs.length) - 1) : [];
  if (helpers.length === 0) {
    for (const input of inputs) if (!(yield* take(yield* task.steps(input), input))) break;
    return;
  }
  const control = sharedWords(Control.Count);
  const ports = helpers.map((thread) => {
    const { port1, port2: port } = newChannel();
    thread.post({ task: task.name, inputs, control, port } satisfies TaskAssignment, [port]);
    return port1;
  });
  const outcomes = new Map<number, Outcome<Output, unknown>>();
  function* runHere(index: number): Working {
    try {
      outcomes.set(index, { output: yield* task.steps(inputs[index]) });
    } catch (error) {
      outcomes.set(index, { error });
    }
  }
  function* advance(wanted: number): Working {
    const sent = Atomics.load(control, Control.Sent);
    for (const port of ports) {
      for (let message; (message = receive<Message<Output>>(port));)
        outcomes.set(message.index, 'error' in message ? { error: fromPortable(message.error) } : message);
    }
    if (outcomes.has(wanted)) return;
    const next = Atomics.add(control, Control.Next, 1);
    if (next < inputs.length) yield* runHere(next);
    else if (helpers.some((thread) => thread.isDead())) yield* runHere(wanted);
    else Atomics.wait(control, Control.Sent, sent, WAIT_MILLISECONDS);
    pulse();
    yield;
  }
  try {
    for (const [index, input] of inputs.entries()) {
      while (!outcomes.has(index)) yield* advance(index);
      const outcome = outcomes.get(index) as Outcome<Output, unknown>;
      outcomes.delete(index);
      if ('error' in outcome) throw outcome.error;
      if (!(yield* take(outcome.output, input))) break;
    }
  } finally {
    Atomics.store(control, Control.Next, inputs.length);
    for (const port of ports) port.close();
  }
}
