// A page may not wait for another thread, so a query runs on the one that asks for it.
import { notImplemented } from '../../errors/errors.js';

export const hasThreads: boolean = false;

export const sharedWords = (count: number): Int32Array => new Int32Array(count);

function needsThreads(): never {
  throw notImplemented('threads in a browser');
}

export {
  needsThreads as copyShared,
  needsThreads as newChannel,
  needsThreads as onMessage,
  needsThreads as post,
  needsThreads as receive,
  needsThreads as startThread,
};
