import { runtimeError } from '../../errors/errors.js';
import type { Progress } from '../../plan/progress.js';
import type { Output } from '../calls.js';
import type { Message } from '../protocol/messages.js';
import type { Connection } from './connection.js';
import { hasStatus, isRpcFailure, isTransient, retryDelayOf } from './rpc-errors.js';
import { checkSessionMark } from './session-mark.js';

interface ArrowPiece {
  readonly row_count?: bigint;
  readonly data?: Uint8Array;
  readonly start_offset?: bigint;
  readonly chunk_index?: bigint;
  readonly num_chunks_in_batch?: bigint;
}

interface Stage {
  readonly num_tasks?: bigint;
  readonly num_completed_tasks?: bigint;
}

interface Response {
  readonly response_id?: string;
  readonly arrow_batch?: ArrowPiece;
  readonly schema?: Message;
  readonly sql_command_result?: { readonly relation?: { readonly local_relation?: { readonly data?: Uint8Array } } };
  readonly checkpoint_command_result?: { readonly relation?: Message };
  readonly result_complete?: object;
  readonly execution_progress?: { readonly stages?: readonly Stage[] };
}

/** A stream that ends sooner than this with nothing in it was not waiting for a slow query. */
const SHORTEST_WAIT_MILLISECONDS = 500;

const says = (error: unknown, condition: string): boolean => isRpcFailure(error) && error.message.includes(condition);

const OPTIONS = [
  { reattach_options: { reattachable: true } },
  { result_chunking_options: { allow_arrow_batch_chunking: true, preferred_arrow_chunk_size: 16n << 20n } },
];

/**
 * An operation's responses, each exactly once. After a break it asks for those past the last that it saw. The plan is sent
 * again only if the same session of the server says that it never arrived, so nothing runs twice.
 */
async function* responsesOf(connection: Connection, plan: Message, abort: AbortSignal): AsyncGenerator<Response> {
  const operation = { operation_id: crypto.randomUUID() };
  const tell = (method: string, request: Message): Promise<unknown> =>
    connection.request(method, { ...operation, ...request }).catch(() => {});
  let [lastId, isSent, isOver] = [undefined as string | undefined, false, false];
  const patience = connection.patience(abort);
  const renew = (): void => patience.renew();
  try {
    while (!isOver && !abort.aborted) {
      if (!isSent) await checkSessionMark(connection);
      if (abort.aborted) return;
      const stream = isSent
        ? connection.call<Response>('ReattachExecute', { ...operation, last_response_id: lastId })
        : connection.call<Response>('ExecutePlan', { ...operation, plan, request_options: OPTIONS });
      isSent = true;
      const [startId, startTime] = [lastId, Date.now()];
      const hasWaited = (): boolean => Date.now() - startTime >= SHORTEST_WAIT_MILLISECONDS;
      const cancel = (): void => stream.cancel();
      abort.addEventListener('abort', cancel);
      try {
        // The server ends a stream now and then of its own accord, and expects the client to come back.
        for (let response; !isOver && (response = await connection.watched(stream.next(), cancel, renew));) {
          connection.checkSender(response);
          [lastId, isOver] = [response.response_id, Boolean(response.result_complete)];
          patience.advance();
          if (response.arrow_batch) void tell('ReleaseExecute', { release_until: { response_id: lastId } });
          yield response;
        }
        if (hasWaited()) renew();
        else if (!isOver && lastId === startId) await patience.pause('it keeps ending the result before its last row');
      } catch (error) {
        if (abort.aborted) return;
        // A deadline, ours or a gateway's, ends only the stream. The query runs on.
        const isLate = hasStatus(error, 'DEADLINE_EXCEEDED') && retryDelayOf(error) === undefined;
        // A gateway may end every stream of a slow query before it is time for a probe.
        const isCut = isLate || (isTransient(error) && !hasStatus(error, 'CANCELLED'));
        if (isCut && hasWaited() && (await connection.showsLife())) renew();
        // A plan that seemed lost may yet arrive before its second sending.
        const isLost = says(error, 'INVALID_HANDLE.OPERATION_NOT_FOUND');
        const isAboutArrival = isLost || says(error, 'INVALID_HANDLE.OPERATION_ALREADY_EXISTS');
        if (isAboutArrival && lastId === undefined && !patience.isSpent) {
          isSent = !isLost;
          await patience.pause('the plan does not arrive');
        } else await (isLate ? patience.pause('it keeps running out of time') : patience.bear(error));
      } finally {
        abort.removeEventListener('abort', cancel);
        cancel();
      }
    }
  } finally {
    const stopped = isOver ? Promise.resolve() : tell('Interrupt', { interrupt_type: 'operation_id' });
    void stopped.then(() => tell('ReleaseExecute', { release_all: {} }));
  }
}

function progressOf(stages: readonly Stage[]): Progress {
  const total = (count: keyof Stage): number => stages.reduce((sum, stage) => sum + Number(stage[count] ?? 0), 0);
  const [done, all] = [total('num_completed_tasks'), total('num_tasks')];
  return { share: done / all, tasks: { done, all } };
}

/** Runs a plan. Batches that come in pieces are put together, and any gap in the rows is an error. */
export async function* execute(connection: Connection, plan: Message, abort: AbortSignal): AsyncGenerator<Output> {
  const check = (isWhole: boolean): void => {
    if (!isWhole && !abort.aborted)
      throw runtimeError('CONNECT_RESULT_BROKEN', 'The server left out or repeated a part of the result.');
  };
  let pieces: Uint8Array[] = [];
  let rows = 0n;
  for await (const response of responsesOf(connection, plan, abort)) {
    const { schema, arrow_batch: batch, sql_command_result: command, execution_progress: job } = response;
    if (job?.stages?.length) yield { progress: progressOf(job.stages) };
    if (schema) yield { schema };
    if (command?.relation?.local_relation) yield { commandRows: command.relation.local_relation };
    if (response.checkpoint_command_result?.relation) yield { checkpoint: response.checkpoint_command_result.relation };
    if (!batch) continue;
    const {
      data = new Uint8Array(),
      row_count: count = 0n,
      start_offset: start = rows,
      chunk_index: index = 0n,
      num_chunks_in_batch: total = 1n,
    } = batch;
    check(start === rows && index === BigInt(pieces.length));
    if (pieces.push(data) < total) continue;
    // A buffer of its own, which Arrow needs aligned.
    const arrow = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
    pieces.reduce((at, piece) => (arrow.set(piece, at), at + piece.length), 0);
    [pieces, rows] = [[], rows + count];
    yield { arrow, rows: Number(count) };
  }
  check(pieces.length === 0);
}
