import { unbrotli } from '../../platform/platform.js';
import { type Decompressor, gunzip, startsWith } from '../../storage/byte-stream.js';
import { decodeHadoopLz4 } from '../../storage/compression/hadoop-blocks.js';
import { decodeLz4Frame, unlz4 } from '../../storage/compression/lz4.js';
import { unsnappy } from '../../storage/compression/snappy.js';
import { decodeZstd } from '../../storage/compression/zstd.js';
import { unpackWhole } from '../unpacking.js';
import { Codec } from './footer.js';

type PageDecoder = (bytes: Uint8Array, size: number, path: string) => Uint8Array;

const LZ4_FRAME_MAGIC = '\x04\x22\x4d\x18';

/** Hadoop frames LZ4 in its own way. Other writers used the same codec's number for LZ4's frame, or for none. */
const decodeAnyLz4: PageDecoder = (bytes, size, path) => {
  // Arrow puts a page of any size in one chunk.
  const framed: Decompressor = (stream) => decodeHadoopLz4(stream, path, Math.max(size, bytes.length));
  try {
    return unpackWhole(framed, bytes, size, path);
  } catch {
    return startsWith(bytes, LZ4_FRAME_MAGIC) ? decodeLz4Frame(bytes, size) : unlz4(bytes, size);
  }
};

const DECODERS: Partial<Record<number, PageDecoder>> = {
  [Codec.snappy]: unsnappy,
  [Codec.gzip]: (bytes, size, path) => unpackWhole(gunzip, bytes, size, path),
  [Codec.brotli]: unbrotli,
  [Codec.hadoopLz4]: decodeAnyLz4,
  [Codec.zstd]: (bytes, size, path) => unpackWhole(decodeZstd, bytes, size, path),
  [Codec.lz4]: unlz4,
};

/** The `size` bytes that a page stands for. */
export function decompress(bytes: Uint8Array, size: number, codec: number, path: string): Uint8Array {
  if (codec === Codec.none) return bytes;
  if (size === 0) return bytes.subarray(0, 0);
  const decode = DECODERS[codec];
  if (!decode) throw new TypeError(`The codec ${codec} is unknown`);
  const plain = decode(bytes, size, path);
  if (plain.length !== size) throw new RangeError('A page is not of the size that it states');
  return plain;
}
