// What a failed call says of itself, in its status and its trailers.
import { decode } from '../protocol/codec.js';
import { RpcFailure, type Status } from './grpc/status.js';

export const isRpcFailure = (error: unknown): error is RpcFailure => error instanceof RpcFailure;

export const hasStatus = (error: unknown, status: Status): boolean => isRpcFailure(error) && error.status === status;

/** Whether the network failed, rather than the request. A gateway shows a cut stream as cancelled or internal. */
export const isTransient = (error: unknown): boolean =>
  isRpcFailure(error) &&
  (error.status === 'UNAVAILABLE' ||
    /INVALID_CURSOR\.DISCONNECTED/.test(error.message) ||
    (['CANCELLED', 'INTERNAL'].includes(error.status) &&
      !error.details &&
      /RST_STREAM|[cC]ancelled/.test(error.message)));

/** The message of this type among the error's details, if there is one. */
export function detailIn<T>({ details: bytes }: RpcFailure, type: string): T | undefined {
  if (!bytes) return undefined;
  try {
    const { details = [] } = decode<{ details?: { type_url?: string; value?: Uint8Array }[] }>(
      'google.rpc.Status',
      bytes,
    );
    const found = details.find((detail) => detail.type_url?.endsWith(type));
    return found && decode<T>(type, found.value ?? new Uint8Array());
  } catch {
    // The status and its text still say what went wrong.
    return undefined;
  }
}

/** How many milliseconds to wait, if the server asks to be tried again. */
export function retryDelayOf(error: unknown): number | undefined {
  type RetryInfo = { retry_delay?: { seconds?: bigint; nanos?: number } };
  const info = isRpcFailure(error) ? detailIn<RetryInfo>(error, 'google.rpc.RetryInfo') : undefined;
  const { seconds = 0n, nanos = 0 } = info?.retry_delay ?? {};
  return info && 1000 * Number(seconds) + nanos / 1e6;
}
