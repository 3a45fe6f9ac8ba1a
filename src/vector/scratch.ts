/** Enough for the steps of one batch. What does not fit is allocated afresh. */
const SCRATCH_BYTES = 12 << 20;

/**
 * Memory that is used again and again. Fresh memory costs a page fault or a trip to RAM, and then the collector's time:
 * together as much as the work done in it.
 */
export class Scratch {
  /** Where `allocate` takes memory from, if not from the heap. */
  static current: Scratch | undefined;
  private static readonly spares: Scratch[] = [];

  readonly buffer = new ArrayBuffer(SCRATCH_BYTES);
  private readonly bytes = new Uint8Array(this.buffer);
  private used = 0;

  static borrow(): Scratch {
    const scratch = Scratch.spares.pop() ?? new Scratch();
    // It has no room until its first reset, so that what operators set up before their first batch is not in it.
    scratch.used = SCRATCH_BYTES;
    return scratch;
  }

  giveBack(): void {
    if (Scratch.spares.length < 3) Scratch.spares.push(this);
  }

  /** The place of that many bytes, or -1 if there is no room. */
  claim(length: number, zeroed: boolean): number {
    const start = this.used;
    if (!(length <= SCRATCH_BYTES - start)) return -1;
    this.used = (start + length + 63) & ~63;
    if (zeroed) this.bytes.fill(0, start, start + length);
    return start;
  }

  /** Nothing that was claimed may be read after this. */
  reset(): void {
    this.used = 0;
  }
}

/** Runs `work` with its vectors in `scratch` or, without one, on the heap, where they may be kept. */
export function allocatingIn<T>(scratch: Scratch | undefined, work: () => T): T {
  const before = Scratch.current;
  Scratch.current = scratch;
  try {
    return work();
  } finally {
    Scratch.current = before;
  }
}
