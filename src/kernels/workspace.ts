import { Memory } from './assembly/memory.js';
import { compileModule, hasWebAssembly, instantiate, isShortOfRoom } from './webassembly.js';

/** How many workspaces of one module wait to be used again, and how large the largest of them may be. */
const MOST_SPARES = 3;
const MOST_SPARE_BYTES = 64 << 20;

/**
 * A module's functions with a memory of their own. The memory never grows: growing detaches a buffer, and that slows
 * every typed-array loop of the thread. Pages that are never touched cost nothing, so ask for room to spare.
 */
export class Workspace<Kernels> {
  readonly bytes: Uint8Array;
  /** The same memory by fours: the word at an address is `words[address >> 2]`. */
  readonly words: Int32Array;
  private free: number = Memory.firstFree + Memory.margin;

  constructor(
    readonly kernels: Kernels,
    readonly memory: ArrayBuffer,
    private readonly spares: Workspace<Kernels>[],
  ) {
    this.bytes = new Uint8Array(memory);
    this.words = new Int32Array(memory);
  }

  /** The address of a region, at a multiple of 64 and with a margin after it. It holds what its last user left. */
  reserve(size: number): number {
    const address = this.free;
    this.free += regionSize(size);
    if (this.free > this.bytes.length) throw new RangeError('Workspace allocation failed');
    return address;
  }

  /** Lets the next borrower have it, so nothing in it may be read afterwards. One that is not given back is collected. */
  giveBack(): void {
    this.free = Memory.firstFree + Memory.margin;
    if (this.bytes.length > MOST_SPARE_BYTES || this.spares.includes(this)) return;
    if (this.spares.push(this) > MOST_SPARES) this.spares.shift();
  }
}

/** What a region takes of a workspace. */
export const regionSize = (size: number): number => (Math.ceil(size / Memory.margin) + 1) * Memory.margin;

/** One of the modules in `assembly/`, compiled on first use. `Kernels` lists its functions. */
export class KernelModule<Kernels> {
  /** Null where it cannot run. */
  private compiled?: WebAssembly.Module | null;
  private readonly spares: Workspace<Kernels>[] = [];

  /** `code` is empty in a build that leaves the module out. */
  constructor(private readonly code: string) {}

  /** The first answer takes compiling it, which a strict page reports even when the failure is caught. */
  canRun(): boolean {
    if (!this.code || !hasWebAssembly()) return false;
    if (this.compiled === undefined) this.compiled = compileModule(this.code) ?? null;
    return this.compiled !== null;
  }

  /** A workspace whose regions may add up to `size`. Without one the caller takes the general path, if it has one. */
  borrow(size: number, hasGeneralPath = true): Workspace<Kernels> | undefined {
    const needed = Memory.firstFree + Memory.margin + size;
    // Addresses must stay positive as 32-bit integers.
    if (!(needed <= 2 ** 30) || !this.canRun()) return undefined;
    const spare = this.spares.findLastIndex(({ bytes }) => bytes.length >= needed);
    if (spare >= 0) return this.spares.splice(spare, 1)[0];
    if (hasGeneralPath && isShortOfRoom()) return undefined;
    // Sizes are rounded up, so that one workspace suits many borrowers, but not far: V8 collects sooner for all of it.
    const step = Math.min(2 ** Math.ceil(Math.log2(needed)), Math.max(2 << 20, 2 ** Math.floor(Math.log2(needed)) / 4));
    const instance = instantiate(this.compiled as WebAssembly.Module, Math.ceil(needed / step) * step);
    return instance ? new Workspace(instance.exports as Kernels, instance.memory, this.spares) : undefined;
  }
}
