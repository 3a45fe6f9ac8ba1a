import { fromPortable } from '../errors/portable.js';
import { pulse } from '../plan/progress.js';
import { newChannel, type Port, receive, sharedWords, type Thread } from '../platform/threads.js';
import {
  Control,
  type Message,
  type Outcome,
  outcomeOf,
  type Task,
  type TaskAssignment,
  WAIT_MILLISECONDS,
} from './tasks.js';

/** One input of a task, which a thread works on while the caller goes on. */
export class Errand<Input, Output> {
  private readonly control = sharedWords(Control.Count);
  private readonly port: Port;
  private outcome?: Outcome<Output, unknown>;

  constructor(
    private readonly task: Task<Input, Output>,
    private readonly input: Input,
    readonly thread: Thread,
  ) {
    const { port1, port2: port } = newChannel();
    thread.post({ task: task.name, inputs: [input], control: this.control, port } satisfies TaskAssignment, [port]);
    this.port = port1;
  }

  isDone(): boolean {
    const message =
      !this.outcome && Atomics.load(this.control, Control.Sent) > 0 && receive<Message<Output>>(this.port);
    if (message) this.settle('error' in message ? { error: fromPortable(message.error) } : message);
    return this.outcome !== undefined;
  }

  /** Runs it here unless the thread has begun it, and tells whether it did. */
  takeBack(): boolean {
    if (Atomics.add(this.control, Control.Next, 1) > 0) return false;
    this.settle(outcomeOf(this.task, this.input));
    return true;
  }

  /** Waits for the output, or throws the task's error. */
  output(): Output {
    for (; !this.isDone(); pulse()) {
      if (this.thread.isDead()) this.settle(outcomeOf(this.task, this.input));
      else if (!this.takeBack()) Atomics.wait(this.control, Control.Sent, 0, WAIT_MILLISECONDS);
    }
    const outcome = this.outcome as Outcome<Output, unknown>;
    if ('error' in outcome) throw outcome.error;
    return outcome.output;
  }

  cancel(): void {
    Atomics.add(this.control, Control.Next, 1);
    this.port.close();
  }

  private settle(outcome: Outcome<Output, unknown>): void {
    this.outcome = outcome;
    this.port.close();
  }
}
