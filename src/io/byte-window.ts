import { runtimeError } from '../errors/errors.js';
import { PADDING, START } from '../json/scan.js';
import type { ByteStream } from './byte-stream.js';

/** The longest line or document that a text file may hold. */
const MAX_RECORD_BYTES = 256 * 2 ** 20;

/** Small at first, so that `show()` reads little; then large enough to make calls cheap, and still fit in a cache. */
const FIRST_READ = 1 << 16;
const USUAL_READ = 1 << 20;

/** A stretch of a stream, held in `bytes[START, end)` between two zeros. */
export class ByteWindow {
  bytes = new Uint8Array(START + PADDING);
  end = START;
  isLast = false;

  constructor(
    private readonly path: string,
    private readonly stream: ByteStream,
    /** The place in the text of the window's first byte. */
    private offset = 0,
  ) {}

  offsetOf(at: number): number {
    return this.offset + at - START;
  }

  /** Drops what lies before `from`, moves the rest to the start, and reads more. `bytes` may be replaced. */
  slide(from: number): void {
    const kept = this.end - from;
    if (kept >= MAX_RECORD_BYTES) {
      const problem = `has a record of over ${MAX_RECORD_BYTES / 2 ** 20} MiB, or one that never ends`;
      throw runtimeError('RECORD_TOO_LARGE', `${this.path} ${problem}, at byte ${this.offsetOf(from)}.`);
    }
    const old = this.bytes;
    const room = old.length - START - PADDING;
    const wanted = Math.max(FIRST_READ, Math.min(4 * room, USUAL_READ), Math.min(2 * kept, MAX_RECORD_BYTES));
    if (wanted > room) {
      this.bytes = new Uint8Array(START + wanted + PADDING);
      this.bytes.set(old.subarray(from, this.end), START);
    } else {
      old.copyWithin(START, from, this.end);
    }
    const target = this.bytes.subarray(START + kept, START + wanted);
    const count = this.stream.read(target);
    this.offset = this.offsetOf(from);
    this.isLast = count < target.length;
    this.end = START + kept + count;
    this.bytes[this.end] = 0;
  }
}
