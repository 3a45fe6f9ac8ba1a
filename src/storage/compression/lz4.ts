import { lz4Library } from '../../platform/packages.js';
import { viewOf } from '../../values/byte.js';
import { expectSound } from './fields.js';
import { unpackInKernel } from './kernels.js';

/** How many bytes an LZ4 block stands for. lz4js checks nothing, and would fill in zeros for what is damaged. */
function lz4Size(block: Uint8Array): number {
  let [at, size] = [0, 0];
  const extended = (length: number): number => {
    for (let more = length === 15 ? 255 : 0; more === 255;) length += more = block[at++];
    return length;
  };
  for (;;) {
    const token = block[at++];
    const literals = extended(token >> 4);
    size += literals;
    if ((at += literals) === block.length) return size;
    const distance = block[at++] + 256 * block[at++];
    expectSound(distance > 0 && distance <= size);
    size += extended(token & 15) + 4;
  }
}

function decodeBlock(block: Uint8Array, most: number): Uint8Array {
  const size = lz4Size(block);
  expectSound(size <= most);
  const output = new Uint8Array(size);
  lz4Library().decompressBlock(block, output, 0, block.length, 0);
  return output;
}

/** The bytes of a block that has no frame, of which there may be `most`. */
export const unlz4 = (block: Uint8Array, most: number): Uint8Array =>
  unpackInKernel('unlz4', block, most) ?? decodeBlock(block, most);

const FrameFlag = { contentSize: 8, blockChecksums: 16 };

/** lz4js looks for a block's checksum on the wrong side of it, so the frame is walked here. */
export function decodeLz4Frame(frame: Uint8Array, most = Infinity): Uint8Array {
  const lz4 = lz4Library();
  const view = viewOf(frame);
  const flags = frame[4];
  const blocks: { start: number; length: number; isStored: boolean }[] = [];
  for (let at = flags & FrameFlag.contentSize ? 15 : 7, header; (header = view.getInt32(at, true)) !== 0;) {
    blocks.push({ start: at + 4, length: header & 0x7fffffff, isStored: header < 0 });
    at += 4 + (header & 0x7fffffff) + (flags & FrameFlag.blockChecksums ? 4 : 0);
  }
  const largestBlock = 256 << (2 * ((frame[5] >> 4) & 7));
  // LZ4 expands 255-fold at most.
  const target = new Uint8Array(Math.min(blocks.length * largestBlock, 255 * frame.length, most));
  let size = 0;
  for (const { start, length, isStored } of blocks) {
    if (isStored) target.set(frame.subarray(start, start + length), size);
    size = isStored ? size + length : lz4.decompressBlock(frame, target, start, length, size);
  }
  expectSound(size <= target.length);
  return size < target.length / 2 ? target.slice(0, size) : target.subarray(0, size);
}
