// The thread that holds every connection. Only it loads gRPC.
import { onMessage, post } from '../../platform/threads.js';
import type { Call, Reply } from '../calls.js';
import { encode } from '../protocol/codec.js';
import { Connection, sessionStopped } from './connection.js';
import { execute } from './execution.js';
import { hasStatus } from './rpc-errors.js';
import { portableErrorOf } from './server-errors.js';
import { markSession } from './session-mark.js';
import { upload } from './upload.js';

/** How many values may wait for the caller. Beyond that nothing is read, so the server slows down too. */
const MOST_AHEAD = 2;
const RELEASE_SECONDS = 3;

const connections = new Map<number, Connection>();

/** Spark 3.5 cannot release a session, but it can stop its queries. */
async function release(connection: Connection): Promise<void> {
  const seconds = Math.min(RELEASE_SECONDS, connection.patienceSeconds);
  try {
    await connection.request('ReleaseSession', {}, seconds);
  } catch (error) {
    if (hasStatus(error, 'UNIMPLEMENTED')) await connection.request('Interrupt', { interrupt_type: 'all' }, seconds);
  }
}

async function* answers({ session, request }: Call, abort: AbortSignal): AsyncGenerator<unknown> {
  if (request.method === 'open')
    return void connections.set(session, new Connection(request.address, request.patienceSeconds));
  const connection = connections.get(session);
  if (!connection) throw sessionStopped();
  switch (request.method) {
    case 'execute':
      return yield* execute(connection, request.plan, abort);
    case 'upload': {
      const { bytes: data, schema } = request;
      return yield await upload(connection, schema ? encode('LocalRelation', { data, schema }) : data);
    }
    case 'mark':
      return await markSession(connection);
    case 'close':
      connections.delete(session);
      // A server that cannot be told drops the session after a while.
      await release(connection).catch(() => {});
      return connection.close();
    default:
      return yield await connection.request(request.method, request.message);
  }
}

async function serve(call: Call): Promise<void> {
  const { port, signal } = call;
  // Taken now, since the session may be stopped before the call fails.
  const connection = connections.get(call.session);
  const cancelled = new AbortController();
  let ahead = 0;
  let wake = (): void => {};
  port.on('message', (word: 'more' | 'cancel') => {
    if (word === 'cancel') cancelled.abort();
    ahead--;
    wake();
  });
  function reply(message: Reply): void {
    const arrow = 'value' in message ? (message.value as { arrow?: Uint8Array }).arrow : undefined;
    post(port, message, arrow ? [arrow.buffer as ArrayBuffer] : []);
    ahead++;
    Atomics.add(signal, 0, 1);
    Atomics.notify(signal, 0);
  }
  try {
    for await (const value of answers(call, cancelled.signal)) {
      reply({ value });
      while (ahead >= MOST_AHEAD && !cancelled.signal.aborted) await new Promise<void>((resolve) => (wake = resolve));
      if (cancelled.signal.aborted) return;
    }
    reply({ done: true });
  } catch (error) {
    reply({ error: await portableErrorOf(error, connection) });
  }
}

onMessage((call: Call) => void serve(call));
