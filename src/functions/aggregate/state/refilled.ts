import type { Allocator } from '../../../vector/allocate.js';

/** No more than this is held between fills. What does not fit comes from the heap. */
const MOST_BYTES = 32 << 20;

/** Memory for a state that is filled and emptied in turn. It is as large as the largest fill before this one needed. */
export class RefilledMemory {
  private buffer = new ArrayBuffer(0);
  private size = 0;
  private asked = 0;

  readonly allocate: Allocator = (Class, length) => {
    if (this.size > this.buffer.byteLength) this.buffer = new ArrayBuffer(this.size);
    const start = this.asked;
    this.asked += Math.ceil((length * Class.BYTES_PER_ELEMENT) / 16) * 16;
    return this.asked <= this.buffer.byteLength ? new Class(this.buffer, start, length) : new Class(length);
  };

  /** Nothing that it gave may be read after this. */
  clear(): void {
    if (this.asked > this.size) this.size = Math.min(Math.ceil(1.25 * this.asked), MOST_BYTES);
    this.asked = 0;
  }
}
