import type { MessagePort, Transferable, Worker } from 'node:worker_threads';
import { fileSystem } from './platform.js';

export type { MessagePort as Port };

export interface ThreadRequest {
  readonly file: string;
  readonly port: MessagePort;
  /** Its one word becomes 1 when the thread has ended. */
  readonly state: Int32Array;
}

/** A worker thread. It never keeps the process alive. */
export interface Thread {
  post(message: unknown, transfer?: readonly Transferable[]): void;
  isDead(): boolean;
  /** Lets it end, once it has finished what it was sent. */
  release(): void;
}

export const hasThreads: boolean = true;

const workerThreads = () => process.getBuiltinModule('node:worker_threads');

export const sharedWords = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));
export const newChannel = (): { port1: MessagePort; port2: MessagePort } => new (workerThreads().MessageChannel)();

/** The next message that is waiting at a port. It does not need the event loop. */
export const receive = <T>(port: MessagePort): T | undefined =>
  workerThreads().receiveMessageOnPort(port)?.message as T | undefined;

/** Inside a thread, the port at which its messages arrive. */
export const ownPort = (): MessagePort => workerThreads().workerData as MessagePort;

/** A script of this package. After a bundler has moved the code, there is none. */
function scriptNamed(name: string): URL | undefined {
  const url = new URL(`./${name}.js`, import.meta.url);
  return url.protocol === 'file:' && fileSystem().existsSync(url) ? url : undefined;
}

let supervisor: Worker | undefined;

/** Starts one of the package's scripts on a thread, or gives `undefined` where that cannot be done. */
export function startThread(script: string): Thread | undefined {
  try {
    const [file, supervisorFile] = [script, 'supervisor'].map(scriptNamed);
    if (!file || !supervisorFile) return undefined;
    if (!supervisor) {
      supervisor = new (workerThreads().Worker)(supervisorFile, { execArgv: [] }).on(
        'error',
        () => (supervisor = undefined),
      );
      supervisor.unref();
    }
    const { port1, port2 } = newChannel();
    const request: ThreadRequest = { file: file.href, port: port2, state: sharedWords(1) };
    supervisor.postMessage(request, [port2]);
    port1.unref();
    return {
      post: (message, transfer) => port1.postMessage(message, transfer),
      isDead: () => Atomics.load(request.state, 0) === 1,
      release: () => port1.close(),
    };
  } catch {
    return undefined;
  }
}
