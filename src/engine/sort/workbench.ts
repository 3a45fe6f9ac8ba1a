import type { Working } from '../../plan/working.js';
import type { Allocator } from '../../vector/allocate.js';
import { allocatingIn, Scratch } from '../../vector/scratch.js';
import { type Budget, Count } from '../memory/budget.js';

/** A small query needs no scratch, and a modest one no large scratch, which would bring on a major collection. */
const HEAP_BYTES = 1 << 17;
const MODEST_BYTES = 3 << 20;

/** A scratch that holds the rows of a run or a range, so that kernels reorder them in place. */
export class Workbench {
  private scratch?: Scratch;
  /** The scratch that the rows outgrew, which still has some of them. */
  private outgrown?: Scratch;
  /** The bytes that it can hold as it is, and those that it holds. */
  private room: number;
  private bytes = 0;

  /** One that `isLasting` never uses its memory again. */
  constructor(
    private readonly budget: Budget,
    isLasting = false,
  ) {
    this.room = isLasting ? Infinity : HEAP_BYTES;
  }

  /** For arrays that last until it is cleared. */
  readonly memory: Allocator = (Class, length) => {
    this.makeRoom((this.bytes += length * Class.BYTES_PER_ELEMENT));
    return this.scratch?.forChunk(Class, length) ?? new Class(length);
  };

  makeRoom(bytes: number): void {
    if (bytes <= this.room) return;
    this.room = bytes > MODEST_BYTES ? Infinity : MODEST_BYTES;
    this.outgrown = this.scratch;
    this.scratch = Scratch.borrow(bytes > MODEST_BYTES);
    Atomics.store(this.budget.counts, Count.UsesBlocks, 1);
  }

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

  /** What making the items allocates lasts until the next `sweep`. */
  *stream<T>(items: Iterable<T>): Generator<T> {
    const iterator = items[Symbol.iterator]();
    for (let step; !(step = this.run(() => iterator.next())).done;) yield step.value;
  }

  sweep(): void {
    this.scratch?.nextBatch();
  }

  clear(): void {
    this.bytes = 0;
    this.scratch?.reset();
    this.outgrown?.giveBack();
    this.outgrown = undefined;
  }

  close(): void {
    this.clear();
    if (this.scratch) this.room = HEAP_BYTES;
    this.scratch?.giveBack();
    this.scratch = undefined;
  }
}
