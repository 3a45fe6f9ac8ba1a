// A thread that starts the others and watches them, in Deno and Bun. While the main thread waits for an answer, its
// event loop stands still, and it would never hear that a thread has died.
import { parentPort, Worker } from 'node:worker_threads';
import type { ThreadRequest } from './threads.js';

parentPort?.on('message', ({ file, port, state }: ThreadRequest) => {
  const markDead = (): void => {
    Atomics.store(state, 0, 1);
    Atomics.notify(state, 0);
  };
  try {
    new Worker(file, { workerData: port, transferList: [port], execArgv: [] })
      .on('error', markDead)
      .on('exit', markDead);
  } catch {
    markDead();
  }
});
