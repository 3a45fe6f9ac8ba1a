import type { Allocator } from '../../vector/allocate.js';
import { allocatingIn, Scratch } from '../../vector/scratch.js';
import type { Working } from '../execution.js';
import { type Budget, Count } from '../memory/budget.js';

/** So much comes from the heap first, since a small query needs no scratch. */
const HEAP_BYTES = 1 << 17;

/** A large scratch that holds the rows of a run or a range, so that kernels reorder them in place. */
export class Workbench {
  private scratch?: Scratch;
  private onHeap = 0;

  constructor(private readonly budget: Budget) {}

  /** For arrays that last until it is cleared. */
  readonly memory: Allocator = (Class, length) => {
    if (!this.scratch && (this.onHeap += length * Class.BYTES_PER_ELEMENT) > HEAP_BYTES) {
      this.scratch = Scratch.borrow(true);
      Atomics.store(this.budget.counts, Count.UsesBlocks, 1);
    }
    return this.scratch?.forChunk(Class, length) ?? new Class(length);
  };

  /** What `work` allocates lasts until the next `sweep`. */
  run<T>(work: () => T): T {
    return allocatingIn(this.scratch, work);
  }

  /** What `work` allocates lasts until it is cleared. */
  *runInSteps<T>(work: Working<T>): Working<T> {
    for (;;) {
      const step = this.run(() => work.next());
      this.scratch?.keepAll();
      if (step.done) return step.value;
      yield;
    }
  }

  sweep(): void {
    this.scratch?.nextBatch();
  }

  clear(): void {
    this.scratch?.reset();
  }

  close(): void {
    this.scratch?.giveBack();
    this.scratch = undefined;
  }
}
