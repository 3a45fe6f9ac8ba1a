import { toPortable } from '../../errors/portable.js';
import type { CodedError } from '../calls.js';
import type { Connection } from './connection.js';
import type { RpcFailure } from './grpc/status.js';
import { detailIn, isRpcFailure } from './rpc-errors.js';

interface ServerError {
  readonly error_type_hierarchy?: readonly string[];
  readonly message?: string;
  readonly cause_idx?: number;
  readonly spark_throwable?: { readonly error_class?: string; readonly sql_state?: string };
}

/** The first of these that a Java class's ancestry holds is the class of our error. */
const KINDS: readonly CodedError['kind'][] = ['ParseException', 'AnalysisException', 'UnsupportedOperationException'];

function errorInfoOf(error: RpcFailure): Readonly<Record<string, string | undefined>> | undefined {
  const info = detailIn<{ metadata?: Record<string, string> }>(error, 'google.rpc.ErrorInfo');
  return info && (info.metadata ?? {});
}

/** The error and its causes. The trailers have room only for a summary, which may lack the condition. */
async function chainOf(errorId: string | undefined, connection: Connection): Promise<ServerError[]> {
  type Details = { root_error_idx?: number; errors?: ServerError[] };
  const details: Details = errorId
    ? await connection
        .request<Details>('FetchErrorDetails', { error_id: errorId }, connection.patienceSeconds)
        .catch(() => ({}))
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

/**
 * Spark 3.5 has no details to fetch. It tells of a failed task in one text, with a stack trace, and may give no text at all.
 *
 *   Job aborted … (localhost executor driver): org.….SparkArithmeticException: [DIVIDE_BY_ZERO] … \n\tat …  →  [DIVIDE_BY_ZERO] …
 */
function summaryOf({ message }: RpcFailure, classes = ''): string {
  const ofTask = /^Job aborted due to stage failure: [^\n]*?\): [\w.$]+: (.*?)(?:\n\tat |$)/s.exec(message)?.[1];
  return ofTask || message || (/[\w.$]+/.exec(classes)?.[0] ?? '');
}

async function describe(error: RpcFailure, connection: Connection): Promise<CodedError> {
  const info = errorInfoOf(error);
  if (!info) {
    const isRefusal = error.status === 'UNAUTHENTICATED' || error.status === 'PERMISSION_DENIED';
    return {
      kind: 'SparkRuntimeException',
      condition: isRefusal ? 'CONNECT_ACCESS_DENIED' : 'CONNECT_REQUEST_FAILED',
      detail: `${error.status}: ${error.message}`,
    };
  }
  const chain = await chainOf(info.errorId, connection);
  const coded = chain.find(({ spark_throwable: throwable }) => throwable?.error_class);
  const {
    message = summaryOf(error, info.classes),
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
export async function portableErrorOf(error: unknown, connection: Connection | undefined): Promise<CodedError> {
  const portable = connection && isRpcFailure(error) ? await describe(error, connection) : toPortable(error);
  const coded =
    'other' in portable
      ? { kind: 'SparkRuntimeException' as const, condition: 'CONNECT_REQUEST_FAILED', detail: String(portable.other) }
      : portable;
  const secrets = [connection?.address.token, connection?.address.headers.authorization?.replace(/^\w+ +/, '')].filter(
    (secret) => secret,
  ) as string[];
  return { ...coded, detail: secrets.reduce((text, secret) => text.replaceAll(secret, '[token]'), coded.detail) };
}
