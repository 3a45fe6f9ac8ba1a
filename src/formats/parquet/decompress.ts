import { lz4Library } from '../../platform/packages.js';
import { gunzipStream, headOf, rawStream } from '../../storage/byte-stream.js';
import { unsnappy } from '../../storage/compression/snappy.js';
import { viewOf } from '../../values/byte.js';
import { unzstd } from '../unpacking.js';
import { Codec, Encoding, MAGIC, PAGE_HEADER, PageKind, Physical, Repetition } from './footer.js';
import { decodeInLibrary, fileWithRoom } from './library.js';
import { encodeThrift } from './thrift.js';

/** The library takes three times the size of a page, and never gives memory back. JavaScript is slower, but does. */
const LARGE_PAGE = 1 << 26;

const wrongSize = (): RangeError => new RangeError('A page is not of the size that it states');

interface Packed {
  readonly bytes: Uint8Array;
  /** What they unpack to. */
  readonly size: number;
}

/** The library has every codec, but only inside its reader. So the pieces become the pages of a column of single bytes. */
function fileAround(pieces: readonly Packed[], rows: number, codec: number): Uint8Array {
  const parts = pieces.flatMap(({ bytes, size }) => {
    const data = { count: size, encoding: Encoding.plain, definitions: Encoding.runs, repetitions: Encoding.runs };
    return [encodeThrift({ kind: PageKind.data, plainSize: size, size: bytes.length, data }, PAGE_HEADER), bytes];
  });
  const physical = Physical.fixed;
  const sizes = { size: parts.reduce((sum, { length }) => sum + length, 0), plainSize: rows, valueCount: rows };
  const file = fileWithRoom(sizes.size, {
    schema: [
      { name: '', childCount: 1 },
      { name: '', physical, width: 1, repetition: Repetition.required },
    ],
    rowGroups: [{ rows, columns: [{ physical, encodings: [], path: [], codec, dataOffset: MAGIC.length, ...sizes }] }],
    notes: new Map(),
  });
  let end = MAGIC.length;
  for (const part of parts) file.set(part, (end += part.length) - part.length);
  return file;
}

function decompressInLibrary(pieces: readonly Packed[], codec: number): Uint8Array[] {
  const total = pieces.reduce((sum, { size }) => sum + size, 0);
  const column = decodeInLibrary(fileAround(pieces, total, codec), total);
  try {
    if (column.batchCount !== 1 || column.batch(0).length !== total) throw wrongSize();
    const all = column.batch(0).bytes(1, total);
    let end = 0;
    return pieces.map(({ size }) => all.subarray(end, (end += size)));
  } finally {
    column.free();
  }
}

/**
 * Hadoop frames LZ4 in blocks, each a size and then as many compressed runs as make it up. The library expects one run
 * to a block. Other writers used the same codec's number without any frame, and those give nothing here.
 */
function decodeHadoopLz4({ bytes, size }: Packed): Uint8Array | undefined {
  const [view, output] = [viewOf(bytes), new Uint8Array(size)];
  let [from, to, blockEnd] = [0, 0, 0];
  while (from + (to === blockEnd ? 8 : 4) <= bytes.length) {
    if (to === blockEnd) blockEnd += view.getUint32((from += 4) - 4);
    const length = view.getUint32((from += 4) - 4);
    if (blockEnd > size || length > bytes.length - from) return undefined;
    to = lz4Library().decompressBlock(bytes, output, (from += length) - length, length, to);
    if (!(to <= blockEnd)) return undefined;
  }
  return to === size && from === bytes.length ? output : undefined;
}

/** Nothing, for a piece that is left to the library. */
function decompressHere(piece: Packed, codec: number, path: string): Uint8Array | undefined {
  const { bytes, size } = piece;
  if (size === 0) return bytes.subarray(0, 0);
  if (codec === Codec.snappy) return unsnappy(bytes, size);
  if (codec === Codec.hadoopLz4) return decodeHadoopLz4(piece);
  if (size < LARGE_PAGE) return undefined;
  if (codec === Codec.gzip) return headOf(gunzipStream(path, rawStream({ path, size: 0, content: bytes })), size);
  return codec === Codec.zstd ? unzstd(bytes, size) : undefined;
}

/** Each call into the library costs as much as a small page, so it takes several. */
export function decompress(pieces: readonly Packed[], codec: number, path: string): Uint8Array[] {
  const done = pieces.map((piece) => decompressHere(piece, codec, path));
  if (done.some((bytes, i) => bytes && bytes.length !== pieces[i].size)) throw wrongSize();
  const left = pieces.filter((_, i) => !done[i]);
  const rest = left.length > 0 ? decompressInLibrary(left, codec) : [];
  return done.map((bytes) => bytes ?? (rest.shift() as Uint8Array));
}
