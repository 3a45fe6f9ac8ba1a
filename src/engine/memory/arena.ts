import { hasThreads } from '../../platform/threads.js';
import { borrowBlock } from '../../threads/blocks.js';
import type { Allocator } from '../../vector/allocate.js';
import { type Budget, Count } from './budget.js';

const BLOCK_BYTES = 2 << 20;
/** So much comes from the heap first. It is then copied to any thread that reads it, and a small query needs no block. */
const HEAP_BYTES = 1 << 18;

/** Lasting memory that every thread can read, and that is given back all at once. */
export class Arena {
  private block?: SharedArrayBuffer;
  private used = 0;
  private onHeap = 0;

  /** With the `users` of a lease, it lasts as long as the lease. Otherwise it lasts until it is cleared. */
  constructor(
    private readonly budget: Budget,
    private users: Int32Array = Int32Array.of(1),
  ) {}

  readonly allocate: Allocator = (Class, length) => {
    const bytes = length * Class.BYTES_PER_ELEMENT;
    if (!hasThreads || (this.onHeap += bytes) <= HEAP_BYTES) return new Class(length);
    if (bytes > BLOCK_BYTES / 4) return new Class(this.borrow(bytes), 0, length);
    if (!this.block || this.used + bytes > this.block.byteLength)
      [this.block, this.used] = [this.borrow(BLOCK_BYTES), 0];
    const array = new Class(this.block, this.used, length);
    this.used += (bytes + 15) & ~15;
    return array;
  };

  /** Nothing that it gave may be read after this. */
  clear(): void {
    this.users[0] = 0;
    this.users = Int32Array.of(1);
    this.block = undefined;
  }

  private borrow(bytes: number): SharedArrayBuffer {
    Atomics.store(this.budget.counts, Count.UsesBlocks, 1);
    return borrowBlock(bytes, this.users);
  }
}
