// What a failed call says of itself, in its status and its trailers.
import { type ServiceError, status } from '@grpc/grpc-js';
import { decode } from '../protocol/codec.js';

export const isRpcError = (error: unknown): error is ServiceError =>
  error instanceof Error && 'code' in error && 'metadata' in error;

export const hasStatus = (error: unknown, code: status): boolean => isRpcError(error) && error.code === code;

/** Whether the network failed, rather than the request. A stream that is cut shows as cancelled or internal. */
export const isTransient = (error: unknown): boolean =>
  isRpcError(error) &&
  (error.code === status.UNAVAILABLE ||
    /INVALID_CURSOR\.DISCONNECTED/.test(error.details) ||
    ([status.CANCELLED, status.INTERNAL].includes(error.code) &&
      error.metadata.get('grpc-status-details-bin').length === 0 &&
      /RST_STREAM|[cC]ancelled/.test(error.details)));

/** The message of this type among the error's details, if there is one. */
export function detailIn<T>({ metadata }: ServiceError, type: string): T | undefined {
  const [bytes] = metadata.get('grpc-status-details-bin') as Buffer[];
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
  const info = isRpcError(error) ? detailIn<RetryInfo>(error, 'google.rpc.RetryInfo') : undefined;
  const { seconds = 0n, nanos = 0 } = info?.retry_delay ?? {};
  return info && 1000 * Number(seconds) + nanos / 1e6;
}
