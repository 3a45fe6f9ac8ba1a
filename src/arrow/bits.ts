import { viewOf } from '../values/byte.js';
import { allocate } from '../vector/allocate.js';

const LOW_BITS = 0x01010101;

/**
 * Flags as Arrow's bitmap, padded to whole 64-bit words, and how many of them are set.
 *
 *   [1, 0, 1, 1]  →  0b1101
 */
export function packBits(flags: Uint8Array): { bits: Uint8Array; count: number } {
  const bits = new Uint8Array(((flags.length + 63) >> 6) << 3);
  const view = viewOf(flags);
  const whole = flags.length & ~7;
  let count = 0;
  for (let i = 0; i < whole; i += 8) {
    const low = view.getInt32(i, true) & LOW_BITS;
    const high = view.getInt32(i + 4, true) & LOW_BITS;
    // Each multiplication lines up the four bytes of a word in its top byte: as bits, and as a sum.
    bits[i >> 3] = Math.imul(low | (high << 4), 0x01020408) >>> 24;
    count += Math.imul(low + high, LOW_BITS) >>> 24;
  }
  for (let i = whole; i < flags.length; i++) {
    bits[i >> 3] |= (flags[i] & 1) << (i & 7);
    count += flags[i] & 1;
  }
  return { bits, count };
}

/** `length` bits from bit `start`, a byte each. */
export function unpackBits(bits: Uint8Array, start: number, length: number): Uint8Array {
  const first = start >> 3;
  const bytes = ((start + length + 7) >> 3) - first;
  const words = allocate(Int32Array, 2 * bytes);
  for (let i = 0; i < bytes; i++) {
    const byte = bits[first + i];
    words[2 * i] = Math.imul(byte & 15, 0x00204081) & LOW_BITS;
    words[2 * i + 1] = Math.imul(byte >> 4, 0x00204081) & LOW_BITS;
  }
  return new Uint8Array(words.buffer, words.byteOffset + (start & 7), length);
}
