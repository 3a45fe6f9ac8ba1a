import { type ServiceError, status } from '@grpc/grpc-js';
import { runtimeError } from '../../errors/errors.js';

export const LONGEST_PAUSE_MILLISECONDS = 2000;

export const isRpcError = (error: unknown): error is ServiceError =>
  error instanceof Error && 'code' in error && 'metadata' in error;

/** Whether the network failed, rather than the request. A stream that is cut shows as cancelled or internal. */
export const isTransient = (error: unknown): boolean =>
  isRpcError(error) &&
  (error.code === status.UNAVAILABLE ||
    /INVALID_CURSOR\.DISCONNECTED/.test(error.details) ||
    ([status.CANCELLED, status.INTERNAL].includes(error.code) &&
      error.metadata.get('grpc-status-details-bin').length === 0 &&
      /RST_STREAM|[cC]ancelled/.test(error.details)));

/** How long one call goes on trying, counted from its first failure since the server last showed life. */
export class Patience {
  private deadline?: number;
  private failures = 0;

  constructor(
    private readonly target: string,
    private readonly seconds: number,
  ) {}

  get isSpent(): boolean {
    return Date.now() > (this.deadline ?? Infinity);
  }

  renew(): void {
    [this.deadline, this.failures] = [undefined, 0];
  }

  /** Pauses after a transient error, and throws any other. */
  async bear(error: unknown): Promise<void> {
    if (!isTransient(error)) throw error;
    const { code, details } = error as ServiceError;
    await this.pause(code === status.CANCELLED ? 'it stopped answering' : details);
  }

  /** Pauses a little longer each time, and throws once patience has run out. */
  async pause(reason: string): Promise<void> {
    if (this.isSpent)
      throw runtimeError(
        'CONNECT_SERVER_UNREACHABLE',
        `The Spark server at ${this.target} cannot be reached: ${reason}. A write that was under way may or may not have happened. flintframe.connect.patienceSeconds sets how long to try.`,
      );
    this.deadline ??= Date.now() + 1000 * this.seconds;
    const longest = Math.min(50 * 2 ** this.failures++, LONGEST_PAUSE_MILLISECONDS);
    await new Promise((resolve) => setTimeout(resolve, longest * (0.5 + Math.random() / 2)));
  }
}
