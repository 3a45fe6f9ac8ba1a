import { runtimeError } from '../../errors/errors.js';
import type { RpcFailure } from './grpc/status.js';
import { isTransient, retryDelayOf } from './rpc-errors.js';

const LONGEST_PAUSE_MILLISECONDS = 2000;
/** A server that asks to be tried again is heeded this often, and for this long each time, as by Spark's own clients. */
const INVITED_RETRIES = 15;
const LONGEST_INVITED_PAUSE_MILLISECONDS = 600_000;

/** How long one call goes on trying, counted from its first failure since the server last showed life. */
export class Patience {
  private deadline?: number;
  private failures = 0;
  private invitations?: { readonly deadline: number; count: number };

  /** `abort` cuts a pause short. */
  constructor(
    private readonly target: string,
    private readonly seconds: number,
    private readonly abort?: AbortSignal,
  ) {}

  get isSpent(): boolean {
    return Date.now() > (this.deadline ?? Infinity);
  }

  /** The server has shown life. */
  renew(): void {
    [this.deadline, this.failures] = [undefined, 0];
  }

  /** The call itself has been answered. Mere life would let a server put it off for ever. */
  advance(): void {
    this.renew();
    this.invitations = undefined;
  }

  /** Pauses after a transient error or one that invites a retry, and throws any other. */
  async bear(error: unknown): Promise<void> {
    const delay = retryDelayOf(error);
    if (delay !== undefined) return this.heed(error, delay);
    if (!isTransient(error)) throw error;
    const { status, message } = error as RpcFailure;
    await this.pause(status === 'CANCELLED' ? 'it stopped answering' : message);
  }

  /** Pauses a little longer each time, and throws once patience has run out. */
  async pause(reason: string): Promise<void> {
    if (this.isSpent)
      throw runtimeError(
        'CONNECT_SERVER_UNREACHABLE',
        `The Spark server at ${this.target} cannot be reached: ${reason}. A write that was under way may or may not have happened. flintframe.connect.patienceSeconds sets how long to try.`,
      );
    this.deadline ??= Date.now() + 1000 * this.seconds;
    await this.sleep(backOff(this.failures++));
  }

  /** Throws the server's error once both the retries and the seconds are used up. */
  private async heed(error: unknown, delay: number): Promise<void> {
    const invitations = (this.invitations ??= { deadline: Date.now() + 1000 * this.seconds, count: 0 });
    if (invitations.count >= INVITED_RETRIES && Date.now() > invitations.deadline) throw error;
    this.renew();
    await this.sleep(Math.max(backOff(invitations.count++), Math.min(delay, LONGEST_INVITED_PAUSE_MILLISECONDS)));
  }

  private sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.abort?.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      this.abort?.addEventListener('abort', wake);
      if (this.abort?.aborted) wake();
    });
  }
}

const backOff = (failures: number): number =>
  Math.min(50 * 2 ** failures, LONGEST_PAUSE_MILLISECONDS) * (0.5 + Math.random() / 2);
