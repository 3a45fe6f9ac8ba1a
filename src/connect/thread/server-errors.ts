import { type ServiceError, status } from '@grpc/grpc-js';
import { type PortableError, toPortable } from '../../errors/portable.js';
import { decode } from '../protocol/codec.js';
import type { Connection } from './connection.js';
import { isRpcError } from './patience.js';

interface ServerError {
  readonly error_type_hierarchy?: readonly string[];
  readonly message?: string;
  readonly cause_idx?: number;
  readonly spark_throwable?: { readonly error_class?: string; readonly sql_state?: string };
}

type Kind = Extract<PortableError, { kind: unknown }>['kind'];

/** The first of these that a Java class's ancestry holds is the class of our error. */
const KINDS: readonly Kind[] = ['ParseException', 'AnalysisException', 'UnsupportedOperationException'];

function errorInfoOf({ metadata }: ServiceError): Readonly<Record<string, string | undefined>> | undefined {
  const [bytes] = metadata.get('grpc-status-details-bin') as Buffer[];
  if (!bytes) return undefined;
  try {
    const { details = [] } = decode<{ details?: { type_url: string; value: Uint8Array }[] }>(
      'google.rpc.Status',
      bytes,
    );
    const info = details.find((detail) => detail.type_url.endsWith('google.rpc.ErrorInfo'));
    return info && (decode<{ metadata?: Record<string, string> }>('google.rpc.ErrorInfo', info.value).metadata ?? {});
  } catch {
    // The status and its text still say what went wrong.
    return undefined;
  }
}

/** The error and its causes. The trailers have room only for a summary, which may lack the condition. */
async function chainOf(errorId: string | undefined, connection: Connection): Promise<ServerError[]> {
  type Details = { root_error_idx?: number; errors?: ServerError[] };
  const details: Details = errorId
    ? await connection.attempt<Details>('FetchErrorDetails', { error_id: errorId }).catch(() => ({}))
    : {};
  const { errors = [] } = details;
  const chain: ServerError[] = [];
  for (
    let next = errors[details.root_error_idx ?? 0];
    next && chain.length < errors.length;
    next = errors[next.cause_idx ?? -1]
  )
    chain.push(next);
  return chain;
}

async function describe(error: ServiceError, connection: Connection): Promise<PortableError> {
  const info = errorInfoOf(error);
  if (!info) {
    const isRefusal = error.code === status.UNAUTHENTICATED || error.code === status.PERMISSION_DENIED;
    return {
      kind: 'SparkRuntimeException',
      condition: isRefusal ? 'CONNECT_ACCESS_DENIED' : 'CONNECT_REQUEST_FAILED',
      detail: `${status[error.code]}: ${error.details}`,
    };
  }
  const chain = await chainOf(info.errorId, connection);
  const coded = chain.find(({ spark_throwable: throwable }) => throwable?.error_class);
  const {
    message = error.details,
    error_type_hierarchy: classes = [info.classes ?? ''],
    spark_throwable: throwable,
  } = coded ?? chain[0] ?? {};
  const condition =
    throwable?.error_class ?? info.errorClass ?? /^\s*\[([A-Z_.\d]+)\]/.exec(message)?.[1] ?? 'CONNECT_REQUEST_FAILED';
  const kind = KINDS.find((name) => classes.some((javaClass) => javaClass.includes(name))) ?? 'SparkRuntimeException';
  return {
    kind,
    condition,
    sqlState: throwable?.sql_state ?? info.sqlState,
    detail: message.trim().replace(`[${condition}] `, ''),
  };
}

/** Any failure as a coded error, in which the token never shows, even if the server repeats it. */
export async function portableErrorOf(error: unknown, connection: Connection | undefined): Promise<PortableError> {
  const portable = connection && isRpcError(error) ? await describe(error, connection) : toPortable(error);
  const coded =
    'other' in portable
      ? { kind: 'SparkRuntimeException' as const, condition: 'CONNECT_REQUEST_FAILED', detail: String(portable.other) }
      : portable;
  const secrets = [connection?.address.token, connection?.address.headers.authorization?.replace(/^\w+ +/, '')].filter(
    (secret) => secret,
  ) as string[];
  return { ...coded, detail: secrets.reduce((text, secret) => text.replaceAll(secret, '[token]'), coded.detail) };
}
