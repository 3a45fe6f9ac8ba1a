import { arrowLibrary, lz4Library } from '../../platform/packages.js';
import { viewOf } from '../../values/byte.js';
import { unzstd } from '../unpacking.js';

const Lz4Flag = { contentSize: 8, blockChecksums: 16 };

/** lz4js looks for a block's checksum on the wrong side of it, so the frame is walked here. */
function decodeLz4(frame: Uint8Array): Uint8Array {
  const lz4 = lz4Library();
  const view = viewOf(frame);
  const flags = frame[4];
  const blocks: { start: number; length: number; isStored: boolean }[] = [];
  for (let at = flags & Lz4Flag.contentSize ? 15 : 7, header; (header = view.getInt32(at, true)) !== 0;) {
    blocks.push({ start: at + 4, length: header & 0x7fffffff, isStored: header < 0 });
    at += 4 + (header & 0x7fffffff) + (flags & Lz4Flag.blockChecksums ? 4 : 0);
  }
  const largestBlock = 256 << (2 * ((frame[5] >> 4) & 7));
  // LZ4 expands 255-fold at most.
  const target = new Uint8Array(Math.min(blocks.length * largestBlock, 255 * frame.length));
  let size = 0;
  for (const { start, length, isStored } of blocks) {
    if (isStored) target.set(frame.subarray(start, start + length), size);
    size = isStored ? size + length : lz4.decompressBlock(frame, target, start, length, size);
  }
  return size < target.length / 2 ? target.slice(0, size) : target.subarray(0, size);
}

/** Arrow puts the size before the frame. */
const decodeZstd = (frame: Uint8Array): Uint8Array =>
  unzstd(frame, Number(new DataView(frame.buffer).getBigInt64(frame.byteOffset - 8, true)));

/** Gives apache-arrow the decoders that it lacks. Any that the program has registered itself are kept. */
export function registerCodecs(): void {
  const { compressionRegistry, CompressionType } = arrowLibrary();
  for (const [type, decode] of [
    [CompressionType.LZ4_FRAME, decodeLz4],
    [CompressionType.ZSTD, decodeZstd],
  ] as const) {
    const known = compressionRegistry.get(type);
    if (!known?.decode) compressionRegistry.set(type, { ...known, decode });
  }
}
