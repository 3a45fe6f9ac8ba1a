import { lz4Library } from '../../platform/packages.js';
import type { ByteStream, Decompressor } from '../byte-stream.js';
import { expectSound, FieldReader } from './fields.js';
import { snappySize, unsnappy } from './snappy.js';

/** Hadoop's buffers take 256 KiB unless they are configured otherwise. */
const MAX_CHUNK_BYTES = 64 * 2 ** 20;

/** Gives the bytes of one chunk, of which there may be `most`. */
type ChunkDecoder = (chunk: Uint8Array, most: number) => Uint8Array;

/**
 * Hadoop's framing for Snappy and LZ4, which has no magic number, no checksum and no mark at its end.
 *
 *   block = the size of its text, then chunks until that is reached;  chunk = its own size, then its bytes
 */
const framed = (decode: ChunkDecoder): Decompressor =>
  function* (compressed: ByteStream) {
    const fields = new FieldReader(compressed);
    while (fields.hasMore()) {
      for (let left = fields.bigEndian(4); left > 0;) {
        const size = fields.bigEndian(4);
        expectSound(size > 0 && size <= MAX_CHUNK_BYTES);
        const chunk = new Uint8Array(size);
        fields.pass(size, chunk);
        const piece = decode(chunk, Math.min(left, MAX_CHUNK_BYTES));
        expectSound(piece.length > 0);
        left -= piece.length;
        yield piece;
      }
    }
  };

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

export const decodeHadoopLz4 = framed((chunk, most) => {
  const size = lz4Size(chunk);
  expectSound(size <= most);
  const piece = new Uint8Array(size);
  lz4Library().decompressBlock(chunk, piece, 0, chunk.length, 0);
  return piece;
});

export const decodeHadoopSnappy = framed((chunk, most) => {
  const size = snappySize(chunk);
  expectSound(size <= most);
  return unsnappy(chunk, size);
});
