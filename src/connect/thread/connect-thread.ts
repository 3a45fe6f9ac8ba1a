// The thread that holds every connection. Only it loads gRPC.
import { analysisError } from '../../errors/errors.js';
import { onMessage, post } from '../../platform/threads.js';
import type { Call, Reply } from '../calls.js';
import { Connection } from './connection.js';
import { execute } from './execution.js';
import { portableErrorOf } from './server-errors.js';
import { upload } from './upload.js';

/** How many values may wait for the caller. Beyond that nothing is read, so the server slows down too. */
const MOST_AHEAD = 2;
const RELEASE_SECONDS = 3;

const connections = new Map<number, Connection>();

async function* answers({ session, request }: Call, abort: AbortSignal): AsyncGenerator<unknown> {
  if (request.method === 'open')
    return void connections.set(session, new Connection(request.address, request.patienceSeconds));
  const connection = connections.get(session);
  if (!connection)
    throw analysisError(
      'NO_ACTIVE_SESSION',
      'This session has been stopped. Make a new one with SparkSession.builder.',
    );
  switch (request.method) {
    case 'execute':
      return yield* execute(connection, request.plan, abort);
    case 'upload':
      return yield await upload(connection, request.bytes);
    case 'close':
      connections.delete(session);
      // A server that cannot be told drops the session after a while.
      await connection.attempt('ReleaseSession', {}, RELEASE_SECONDS).catch(() => {});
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
