import code from 'kernel:decompress';
import { Unpacked } from '../../kernels/assembly/decompress/layout.js';
import { KernelModule, regionSize } from '../../kernels/workspace.js';

/** Decodes `[from, end)` into `[to, limit)`, and gives the end of its output. */
type BlockKernel = (from: number, end: number, to: number, limit: number) => number;

interface DecompressKernels {
  unsnappy: BlockKernel;
  unlz4: BlockKernel;
  startZstdFrame(): void;
  unzstdBlock(header: number, from: number, first: number, to: number, limit: number, literals: number): number;
  addStripes(lanes: number, from: number, end: number): void;
}

export const DECOMPRESS = new KernelModule<DecompressKernels>(code);

/** A smaller block does not pay for a kernel, and a larger one would be in memory twice. */
const LEAST_BYTES = 1 << 12;
const MOST_BYTES = 1 << 24;

/** The bytes of a block, of which there may be `most`. Without them, the caller takes the general path. */
export function unpackInKernel(name: 'unsnappy' | 'unlz4', block: Uint8Array, most: number): Uint8Array | undefined {
  if (most < LEAST_BYTES) return undefined;
  const room = Math.min(most, MOST_BYTES);
  const workspace = block.length < MOST_BYTES && DECOMPRESS.borrow(regionSize(block.length) + regionSize(room));
  if (!workspace) return undefined;
  const [from, to] = [workspace.reserve(block.length), workspace.reserve(room)];
  workspace.bytes.set(block, from);
  const end = workspace.kernels[name](from, from + block.length, to, to + room);
  const bytes = end === Unpacked.declined ? undefined : workspace.bytes.slice(to, end);
  workspace.giveBack();
  return bytes;
}
