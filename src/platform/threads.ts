import type { MessagePort, Transferable, Worker } from 'node:worker_threads';
import { adopted, hasOwnClasses } from './adopt.js';
import { placement, type Script } from './placement/placement.js';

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

/**
 * Deno searches each message for ports, even through every element of a typed array, but does not look into a Map.
 * So the message lies in one, and its ports are listed outside.
 */
interface Envelope<T> {
  readonly sealed: Map<0, T>;
  readonly transfer: readonly Transferable[];
}

/** Posts a message for {@link receive} or {@link onMessage}. */
export function post(port: MessagePort, message: unknown, transfer: readonly Transferable[] = []): void {
  port.postMessage({ sealed: new Map([[0, message]]), transfer } satisfies Envelope<unknown>, transfer);
}

/** The next message that is waiting at a port. It does not need the event loop. */
export function receive<T>(port: MessagePort): T | undefined {
  const message = (workerThreads().receiveMessageOnPort(port)?.message as Envelope<T> | undefined)?.sealed.get(0);
  return hasOwnClasses() ? adopted(message) : message;
}

/** Inside a thread, hands over each message that is posted to it. */
export function onMessage<T>(listener: (message: T) => void): void {
  (workerThreads().workerData as MessagePort).on('message', ({ sealed }: Envelope<T>) => listener(sealed.get(0) as T));
}

let courier: ReturnType<typeof newChannel> | undefined;

/** As `structuredClone` would, which jsdom lacks. */
function moved(port: MessagePort): MessagePort {
  courier ??= newChannel();
  courier.port1.postMessage(port, [port]);
  return workerThreads().receiveMessageOnPort(courier.port2)?.message as MessagePort;
}

/** How often at most a thread's port is tried. */
const PROBE_MILLISECONDS = 100;

/**
 * A caller that waits with `Atomics.wait` hears no events, not even a thread's end. But Node closes a dead thread's ports
 * at once, and the other end of a closed port refuses to be moved.
 */
function startProbed(file: string): Thread {
  const { port1, port2 } = newChannel();
  let [port, probedAt, isDead] = [port1, performance.now(), false];
  const markDead = (): boolean => (isDead = true);
  new (workerThreads().Worker)(file, { workerData: port2, transferList: [port2], execArgv: [] })
    .on('error', markDead)
    .on('exit', markDead)
    .unref();
  function probe(): void {
    probedAt = performance.now();
    try {
      workerThreads().receiveMessageOnPort(port);
      port = moved(port);
    } catch {
      markDead();
    }
  }
  return {
    post: (message, transfer) => post(port, message, transfer),
    isDead(): boolean {
      if (!isDead && performance.now() - probedAt > PROBE_MILLISECONDS) probe();
      return isDead;
    },
    release: () => port.close(),
  };
}

let supervisor: Worker | undefined;

/** Other runtimes tell of a thread's end only in events, so there a supervisor thread listens for them. */
function startSupervised(file: string): Thread | undefined {
  const supervisorFile = placement().pathOf('supervisor');
  if (!supervisorFile) return undefined;
  if (!supervisor) {
    supervisor = new (workerThreads().Worker)(supervisorFile, { execArgv: [] }).on(
      'error',
      () => (supervisor = undefined),
    );
    supervisor.unref();
  }
  const { port1, port2 } = newChannel();
  const request: ThreadRequest = { file, port: port2, state: sharedWords(1) };
  supervisor.postMessage(request, [port2]);
  port1.unref();
  return {
    post: (message, transfer) => post(port1, message, transfer),
    isDead: () => Atomics.load(request.state, 0) === 1,
    release: () => port1.close(),
  };
}

/** Starts one of the package's scripts on a thread, or gives `undefined` where that cannot be done. */
export function startThread(script: Script): Thread | undefined {
  try {
    const file = placement().pathOf(script);
    if (!file) return undefined;
    return process.versions.bun || process.versions.deno ? startSupervised(file) : startProbed(file);
  } catch {
    return undefined;
  }
}

/** Copies to or from shared memory. `set` would go byte by byte there, unless both sides were aligned alike. */
export function copyShared(target: Uint8Array, source: Uint8Array): void {
  if (source.length > 0) Buffer.from(target.buffer, target.byteOffset, source.length).fill(source);
}
