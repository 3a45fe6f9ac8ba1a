import { arrowLibrary } from '../../platform/packages.js';
import { decodeLz4Frame } from '../../storage/compression/lz4.js';
import { decodeZstd } from '../../storage/compression/zstd.js';
import { unpackWhole } from '../unpacking.js';

/** Arrow puts the size before the frame. */
const decodeZstdBuffer = (frame: Uint8Array): Uint8Array =>
  unpackWhole(
    decodeZstd,
    frame,
    Number(new DataView(frame.buffer).getBigInt64(frame.byteOffset - 8, true)),
    'a buffer',
  );

/** Gives apache-arrow the decoders that it lacks. Any that the program has registered itself are kept. */
export function registerCodecs(): void {
  const { compressionRegistry, CompressionType } = arrowLibrary();
  for (const [type, decode] of [
    [CompressionType.LZ4_FRAME, (frame: Uint8Array) => decodeLz4Frame(frame)],
    [CompressionType.ZSTD, decodeZstdBuffer],
  ] as const) {
    const known = compressionRegistry.get(type);
    if (!known?.decode) compressionRegistry.set(type, { ...known, decode });
  }
}
