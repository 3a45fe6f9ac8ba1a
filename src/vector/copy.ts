import { copyShared, hasThreads } from '../platform/threads.js';
import type { FixedArray } from './vector.js';

/** A shorter copy is not worth a detour. */
const LONG_COPY_BYTES = 1 << 10;

export const bytesIn = ({ buffer, byteOffset, byteLength }: FixedArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** By tag, since under Jest not every buffer is of the global class. */
export const isShared = ({ buffer }: FixedArray): boolean => buffer[Symbol.toStringTag] === 'SharedArrayBuffer';

/** `target.set(source)`, which alone is slow where either is shared. */
export function copyBytes(target: Uint8Array, source: Uint8Array): void {
  if (hasThreads && source.length >= LONG_COPY_BYTES && (isShared(target) || isShared(source)))
    copyShared(target, source);
  else target.set(source);
}
