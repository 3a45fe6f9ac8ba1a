// Fresh memory costs more than encoding does, so the buffers of one row group serve the next.
import { ByteSink } from '../../../values/byte-sink.js';

const MOST_SPARE_BYTES = 128 << 20;
const MOST_SPARES = 1 << 12;

const spares: ByteSink[] = [];
let spareBytes = 0;

/** The buffers of one row group. The next gets them in the same order, and so of about the sizes that it needs. */
export class Buffers {
  private readonly borrowed: ByteSink[] = [];

  borrow(): ByteSink {
    const spare = spares.pop();
    spareBytes -= spare?.bytes.length ?? 0;
    const buffer = spare ?? new ByteSink();
    this.borrowed.push(buffer);
    return buffer;
  }

  giveBack(): void {
    for (const buffer of this.borrowed.splice(0).reverse()) {
      if (spares.length === MOST_SPARES || spareBytes + buffer.bytes.length > MOST_SPARE_BYTES) continue;
      buffer.size = 0;
      spares.push(buffer);
      spareBytes += buffer.bytes.length;
    }
  }
}

export const contentOf = ({ bytes, size }: ByteSink): Uint8Array => bytes.subarray(0, size);

/** Lengthens a buffer by bytes that are yet to be filled. */
export function moreBytes(buffer: ByteSink, count: number): Uint8Array {
  buffer.reserve(count);
  return buffer.bytes.subarray(buffer.size, (buffer.size += count));
}

export function moreWords(buffer: ByteSink, count: number): Int32Array {
  buffer.reserve(4 * count);
  return new Int32Array(buffer.bytes.buffer, (buffer.size += 4 * count) - 4 * count, count);
}
