import { waitingFor, type Working } from '../../plan/working.js';
import { fileSystem, startFlushing } from '../../platform/platform.js';

/** The disk is set to work after each so many bytes, so that the last `fsync` has little to wait for. */
const FLUSH_BYTES = 8 << 20;

/** Appends to an open file. */
export function sinkTo(descriptor: number, path: string): (bytes: Uint8Array) => void {
  let unflushed = 0;
  return (bytes) => {
    fileSystem().writeFileSync(descriptor, bytes);
    if ((unflushed += bytes.length) < FLUSH_BYTES) return;
    unflushed = 0;
    startFlushing(path);
  };
}

/** Waits until all that was written to an open file is on the disk. */
export const flushed = (descriptor: number): Working =>
  waitingFor(
    () => fileSystem().fsyncSync(descriptor),
    () =>
      new Promise<void>((resolve, reject) =>
        fileSystem().fsync(descriptor, (error) => (error ? reject(error) : resolve())),
      ),
  );
