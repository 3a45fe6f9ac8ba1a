import { Xxh64Stream } from '../../values/xxhash.js';
import { type ByteStream, unreadable } from '../byte-stream.js';
import { expectSound, FieldReader } from './fields.js';
import { blockDecoderOf } from './zstd-blocks.js';

const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const Flag = { checksum: 4, reserved: 8, singleSegment: 32 };

/** As much as the `zstd` command allows by default, which covers level 22 and a plain `--long`. */
const MAX_WINDOW_BYTES = 128 * 2 ** 20;

const windowBytes = (descriptor: number): number => 2 ** (7 + (descriptor >> 3)) * (8 + (descriptor & 7));
const isLastBlock = (header: number): boolean => (header & 1) === 1;

interface FrameHeader {
  /** How far back a match may lie. */
  readonly window: number;
  readonly size?: number;
  readonly hasChecksum: boolean;
}

function headerOf(fields: FieldReader, path: string): FrameHeader {
  const flags = fields.byte();
  expectSound((flags & Flag.reserved) === 0);
  const window = flags & Flag.singleSegment ? undefined : windowBytes(fields.byte());
  if (fields.littleEndian([0, 1, 2, 4][flags & 3]) !== 0)
    throw unreadable(path, 'its zstd data needs a dictionary. Decompress it first, with `zstd -d -D DICTIONARY`.');
  const width = [window === undefined ? 1 : 0, 2, 4, 8][flags >> 6];
  const size = width === 0 ? undefined : fields.littleEndian(width) + (width === 2 ? 256 : 0);
  return { window: Math.min(window ?? Infinity, size ?? Infinity), size, hasChecksum: (flags & Flag.checksum) !== 0 };
}

function* decodeFrame(fields: FieldReader, path: string): Generator<Uint8Array, void> {
  const { window, size, hasChecksum } = headerOf(fields, path);
  let header = fields.littleEndian(3);
  const decoder = blockDecoderOf(Math.min(window, MAX_WINDOW_BYTES), isLastBlock(header));
  const checksum = hasChecksum ? new Xxh64Stream(decoder.addStripes) : undefined;
  const hasRightSum = (): boolean => !checksum || Number(checksum.value() & 0xffffffffn) === fields.littleEndian(4);
  try {
    for (let total = 0; ; header = fields.littleEndian(3)) {
      if (window > MAX_WINDOW_BYTES && (size ?? total) > MAX_WINDOW_BYTES) {
        const problem = `its zstd data needs a window of over ${MAX_WINDOW_BYTES / 2 ** 20} MiB`;
        throw unreadable(path, `${problem}. Decompress it first, with \`zstd -d --long=31\`.`);
      }
      const piece = decoder.decode(header, fields);
      checksum?.add(piece);
      total += piece.length;
      if (isLastBlock(header)) expectSound(total === (size ?? total) && hasRightSum());
      yield piece;
      if (isLastBlock(header)) return;
    }
  } finally {
    decoder.close?.();
  }
}

export function* decodeZstd(compressed: ByteStream, path: string): Generator<Uint8Array, void> {
  const fields = new FieldReader(compressed);
  while (fields.hasMore()) {
    const magic = fields.littleEndian(4);
    expectSound(magic === MAGIC || (magic & ~15) === SKIPPABLE_MAGIC);
    if (magic === MAGIC) yield* decodeFrame(fields, path);
    else fields.pass(fields.littleEndian(4));
  }
}
