import { notImplemented, runtimeError, type SparkError } from '../errors/errors.js';
import { fromPortable } from '../errors/portable.js';
import { pulse } from '../plan/progress.js';
import {
  hasThreads,
  newChannel,
  type Port,
  receive,
  sharedWords,
  startThread,
  type Thread,
} from '../platform/threads.js';
import type { Call, CodedError, Reply, Request } from './calls.js';

/** How often a waiting caller looks whether the thread still lives. */
const WATCH_MILLISECONDS = 250;

let thread: Thread | undefined;
let sessionCount = 0;

const threadLost = (): SparkError =>
  runtimeError(
    'CONNECT_THREAD_FAILED',
    'The thread that talks to the cluster did not start, or has ended. It needs worker threads, and flintframe outside of any bundle.',
  );

/** The way to one session's connection. gRPC is asynchronous, so it lives on a thread that a caller can wait for. */
export class Bridge {
  private readonly session = ++sessionCount;
  private readonly thread: Thread;

  /** `explain` may add to each error that the connection reports. */
  constructor(private readonly explain: (error: CodedError) => CodedError) {
    if (!hasThreads) throw notImplemented('a remote session in a browser');
    if (!thread || thread.isDead()) thread = startThread('connect-thread');
    if (!thread) throw threadLost();
    this.thread = thread;
  }

  get isAlive(): boolean {
    return !this.thread.isDead();
  }

  private begin(request: Request): Pick<Call, 'port' | 'signal'> {
    const { port1, port2: port } = newChannel();
    const signal = sharedWords(1);
    this.thread.post({ session: this.session, request, port, signal } satisfies Call, [port]);
    return { port: port1, signal };
  }

  /** The reply that is waiting, if any. A reply that is an error is thrown. */
  private take(port: Port): Exclude<Reply, { error: unknown }> | undefined {
    const isDead = this.thread.isDead();
    const reply = receive<Reply>(port);
    if (!reply && isDead) throw threadLost();
    if (reply && 'error' in reply) throw fromPortable(this.explain(reply.error));
    if (reply) port.postMessage('more');
    return reply;
  }

  *stream<T>(request: Request): Generator<T> {
    const { port, signal } = this.begin(request);
    try {
      for (;;) {
        pulse();
        const sent = Atomics.load(signal, 0);
        const reply = this.take(port);
        if (!reply) Atomics.wait(signal, 0, sent, WATCH_MILLISECONDS);
        else if ('done' in reply) return;
        else yield reply.value as T;
      }
    } finally {
      port.postMessage('cancel');
      port.close();
    }
  }

  async *streamAsync<T>(request: Request, abort?: AbortSignal): AsyncGenerator<T> {
    abort?.throwIfAborted();
    const { port, signal } = this.begin(request);
    // An abort acts at once, even while the caller is busy with a value.
    const cancel = (): void => {
      port.postMessage('cancel');
      Atomics.notify(signal, 0);
    };
    abort?.addEventListener('abort', cancel);
    try {
      for (;;) {
        abort?.throwIfAborted();
        const sent = Atomics.load(signal, 0);
        const reply = this.take(port);
        if (!reply) await nextReply(signal, sent);
        else if ('done' in reply) return;
        else yield reply.value as T;
      }
    } finally {
      abort?.removeEventListener('abort', cancel);
      cancel();
      port.close();
    }
  }

  call<T>(request: Request): T {
    return [...this.stream<T>(request)][0];
  }
}

/** The timer is what keeps the process alive meanwhile. */
function nextReply(signal: Int32Array, sent: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, WATCH_MILLISECONDS);
    void Promise.resolve(Atomics.waitAsync(signal, 0, sent, WATCH_MILLISECONDS).value).then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
