import { runtimeError } from '../../errors/errors.js';
import { unlessAborted } from '../../plan/working.js';
import type { Output } from '../calls.js';
import type { Message } from '../protocol/messages.js';
import type { ServerVersion } from '../server-version.js';

interface Commands {
  readonly run: (command: Message) => Output[];
  readonly runAsync: (command: Message, signal?: AbortSignal) => Promise<Output[]>;
}

/** A projection of all columns, whose input gives way to the checkpoint once that is made. */
interface Slot {
  input: Message;
  readonly expressions: readonly Message[];
}

/** Eager, since two jobs that filled a lazy one side by side could each keep rows of their own. */
const commandFor = ({ input }: Slot): Message => ({
  checkpoint_command: { relation: input, local: true, eager: true },
});

/**
 * Rows that a cluster must work out only once. They are stored on its executors at the first action that reads them, and
 * the way to them is forgotten there, so that a lost executor is an error and never other rows.
 */
export class Checkpoints {
  /** The slots without a checkpoint, each with the asynchronous action that is making it, if any. */
  readonly #waiting = new WeakMap<object, Promise<void> | undefined>();
  readonly #unused = new FinalizationRegistry((relation: Message) => this.#release(relation));
  #isUsed = false;

  constructor(
    private readonly version: ServerVersion,
    private readonly commands: Commands,
  ) {}

  /** A relation for the rows of `input`. Until an action needs them it is `input` itself, which serves for a schema. */
  of(input: Message): Message {
    const slot: Slot = { input, expressions: [{ unresolved_star: {} }] };
    this.#waiting.set(slot, undefined);
    this.#isUsed = true;
    return { project: slot };
  }

  /** Makes the checkpoints that a request reads. */
  make(request: Message): void {
    for (const slot of this.#waitingIn(request)) this.#fill(slot, this.commands.run(commandFor(slot)));
  }

  async makeAsync(request: Message, signal?: AbortSignal): Promise<void> {
    for (const slot of this.#waitingIn(request)) {
      while (this.#waiting.has(slot)) {
        signal?.throwIfAborted();
        const another = this.#waiting.get(slot);
        if (another)
          await unlessAborted(
            another.catch(() => {}),
            signal,
          );
        else await this.#begin(slot, signal);
      }
    }
  }

  #begin(slot: Slot, signal?: AbortSignal): Promise<void> {
    const making = this.commands
      .runAsync(commandFor(slot), signal)
      .then((outputs) => this.#fill(slot, outputs))
      .finally(() => this.#waiting.has(slot) && this.#waiting.set(slot, undefined));
    this.#waiting.set(slot, making);
    return making;
  }

  /** Inner ones come first. */
  #waitingIn(request: Message): Slot[] {
    const slots: Slot[] = [];
    const seen = new Set<object>();
    const visit = (part: unknown): void => {
      if (typeof part !== 'object' || part === null || ArrayBuffer.isView(part) || seen.has(part)) return;
      seen.add(part);
      Object.values(part).forEach(visit);
      if (this.#waiting.has(part)) slots.push(part as Slot);
    };
    if (this.#isUsed) visit(request);
    if (slots.length > 0)
      this.version.require('4.0', 'Numbering the rows of such a query', 'Give relationalize() a key to link them by.');
    return slots;
  }

  /** A synchronous action cannot wait for an asynchronous one, so both may make a checkpoint. The first serves all. */
  #fill(slot: Slot, outputs: readonly Output[]): void {
    const relation = outputs.find((output) => 'checkpoint' in output)?.checkpoint;
    if (!relation) throw runtimeError('CONNECT_RESULT_BROKEN', 'The server did not name the checkpoint that it made.');
    if (!this.#waiting.delete(slot)) return this.#release(relation);
    slot.input = { cached_remote_relation: relation };
    this.#unused.register(slot, relation);
  }

  /** If this fails, the checkpoint goes with the session. */
  #release(relation: Message): void {
    this.commands.runAsync({ remove_cached_remote_relation_command: { relation } }).catch(() => {});
  }
}
