// zstd's entropy-coded streams are read from their last bit to their first. A position counts bits from the start of
// the block's buffer.
import type { Span } from './copies.js';
import { expectSound } from './fields.js';

/** The bytes on each side of a block, since a read takes a whole word, and an overrun is noticed only after it. */
export const MARGIN = 16;

/** Up to 25 bits, from a position up. */
export const bitsAt = (view: DataView, position: number, count: number): number =>
  (view.getInt32(position >> 3, true) >>> (position & 7)) & ((1 << count) - 1);

/** The position at which the stream in `[from, end)` is begun. Its last byte has a one above its bits. */
export function topOf({ bytes }: Span, from: number, end: number): number {
  expectSound(from < end && bytes[end - 1] > 0);
  return 8 * (end - 1) + 31 - Math.clz32(bytes[end - 1]);
}
