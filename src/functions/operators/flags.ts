// Flags are bytes that hold 0 or 1, so these work on four at a time.
import { allocate } from '../../vector/allocate.js';

const ONES = 0x01010101;

const packed = (flags: Uint8Array): Int32Array =>
  flags.byteOffset % 4 === 0
    ? new Int32Array(flags.buffer, flags.byteOffset, flags.length >> 2)
    : packed(flags.slice());

/** `(a ^ flipA) & (b ^ flipB)`, flipped again by `flipResult`. Each flip is 0 or 1. */
function combine(a: Uint8Array, flipA: number, b: Uint8Array, flipB: number, flipResult: number): Uint8Array {
  const result = allocate(Uint8Array, a.length);
  const [x, y, out] = [packed(a), packed(b), packed(result)];
  const [p, q, r] = [flipA * ONES, flipB * ONES, flipResult * ONES];
  for (let i = 0; i < out.length; i++) out[i] = ((x[i] ^ p) & (y[i] ^ q)) ^ r;
  for (let i = 4 * out.length; i < a.length; i++) result[i] = ((a[i] ^ flipA) & (b[i] ^ flipB)) ^ flipResult;
  return result;
}

export const and = (a: Uint8Array, b: Uint8Array): Uint8Array => combine(a, 0, b, 0, 0);
export const andNot = (a: Uint8Array, b: Uint8Array): Uint8Array => combine(a, 0, b, 1, 0);
export const or = (a: Uint8Array, b: Uint8Array): Uint8Array => combine(a, 1, b, 1, 1);
export const not = (a: Uint8Array): Uint8Array => combine(a, 0, a, 0, 1);
