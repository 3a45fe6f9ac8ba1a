import { zstdLibrary } from '../../platform/packages.js';
import { viewOf } from '../../values/byte.js';
import { type ByteStream, unreadable } from '../byte-stream.js';
import { expectSound, FieldReader } from './fields.js';
import { ZstdChecksum } from './zstd-checksum.js';

const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const MAX_BLOCK_BYTES = 1 << 17;
const Flag = { checksum: 4, reserved: 8, singleSegment: 32 };
const REPEATED_BYTE = 1;

/** fzstd misreads a match that lies further back. Only level 22 and `--long` reach so far. */
const MAX_WINDOW_BYTES = 96 * 2 ** 20;

const windowBytes = (descriptor: number): number => 2 ** (7 + (descriptor >> 3)) * (8 + (descriptor & 7));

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

/** A header that asks fzstd for a window and nothing else, with the header of the first block. */
function plainHeader(window: number, block: number): Uint8Array {
  let descriptor = 0;
  while (windowBytes(descriptor) < Math.min(window, MAX_WINDOW_BYTES)) descriptor++;
  const header = Uint8Array.of(0, 0, 0, 0, 0, descriptor, block, block >> 8, block >> 16);
  viewOf(header).setUint32(0, MAGIC, true);
  return header;
}

/** fzstd decodes all that it is given at once and checks neither size nor sum, so it gets one block at a time. */
function* decodeFrame(fields: FieldReader, path: string): Generator<Uint8Array, void> {
  const { window, size, hasChecksum } = headerOf(fields, path);
  const output: Uint8Array[] = [];
  const decoder = new (zstdLibrary().Decompress)((piece) => output.push(piece));
  const checksum = hasChecksum ? new ZstdChecksum() : undefined;
  let block = fields.littleEndian(3);
  decoder.push(plainHeader(window, block));
  for (let total = 0, isLast = false; !isLast;) {
    if (window > MAX_WINDOW_BYTES && (size ?? total) > MAX_WINDOW_BYTES) {
      const problem = `its zstd data needs a window of over ${MAX_WINDOW_BYTES / 2 ** 20} MiB`;
      throw unreadable(path, `${problem}. Decompress it first, with \`zstd -d --long=31\`.`);
    }
    isLast = (block & 1) === 1;
    expectSound(block >> 3 <= MAX_BLOCK_BYTES);
    // With the next block's header, since fzstd keeps a list of the pieces that leave it nothing over.
    const bytes = new Uint8Array((((block >> 1) & 3) === REPEATED_BYTE ? 1 : block >> 3) + (isLast ? 0 : 3));
    fields.pass(bytes.length, bytes);
    decoder.push(bytes, isLast);
    block = bytes.subarray(-3).reduceRight((value, byte) => 256 * value + byte, 0);
    for (const piece of output) {
      checksum?.add(piece);
      total += piece.length;
    }
    if (isLast) expectSound(total === (size ?? total) && (!checksum || checksum.value() === fields.littleEndian(4)));
    yield* output.splice(0);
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
