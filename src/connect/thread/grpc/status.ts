// How a gRPC call ends, and what stands in for its status when the server gave none.

/** By their numbers. */
const STATUSES = [
  'OK',
  'CANCELLED',
  'UNKNOWN',
  'INVALID_ARGUMENT',
  'DEADLINE_EXCEEDED',
  'NOT_FOUND',
  'ALREADY_EXISTS',
  'PERMISSION_DENIED',
  'RESOURCE_EXHAUSTED',
  'FAILED_PRECONDITION',
  'ABORTED',
  'OUT_OF_RANGE',
  'UNIMPLEMENTED',
  'INTERNAL',
  'UNAVAILABLE',
  'DATA_LOSS',
  'UNAUTHENTICATED',
] as const;

export type Status = (typeof STATUSES)[number];

export class RpcFailure extends Error {
  /** `details` is a google.rpc.Status, which only a server gives. */
  constructor(
    readonly status: Status,
    message: string,
    readonly details?: Uint8Array,
  ) {
    super(message);
  }
}

export type ResponseHeaders = Readonly<Record<string, string | string[] | number | undefined>>;

function percentDecoded(text: string): string {
  const bytes = text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

/** The outcome that trailers tell of, if any. A call that fails at once has it in its headers. */
export function outcomeIn(headers: ResponseHeaders): 'OK' | RpcFailure | undefined {
  const { 'grpc-status': code, 'grpc-message': message = '', 'grpc-status-details-bin': details } = headers;
  if (code === undefined) return undefined;
  const status = STATUSES[parseInt(String(code))] ?? 'UNKNOWN';
  if (status === 'OK') return status;
  return new RpcFailure(
    status,
    percentDecoded(String(message)),
    details ? Buffer.from(String(details), 'base64') : undefined,
  );
}

const STATUS_OF_HTTP: Readonly<Record<number, Status>> = {
  400: 'INTERNAL',
  401: 'UNAUTHENTICATED',
  403: 'PERMISSION_DENIED',
  404: 'UNIMPLEMENTED',
  429: 'UNAVAILABLE',
  502: 'UNAVAILABLE',
  503: 'UNAVAILABLE',
  504: 'UNAVAILABLE',
};

/** The error for an answer that is not gRPC's, such as a gateway's page. */
export function foreignAnswerIn(headers: ResponseHeaders): RpcFailure | undefined {
  const { ':status': code, 'content-type': type = 'application/grpc' } = headers;
  if (Number(code) !== 200)
    return new RpcFailure(STATUS_OF_HTTP[Number(code)] ?? 'UNKNOWN', `it answered with the HTTP status ${code}`);
  if (String(type).startsWith('application/grpc')) return undefined;
  return new RpcFailure('UNKNOWN', `it answered with ${String(type)}, so it is no Spark Connect server`);
}

/** The codes of HTTP/2 by which a server says that trying again will not help. */
const REFUSALS: Readonly<Record<number, readonly [Status, string]>> = {
  11: ['RESOURCE_EXHAUSTED', 'the server is asked too much'],
  12: ['PERMISSION_DENIED', 'the server wants a more secure connection'],
};

/** The error for a stream that closed without a status. `code` is that of its reset. */
export function breakOf(code = 0, cause?: Error): RpcFailure {
  const [status, message] = REFUSALS[code] ?? [
    'UNAVAILABLE',
    `the stream broke off${cause ? ` (${cause.message})` : ''}`,
  ];
  return new RpcFailure(status, message);
}
