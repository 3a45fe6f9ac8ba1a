import code from 'kernel:vectors';
import { hasWebAssembly } from '../kernels/webassembly.js';
import { KernelModule, type Workspace } from '../kernels/workspace.js';
import type { Allocator } from './allocate.js';
import { bytesIn, copyBytes } from './copy.js';
import type { FixedArray } from './vector.js';

/** Enough for the steps of one batch. What does not fit is allocated afresh. */
const SCRATCH_BYTES = 12 << 20;
/** For a sort, whose chunk is a whole run or range. */
const LARGE_BYTES = 44 << 20;
/** What a chunk must leave for its batches. */
const BATCH_ROOM = 6 << 20;
/** Fewer rows do not repay the borrowing of a scratch. */
const LEAST_ROWS = 1 << 10;
/** For arrays from elsewhere, which a kernel can read only once they are copied here. */
const STAGING_BYTES = 3 << 20;
/** An array is not copied for a loop that may look at only a small share of it. */
const MOST_UNEVENNESS = 32;

type VectorKernels = Readonly<Record<string, (...args: number[]) => unknown>>;
const VECTORS = new KernelModule<VectorKernels>(code);

/**
 * Memory that is used again and again. Fresh memory costs a page fault or a trip to RAM, and then the collector's time:
 * together as much as the work done in it. It belongs to the kernels of `loops.ts`, which work on it in place.
 */
export class Scratch {
  /** Where `allocate` takes memory from, if not from the heap. */
  static current: Scratch | undefined;
  private static readonly spares: Scratch[] = [];

  readonly buffer: ArrayBuffer;
  private readonly workspace?: Workspace<VectorKernels>;
  private readonly first: number;
  private readonly staging: number;
  private readonly bytes: Uint8Array;
  private used = 0;
  /** What lies before this belongs to the chunk that the batches are cut from. */
  private floor = 0;

  private constructor(private readonly size: number) {
    this.workspace = VECTORS.borrow(size + STAGING_BYTES + (1 << 10));
    this.buffer = this.workspace?.memory ?? new ArrayBuffer(size);
    this.first = this.workspace?.reserve(size) ?? 0;
    this.staging = this.workspace?.reserve(STAGING_BYTES) ?? 0;
    this.bytes = new Uint8Array(this.buffer);
  }

  static borrow(isLarge = false): Scratch {
    const size = isLarge ? LARGE_BYTES : SCRATCH_BYTES;
    const spare = Scratch.spares.findLastIndex((each) => each.size === size);
    const scratch = spare >= 0 ? Scratch.spares.splice(spare, 1)[0] : new Scratch(size);
    scratch.reset();
    return scratch;
  }

  giveBack(): void {
    if (Scratch.spares.length < 4) Scratch.spares.push(this);
  }

  /** The place of that many bytes, or -1 if there is no room. */
  claim(length: number, zeroed: boolean): number {
    if (!(length <= this.size - this.used)) return -1;
    const start = this.first + this.used;
    this.used = (this.used + length + 63) & ~63;
    if (zeroed) this.bytes.fill(0, start, start + length);
    return start;
  }

  /** A kernel's arguments, with an address for each array. `undefined` if it cannot run, or would not pay. */
  addressesOf(args: readonly (FixedArray | number)[]): number[] | undefined {
    if (!this.workspace || !hasWebAssembly()) return undefined;
    const addresses: number[] = [];
    let staged = 0;
    let shortest = Infinity;
    let longestStaged = 0;
    for (const arg of args) {
      if (typeof arg !== 'number') shortest = Math.min(shortest, arg.length);
      if (typeof arg === 'number' || arg.buffer === this.buffer) {
        addresses.push(typeof arg === 'number' ? arg : arg.byteOffset);
        continue;
      }
      // A copy from shared memory goes byte by byte, unless both sides are aligned alike.
      addresses.push(this.staging + staged + (arg.byteOffset & 7));
      staged += (arg.byteLength + 23) & ~15;
      longestStaged = Math.max(longestStaged, arg.length);
    }
    return staged <= STAGING_BYTES && longestStaged <= MOST_UNEVENNESS * shortest ? addresses : undefined;
  }

  /** Runs a kernel at the addresses that its arguments were given. It writes the first `written` of them. */
  run(name: string, args: readonly (FixedArray | number)[], addresses: readonly number[], written: number): unknown {
    const { bytes, buffer } = this;
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (typeof arg !== 'number' && arg.buffer !== buffer) copyBytes(bytes.subarray(addresses[i]), bytesIn(arg));
    }
    const result = this.workspace?.kernels[name](...addresses);
    for (let i = 0; i < written; i++) {
      const array = args[i] as FixedArray;
      if (array.buffer !== buffer) bytesIn(array).set(bytes.subarray(addresses[i], addresses[i] + array.byteLength));
    }
    return result;
  }

  /** Nothing that was claimed may be read after this. */
  reset(): void {
    this.used = this.floor = 0;
  }

  /** For a source's chunk, from a `reset` until its first batch. These arrays last until the next `reset`. */
  readonly forChunk: Allocator = (Class, length) => {
    const bytes = length * Class.BYTES_PER_ELEMENT;
    if (!(this.used + bytes <= this.size - BATCH_ROOM)) return new Class(length);
    const array = new Class(this.buffer, this.claim(bytes, false), length);
    this.keepAll();
    return array;
  };

  /** Makes all that has been claimed a part of the chunk. */
  keepAll(): void {
    this.floor = this.used;
  }

  /** Frees all but the chunk. */
  nextBatch(): void {
    this.used = this.floor;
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

/**
 * Runs `work` on that many rows in the running pipeline's scratch, or else in one of its own, which is gone afterwards.
 * Its result must not lie there.
 */
export function withTemporaries<T>(rows: number, work: (isOwn: boolean) => T): T {
  if (Scratch.current || rows < LEAST_ROWS) return work(false);
  const scratch = Scratch.borrow();
  try {
    return allocatingIn(scratch, () => work(true));
  } finally {
    scratch.giveBack();
  }
}
