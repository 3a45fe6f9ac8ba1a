import type { ByteStream } from '../byte-stream.js';
import { expectSound, FieldReader } from './fields.js';
import { unlz4 } from './lz4.js';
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
const framed = (decode: ChunkDecoder) =>
  function* (compressed: ByteStream, _path: string, mostChunkBytes = MAX_CHUNK_BYTES): Generator<Uint8Array, void> {
    const fields = new FieldReader(compressed);
    while (fields.hasMore()) {
      for (let left = fields.bigEndian(4); left > 0;) {
        const size = fields.bigEndian(4);
        expectSound(size > 0 && size <= mostChunkBytes);
        const chunk = new Uint8Array(size);
        fields.pass(size, chunk);
        const piece = decode(chunk, Math.min(left, mostChunkBytes));
        expectSound(piece.length > 0);
        left -= piece.length;
        yield piece;
      }
    }
  };

export const decodeHadoopLz4 = framed(unlz4);

export const decodeHadoopSnappy = framed((chunk, most) => {
  const size = snappySize(chunk);
  expectSound(size <= most);
  return unsnappy(chunk, size);
});
